package org.episweep.jobs.store;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.episweep.schemas.Column;
import org.episweep.schemas.Table;
import org.episweep.schemas.ValueType;

/**
 * Streams one table's rows to a temporary Parquet file. Closing the writer deletes that file, unless it has been moved
 * into place.
 */
final class PartWriter implements Closeable {
    /** The size of a row group. Each task holds one row group of each table in memory. */
    private static final long ROW_GROUP_BYTES = 16 << 20;

    /** Measuring a row group visits every column, so it is not done after each row. */
    private static final int ROWS_BETWEEN_SIZE_CHECKS = 1024;

    private final Table table;
    private final TemporaryFile temporary;
    private final MessageType schema;
    private final ParquetProperties properties;
    private final CodecFactory codecs;
    private final ChecksummedStream stream;
    private final ParquetFileWriter file;
    private final CellWriter[] cells;
    private final Set<String> rarelyRepeating;
    /** The columns of single values. */
    private final List<ColumnPages> flatColumns = new ArrayList<>();

    private ColumnChunkPageWriteStore pages;
    /** The writers of the list and matrix columns. */
    private ColumnWriteStore lists;

    private long rowsInGroup;

    /**
     * Creates the temporary file.
     *
     * @param rarelyRepeating the columns whose values seldom repeat, for which dictionary encoding would be wasted effort
     */
    PartWriter(ResultsFolder folder, Table table, Set<String> rarelyRepeating) throws IOException {

        this.table = table;
        temporary = new TemporaryFile(folder, table.name());
        schema = ParquetSchemas.of(table);
        this.rarelyRepeating = rarelyRepeating;
        // Version 1 pages are what Spark writes, and some readers misread the encodings of version 2.
        properties = ParquetProperties.builder()
                .withWriterVersion(ParquetProperties.WriterVersion.PARQUET_1_0)
                .withPageWriteChecksumEnabled(true)
                .withPageRowCountLimit(ColumnPages.ROWS_IN_PAGE)
                .build();
        codecs = new CodecFactory(folder.fileSystem().getConf(), properties.getPageSizeThreshold());
        cells = new CellWriter[table.columns().size()];
        startRowGroup();
        stream = new ChecksummedStream(temporary.create());
        file = new ParquetFileWriter(
                new OpenFile(stream),
                schema,
                ParquetFileWriter.Mode.CREATE,
                ROW_GROUP_BYTES,
                0,
                properties.getColumnIndexTruncateLength(),
                properties.getStatisticsTruncateLength(),
                properties.getPageWriteChecksumEnabled());
        file.start();
    }

    Table table() {
        return table;
    }

    /** Returns the writer of a column's cell, which is valid until {@link #endRow}. */
    CellWriter cell(int column) {
        return cells[column];
    }

    /** Ends a row in which every column has been written, and starts a new row group if the present one is full. */
    void endRow() throws IOException {
        lists.endRecord();
        if (++rowsInGroup % ROWS_BETWEEN_SIZE_CHECKS == 0 && bufferedSize() > ROW_GROUP_BYTES) {
            endRowGroup();
            startRowGroup();
        }
    }

    /** Writes the last row group and the footer, and returns the file, ready to be moved into place. */
    TemporaryFile finish(PartFooter footer) throws IOException {
        endRowGroup();
        stream.beginFooter();
        file.end(footer.metadata());
        return temporary;
    }

    @Override
    public void close() throws IOException {
        try (temporary;
                stream) {
            codecs.release();
        }
    }

    @SuppressWarnings("deprecation") // Parquet 1.13, in Spark 3.5, takes only the old type of compressor
    private void startRowGroup() {
        pages = new ColumnChunkPageWriteStore(
                codecs.getCompressor(CompressionCodecName.SNAPPY),
                schema,
                properties.getAllocator(),
                properties.getColumnIndexTruncateLength(),
                properties.getPageWriteChecksumEnabled());
        List<Type> nested = schema.getFields().stream()
                .filter(field -> !field.isPrimitive())
                .toList();
        lists = properties.newColumnWriteStore(new MessageType(schema.getName(), nested), pages);
        flatColumns.clear();
        List<ColumnDescriptor> stored = schema.getColumns();
        for (int i = 0; i < cells.length; i++) {
            cells[i] = open(table.columns().get(i), stored.get(i));
        }
        rowsInGroup = 0;
    }

    private CellWriter open(Column column, ColumnDescriptor stored) {
        if (stored.getMaxRepetitionLevel() > 0) {
            return new ListCells(lists.getColumnWriter(stored));
        }
        boolean plain = rarelyRepeating.contains(column.name());
        ColumnPages flat = column.type() == ValueType.TEXT && !column.isDate()
                ? new TextPages(stored, pages.getPageWriter(stored), properties)
                : new NumberPages(column, plain, stored, pages.getPageWriter(stored), properties);
        flatColumns.add(flat);
        return flat;
    }

    private long bufferedSize() {
        return lists.getBufferedSize()
                + flatColumns.stream().mapToLong(ColumnPages::bufferedSize).sum();
    }

    private void endRowGroup() throws IOException {
        if (rowsInGroup > 0) {
            file.startBlock(rowsInGroup);
            lists.flush();
            for (ColumnPages flat : flatColumns) {
                flat.finish();
            }
            pages.flushToFileWriter(file);
            file.endBlock();
        }
        lists.close();
    }

    /** Presents a stream that is already open as the file that Parquet's writer asks to create. */
    private record OpenFile(PositionOutputStream stream) implements OutputFile {
        @Override
        public PositionOutputStream create(long blockSizeHint) {
            return stream;
        }

        @Override
        public PositionOutputStream createOrOverwrite(long blockSizeHint) {
            return stream;
        }

        @Override
        public boolean supportsBlockSize() {
            return false;
        }

        @Override
        public long defaultBlockSize() {
            return 0;
        }
    }
}
