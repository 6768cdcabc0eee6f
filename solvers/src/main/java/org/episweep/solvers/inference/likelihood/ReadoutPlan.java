package org.episweep.solvers.inference.likelihood;

import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.capability.CompiledReadouts;
import org.episweep.solvers.capability.ReadoutModel;
import org.jspecify.annotations.Nullable;

/**
 * An observation model's read-outs, compiled with the model that they read. Threads share it.
 *
 * @param extraNames the sweep's numbers that the read-outs use and the model does not have
 * @param labels the labels of each group that the data have, in the order of the data's keys after the time
 * @param isCount for each measure, whether it counts events since the previous time
 * @param endParameter the solver's parameter that must reach the data's last time, or null if it has none
 */
public record ReadoutPlan(
        CompiledReadouts readouts,
        List<String> extraNames,
        List<List<String>> labels,
        List<Boolean> isCount,
        @Nullable String endParameter)
        implements Serializable {
    /**
     * Compiles the read-outs, and refuses a measure that varies by a group for which its rows have no label.
     *
     * @param warnings is told of a measure that the data give by a group and the formulas do not
     */
    public static ReadoutPlan of(
            ReadoutModel model,
            ObservationModel observed,
            List<String> extraNames,
            List<DataRow> rows,
            Consumer<String> warnings) {
        CompiledReadouts readouts = model.compile(observed.readouts(), extraNames);
        List<String> keys = observed.keys();
        for (int i = 0; i < observed.measures().size(); i++) {
            Measure measure = observed.measures().get(i);
            int index = i;
            List<DataRow> measured = rows.stream().filter(row -> row.has(index)).toList();
            Set<String> groups = measure.readouts()
                    .boxed()
                    .flatMap(readout -> readouts.groupsOf(readout).stream())
                    .collect(Collectors.toCollection(LinkedHashSet::new));
            for (String group : groups) {
                requireLabels(measure, group, keys.indexOf(group), measured);
            }
            IntStream.range(1, keys.size())
                    .filter(key -> !groups.contains(keys.get(key))
                            && measured.stream()
                                    .anyMatch(row -> !row.keys().get(key).equals("")))
                    .forEach(key -> warnings.accept(measure.location() + ": the data give " + measure.name() + " by "
                            + keys.get(key) + ", but its formulas are the same for every " + keys.get(key)));
        }
        return new ReadoutPlan(
                readouts,
                extraNames,
                keys.stream()
                        .skip(1)
                        .map(key -> model.groups().stream()
                                .filter(group -> group.group().equals(key))
                                .findFirst()
                                .orElseThrow()
                                .all())
                        .toList(),
                observed.measures().stream()
                        .map(measure -> measure.readouts().anyMatch(readouts::countsSinceLast))
                        .toList(),
                model.endParameter().orElse(null));
    }

    private static void requireLabels(Measure measure, String group, int key, List<DataRow> measured) {
        String varies = "the formula for " + Words.cut(measure.name()) + " varies by " + group;
        if (key < 0) {
            throw measure.location()
                    .error(varies + ", which the data lack; add that column, or total it as sum(..., " + group + ")");
        }
        measured.stream()
                .filter(row -> row.keys().get(key).equals(""))
                .findFirst()
                .ifPresent(row -> {
                    throw row.line()
                            .error(varies + ", and this row has no " + group
                                    + "; give a total a column of its own, observed as sum(..., " + group + ")");
                });
    }

    /** Whether a row observes a count of events since the previous time. */
    public boolean hasCount(DataRow row) {
        return IntStream.range(0, isCount.size()).anyMatch(measure -> isCount.get(measure) && row.has(measure));
    }
}
