package org.episweep.jobs.data;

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
 * @param keys a Double or a String for each key
 * @param cells the measures and then the other columns that formulas read, with NaN where one is empty
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
record DataRow(List<Object> keys, double[] cells, Location line) implements Serializable {
    /** Where a model is read, the first key. */
    double time() {
        return (Double) keys.get(0);
    }

    /** As in "time 7, age child". */
    static String describe(List<String> names, List<Object> values) {
        return IntStream.range(0, names.size())
                .filter(i -> !values.get(i).equals(""))
                .mapToObj(i -> names.get(i) + " "
                        + (values.get(i) instanceof Double number
                                ? Words.number(number)
                                : Words.cut(values.get(i).toString())))
                .collect(Collectors.joining(", "));
    }

    /** A number as it is matched, so that 0.1 * 3 finds 0.3. */
    static Double roundedForMatching(double value) {
        return value == Math.rint(value) || !Double.isFinite(value)
                ? value + 0.0
                : new BigDecimal(value).round(new MathContext(12)).doubleValue();
    }
}
