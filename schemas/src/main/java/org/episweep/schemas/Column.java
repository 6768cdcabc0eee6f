package org.episweep.schemas;

import java.io.Serializable;

/**
 * One column of a results table.
 *
 * @param unit such as "per day"; empty for a pure number
 */
public record Column(String name, ValueType type, String unit, String meaning) implements Serializable {

    /** Marks a date, which has no {@link ValueType} of its own: a new constant would break a program that switches over them all. */
    private static final String DATE_UNIT = "calendar date";

    /** A column of doubles. */
    public static Column number(String name, String unit, String meaning) {
        return new Column(name, ValueType.NUMBER, unit, meaning);
    }

    /** A column of 64-bit integers. */
    public static Column count(String name, String unit, String meaning) {
        return new Column(name, ValueType.COUNT, unit, meaning);
    }

    /** A column of strings. */
    public static Column text(String name, String meaning) {
        return new Column(name, ValueType.TEXT, "", meaning);
    }

    /** A column that is stored as Parquet dates, and shown as texts such as 2020-03-23. */
    @Internal
    public static Column date(String name, String meaning) {
        return new Column(name, ValueType.TEXT, DATE_UNIT, meaning);
    }

    /** Whether {@link #date} made this column. */
    @Internal
    public boolean isDate() {
        return type == ValueType.TEXT && unit.equals(DATE_UNIT);
    }
}
