package org.episweep.jobs.store;

import java.io.Closeable;
import java.io.IOException;
import java.util.Iterator;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.MessageType;
import org.episweep.schemas.Column;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Table;

/** Streams one table's rows to a temporary Parquet file, which it deletes on closing unless it has been moved. */
final class PartWriter implements Closeable {
    /** A row group is held in memory, for each table of each task. */
    private static final long ROW_GROUP_BYTES = 16 << 20;

    private final ResultsFolder folder;
    private final Table table;
    private final Path path;
    private final MessageType schema;
    private final ParquetProperties properties;
    private final CodecFactory codecs;
    private final SealedStream stream;
    private final ParquetFileWriter file;
    private final CellWriter[] cells;
    private ColumnChunkPageWriteStore pages;
    private ColumnWriteStore columns;
    private long rowsInGroup;

    /** @param scattered the columns whose values seldom repeat, for which a dictionary is wasted effort */
    PartWriter(ResultsFolder folder, Table table, Set<String> scattered) throws IOException {
        this.folder = folder;
        this.table = table;
        path = folder.temporary(table.name());
        schema = ParquetSchemas.of(table);
        // Spark's own page version, since some readers misread the encodings of version 2.
        ParquetProperties.Builder encodings = ParquetProperties.builder()
                .withWriterVersion(ParquetProperties.WriterVersion.PARQUET_1_0)
                .withPageWriteChecksumEnabled(true)
                .withPageRowCountLimit(100_000)
                .withDictionaryEncoding(
                        PointsTable.POINT_ID.name(), !table.name().equals(PointsTable.NAME));
        scattered.forEach(name -> encodings.withDictionaryEncoding(name, false));
        properties = encodings.build();
        codecs = new CodecFactory(folder.fileSystem().getConf(), properties.getPageSizeThreshold());
        cells = new CellWriter[table.columns().size()];
        startRowGroup();
        stream = new SealedStream(folder.fileSystem().create(path, false));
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

    /** The writer of a column, which is good until the row ends. */
    CellWriter cell(int column) {
        return cells[column];
    }

    void endRow() throws IOException {
        columns.endRecord();
        if (++rowsInGroup % 1024 == 0 && columns.getBufferedSize() > ROW_GROUP_BYTES) {
            endRowGroup();
            startRowGroup();
        }
    }

    /** Completes the file, and returns where it is. */
    Path finish(PartFooter footer) throws IOException {
        endRowGroup();
        stream.beginFooter();
        file.end(footer.metadata());
        return path;
    }

    @Override
    public void close() throws IOException {
        try {
            codecs.release();
            stream.close();
        } finally {
            folder.fileSystem().delete(path, false);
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
        columns = properties.newColumnWriteStore(schema, pages);
        Iterator<Column> declared = table.columns().iterator();
        Iterator<org.apache.parquet.column.ColumnDescriptor> stored =
                schema.getColumns().iterator();
        for (int i = 0; i < cells.length; i++) {
            cells[i] = new CellWriter(declared.next().type(), columns.getColumnWriter(stored.next()));
        }
        rowsInGroup = 0;
    }

    private void endRowGroup() throws IOException {
        if (rowsInGroup > 0) {
            file.startBlock(rowsInGroup);
            columns.flush();
            pages.flushToFileWriter(file);
            file.endBlock();
        }
        columns.close();
    }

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
