package org.episweep.schemas;

import java.io.Serializable;

/**
 * One column of a results table.
 *
 * @param unit such as "per day"; empty for a pure number
 */
public record Column(String name, ValueType type, String unit, String meaning) implements Serializable {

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
}
