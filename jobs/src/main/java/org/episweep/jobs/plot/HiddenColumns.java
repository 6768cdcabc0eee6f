package org.episweep.jobs.plot;

import static org.episweep.jobs.analysis.SparkTypes.quoted;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.analysis.SparkTypes;
import org.episweep.jobs.plot.figure.PlotRequest;
import org.episweep.schemas.Words;

/** Finds columns that vary without being on the plot, which would turn a line into a zigzag. */
final class HiddenColumns {
    private final ResultViews views;
    private final PlotRequest.Mapping mapping;
    private final List<List<String>> dimensions;
    private final List<String> allColumns;
    private final List<String> candidates;
    /** The columns that tell one line from another: the facets, the colour and the dash. */
    private final List<String> seriesColumns;
    /** The columns that place a mark within its line or heat map. */
    private final List<String> positionColumns;

    /**
     * Prepares to check the view {@code plotted}.
     *
     * @param dimensions the sets of columns that vary together, or empty if they are unknown and any column may be to
     *     blame
     */
    HiddenColumns(
            ResultViews views,
            PlotRequest.Mapping mapping,
            List<List<String>> dimensions,
            List<String> allColumns,
            boolean textOnY) {
        this.views = views;
        this.mapping = mapping;
        this.dimensions = dimensions;
        this.allColumns = allColumns;
        candidates = dimensions.isEmpty()
                ? allColumns.stream().distinct().toList()
                : dimensions.stream().flatMap(List::stream).distinct().toList();
        seriesColumns = Stream.concat(mapping.facets().stream(), Stream.of(mapping.color(), mapping.dash()))
                .filter(Objects::nonNull)
                .toList();
        positionColumns = mapping.z() != null
                ? List.of(mapping.x(), mapping.y().get(0))
                : List.of(Objects.requireNonNullElse(
                        mapping.order(), textOnY ? mapping.y().get(0) : mapping.x()));
    }

    /** A message that names the hidden columns and the remedy, or nothing if the figure would not mislead. */
    Optional<String> problem() {
        List<String> drawn = mapping.z() != null
                ? List.of(mapping.z())
                : Stream.concat(Stream.of(mapping.x()), mapping.y().stream()).toList();
        Set<String> atOnePlace = varyingWithinGroups(
                Stream.concat(seriesColumns.stream(), positionColumns.stream()).toList(),
                Stream.concat(drawn.stream(), candidates.stream()).toList());
        if (drawn.stream().anyMatch(atOnePlace::contains)) {
            return Optional.of(explain(candidates.stream().filter(atOnePlace::contains)));
        }
        if (dimensions.size() <= positionColumns.size()) {
            return Optional.empty();
        }
        // The draws of a sample never share a position, but they still zigzag if more dimensions vary than the plot has
        // axes for.
        Set<String> inOneSeries = varyingWithinGroups(seriesColumns, candidates);
        List<List<String>> moving = dimensions.stream()
                .filter(names -> names.stream().anyMatch(inOneSeries::contains)
                        && names.stream().noneMatch(atOnePlace::contains))
                .toList();
        return moving.size() > positionColumns.size()
                ? Optional.of(explain(moving.stream()
                        .filter(names -> names.stream().noneMatch(this::isShown))
                        .flatMap(List::stream)
                        .filter(inOneSeries::contains)))
                : Optional.empty();
    }

    /** Groups the plotted rows by the keys, and returns the columns that have more than one value within some group. */
    private Set<String> varyingWithinGroups(List<String> keys, List<String> columns) {
        String flags = IntStream.range(0, columns.size())
                .mapToObj(i -> String.format(
                        Locale.ROOT,
                        "min(%1$s) <> max(%1$s) OR count(%1$s) BETWEEN 1 AND count(*) - 1 AS v%2$d",
                        quoted(columns.get(i)),
                        i))
                .collect(Collectors.joining(", "));
        String grouping = keys.isEmpty()
                ? ""
                : keys.stream().map(SparkTypes::quoted).collect(Collectors.joining(", ", " GROUP BY ", ""));
        String placed = positionColumns.stream()
                .map(name -> quoted(name) + " IS NOT NULL")
                .collect(Collectors.joining(" AND "));
        String any = IntStream.range(0, columns.size())
                .mapToObj(i -> "count_if(v" + i + ")")
                .collect(Collectors.joining(", "));
        Row counts = views.query(
                        "SELECT " + any + " FROM (SELECT " + flags + " FROM plotted WHERE " + placed + grouping + ")")
                .first();
        return IntStream.range(0, columns.size())
                .filter(i -> counts.getLong(i) > 0)
                .mapToObj(columns::get)
                .collect(Collectors.toSet());
    }

    private boolean isShown(String name) {
        return mapping.columns().stream()
                .anyMatch(shown -> allColumns.contains(shown) ? shown.equals(name) : shown.equalsIgnoreCase(name));
    }

    /** The message for these varying columns, which names those that are not on the plot. */
    private String explain(Stream<String> varying) {
        List<String> hidden = varying.filter(name -> !isShown(name)).toList();
        String show = mapping.z() != null ? "--facet" : "--color, --dash or --facet";
        String otherwise = mapping.z() != null ? "average it out with --query" : "draw --points";
        if (hidden.isEmpty()) {
            return "several rows share one value of " + String.join(" and ", positionColumns)
                    + "; tell them apart with " + show + ", keep one with --where, or " + otherwise;
        }
        return Words.list(hidden) + (hidden.size() == 1 ? " also varies, but is" : " also vary, but are")
                + " not on the plot; give " + (hidden.size() == 1 ? "it" : "each") + " to " + show
                + ", fix it with --where \"" + Words.cut(hidden.get(0)) + " = ...\", or " + otherwise;
    }
}
