package org.episweep.jobs.analysis;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.episweep.schemas.Column;
import org.jspecify.annotations.Nullable;

/** Carries columns and cells between episweep and Spark SQL, in a way that links against Scala 2.12 and 2.13 alike. */
public final class SparkTypes {
    private static final java.time.format.DateTimeFormatter TIMESTAMP = new java.time.format.DateTimeFormatterBuilder()
            .appendPattern("uuuu-MM-dd HH:mm:ss")
            .appendFraction(java.time.temporal.ChronoField.NANO_OF_SECOND, 1, 9, true)
            .toFormatter(Locale.ROOT)
            .withZone(java.time.ZoneOffset.UTC);

    private SparkTypes() {}

    /** The Spark field for a column, with the column's meaning and unit as its comment. */
    public static StructField field(Column column) {
        DataType list = DataTypes.createArrayType(DataTypes.DoubleType);
        DataType type = switch (column.type()) {
            case NUMBER -> DataTypes.DoubleType;
            case COUNT -> DataTypes.LongType;
            case TEXT -> column.isDate() ? DataTypes.DateType : DataTypes.StringType;
            case LIST -> list;
            case MATRIX -> DataTypes.createArrayType(list);
        };
        return DataTypes.createStructField(column.name(), type, true)
                .withComment(column.meaning() + (column.unit().isEmpty() ? "" : " (" + column.unit() + ")"));
    }

    /** A name in backticks, so that SQL accepts it whatever characters it holds. */
    public static String quoted(String name) {
        return "`" + name.replace("`", "``") + "`";
    }

    /** The items of an array of doubles that has no nulls, followed by room for so many more. */
    public static double[] numbers(Object array, int room) {
        scala.collection.Iterable<?> items = (scala.collection.Iterable<?>) array;
        DoubleStream.Builder numbers = DoubleStream.builder();
        for (scala.collection.Iterator<?> each = items.iterator(); each.hasNext(); ) {
            numbers.add((Double) each.next());
        }
        double[] found = numbers.build().toArray();
        return Arrays.copyOf(found, found.length + room);
    }

    /** The row's cells, each as {@link #plain} gives it. */
    public static List<@Nullable Object> cells(Row row) {
        return cells(row, Object::toString);
    }

    /** The row's cells as {@link #cells(Row)} gives them, but with timestamps as a clock in this zone shows them. */
    static List<@Nullable Object> cells(Row row, java.time.ZoneId zone) {
        // Spark's own conversion is needed for dates before 1582, for which a Timestamp uses the Julian calendar.
        return cells(
                row,
                cell -> cell instanceof java.sql.Timestamp time
                        ? TIMESTAMP
                                .withZone(zone)
                                .format(DateTimeUtils.microsToInstant(DateTimeUtils.fromJavaTimestamp(time)))
                        : cell.toString());
    }

    /** The row's cells as {@link #cells(Row)} gives them, but with timestamps in UTC, so that the text is the same in
     * every time zone.
     */
    public static List<@Nullable Object> portableCells(Row row) {
        return cells(
                row,
                cell -> cell instanceof java.sql.Timestamp time ? TIMESTAMP.format(time.toInstant()) : cell.toString());
    }

    private static List<@Nullable Object> cells(Row row, Function<Object, String> text) {
        List<@Nullable Object> cells = new ArrayList<>();
        for (int i = 0; i < row.length(); i++) {
            cells.add(plain(row.get(i), text));
        }
        return cells;
    }

    /**
     * Converts a Spark value to null, a Boolean, a Long, a Double, a BigDecimal, a String, or a List or Map of such
     * values.
     */
    public static @Nullable Object plain(@Nullable Object cell) {
        return plain(cell, Object::toString);
    }

    private static @Nullable Object plain(@Nullable Object cell, Function<Object, String> text) {
        if (cell instanceof scala.collection.Map<?, ?> map) {
            Map<String, @Nullable Object> entries = new LinkedHashMap<>();
            for (scala.collection.Iterator<? extends scala.Tuple2<?, ?>> each = map.iterator(); each.hasNext(); ) {
                scala.Tuple2<?, ?> entry = each.next();
                entries.put(text.apply(entry._1()), plain(entry._2(), text));
            }
            return entries;
        }
        if (cell instanceof scala.collection.Iterable<?> sequence) {
            List<@Nullable Object> items = new ArrayList<>();
            for (scala.collection.Iterator<?> each = sequence.iterator(); each.hasNext(); ) {
                items.add(plain(each.next(), text));
            }
            return items;
        }
        if (cell instanceof Row struct) {
            Map<String, @Nullable Object> fields = new LinkedHashMap<>();
            for (int i = 0; i < struct.length(); i++) {
                fields.put(struct.schema().fieldNames()[i], plain(struct.get(i), text));
            }
            return fields;
        }
        if (cell == null || cell instanceof Boolean || cell instanceof BigDecimal) {
            return cell;
        }
        if (cell instanceof Number number) {
            return cell instanceof Double || cell instanceof Float
                    ? (Object) number.doubleValue()
                    : (Object) number.longValue();
        }
        return cell instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : text.apply(cell);
    }
}
