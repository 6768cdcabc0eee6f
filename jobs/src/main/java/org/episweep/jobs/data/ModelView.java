package org.episweep.jobs.data;

import java.io.Serializable;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.Observable;
import org.jspecify.annotations.Nullable;

/**
 * The parts of the data's formulas that a model evaluates.
 *
 * @param labels of each group that the data have, in the order of their keys
 * @param counting for each measure, whether it counts since the time before
 */
record ModelView(
        Observable.Readings readings,
        List<String> extraNames,
        List<List<String>> labels,
        List<Boolean> counting,
        @Nullable String endParameter)
        implements Serializable {
    static ModelView of(
            Observable model,
            FormulaSplit split,
            SweepData.Columns columns,
            List<Measure> measures,
            Collection<List<DataRow>> rows,
            Consumer<String> warnings) {
        Observable.Readings readings = model.readings(split.parts(), split.extraNames());
        List<String> keys = columns.keys();
        for (int i = 0; i < measures.size(); i++) {
            Measure measure = measures.get(i);
            int cell = i;
            List<DataRow> seen = rows.stream()
                    .flatMap(List::stream)
                    .filter(row -> !Double.isNaN(row.cells()[cell]))
                    .toList();
            Set<String> groups = partsOf(measure)
                    .boxed()
                    .flatMap(part -> readings.groupsOf(part).stream())
                    .collect(Collectors.toCollection(LinkedHashSet::new));
            for (String group : groups) {
                requireLabels(measure, group, keys.indexOf(group), seen);
            }
            IntStream.range(1, keys.size())
                    .filter(key -> !groups.contains(keys.get(key))
                            && seen.stream()
                                    .anyMatch(row -> !row.keys().get(key).equals("")))
                    .forEach(key -> warnings.accept(measure.location() + ": the data give " + measure.name() + " by "
                            + keys.get(key) + ", but its formulas are the same for every " + keys.get(key)));
        }
        return new ModelView(
                readings,
                split.extraNames(),
                keys.stream()
                        .skip(1)
                        .map(key -> model.groups().stream()
                                .filter(group -> group.group().equals(key))
                                .findFirst()
                                .orElseThrow()
                                .all())
                        .toList(),
                measures.stream()
                        .map(measure -> partsOf(measure).anyMatch(readings::countsSinceLast))
                        .toList(),
                model.endParameter().orElse(null));
    }

    private static IntStream partsOf(Measure measure) {
        return measure.reads().stream().mapToInt(FormulaSplit::part).filter(part -> part >= 0);
    }

    private static void requireLabels(Measure measure, String group, int key, List<DataRow> seen) {
        String varies = "the formula for " + Words.cut(measure.name()) + " varies by " + group;
        if (key < 0) {
            throw measure.location()
                    .error(varies + ", which the data lack; add that column, or total it as sum(..., " + group + ")");
        }
        seen.stream().filter(row -> row.keys().get(key).equals("")).findFirst().ifPresent(row -> {
            throw row.line()
                    .error(varies + ", and this row has no " + group
                            + "; give a total a column of its own, observed as sum(..., " + group + ")");
        });
    }
}
