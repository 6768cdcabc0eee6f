package org.episweep.schemas;

import java.util.Locale;

/** The kinds of value that a parameter or column holds. */
public enum ValueType {
    /** A double. */
    NUMBER,
    /** A whole number, stored as a 64-bit integer. */
    COUNT,
    /** A string. */
    TEXT,
    /** A list of doubles. */
    LIST,
    /** A list of lists of doubles. */
    MATRIX;

    /** Whether a formula can read or give such a value. */
    public boolean isNumeric() {
        return this == NUMBER || this == COUNT;
    }

    /** The name used in manifests and help. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
