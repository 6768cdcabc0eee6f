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
import org.episweep.jobs.rows.Cells;
import org.episweep.schemas.Column;
import org.episweep.schemas.ValueType;

/** The pages of a column of numbers, of counts, or of dates as their days from 1970-01-01. */
final class NumberPages extends ColumnPages {
    private final ValueType type;
    private final boolean dates;
    /** Whether the values seldom repeat, so that a dictionary would be wasted effort. */
    private final boolean plain;
    /** The current page's cells, with NaN for null. */
    private double[] numbers = new double[FIRST_CAPACITY];

    NumberPages(
            Column described, boolean plain, ColumnDescriptor column, PageWriter pages, ParquetProperties properties) {
        super(column, pages, properties);
        type = described.type();
        dates = described.isDate();
        this.plain = plain;
    }

    @Override
    public void writeNumber(double value) throws IOException {
        if (rows == ROWS_IN_PAGE) {
            endPage();
        } else if (rows == numbers.length) {
            numbers = Arrays.copyOf(numbers, 2 * rows);
        }
        numbers[rows++] = Cells.isStorable(type, value) ? value : Double.NaN;
    }

    @Override
    boolean isNull(int row) {
        return Double.isNaN(numbers[row]);
    }

    @Override
    Values encode(Statistics<?> statistics) {
        int count = 0;
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (int row = 0; row < rows; row++) {
            double value = numbers[row];
            if (!Double.isNaN(value)) {
                numbers[count++] = value;
                least = value < least ? value : least;
                most = value > most ? value : most;
            }
        }
        if (count > 0 && type == ValueType.COUNT) {
            statistics.updateStats((long) least);
            statistics.updateStats((long) most);
        } else if (count > 0 && dates) {
            statistics.updateStats((int) least);
            statistics.updateStats((int) most);
        } else if (count > 0) {
            // The format asks that a bound of zero cover both its signs.
            statistics.updateStats(least == 0 ? -0.0 : least);
            statistics.updateStats(most == 0 ? 0.0 : most);
        }
        return plain && !dates ? plainValues(count) : byEncoder(count);
    }

    private Values plainValues(int count) {
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * count).order(ByteOrder.LITTLE_ENDIAN);
        if (type == ValueType.COUNT) {
            bytes.asLongBuffer()
                    .put(Arrays.stream(numbers, 0, count)
                            .mapToLong(value -> (long) value)
                            .toArray());
        } else {
            bytes.asDoubleBuffer().put(numbers, 0, count);
        }
        return new Values(BytesInput.from(bytes.array()), Encoding.PLAIN);
    }

    private Values byEncoder(int count) {
        for (int i = 0; i < count; i++) {
            if (type == ValueType.COUNT) {
                encoder.writeLong((long) numbers[i]);
            } else if (dates) {
                encoder.writeInteger((int) numbers[i]);
            } else {
                encoder.writeDouble(numbers[i]);
            }
        }
        return encoded();
    }
}
