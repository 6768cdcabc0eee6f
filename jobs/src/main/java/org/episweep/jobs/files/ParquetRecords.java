package org.episweep.jobs.files;

import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/** Reads a Parquet file without Spark. A cell is null, a Long, a Double, a String, or a List of such cells. */
public final class ParquetRecords implements Closeable {
    /** The compression codecs that Spark does not ship. */
    private static final Set<CompressionCodecName> MISSING_CODECS =
            Set.of(CompressionCodecName.BROTLI, CompressionCodecName.LZO);

    /** A decimal from this size up is given as text, since as a double it could equal its neighbours. */
    private static final BigDecimal LARGE_DECIMAL = BigDecimal.TEN.pow(15);

    /** The Julian day of 1 January 1970. */
    private static final long JULIAN_DAY_OF_EPOCH = 2_440_588;

    private final ParquetFileReader reader;
    private final MessageType schema;
    private @Nullable RecordReader<Group> rowGroup;
    private long leftInGroup;

    /** Opens the file and reads its footer. Each page's checksum is verified as the page is read. */
    public ParquetRecords(FileSystem fileSystem, FileStatus file) throws IOException {
        InputFile input = new InputFile() {
            @Override
            public long getLength() {
                return file.getLen();
            }

            @Override
            public SeekableInputStream newStream() throws IOException {
                return HadoopStreams.wrap(fileSystem.open(file.getPath()));
            }

            @Override
            public String toString() {
                return file.getPath().getName();
            }
        };
        reader = ParquetFileReader.open(
                input,
                HadoopReadOptions.builder(fileSystem.getConf())
                        .usePageChecksumVerification()
                        .build());
        schema = reader.getFileMetaData().getSchema();
        Optional<CompressionCodecName> missing = reader.getRowGroups().stream()
                .flatMap(group -> group.getColumns().stream())
                .map(ColumnChunkMetaData::getCodec)
                .filter(MISSING_CODECS::contains)
                .findFirst();
        if (missing.isPresent()) {
            reader.close();
            throw new IOException(
                    "it is compressed with " + missing.get() + "; save it with Snappy, Zstandard or gzip");
        }
    }

    public List<String> columns() {
        return schema.getFields().stream().map(Type::getName).toList();
    }

    /** The value of a key in the file's footer. */
    public Optional<String> footer(String key) {
        return Optional.ofNullable(
                reader.getFileMetaData().getKeyValueMetaData().get(key));
    }

    public long rowCount() {
        return reader.getRecordCount();
    }

    /** The next row, or null after the last. */
    public @Nullable List<@Nullable Object> next() throws IOException {
        while (rowGroup == null || leftInGroup == 0) {
            PageReadStore pages = reader.readNextRowGroup();
            if (pages == null) {
                return null;
            }
            leftInGroup = pages.getRowCount();
            rowGroup =
                    new ColumnIOFactory().getColumnIO(schema).getRecordReader(pages, new GroupRecordConverter(schema));
        }
        leftInGroup--;
        Group record = rowGroup.read();
        List<@Nullable Object> row = new ArrayList<>();
        for (int field = 0; field < schema.getFieldCount(); field++) {
            row.add(fieldValue(record, field));
        }
        return row;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    /** The value of a record's field: null if it is absent, and a List if the field is repeated. */
    private static @Nullable Object fieldValue(Group parent, int field) {
        int count = parent.getFieldRepetitionCount(field);
        if (!parent.getType().getType(field).isRepetition(Type.Repetition.REPEATED)) {
            return count == 0 ? null : occurrence(parent, field, 0);
        }
        List<@Nullable Object> items = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            items.add(occurrence(parent, field, index));
        }
        return items;
    }

    /** One occurrence of a field as a cell. Booleans, dates and timestamps become text, and decimals become doubles. */
    private static @Nullable Object occurrence(Group parent, int field, int index) {
        Type type = parent.getType().getType(field);
        if (!type.isPrimitive()) {
            // Parquet wraps a list's items in two groups, each of one field.
            if (type.asGroupType().getFieldCount() != 1) {
                throw new IllegalArgumentException(
                        type.getName() + " is a struct or a map; use plain columns and lists");
            }
            return fieldValue(parent.getGroup(field, index), 0);
        }
        PrimitiveType.PrimitiveTypeName stored = type.asPrimitiveType().getPrimitiveTypeName();
        LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
        return switch (stored) {
            case DOUBLE -> parent.getDouble(field, index);
            case FLOAT -> Words.widened(parent.getFloat(field, index));
            case BOOLEAN -> String.valueOf(parent.getBoolean(field, index));
            case INT32 ->
                integerCell(
                        isUnsigned(meaning)
                                ? Integer.toUnsignedLong(parent.getInteger(field, index))
                                : parent.getInteger(field, index),
                        meaning);
            case INT64 -> integerCell(parent.getLong(field, index), meaning);
            case INT96 ->
                legacyTimestamp(parent.getInt96(field, index).toByteBuffer().order(ByteOrder.LITTLE_ENDIAN));
            case BINARY, FIXED_LEN_BYTE_ARRAY -> {
                if (meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
                    yield decimalCell(new BigDecimal(
                            new BigInteger(parent.getBinary(field, index).getBytes()), decimal.getScale()));
                }
                yield stored == PrimitiveType.PrimitiveTypeName.BINARY
                        ? parent.getString(field, index)
                        : "0x"
                                + HexFormat.of()
                                        .formatHex(
                                                parent.getBinary(field, index).getBytes());
            }
        };
    }

    /**
     * The cell that a stored integer stands for: a decimal as a Double, a date or a timestamp as ISO text, or else a
     * Long. An unsigned value that is too large for a Long becomes text.
     */
    private static Object integerCell(long value, @Nullable LogicalTypeAnnotation meaning) {
        if (meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
            return decimalCell(BigDecimal.valueOf(value, decimal.getScale()));
        }
        if (meaning instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation) {
            return LocalDate.ofEpochDay(value).toString();
        }
        if (meaning instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation time) {
            return Instant.EPOCH
                    .plus(value, ChronoUnit.valueOf(time.getUnit().name()))
                    .toString();
        }
        return isUnsigned(meaning) && value < 0 ? Long.toUnsignedString(value) : value;
    }

    private static Object decimalCell(BigDecimal value) {
        return value.abs().compareTo(LARGE_DECIMAL) < 0 ? (Object) value.doubleValue() : value.toPlainString();
    }

    /** The ISO text of a timestamp as Spark writes it by default: the nanoseconds since midnight, and then the Julian day. */
    private static String legacyTimestamp(ByteBuffer bytes) {
        long nanos = bytes.getLong();
        return Instant.EPOCH
                .plus(bytes.getInt() - JULIAN_DAY_OF_EPOCH, ChronoUnit.DAYS)
                .plusNanos(nanos)
                .toString();
    }

    private static boolean isUnsigned(@Nullable LogicalTypeAnnotation meaning) {
        return meaning instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation integer && !integer.isSigned();
    }
}
