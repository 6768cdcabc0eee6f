package org.episweep.solvers.inference.likelihood;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.capability.CompiledReadouts;
import org.episweep.solvers.capability.Particles;
import org.jspecify.annotations.Nullable;

/**
 * Reads a model's predictions for some rows of data, by solving it at their times. It is immutable.
 *
 * <p>The rows that have the same labels form a time series. A count such as {@code new(onsets)} runs from the previous
 * time in the row's own series, so children may be counted daily and adults weekly.
 */
public final class ModelPredictions {
    private final ObservationModel observed;
    private final ReadoutPlan plan;
    private final List<DataRow> rows;

    /** Each time series, as the indices of its rows in order of time. */
    private final List<int[]> timeSeries;

    /** The distinct lists of times among the time series. */
    private final double[][] schedules;

    /** For each schedule, the time series that have those times. */
    private final int[][][] seriesBySchedule;

    /** For each row and read-out, the index of its cell among the model's values, or -1 if the row lacks a label for it. */
    private final int[][] valueIndices;

    private final double firstTime;
    private final double lastTime;

    public ModelPredictions(ObservationModel observed, ReadoutPlan plan, List<DataRow> rows) {
        this.observed = observed;
        this.plan = plan;
        this.rows = rows;
        Map<List<Object>, List<Integer>> byLabels = IntStream.range(0, rows.size())
                .boxed()
                .sorted(Comparator.comparingDouble(row -> rows.get(row).time()))
                .collect(Collectors.groupingBy(
                        row -> rows.get(row).keys().subList(1, observed.keys().size()),
                        LinkedHashMap::new,
                        Collectors.toList()));
        timeSeries = byLabels.values().stream()
                .map(series -> series.stream().mapToInt(row -> row).toArray())
                .toList();
        Map<List<Double>, List<int[]>> byTimes = timeSeries.stream()
                .collect(Collectors.groupingBy(
                        series -> Arrays.stream(series)
                                .mapToObj(row -> rows.get(row).time())
                                .toList(),
                        LinkedHashMap::new,
                        Collectors.toList()));
        schedules = byTimes.keySet().stream()
                .map(times -> times.stream().mapToDouble(time -> time).toArray())
                .toArray(double[][]::new);
        seriesBySchedule = byTimes.values().stream()
                .map(same -> same.toArray(int[][]::new))
                .toArray(int[][][]::new);
        firstTime = rows.stream().mapToDouble(DataRow::time).min().orElseThrow();
        lastTime = rows.stream().mapToDouble(DataRow::time).max().orElseThrow();
        valueIndices = new int[rows.size()][];
        for (int[] series : timeSeries) {
            int[] indices = IntStream.range(0, observed.readouts().size())
                    .map(readout -> valueIndex(readout, rows.get(series[0])))
                    .toArray();
            Arrays.stream(series).forEach(row -> valueIndices[row] = indices);
        }
    }

    /** The latest time of any row. */
    public double lastTime() {
        return lastTime;
    }

    /**
     * Solves the model at a point, and sets {@code predictions[row][readout]} for every row.
     *
     * @param extraValues the value of each of {@link ReadoutPlan#extraNames}
     * @param results if not null, receives what the solver itself gives for the point
     */
    public void read(
            CompiledReadouts.Reader reader,
            Point point,
            double[] extraValues,
            double[][] predictions,
            @Nullable Results results) {
        requireAfterStart(point);
        reader.read(
                point,
                extraValues,
                schedules,
                (schedule, index, values) -> {
                    for (int[] series : seriesBySchedule[schedule]) {
                        int row = series[index];
                        for (int readout = 0; readout < valueIndices[row].length; readout++) {
                            int at = valueIndices[row][readout];
                            predictions[row][readout] = at < 0 ? Double.NaN : values[at];
                        }
                    }
                },
                results);
    }

    /** Makes the point invalid if the first row of some time series cannot be predicted from its start. */
    void requireAfterStart(Point point) {
        double start = plan.readouts().start(point);
        for (int series = 0; start >= firstTime && series < timeSeries.size(); series++) {
            startProblem(rows.get(timeSeries.get(series)[0]), start).ifPresent(problem -> {
                throw new InvalidPointException(problem);
            });
        }
    }

    /** The distinct lists of times among the time series. */
    double[][] schedules() {
        return schedules;
    }

    int[] scheduleOfEachRow() {
        int[] found = new int[rows.size()];
        for (int schedule = 0; schedule < schedules.length; schedule++) {
            for (int[] series : seriesBySchedule[schedule]) {
                for (int row : series) {
                    found[row] = schedule;
                }
            }
        }
        return found;
    }

    /** Picks one row's read-outs from what {@link Particles#read} gives. */
    ReadoutColumns columnsOf(int row, double[][] values) {
        return new ReadoutColumns(Arrays.stream(valueIndices[row])
                .mapToObj(at -> at < 0 ? null : values[at])
                .toArray(double[][]::new));
    }

    /**
     * Checks the first row of each time series against the model's start, if that is the same at every point. It refuses
     * a row that no point could predict, and returns a warning if a first count covers far longer than the next.
     */
    public Optional<String> checkFirstRows(Point first) {
        if (plan.readouts().startVaries()) {
            return Optional.empty();
        }
        double start = plan.readouts().start(first);
        Optional<String> warning = Optional.empty();
        for (int[] series : timeSeries) {
            DataRow row = rows.get(series[0]);
            startProblem(row, start).ifPresent(problem -> {
                throw row.line().error(problem);
            });
            double next = series.length > 1 ? rows.get(series[1]).time() - row.time() : Double.POSITIVE_INFINITY;
            if (warning.isEmpty() && plan.hasCount(row) && row.time() - start > 2 * next) {
                warning =
                        Optional.of(row.line() + ": this first count is over the " + Words.number(row.time() - start, 6)
                                + " units of time since the start, and the next over " + Words.number(next, 6)
                                + "; " + observed.adviceOnLongCount(row, next));
            }
        }
        return warning;
    }

    /** Says why a series' first row cannot be predicted from this start time, if it cannot. */
    private Optional<String> startProblem(DataRow first, double start) {
        if (first.time() < start) {
            return Optional.of("the data's " + observed.describeTime(first.time()) + " is before the model's start at "
                    + observed.describeTime(start) + "; set an earlier start, or remove the row");
        }
        return first.time() == start && plan.hasCount(first)
                ? Optional.of("the count at " + observed.describeTime(start)
                        + " is over no time at all, since the model starts then; empty that cell, or set an earlier start,"
                        + " or if each time is the start of its interval, add time_shift to the data")
                : Optional.empty();
    }

    private int valueIndex(int readout, DataRow row) {
        ToIntFunction<String> label = group -> {
            int key = observed.keys().indexOf(group);
            return plan.labels().get(key - 1).indexOf(row.keys().get(key).toString());
        };
        return plan.readouts().groupsOf(readout).stream().allMatch(group -> label.applyAsInt(group) >= 0)
                ? plan.readouts().indexOf(readout, label)
                : -1;
    }
}
