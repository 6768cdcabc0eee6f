package org.episweep.solvers.compartment.file;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Numerals;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.tables.Dates;
import org.episweep.solvers.tables.FormulaDates;
import org.episweep.solvers.tables.GroupLabels;
import org.episweep.solvers.tables.TableShape;
import org.jspecify.annotations.Nullable;

/**
 * A model's parameter that is a table by groups, or a curve by time.
 *
 * @param by its groups in the order that the file gives them; a matrix's second axis has the role of a column
 * @param value as {@link TableShape} describes it, with 0 for an item that is a formula; null if a sweep must give it
 * @param formulas the items that read other parameters, by their index among all the values
 */
public record TableParameter(
        TableShape shape,
        List<Axis> by,
        boolean linear,
        boolean repeats,
        @Nullable Object value,
        Map<Integer, Formula> formulas,
        Location location) {
    private static final List<String> KEYS = List.of("by", "values", "times", "file", "column", "between", "repeats");

    static TableParameter read(String name, Node.Mapping table, Groups groups, @Nullable LocalDate startDate) {
        TableShape shape = shape(name, table, groups, startDate);
        List<Axis> by = new ArrayList<>();
        shape.by().forEach(group -> {
            Axis axis = groups.named(group.group(), table.location());
            by.add(by.contains(axis) ? axis.as(Axis.Role.COLUMN) : axis);
        });
        if (table.find("file").isPresent()) {
            throw Sections.unreadFileError(table);
        }
        for (String key : shape.curve() ? List.of("column") : List.of("column", "times", "between", "repeats")) {
            if (table.find(key).isPresent()) {
                throw table.locationOf(key)
                        .error(key + " belongs to "
                                + (key.equals("column") ? "a table from a file" : "a curve, which is by time")
                                + "; remove it");
            }
        }
        String between = !shape.curve()
                ? "steps"
                : table.find("between")
                        .orElseThrow(
                                () -> table.error(
                                        name
                                                + " is a curve, so say what holds between its times: \"between: steps\" or \"between: linear\""))
                        .asText("between");
        if (!between.equals("steps") && !between.equals("linear")) {
            throw table.locationOf("between").error(Words.unknown("between", between, List.of("steps", "linear")));
        }
        Map<Integer, Formula> formulas = new HashMap<>();
        return new TableParameter(
                shape,
                by,
                between.equals("linear"),
                table.find("repeats").map(node -> node.asBoolean("repeats")).orElse(false),
                table.find("values")
                        .map(values -> values(table, values, shape, formulas))
                        .orElse(null),
                formulas,
                table.location());
    }

    /** Reads what a table varies by, from its {@code by} key. */
    static TableShape shape(String name, Node.Mapping table, Groups groups, @Nullable LocalDate startDate) {
        List<Node> by = Sections.oneOrMore(table.allowing(KEYS).require("by", "the table " + name));
        boolean curve =
                by.get(0).asText("by").equals("time") && groups.find("time").isEmpty();
        List<GroupLabels> labels = by.stream()
                .skip(curve ? 1 : 0)
                .map(node -> {
                    if (node.asText("by").equals("time") && groups.find("time").isEmpty()) {
                        throw node.error("time must come first, as in by: [time, age]");
                    }
                    return groups.labels(groups.named(node.asText("by"), node.location()));
                })
                .toList();
        if (labels.stream().distinct().count() < labels.size() && labels.size() != 2) {
            throw table.error(name + " has a group twice, which makes a matrix, and a matrix has no other group");
        }
        if (labels.stream().mapToDouble(GroupLabels::size).reduce(1, (a, b) -> a * b) > Limits.TABLE_VALUES) {
            throw table.error(name + " is past the limit of " + Words.count(Limits.TABLE_VALUES) + " values");
        }
        return new TableShape(name, curve, labels, startDate);
    }

    public String name() {
        return shape.name();
    }

    public Axes axes() {
        return new Axes(by);
    }

    /** For each element of the table's term, the index of its value among those that the file lists for one time. */
    public int[] valueIndices() {
        return axes().matches(axis ->
                by.stream().skip(by.indexOf(axis) + 1L).mapToInt(Axis::size).reduce(1, Math::multiplyExact));
    }

    /**
     * How many times to make room for in a curve: a power of two above its length, so that curves of similar length
     * share compiled code.
     */
    public static int capacity(@Nullable Object value) {
        return Math.max(8, 2 * Integer.highestOneBit(value instanceof double[][] rows ? rows.length : 1));
    }

    /** Reads a table's {@code values}, and puts each item that is a formula into {@code formulas}. */
    private static Object values(Node.Mapping table, Node values, TableShape shape, Map<Integer, Formula> formulas) {
        List<Node> times = new ArrayList<>();
        List<Node> items = new ArrayList<>();
        if (!shape.curve()) {
            flatten(values, shape, 0, items);
        } else if (values instanceof Node.Mapping byTime) {
            byTime.entries().forEach((time, row) -> {
                times.add(new Node.Scalar(time, false, byTime.locationOf(time)));
                flatten(row, shape, 0, items);
            });
        } else {
            times.addAll(table.find("times")
                    .orElseThrow(() -> values.error("give the values of " + shape.name()
                            + " by time, as in {0: 1, 30: 0.5}, or add a list of \"times\""))
                    .asList("times"));
            values.asList("values").forEach(row -> flatten(row, shape, 0, items));
        }
        if (shape.curve() && (times.isEmpty() || items.size() != times.size() * shape.size())) {
            throw values.error(shape.name() + " has " + Words.count(times.size(), "time") + " and values for "
                    + items.size() / shape.size() + "; give values for each time");
        }
        double[] numbers = new double[items.size()];
        for (int i = 0; i < numbers.length; i++) {
            Node item = items.get(i);
            OptionalDouble plain =
                    item instanceof Node.Scalar scalar ? Numerals.parse(scalar.text()) : OptionalDouble.empty();
            numbers[i] = plain.orElseGet(
                    () -> Formula.parse(item, "a value of " + shape.name()).constant());
            if (Double.isNaN(numbers[i])) {
                formulas.put(i, Formula.parse(item, shape.name()));
                numbers[i] = 0;
            }
        }
        Object value = shape.value(times(times, shape), numbers);
        shape.problem(value).ifPresent(problem -> {
            throw values.error(problem);
        });
        return value;
    }

    /** Reads a curve's times, which may be dates. */
    private static double[] times(List<Node> times, TableShape shape) {
        List<String> texts = times.stream().map(time -> time.asText("a time")).toList();
        return texts.stream()
                        .anyMatch(text ->
                                Dates.looksLikeOne(text) && Numerals.parse(text).isEmpty())
                ? Dates.days(texts, i -> times.get(i).location(), shape.startDate())
                : times.stream()
                        .mapToDouble(time -> Formula.parse(FormulaDates.asDays(time, shape.startDate()), "a time")
                                .constant())
                        .toArray();
    }

    /** Appends the items of nested lists, or of mappings by label, in the order of the groups' labels. */
    private static void flatten(Node node, TableShape shape, int depth, List<Node> items) {
        if (depth == shape.by().size()) {
            items.add(node);
            return;
        }
        GroupLabels group = shape.by().get(depth);
        List<Node> parts;
        if (node instanceof Node.Mapping byLabel && !byLabel.entries().isEmpty()) {
            List<String> keys = List.copyOf(byLabel.entries().keySet());
            int[] places = group.eachOnce(keys, i -> byLabel.locationOf(keys.get(i)), shape.name());
            parts = new ArrayList<>(Collections.nCopies(places.length, node));
            for (int i = 0; i < places.length; i++) {
                parts.set(places[i], byLabel.require(keys.get(i), shape.name()));
            }
        } else {
            parts = node.asList("the values of " + shape.name() + " by " + group.group());
        }
        if (parts.size() != group.size()) {
            throw node.error(shape.name() + " has " + Words.count(parts.size(), "value") + " here, and " + group.group()
                    + " has " + Words.count(group.size(), "label") + ": " + Words.list(group.all()));
        }
        parts.forEach(part -> flatten(part, shape, depth + 1, items));
    }
}
