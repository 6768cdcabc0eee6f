package org.episweep.jobs.sweep.design;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.episweep.jobs.data.SweepData;
import org.episweep.schemas.Layout;
import org.episweep.schemas.Words;
import org.episweep.solvers.inference.likelihood.DataRow;
import org.episweep.solvers.tables.FileReport;
import org.jspecify.annotations.Nullable;

/** Finds the rows of the data that no point of a sweep selects, reports them, and warns if that looks unintended. */
public final class UnusedData {
    /** A sweep whose selectors take more combinations than this is not searched. */
    private static final long MAX_COMBINATIONS = 2_000_000;

    private UnusedData() {}

    /** Adds the unused rows to the report on the data's file. */
    public static void report(Sweep sweep, SweepData data, FileReport report) {
        Set<List<Object>> selected = data.selectors().isEmpty() ? null : selections(sweep, data.selectors());
        if (selected == null) {
            return;
        }
        Map<List<Object>, List<DataRow>> unused = new LinkedHashMap<>(data.rows());
        unused.keySet().removeAll(selected);
        if (unused.isEmpty()) {
            return;
        }
        int rows = unused.values().stream().mapToInt(List::size).sum();
        report.leaveOut(
                rows,
                "that no point selects ("
                        + Words.list(unused.keySet().stream()
                                .map(selection -> DataRow.describe(data.selectors(), selection))
                                .toList())
                        + ")");
        for (int k = 0; k < data.selectors().size(); k++) {
            int index = k;
            String name = data.selectors().get(k);
            Set<Object> own = selected.stream()
                    .map(selection -> selection.get(index))
                    .collect(Collectors.toCollection(LinkedHashSet::new));
            boolean isParameter = sweep.variables().find(name).orElseThrow().parameter() != null;
            // Leaving out other regions is ordinary, but a column that has a parameter's name is seldom meant to
            // select.
            unused.entrySet().stream()
                    .filter(each -> !own.contains(each.getKey().get(index)))
                    .filter(each -> isParameter
                            || unused.size() == data.rows().size()
                            || isNearAny(each.getKey().get(index), own))
                    .findFirst()
                    .ifPresent(
                            each -> report.warn(
                                    each.getValue().get(0).line(),
                                    "this row has "
                                            + DataRow.describe(
                                                    List.of(name),
                                                    List.of(each.getKey().get(index))) + ", and the sweep's " + name
                                            + " is "
                                            + Words.list(own.stream()
                                                    .limit(20)
                                                    .map(value -> value instanceof Double number
                                                            ? Words.number(number)
                                                            : value.toString())
                                                    .toList())
                                            + ", so "
                                            + (unused.size() == data.rows().size() ? "all" : Words.count(rows, "row"))
                                            + " of the data are left out; rename the column if it is not meant to choose each point's rows"));
        }
    }

    /** Whether a value looks like a mistyped or rounded form of one of the sweep's. */
    private static boolean isNearAny(Object value, Set<Object> own) {
        if (value instanceof Double number) {
            return own.stream()
                    .anyMatch(other -> other instanceof Double near
                            && number != Math.rint(number)
                            && Math.abs(near - number) <= 1e-3 * Math.abs(number));
        }
        String text = value.toString();
        return text.length() > 3
                && Words.nearest(text, own.stream().map(Object::toString).toList(), 1)
                        .filter(near -> !near.replaceAll("[0-9]", "").equals(text.replaceAll("[0-9]", "")))
                        .isPresent();
    }

    /** The selectors' values at every point, or null if there are too many. Only the dimensions that they read are varied. */
    private static @Nullable Set<List<Object>> selections(Sweep sweep, List<String> selectors) {
        Set<String> read = sweep.variables().withDependencies(Set.copyOf(selectors)).stream()
                .map(variable -> variable.column().name())
                .collect(Collectors.toSet());
        long[] ids = {0};
        long stride = sweep.points();
        for (Layout.Dimension dimension : sweep.layout().dimensions()) {
            stride /= dimension.size();
            long step = stride;
            if (!Collections.disjoint(dimension.columns(), read)) {
                if (dimension.size() > MAX_COMBINATIONS / ids.length) {
                    return null;
                }
                ids = LongStream.of(ids)
                        .flatMap(id -> LongStream.range(0, dimension.size()).map(index -> id + index * step))
                        .toArray();
            }
        }
        PointValues values = new PointValues(sweep);
        PointInputs inputs = new PointInputs(sweep, values);
        Set<List<Object>> selections = new LinkedHashSet<>();
        for (long id : ids) {
            inputs.moveTo(id);
            selections.add(values.selection(selectors));
        }
        return selections;
    }
}
