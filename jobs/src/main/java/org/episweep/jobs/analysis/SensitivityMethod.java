package org.episweep.jobs.analysis;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A way to measure how much each input matters to an output. The sweep's kind of sample decides which is used. */
sealed interface SensitivityMethod permits Elasticities, RankCorrelations, SobolIndices {

    /**
     * The result for one input at one grid point.
     *
     * @param values one for each of the method's columns, or none if there is a note instead
     * @param draws how many draws the values rest on
     * @param note why there are no values
     */
    record Estimate(
            List<Double> values, long draws, @Nullable String note) {
        static Estimate none(long draws, String note) {
            return new Estimate(List.of(), draws, note);
        }
    }

    /** The name of the measure in a report, such as "Sobol indices". */
    String description();

    /** The names of the report's columns that hold an estimate's values. */
    List<String> columns();

    /** Whether the method is statistical, over many draws and with intervals, and not a derivative at one point. */
    default boolean isGlobal() {
        return true;
    }

    /** Whether the method works on ranks, so that its inputs must be numbers and its output may be infinite. */
    default boolean usesRanks() {
        return false;
    }

    /** How many rows of the sample make one draw, all of which must be usable for the draw to count. */
    default int rowsOfDraw(int inputs) {
        return 1;
    }

    /**
     * An estimate for each input, by the id of each grid point that has usable draws.
     *
     * @param drawsQuery a query with the columns {@code grid}, {@code draw}, the output {@code y}, and the inputs {@code x0},
     *     {@code x1} and so on
     * @param normalQuantile the half-width of an interval in standard errors, such as 1.96
     */
    Map<Long, List<Estimate>> estimate(ResultViews views, String drawsQuery, int inputs, double normalQuantile);
}
