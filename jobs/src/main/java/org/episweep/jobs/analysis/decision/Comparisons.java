package org.episweep.jobs.analysis.decision;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.episweep.jobs.analysis.DrawLayout;
import org.episweep.jobs.analysis.DrawLayout.GridPoint;
import org.episweep.jobs.sweep.file.JointDraws;
import org.episweep.schemas.Layout;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the points of a grid into comparisons, within each of which every point is one option.
 *
 * @param by the columns that tell the comparisons apart
 */
record Comparisons(List<String> by, List<Comparison> all) {
    /** The values of the columns in {@link #by}, with each option's value of the column that is compared, and its grid point. */
    record Comparison(List<@Nullable Object> labels, List<@Nullable Object> options, List<Long> gridIds) {}

    /**
     * Makes the comparisons, and refuses a grid in which an option would occur twice in one of them.
     *
     * @param chosen the columns of {@code --by}, or null to compare within the other axes and text labels
     */
    static Comparisons of(
            DrawLayout layout,
            List<GridPoint> points,
            String among,
            @Nullable List<String> chosen,
            Layout.Dimension rows) {
        List<String> columns = layout.columns();
        BiFunction<GridPoint, List<String>, List<@Nullable Object>> cells = (point, names) -> names.stream()
                .map(name -> point.cells().get(columns.indexOf(name)))
                .toList();
        ToLongFunction<List<String>> distinct = names -> points.stream()
                .map(point -> cells.apply(point, names))
                .distinct()
                .count();
        // A column of the rows describes the option if it is a number, or if each option has just one value of it.
        Predicate<String> describesOption = name -> rows.columns().contains(among)
                && rows.columns().contains(name)
                && (points.stream()
                                .noneMatch(point ->
                                        cells.apply(point, List.of(name)).get(0) instanceof String)
                        || distinct.applyAsLong(List.of(among, name)) == distinct.applyAsLong(List.of(among)));
        List<String> by = chosen != null
                ? chosen
                : columns.stream()
                        .filter(name -> !name.equals(among) && !describesOption.test(name))
                        .toList();
        Map<List<@Nullable Object>, Comparison> found = new LinkedHashMap<>();
        Map<List<@Nullable Object>, GridPoint> seen = new HashMap<>();
        List<String> byAndOption = Stream.concat(by.stream(), Stream.of(among)).toList();
        for (GridPoint point : points) {
            Object option = cells.apply(point, List.of(among)).get(0);
            GridPoint twin = seen.put(cells.apply(point, byAndOption), point);
            if (twin != null) {
                List<String> differing = columns.stream()
                        .filter(name -> !cells.apply(point, List.of(name)).equals(cells.apply(twin, List.of(name))))
                        .toList();
                throw Location.of("--among")
                        .error(Words.cut(among) + " is " + Words.cut(JointDraws.describe(option))
                                + " more than once in each draw; "
                                + (differing.isEmpty()
                                        ? "remove the repeated row from the sweep"
                                        : "compare within each value of " + Words.list(differing) + ", as with --by "
                                                + String.join(",", by) + (by.isEmpty() ? "" : ",") + differing.get(0)));
            }
            Comparison comparison = found.computeIfAbsent(
                    cells.apply(point, by), labels -> new Comparison(labels, new ArrayList<>(), new ArrayList<>()));
            comparison.options().add(option);
            comparison.gridIds().add(point.id());
        }
        if (found.values().stream().allMatch(comparison -> comparison.options().size() < 2)) {
            throw Location.of("--among")
                    .error("there is nothing to compare, since " + Words.cut(among) + " has only one value"
                            + (by.isEmpty()
                                    ? ""
                                    : " for each value of " + Words.list(by) + "; name fewer columns with --by"));
        }
        return new Comparisons(by, List.copyOf(found.values()));
    }
}
