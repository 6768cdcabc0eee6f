package org.episweep.jobs.data;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.inference.likelihood.DataRow;
import org.episweep.solvers.inference.likelihood.Measure;
import org.episweep.solvers.inference.likelihood.ObservationFamily;
import org.episweep.solvers.inference.likelihood.ObservationModel;
import org.episweep.solvers.inference.likelihood.ReadoutPlan;
import org.episweep.solvers.tables.FileReport;

/** Looks for data that can be read, but that most likely do not say what the user means. */
final class DataChecks {
    /** An interval of more than this many usual ones has most likely lost a row. */
    private static final double GAP = 1.75;

    private final ObservationModel model;
    private final Map<List<Object>, List<DataRow>> rowsBySelection;
    private final FileReport report;

    DataChecks(ObservationModel model, Map<List<Object>, List<DataRow>> rowsBySelection, FileReport report) {
        this.model = model;
        this.rowsBySelection = rowsBySelection;
        this.report = report;
    }

    /** Refuses data in which nothing is observed, and warns of a single measure that is never observed. */
    void requireObservations() {
        List<Measure> unobserved = IntStream.range(0, model.measures().size())
                .filter(measure -> rows().noneMatch(row -> row.has(measure)))
                .mapToObj(model.measures()::get)
                .toList();
        for (Measure measure : unobserved) {
            String problem = Words.cut(measure.name()) + " is empty or NA in every row of the data";
            if (unobserved.size() == model.measures().size()) {
                throw measure.location().error(problem + ", so there is nothing to compare the model with");
            }
            report.warn(measure.location(), problem + ", so it adds nothing to log_likelihood");
        }
    }

    /** Warns of the first observation that the row's own cells rule out, such as 3 positive of 2 tested. */
    void warnOfImpossibleRows() {
        for (int index = 0; index < model.measures().size(); index++) {
            Measure measure = model.measures().get(index);
            int cell = index;
            if (measure.family() == ObservationFamily.BINOMIAL
                    && model.columns().containsAll(measure.arguments().get(0).names())) {
                BoundFormula size = measure.arguments().get(0).bind(model.columns()::indexOf);
                rows().filter(row -> row.cells()[cell] > size.at(row.cells()))
                        .findFirst()
                        .ifPresent(
                                row -> report.warn(
                                        row.line(),
                                        Words.cut(measure.name()) + " is " + Words.number(row.cells()[cell])
                                                + " out of " + Words.number(size.at(row.cells()))
                                                + ", which is impossible, so log_likelihood is -inf; correct the row, or empty that cell"));
            }
        }
    }

    /**
     * Warns of a count whose cells are mostly apart, with empty ones between, as when weekly cases stand beside daily
     * beds. An empty cell's time still counts, so each week's cases would be compared with one day's.
     */
    void warnOfSparseCounts(ReadoutPlan plan) {
        for (int measure = 0; measure < model.measures().size(); measure++) {
            for (List<DataRow> series : plan.isCount().get(measure) ? timeSeries() : List.<List<DataRow>>of()) {
                int cell = measure;
                int[] filled = IntStream.range(0, series.size())
                        .filter(row -> series.get(row).has(cell))
                        .toArray();
                int[] afterGap = IntStream.range(1, filled.length)
                        .filter(k -> filled[k] - filled[k - 1] > 1)
                        .toArray();
                if (2 * afterGap.length >= filled.length && afterGap.length > 0) {
                    DataRow row = series.get(filled[afterGap[0]]);
                    String apart = Words.number(
                            row.time() - series.get(filled[afterGap[0] - 1]).time(), 10);
                    report.warn(
                            row.line(),
                            "the values of "
                                    + Words.cut(model.measures().get(measure).name()) + " are " + apart
                                    + " apart, but new counts only from the row before, which is "
                                    + Words.number(
                                            row.time()
                                                    - series.get(filled[afterGap[0]] - 1)
                                                            .time(),
                                            10) + " earlier and empty; give it the span, as in new(onsets, " + apart
                                    + ")");
                    break;
                }
            }
        }
    }

    /**
     * Warns of a count that follows a gap in otherwise regular rows, as when surveillance stops for the summer. That count would be
     * compared with all the events in the gap.
     */
    void warnOfGaps(ReadoutPlan plan) {
        for (List<DataRow> series : timeSeries()) {
            double[] intervals = IntStream.range(1, series.size())
                    .mapToDouble(
                            row -> series.get(row).time() - series.get(row - 1).time())
                    .toArray();
            double usual = usualInterval(intervals);
            for (int i = 0; i < intervals.length; i++) {
                DataRow row = series.get(i + 1);
                if (intervals[i] > GAP * usual && plan.hasCount(row)) {
                    report.warn(
                            row.line(),
                            "the rows are usually " + Words.number(usual, 6)
                                    + " apart, but this count is compared with the " + Words.number(intervals[i], 6)
                                    + " units of time since the row before; " + model.adviceOnLongCount(row, usual));
                    return;
                }
            }
        }
    }

    /** The median interval if three quarters of them are near it, as calendar months are. Otherwise NaN. */
    private static double usualInterval(double[] intervals) {
        double median = Arrays.stream(intervals)
                .sorted()
                .skip(intervals.length / 2)
                .findFirst()
                .orElse(Double.NaN);
        long near = Arrays.stream(intervals)
                .filter(interval -> Math.abs(interval / median - 1) < 0.15)
                .count();
        return near >= 0.75 * intervals.length ? median : Double.NaN;
    }

    private Stream<DataRow> rows() {
        return rowsBySelection.values().stream().flatMap(List::stream);
    }

    /** The rows of each selection, each condition and each combination of labels, in order of time. */
    private List<List<DataRow>> timeSeries() {
        return rowsBySelection.values().stream()
                .flatMap(rows -> rows.stream()
                        .sorted(Comparator.comparingDouble(DataRow::time))
                        .collect(Collectors.groupingBy(
                                row -> List.of(
                                        row.condition(),
                                        row.keys().subList(1, row.keys().size())),
                                LinkedHashMap::new,
                                Collectors.toList()))
                        .values()
                        .stream())
                .toList();
    }
}
