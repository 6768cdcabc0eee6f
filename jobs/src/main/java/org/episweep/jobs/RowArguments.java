package org.episweep.jobs;

import java.io.Serializable;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.episweep.jobs.analysis.SparkTypes;
import org.episweep.jobs.rows.Cells;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.point.PointSolver;
import org.episweep.schemas.Fingerprint;
import org.episweep.schemas.Json;
import org.episweep.schemas.ValueType;
import org.jspecify.annotations.Nullable;

/** Gives the cells of Spark rows with one schema to a {@link PointSolver} as its arguments. */
final class RowArguments implements Serializable {
    private static final long serialVersionUID = 1;

    /** A column that sets a variable. */
    record Argument(String name, ValueType type, int column) implements Serializable {}

    private final List<Argument> arguments;
    private final int idColumn;
    private final boolean stochastic;
    private final @Nullable LocalDate startDate;

    /**
     * Prepares to call a sweep that was loaded as a function of these arguments.
     *
     * @param idColumn the index of the column {@code point_id}, or -1 if there is none
     */
    RowArguments(Sweep function, List<Argument> arguments, int idColumn) {
        this.arguments = arguments;
        this.idColumn = idColumn;
        stochastic = function.descriptor().stochastic();
        startDate = function.solvers().startDate().orElse(null);
    }

    /**
     * Whether a column of this type can set a variable of that type. A boolean is 1 or 0.
     *
     * @param dated whether the model has a start date, from which a date is counted in days
     */
    static boolean fits(DataType type, ValueType wanted, boolean dated) {
        return type instanceof NullType
                || switch (wanted) {
                    case NUMBER, COUNT ->
                        type instanceof NumericType
                                || type instanceof BooleanType
                                || (dated && type instanceof DateType);
                    case TEXT -> type instanceof StringType;
                    case LIST ->
                        type instanceof ArrayType list
                                && (list.elementType() instanceof NumericType
                                        || list.elementType() instanceof NullType);
                    case MATRIX -> type instanceof ArrayType list && fits(list.elementType(), ValueType.LIST, false);
                };
    }

    /** Solves one row. A null cell gives no value. */
    void solve(Row row, PointSolver points) {
        Map<String, Object> values = new HashMap<>();
        for (Argument argument : arguments) {
            Object cell = row.get(argument.column());
            if (cell != null) {
                values.put(argument.name(), value(cell, argument.type()));
            }
        }
        points.solve(values, id(row));
    }

    private Object value(Object cell, ValueType type) {
        if (cell instanceof Boolean truth) {
            return truth ? 1 : 0;
        }
        if (startDate != null && (cell instanceof java.sql.Date || cell instanceof LocalDate)) {
            return ChronoUnit.DAYS.between(
                    startDate, cell instanceof java.sql.Date date ? date.toLocalDate() : (LocalDate) cell);
        }
        Object plain = cell instanceof Double ? cell : Objects.requireNonNull(SparkTypes.plain(cell));
        return plain instanceof List<?> items ? Cells.unboxed(type, items).orElse(plain) : plain;
    }

    /** The id that decides a row's random numbers: its {@code point_id}, or else a hash of all its cells. */
    private long id(Row row) {
        if (idColumn >= 0 && row.get(idColumn) instanceof Number id) {
            return id.longValue();
        }
        return stochastic
                ? HexFormat.fromHexDigitsToLong(Fingerprint.hash(Json.line(SparkTypes.portableCells(row))), 0, 15)
                : 0;
    }
}
