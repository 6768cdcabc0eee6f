package org.episweep.schemas;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One input of a solver. Checks, help, the Parquet schema and the JSON Schema all come from this.
 *
 * @param unit such as "per day"; empty for a pure number
 * @param defaultValue a formula over the other parameters for a number or count, the word itself for text
 * @param optional whether a point may leave it null
 */
public record Parameter(
        String name,
        ValueType type,
        String unit,
        String meaning,
        Domain domain,
        @Nullable String defaultValue,
        boolean optional)
        implements Serializable {

    /** Doubles hold every whole number up to here. */
    private static final double LARGEST_COUNT = 0x1p53;

    /** A required number. */
    public static Parameter number(String name, Domain domain, String unit, String meaning) {
        return new Parameter(name, ValueType.NUMBER, unit, meaning, domain, null, false);
    }

    /** A required whole number. */
    public static Parameter count(String name, Domain domain, String unit, String meaning) {
        return new Parameter(name, ValueType.COUNT, unit, meaning, domain, null, false);
    }

    /** A required list of numbers, each in the domain. */
    public static Parameter list(String name, Domain domain, String unit, String meaning) {
        return new Parameter(name, ValueType.LIST, unit, meaning, domain, null, false);
    }

    /** A required list of lists of numbers, each in the domain. */
    public static Parameter matrix(String name, Domain domain, String unit, String meaning) {
        return new Parameter(name, ValueType.MATRIX, unit, meaning, domain, null, false);
    }

    /** A required word out of the choices, or any text if there are no choices. */
    public static Parameter choice(String name, List<String> choices, String meaning) {
        return new Parameter(name, ValueType.TEXT, "", meaning, Domain.oneOf(choices), null, false);
    }

    /** This parameter with a default, such as "0", "inf" or "recovery_rate". Lists take none. */
    public Parameter withDefault(String value) {
        if (type == ValueType.LIST || type == ValueType.MATRIX) {
            throw new IllegalArgumentException(name + " is a list, so make it optional instead of giving a default");
        }
        return new Parameter(name, type, unit, meaning, domain, value, false);
    }

    /** A copy of this parameter that a point may leave out, in which case its value is null. */
    public Parameter asOptional() {
        return new Parameter(name, type, unit, meaning, domain, null, true);
    }

    /** The results column that stores this parameter. A count that may be infinite is stored as a double. */
    public Column column() {
        boolean unbounded = type == ValueType.COUNT && domain.contains(Double.POSITIVE_INFINITY);
        return new Column(name, unbounded ? ValueType.NUMBER : type, unit, meaning);
    }

    /** Whether this number, or this item of a list, is allowed. */
    public boolean accepts(double value) {
        if (!domain.contains(value)) {
            return false;
        }
        return type != ValueType.COUNT
                || Double.isInfinite(value)
                || (value == Math.rint(value) && Math.abs(value) <= LARGEST_COUNT);
    }

    /** What the value must be, in words that follow "it must be". */
    public String rule() {
        if (type == ValueType.TEXT) {
            return domain.choices().isEmpty()
                    ? "text"
                    : "one of "
                            + (domain.choices().size() > 20
                                    ? Words.list(domain.choices())
                                    : String.join(", ", domain.choices()));
        }
        String bounds = domain.bounds();
        String finite = Double.isInfinite(domain.max()) && !domain.maxIncluded() ? "finite " : "";
        String kind = switch (type) {
            case COUNT -> "a whole number";
            case LIST -> "a list of " + finite + "numbers";
            case MATRIX -> "a list of lists of " + finite + "numbers";
            default -> "a " + finite + "number";
        };
        return bounds.isEmpty() ? kind : kind + ", " + bounds;
    }

    /**
     * Says what is wrong with a value, or nothing if it is allowed.
     *
     * @param value a {@code Number}, {@code String}, {@code double[]} or {@code double[][]}, to match the type
     */
    public Optional<String> problem(Object value) {
        if (value instanceof double[][] rows) {
            for (double[] row : rows) {
                Optional<String> problem = problem(row);
                if (problem.isPresent()) {
                    return problem;
                }
            }
            return rows.length == 0 ? complaint("is empty") : Optional.empty();
        }
        if (value instanceof double[] items) {
            for (double item : items) {
                if (!accepts(item)) {
                    return complaint("holds " + Words.number(item));
                }
            }
            return items.length == 0 ? complaint("is empty") : Optional.empty();
        }
        if (value instanceof Number number) {
            return accepts(number.doubleValue())
                    ? Optional.empty()
                    : complaint("is " + Words.number(number.doubleValue()));
        }
        return domain.choices().isEmpty() || domain.choices().contains(value.toString())
                ? Optional.empty()
                : complaint("is " + Words.quote(value.toString()));
    }

    private Optional<String> complaint(String finding) {
        return Optional.of(name + " " + finding + "; it must be " + rule());
    }
}
