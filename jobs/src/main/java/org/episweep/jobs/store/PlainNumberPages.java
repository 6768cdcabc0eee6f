package org.episweep.jobs.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.column.values.ValuesWriter;
import org.jspecify.annotations.Nullable;

/**
 * Writes a column of numbers that seldom repeat as Parquet's plain pages, for one row group. Parquet's own column writer
 * spends several times as long on each number as the solver that computed it.
 */
final class PlainNumberPages implements CellWriter {
    private static final int ROWS_IN_PAGE = 32_768;

    private final ColumnDescriptor column;
    private final PageWriter pages;
    private final ValuesWriter definitionLevels;
    private final Encoding repetitionEncoding;
    /** The current page's numbers, with NaN for null. */
    private double[] numbers = new double[64];

    private int rows;

    PlainNumberPages(ColumnDescriptor column, PageWriter pages, ParquetProperties properties) {
        this.column = column;
        this.pages = pages;
        definitionLevels = properties.newDefinitionLevelWriter(column);
        repetitionEncoding = properties.newRepetitionLevelWriter(column).getEncoding();
    }

    @Override
    public void writeNumber(double value) throws IOException {
        if (rows == ROWS_IN_PAGE) {
            endPage();
        } else if (rows == numbers.length) {
            numbers = Arrays.copyOf(numbers, 2 * rows);
        }
        numbers[rows++] = value;
    }

    @Override
    public void writeObject(@Nullable Object value) {
        throw new IllegalStateException(column + " holds numbers");
    }

    /** The bytes that this column holds in memory. */
    long bufferedSize() {
        return pages.getMemSize() + (long) Double.BYTES * rows;
    }

    /** Writes the numbers since the last page, if there are any. */
    void endPage() throws IOException {
        if (rows == 0) {
            return;
        }
        int defined = 0;
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (int row = 0; row < rows; row++) {
            double value = numbers[row];
            definitionLevels.writeInteger(Double.isNaN(value) ? 0 : 1);
            if (!Double.isNaN(value)) {
                numbers[defined++] = value;
                least = value < least ? value : least;
                most = value > most ? value : most;
            }
        }
        Statistics<?> statistics = Statistics.createStats(column.getPrimitiveType());
        statistics.incrementNumNulls(rows - defined);
        if (defined > 0) {
            // The format asks that a bound of zero cover both its signs.
            statistics.updateStats(least == 0 ? -0.0 : least);
            statistics.updateStats(most == 0 ? 0.0 : most);
        }
        ByteBuffer values = ByteBuffer.allocate(Double.BYTES * defined).order(ByteOrder.LITTLE_ENDIAN);
        values.asDoubleBuffer().put(numbers, 0, defined);
        pages.writePage(
                BytesInput.concat(definitionLevels.getBytes(), BytesInput.from(values.array())),
                rows,
                rows,
                statistics,
                repetitionEncoding,
                definitionLevels.getEncoding(),
                Encoding.PLAIN);
        definitionLevels.reset();
        rows = 0;
    }
}
