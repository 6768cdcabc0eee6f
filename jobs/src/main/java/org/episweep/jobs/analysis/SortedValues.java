package org.episweep.jobs.analysis;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Row;
import org.episweep.solvers.numerics.random.Moments;
import org.episweep.solvers.numerics.random.OrderStatistics;
import org.jspecify.annotations.Nullable;

/**
 * Summarises the strata in a partition of sorted rows, in constant memory. A row is its stratum, then a value, and then three
 * more cells. A stratum's first row has no value, and those cells hold its number of values, its number of nulls and perhaps the
 * standard error of its mean.
 *
 * @param width the number of cells that identify a stratum
 * @param dropsEmpty whether a stratum without values is left out, as the rows that a series lacks in a table by group are
 */
record SortedValues(int width, double confidence, boolean dropsEmpty)
        implements FlatMapFunction<Iterator<Row>, SortedValues.Statistics> {
    /** What is known of one stratum, with NaN for anything that is undefined. The quantiles are R's type 7. */
    record Statistics(
            List<@Nullable Object> stratum,
            long count,
            long nulls,
            long infinite,
            double mean,
            double meanError,
            double sd,
            double median,
            double low,
            double high)
            implements Serializable {}

    @Override
    public Iterator<Statistics> call(Iterator<Row> rows) {
        List<Statistics> found = new ArrayList<>();
        while (rows.hasNext() && found.size() <= Report.MAX_ROWS) {
            Statistics next = summarise(rows.next(), rows);
            if (next.count() > 0 || !dropsEmpty) {
                found.add(next);
            }
        }
        return found.iterator();
    }

    private Statistics summarise(Row counts, Iterator<Row> values) {
        long count = counts.getLong(width + 1);
        double[] positions = DoubleStream.of(0.5, (1 - confidence) / 2, (1 + confidence) / 2)
                .map(probability -> (double) (count - 1) * probability)
                .toArray();
        double[] quantiles = {Double.NaN, Double.NaN, Double.NaN};
        Moments finite = new Moments();
        double infinities = 0;
        // Spark's iterator fetches a row only in hasNext.
        for (long rank = 0; rank < count && values.hasNext(); rank++) {
            double value = values.next().getDouble(width);
            if (Double.isFinite(value)) {
                finite.add(value);
            } else {
                infinities += value;
            }
            for (int i = 0; i < positions.length; i++) {
                double beyond = positions[i] - (double) (rank - 1);
                quantiles[i] = beyond >= 1
                        ? value
                        : beyond > 0 ? OrderStatistics.between(quantiles[i], value, beyond) : quantiles[i];
            }
        }
        long infinite = count - (long) finite.count();
        double sd = count > 1 && infinite == 0 ? Math.sqrt(finite.variance()) : Double.NaN;
        return new Statistics(
                new ArrayList<>(SparkTypes.cells(counts).subList(0, width)),
                count,
                counts.getLong(width + 2),
                infinite,
                count == 0 ? Double.NaN : infinite > 0 ? infinities : finite.mean(),
                counts.isNullAt(width + 3) || Double.isNaN(sd)
                        ? sd / Math.sqrt((double) count)
                        : counts.getDouble(width + 3),
                sd,
                quantiles[0],
                quantiles[1],
                quantiles[2]);
    }
}
