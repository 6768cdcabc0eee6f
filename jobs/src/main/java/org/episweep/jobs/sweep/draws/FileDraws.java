package org.episweep.jobs.sweep.draws;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.rows.DrawsFile;
import org.episweep.jobs.rows.FileLog;
import org.episweep.jobs.sweep.file.JointDraws;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.tables.GroupLabels;

/** Takes a sample's draws from CSV or Parquet files, whose rows follow one another. */
final class FileDraws {
    /** The column in which R's posterior package keeps the weights of draws. */
    private static final String WEIGHTS = ".log_weight";

    private final DrawsRequest request;
    private final FileLog log;
    private final Optional<Map<String, String>> chosen;

    /** The column for each drawn name and for each selector, as the first file has them. */
    private final Map<String, String> drawn = new LinkedHashMap<>();

    private final Map<String, String> selectors = new LinkedHashMap<>();

    FileDraws(DrawsRequest request, FileLog log) {
        this.request = request;
        this.log = log;
        chosen = request.chosenColumns();
    }

    JointDraws read(List<Place> places) {
        Predicate<String> isKnown = header -> nameFor(header, request.wanted().keySet())
                        .isPresent()
                || chosen.filter(columns -> columns.containsValue(header)).isPresent();
        Map<List<Object>, List<DoubleStream.Builder>> collected = new LinkedHashMap<>();
        for (Place place : places) {
            DrawsFile file = DrawsFile.read(place, isKnown, header -> choose(header, Location.of(place.name())), log);
            List<double[]> columns =
                    drawn.values().stream().map(file.numbers()::get).toList();
            for (int row = 0; row < file.size(); row++) {
                int index = row;
                List<DoubleStream.Builder> ofSelection = collected.computeIfAbsent(
                        JointDraws.key(selectors.values().stream()
                                .map(column -> Objects.requireNonNull(
                                                file.labels().get(column))
                                        .get(index))
                                .toList()),
                        first -> Stream.generate(DoubleStream::builder)
                                .limit(columns.size())
                                .toList());
                IntStream.range(0, columns.size())
                        .forEach(column -> ofSelection.get(column).add(columns.get(column)[index]));
            }
        }
        Map<List<Object>, List<double[]>> all = new LinkedHashMap<>();
        collected.forEach((selection, columns) -> all.put(
                selection,
                columns.stream().map(column -> column.build().toArray()).toList()));
        int size = request.size(all.values().stream()
                .mapToInt(columns -> columns.get(0).length)
                .min()
                .orElseThrow());
        if (all.values().stream().anyMatch(columns -> columns.get(0).length > size)) {
            log.reportOn(places.get(0)).remark("The sample takes " + Words.count(size, "evenly spaced draw"));
        }
        Map<List<Object>, JointDraws.Draws> bySelection = new LinkedHashMap<>();
        all.forEach((selection, columns) -> bySelection.put(
                selection,
                new JointDraws.Draws(
                        columns.stream()
                                .map(column -> DrawsRequest.evenlySpaced(column, size))
                                .toArray(double[][]::new),
                        null,
                        Map.of())));
        List<String> names = List.copyOf(drawn.keySet());
        return new JointDraws(
                places.get(0).name(),
                names,
                names,
                size,
                List.copyOf(selectors.keySet()),
                bySelection,
                Map.of(),
                Map.of(),
                request.from().location());
    }

    /** Chooses the columns from the first file's header, and requires them of every file. */
    private DrawsFile.Choice choose(List<String> header, Location file) {
        if (drawn.isEmpty()) {
            chooseFirst(header, file);
        }
        for (String column : Stream.concat(drawn.values().stream(), selectors.values().stream())
                .toList()) {
            if (!header.contains(column)) {
                throw file.error("among the draws, " + Words.unknown("column", column, header));
            }
        }
        if (header.contains(WEIGHTS)) {
            throw file.error(
                    "these draws have weights, which a sample cannot use; resample them first, as with posterior::resample_draws in R");
        }
        return new DrawsFile.Choice(Set.copyOf(drawn.values()), selectors.values());
    }

    private void chooseFirst(List<String> header, Location file) {
        chosen.ifPresent(drawn::putAll);
        // A label that nothing reads, such as region, would otherwise give every point the draws of all the regions.
        Set<String> labels = request.own().stream()
                .filter(name -> !request.wanted().containsKey(name))
                .collect(Collectors.toSet());
        Set<String> numbers = request.wanted().keySet().stream()
                .filter(name ->
                        Objects.requireNonNull(request.wanted().get(name)).isNumeric())
                .collect(Collectors.toCollection(LinkedHashSet::new));
        for (String column : header) {
            nameFor(column, labels).ifPresent(name -> selectors.putIfAbsent(name, column));
            if (chosen.isEmpty()) {
                nameFor(column, numbers)
                        .ifPresent(name ->
                                drawn.merge(name, column, (first, second) -> second.equals(name) ? second : first));
            }
        }
        for (String name : drawn.keySet()) {
            request.requireDrawable(name);
            if (!request.wanted().containsKey(name)) {
                throw request.sample().locationOf("columns").error(Words.unknown("parameter", name, numbers));
            }
        }
        if (drawn.isEmpty()) {
            throw request.from()
                    .error("the sweep reads none of the columns of " + file + ", which are " + Words.list(header)
                            + "; say which is which, as in columns: {"
                            + numbers.stream().findFirst().orElse("beta") + ": "
                            + Words.quote(header.get(header.size() - 1)) + "}");
        }
        List<String> undrawn = numbers.stream()
                .filter(name -> !drawn.containsKey(name) && !request.own().contains(name))
                .toList();
        header.stream()
                .filter(column -> chosen.isEmpty() && !drawn.containsValue(column) && !selectors.containsValue(column))
                .forEach(column -> Words.nearest(column, undrawn, 1)
                        .ifPresent(name -> log.warn(file + ": the column " + Words.quote(column)
                                + " is ignored; if it is " + name + ", rename it, or list the draws under columns")));
    }

    /** The name that a column's header spells, exactly or else apart from case and spaces. */
    private static Optional<String> nameFor(String header, Set<String> names) {
        return names.contains(header)
                ? Optional.of(header)
                : names.stream()
                        .filter(name -> GroupLabels.headerKey(name).equals(GroupLabels.headerKey(header)))
                        .findFirst();
    }
}
