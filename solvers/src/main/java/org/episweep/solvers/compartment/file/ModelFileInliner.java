package org.episweep.solvers.compartment.file;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.episweep.schemas.Json;
import org.episweep.schemas.Node;
import org.episweep.solvers.tables.FormulaDates;
import org.episweep.solvers.tables.Grid;
import org.episweep.solvers.tables.GroupLabels;
import org.episweep.solvers.tables.LabelFile;
import org.episweep.solvers.tables.LabelRange;
import org.episweep.solvers.tables.ListedValues;
import org.episweep.solvers.tables.TableLayout;
import org.episweep.solvers.tables.TableShape;

/** Replaces each reference to a file in a model with that file's labels or values, so that the model stands alone. */
public final class ModelFileInliner {
    private ModelFileInliner() {}

    public static Node inlined(Node model, Grid.Files files) {
        // Stored runs are recognised by their model's text, and some releases read a bare date as a subtraction.
        if (!(FormulaDates.withCalls(model, Set.of()) instanceof Node.Mapping file)) {
            return model;
        }
        Map<String, Grid> gridOfGroup = new LinkedHashMap<>();
        Node.Mapping labelled = replaced(
                file,
                "groups",
                (name, group) -> list(
                        LabelFile.labels(
                                        gridOfGroup.computeIfAbsent(
                                                name,
                                                absent -> files.read(group.allowing(List.of("file"))
                                                        .require("file", name))),
                                        name)
                                .stream()
                                .map(label -> new Node.Scalar(label, true, group.location())),
                        group));
        Groups groups = new Groups(labelled);
        gridOfGroup.forEach((name, grid) ->
                warnOfListsOutOfOrder(labelled, groups.labels(groups.find(name).orElseThrow()), grid));
        return replaced(labelled, "parameters", (name, table) -> {
            if (table.find("values").isPresent() || table.find("times").isPresent()) {
                throw table.error(name + " has both a file and values; keep one");
            }
            TableShape shape = TableParameter.shape(name, table, groups, ModelFile.startDate(file));
            ListedValues listed = TableLayout.readListed(
                            files.read(table.require("file", name)),
                            shape,
                            table.find("column").orElse(null))
                    .sorted();
            Map<String, Node> entries = new LinkedHashMap<>(table.entries());
            entries.keySet().removeAll(List.of("file", "column"));
            if (shape.curve()) {
                entries.put("times", list(Arrays.stream(listed.times()).mapToObj(time -> number(time, table)), table));
            }
            entries.put("values", nested(listed, 0, listed.indices().length, shape, shape.curve() ? -1 : 0, table));
            return new Node.Mapping(entries, table.keyLines(), table.location());
        });
    }

    /** Warns if a file has sorted a group's labels as text, and the model lists values by that group without labels. */
    private static void warnOfListsOutOfOrder(Node.Mapping model, GroupLabels group, Grid source) {
        if (!(model.entries().get("parameters") instanceof Node.Mapping parameters)) {
            return;
        }
        LabelRange.firstOutOfOrder(group.all())
                .ifPresent(disorder -> parameters.entries().forEach((name, node) -> {
                    if (node instanceof Node.Mapping table
                            && table.entries().get("values") instanceof Node.Sequence
                            && table.find("by").stream()
                                    .flatMap(by -> Sections.oneOrMore(by).stream())
                                    .anyMatch(by -> by.asText("by").equals(group.group()))) {
                        source.report()
                                .warn(
                                        table.location(),
                                        "the values of " + name + " follow the order of the labels in "
                                                + source.line(0).source() + ", where " + disorder
                                                + "; sort that file, or give the values by label");
                    }
                }));
    }

    /** A copy of the model, in which each entry of one section that names a file is replaced by what the reader makes of
     * it.
     */
    private static Node.Mapping replaced(Node.Mapping file, String key, BiFunction<String, Node.Mapping, Node> reader) {
        if (!(file.entries().get(key) instanceof Node.Mapping section)) {
            return file;
        }
        Map<String, Node> entries = new LinkedHashMap<>(section.entries());
        entries.replaceAll((name, value) ->
                value instanceof Node.Mapping mapping && mapping.find("file").isPresent()
                        ? reader.apply(name, mapping)
                        : value);
        Map<String, Node> all = new LinkedHashMap<>(file.entries());
        all.put(key, new Node.Mapping(entries, section.keyLines(), section.location()));
        return new Node.Mapping(all, file.keyLines(), file.location());
    }

    /**
     * Arranges a range of a table's sorted values as nested lists, or as mappings by label if the table may leave some out.
     *
     * @param depth the index of the outermost group that the range runs over, or -1 for a curve's times
     */
    private static Node nested(ListedValues listed, int from, int to, TableShape shape, int depth, Node at) {
        if (depth == shape.by().size()) {
            return number(listed.values()[from], at);
        }
        int stride =
                shape.by().stream().skip(depth + 1L).mapToInt(GroupLabels::size).reduce(1, Math::multiplyExact);
        Map<String, Node> parts = new LinkedHashMap<>();
        for (int first = from, end = from; first < to; first = end) {
            int place = listed.indices()[first] / stride;
            while (end < to && listed.indices()[end] / stride == place) {
                end++;
            }
            List<String> labels = depth < 0 ? List.of() : shape.by().get(depth).all();
            parts.put(
                    depth < 0 ? String.valueOf(place) : labels.get(place % labels.size()),
                    nested(listed, first, end, shape, depth + 1, at));
        }
        return depth < 0 || shape.fallback().isEmpty()
                ? list(parts.values().stream(), at)
                : new Node.Mapping(parts, Map.of(), at.location());
    }

    private static Node number(double value, Node at) {
        return new Node.Scalar(value == 0 ? "0" : Json.number(value), false, at.location());
    }

    private static Node list(Stream<? extends Node> items, Node at) {
        return new Node.Sequence(items.<Node>map(item -> item).toList(), at.location());
    }
}
