package org.episweep.solvers.inference.likelihood;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;

/**
 * One row of the data.
 *
 * @param condition the unit that the row is of: a Double or a String for each of {@link ObservationModel#conditions}
 * @param keys what the row is an observation of: a Double or a String for each of {@link ObservationModel#keys}
 * @param cells a number for each of {@link ObservationModel#columns}, with NaN for an empty cell
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record DataRow(List<Object> condition, List<Object> keys, double[] cells, Location line)
        implements Serializable {
    /** The significant digits to which numeric keys are matched. */
    private static final MathContext MATCHED_DIGITS = new MathContext(12);

    /** The row's time, where the data are compared with a model. */
    public double time() {
        return (Double) keys.get(0);
    }

    /** Whether the measure with this index was observed in this row. */
    public boolean has(int measure) {
        return !Double.isNaN(cells[measure]);
    }

    /** Pairs names with values for a message, as in "time 7, age child". An empty label is left out. */
    public static String describe(List<String> names, List<Object> values) {
        return IntStream.range(0, names.size())
                .filter(i -> !values.get(i).equals(""))
                .mapToObj(i -> names.get(i) + " "
                        + (values.get(i) instanceof Double number
                                ? Words.number(number)
                                : Words.cut(values.get(i).toString())))
                .collect(Collectors.joining(", "));
    }

    /** Rounds a numeric key, so that a computed 0.1 * 3 matches a written 0.3. */
    public static Double roundedForMatching(double value) {
        return value == Math.rint(value) || !Double.isFinite(value)
                ? value + 0.0
                : new BigDecimal(value).round(MATCHED_DIGITS).doubleValue();
    }
}
