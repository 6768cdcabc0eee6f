package org.episweep.jobs.analysis.decision;

import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Row;
import org.episweep.jobs.analysis.SparkTypes;
import org.episweep.jobs.analysis.StoredFormula;
import org.episweep.solvers.formula.BoundFormula;

/**
 * Reads a partition's rows draw by draw, and adds the draws that count to their comparisons' totals. The rows are sorted by their
 * first two cells, the comparison and the draw. Then come the option, whether the row is ok, the formula's arguments, the row's
 * id and the drawn parameters.
 *
 * @param sign 1 if the formula is to be maximised, and otherwise -1
 * @param optionCounts the number of options in each comparison
 * @param needsFinite whether a draw in which the formula is infinite is left out
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
record DrawReader<T extends DrawTotals<T>>(
        StoredFormula formula,
        double sign,
        double[] over,
        int[] optionCounts,
        long repetitions,
        boolean needsFinite,
        DrawTotals.Factory<T> factory)
        implements FlatMapFunction<Iterator<Row>, DrawReader.Result<T>> {
    private static final int OPTION = 2;
    private static final int OK = 3;
    private static final int ARGUMENTS = 4;
    private static final int FIRST_PARAMETER = 6;

    /** What became of a draw. */
    enum Fate {
        COUNTED,
        LACKS_AN_OPTION,
        NOT_OK,
        NO_VALUE
    }

    /** The totals of each comparison that has a draw that counts, and how many draws met each fate. */
    record Result<T extends DrawTotals<T>>(Map<Integer, T> totals, Map<Fate, Long> fates) implements Serializable {
        static <T extends DrawTotals<T>> Result<T> empty() {
            return new Result<T>(new HashMap<>(), new EnumMap<>(Fate.class));
        }

        /** Adds another result to this one, and returns this one. */
        Result<T> addAll(Result<T> other) {
            other.totals.forEach((comparison, more) -> totals.merge(comparison, more, (own, added) -> {
                own.addAll(added);
                return own;
            }));
            other.fates.forEach((fate, count) -> fates.merge(fate, count, Long::sum));
            return this;
        }

        long count(Fate fate) {
            return fates.getOrDefault(fate, 0L);
        }
    }

    @Override
    public Iterator<Result<T>> call(Iterator<Row> rows) {
        Result<T> result = Result.empty();
        BoundFormula bound = formula.bind();
        Row next = rows.hasNext() ? rows.next() : null;
        while (next != null) {
            Row first = next;
            int comparison = first.getInt(0);
            double[][] gains = new double[over.length][optionCounts[comparison]];
            long count = 0;
            boolean ok = true;
            for (;
                    next != null && next.getInt(0) == comparison && next.getLong(1) == first.getLong(1);
                    next = rows.hasNext() ? rows.next() : null) {
                count++;
                ok &= next.getBoolean(OK);
                double[] arguments = SparkTypes.numbers(next.get(ARGUMENTS), 1);
                for (int i = 0; i < over.length; i++) {
                    arguments[arguments.length - 1] = over[i];
                    gains[i][next.getInt(OPTION)] += sign * bound.at(arguments) / (double) repetitions;
                }
            }
            boolean usable = Arrays.stream(gains)
                    .flatMapToDouble(Arrays::stream)
                    .allMatch(gain -> needsFinite ? Double.isFinite(gain) : !Double.isNaN(gain));
            Fate fate = count < optionCounts[comparison] * repetitions
                    ? Fate.LACKS_AN_OPTION
                    : !ok ? Fate.NOT_OK : !usable ? Fate.NO_VALUE : Fate.COUNTED;
            result.fates().merge(fate, 1L, Long::sum);
            if (fate == Fate.COUNTED) {

                result.totals()
                        .computeIfAbsent(comparison, factory::make)
                        .add(
                                gains,
                                IntStream.range(FIRST_PARAMETER, first.length())
                                        .mapToObj(first::get)
                                        .toList());
            }
        }
        return List.of(result).iterator();
    }
}
