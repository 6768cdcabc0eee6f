package org.episweep.jobs.data;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.episweep.solvers.inference.likelihood.DataRow;
import org.episweep.solvers.inference.likelihood.ObservationFamily;
import org.episweep.solvers.inference.likelihood.ObservationModel;

/** Gathers the data's rows by selection and condition. Frequencies of the same outcome are added up, and other repeats are refused. */
final class RowMerger {
    private final ObservationModel model;
    private final List<String> selectors;
    private final Supplier<String> advice;
    private final boolean allFrequencies;

    /** By selection and by condition, the rows under whatever tells them apart. */
    private final Map<List<Object>, Map<List<Object>, Map<List<Object>, DataRow>>> rows = new LinkedHashMap<>();

    /**
     * Starts with no rows.
     *
     * @param advice ends the message about a repeated row
     */
    RowMerger(ObservationModel model, List<String> selectors, Supplier<String> advice) {
        this.model = model;
        this.selectors = selectors;
        this.advice = advice;
        allFrequencies = model.measures().stream().allMatch(measure -> measure.family() == ObservationFamily.FREQUENCY);
    }

    void add(List<Object> selection, DataRow row) {
        Map<List<Object>, DataRow> alike = rows.computeIfAbsent(selection, none -> new LinkedHashMap<>())
                .computeIfAbsent(row.condition(), none -> new LinkedHashMap<>());
        // Without keys, each row is a unit of its own, unless it only counts more units with an earlier row's outcome.
        List<Object> identity =
                !row.keys().isEmpty() ? row.keys() : allFrequencies ? otherCells(row) : List.of(alike.size());
        alike.merge(identity, row, (earlier, later) -> sum(selection, earlier, later));
    }

    /** The rows of each selection, in which those of one condition are adjacent. */
    Map<List<Object>, List<DataRow>> bySelection() {
        Map<List<Object>, List<DataRow>> merged = new LinkedHashMap<>();
        rows.forEach((selection, byCondition) -> merged.put(
                selection,
                byCondition.values().stream()
                        .flatMap(alike -> alike.values().stream())
                        .toList()));
        return merged;
    }

    private List<Object> otherCells(DataRow row) {
        return Arrays.stream(row.cells(), model.measures().size(), row.cells().length)
                .<Object>mapToObj(cell -> cell)
                .toList();
    }

    private DataRow sum(List<Object> selection, DataRow earlier, DataRow later) {
        if (!allFrequencies || !otherCells(earlier).equals(otherCells(later))) {
            throw later.line()
                    .error((selectors.isEmpty() ? "" : DataRow.describe(selectors, selection) + ", ")
                            + model.describeKeys(later) + " is on line "
                            + earlier.line().line() + " too; " + advice.get());
        }
        double[] cells = earlier.cells().clone();
        for (int i = 0; i < model.measures().size(); i++) {
            cells[i] = !later.has(i) ? cells[i] : (earlier.has(i) ? cells[i] : 0) + later.cells()[i];
        }
        return new DataRow(earlier.condition(), earlier.keys(), cells, earlier.line());
    }
}
