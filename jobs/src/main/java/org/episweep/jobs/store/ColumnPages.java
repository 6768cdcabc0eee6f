package org.episweep.jobs.store;

import java.io.IOException;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.column.values.ValuesWriter;

/**
 * Writes one row group's column of single values, a page at a time. Parquet's own column writer updates its levels, its
 * statistics and its sizes for every cell, which takes longer than many solvers do.
 */
abstract class ColumnPages implements CellWriter {
    static final int ROWS_IN_PAGE = 32_768;
    /** The room for cells with which a page starts. It doubles as needed, since a table may have thousands of columns. */
    static final int FIRST_CAPACITY = 64;

    /** Parquet's encoder, which keeps a dictionary for as long as that pays. */
    final ValuesWriter encoder;
    /** The number of cells in the current page. */
    int rows;

    private final ColumnDescriptor column;
    private final PageWriter pages;
    private final ValuesWriter definitionLevels;
    private final Encoding repetitionEncoding;

    /** The encoded values of one page, without its nulls. */
    record Values(BytesInput bytes, Encoding encoding) {}

    ColumnPages(ColumnDescriptor column, PageWriter pages, ParquetProperties properties) {
        this.column = column;
        this.pages = pages;
        encoder = properties.newValuesWriter(column);
        definitionLevels = properties.newDefinitionLevelWriter(column);
        repetitionEncoding = properties.newRepetitionLevelWriter(column).getEncoding();
    }

    abstract boolean isNull(int row);

    /** Encodes the current page's values, and adds the least and the greatest to its statistics. */
    abstract Values encode(Statistics<?> statistics);

    /** About the bytes that this column holds in memory. */
    long bufferedSize() {
        return pages.getMemSize() + (long) Double.BYTES * rows;
    }

    /** What {@link #encoder} has made of the values that it was given. */
    final Values encoded() {
        // The encoding is decided only when the bytes are asked for.
        BytesInput bytes = encoder.getBytes();
        return new Values(bytes, encoder.getEncoding());
    }

    /** Writes the current page, and starts an empty one. */
    void endPage() throws IOException {
        Statistics<?> statistics = Statistics.createStats(column.getPrimitiveType());
        int nulls = 0;
        for (int row = 0; row < rows; row++) {
            int level = isNull(row) ? 0 : 1;
            definitionLevels.writeInteger(level);
            nulls += 1 - level;
        }
        statistics.incrementNumNulls(nulls);
        Values values = encode(statistics);
        pages.writePage(
                BytesInput.concat(definitionLevels.getBytes(), values.bytes()),
                rows,
                rows,
                statistics,
                repetitionEncoding,
                definitionLevels.getEncoding(),
                values.encoding());
        definitionLevels.reset();
        encoder.reset();
        rows = 0;
    }

    /** Writes the last page, and the dictionary if there is one. */
    final void finish() throws IOException {
        if (rows > 0) {
            endPage();
        }
        DictionaryPage dictionary = encoder.toDictPageAndClose();
        if (dictionary != null) {
            pages.writeDictionaryPage(dictionary);
        }
    }
}
