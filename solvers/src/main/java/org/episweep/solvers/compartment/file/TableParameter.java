package org.episweep.solvers.compartment.file;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Numerals;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.formula.terms.SparsePattern;
import org.episweep.solvers.tables.Dates;
import org.episweep.solvers.tables.FormulaDates;
import org.episweep.solvers.tables.GroupLabels;
import org.episweep.solvers.tables.ListedValues;
import org.episweep.solvers.tables.TableShape;
import org.jspecify.annotations.Nullable;

/**
 * A model's parameter that is a table by groups, or a curve by time.
 *
 * @param by its groups in the order that the file gives them; a matrix's second axis has the role of a column
 * @param value as {@link TableShape} describes it, with 0 for an item that is a formula; null if a sweep must give it; for a
 *     sparse matrix, its {@link ListedValues}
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
    private static final List<String> KEYS =
            List.of("by", "values", "times", "file", "column", "between", "repeats", "default");

    /** The most labels of a sparse matrix's group, whose entries are numbered by integers. */
    private static final int MAX_SPARSE_LABELS = 20_000;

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
                        .or(() -> shape.fallback().isEmpty() || shape.curve()
                                ? Optional.empty()
                                : Optional.of(new Node.Mapping(Map.of(), Map.of(), table.location())))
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
        TableShape shape = new TableShape(name, curve, labels, startDate, fallback(table));
        if (!shape.isSparse()) {
            shape.requireWithinLimit(
                    labels.stream().mapToDouble(GroupLabels::size).reduce(1, (a, b) -> a * b), table.location());
        } else if (labels.get(0).size() > MAX_SPARSE_LABELS) {
            throw table.error(name + " is past the limit of " + Words.count(MAX_SPARSE_LABELS) + " rows");
        }
        return shape;
    }

    /** Reads a table's {@code default}. */
    private static OptionalDouble fallback(Node.Mapping table) {
        return table.find("default").stream()
                .mapToDouble(node -> {
                    double value = Formula.parse(node, "default").constant();
                    if (Double.isNaN(value)) {
                        throw node.mismatch("default", "a number");
                    }
                    return value + 0.0;
                })
                .findAny();
    }

    public String name() {
        return shape.name();
    }

    public Axes axes() {
        return new Axes(by);
    }

    /** The places of a sparse matrix's entries. */
    public SparsePattern patternOf(ListedValues entries) {
        return SparsePattern.of(by.get(0), entries.indices());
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
        List<Node> rows = new ArrayList<>();
        if (!shape.curve()) {
            rows.add(values);
        } else if (values instanceof Node.Mapping byTime) {
            byTime.entries().forEach((time, row) -> {
                times.add(new Node.Scalar(time, false, byTime.locationOf(time)));
                rows.add(row);
            });
        } else {
            times.addAll(table.find("times")
                    .orElseThrow(() -> values.error("give the values of " + shape.name()
                            + " by time, as in {0: 1, 30: 0.5}, or add a list of \"times\""))
                    .asOneOrMore());
            rows.addAll(values.asOneOrMore());
        }
        List<Node> items = new ArrayList<>();
        IntStream.Builder found = IntStream.builder();
        for (int row = 0; row < rows.size(); row++) {
            forEachItem(rows.get(row), shape, 0, row, (item, index) -> {
                items.add(item);
                found.add(index);
            });
        }
        if (shape.curve() && (times.isEmpty() || rows.size() != times.size())) {
            throw values.error(shape.name() + " has " + Words.count(times.size(), "time") + " and values for "
                    + rows.size() + "; give values for each time");
        }
        int[] indices = found.build().toArray();
        double[] numbers = new double[items.size()];
        for (int i = 0; i < numbers.length; i++) {
            Node item = items.get(i);
            OptionalDouble plain =
                    item instanceof Node.Scalar scalar ? Numerals.parse(scalar.text()) : OptionalDouble.empty();
            numbers[i] = plain.orElseGet(
                    () -> Formula.parse(item, "a value of " + shape.name()).constant());
            if (Double.isNaN(numbers[i])) {
                formulas.put(indices[i], Formula.parse(item, shape.name()));
                numbers[i] = 0;
            }
        }
        ListedValues listed = new ListedValues(times(times, shape), indices, numbers);
        if (shape.isSparse() && formulas.isEmpty()) {
            return listed.sorted();
        }
        Object value = listed.whole(shape, values.location());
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

    /**
     * Visits the items of nested lists, or of mappings by label, each with its index among the table's values.
     *
     * @param index the index that the time and the first {@code depth} groups give
     */
    private static void forEachItem(Node node, TableShape shape, int depth, int index, ObjIntConsumer<Node> action) {
        if (depth == shape.by().size()) {
            action.accept(node, index);
            return;
        }
        GroupLabels group = shape.by().get(depth);
        if (node instanceof Node.Mapping byLabel
                && (shape.fallback().isPresent() || !byLabel.entries().isEmpty())) {
            List<String> keys = List.copyOf(byLabel.entries().keySet());
            IntFunction<Location> lines = i -> byLabel.locationOf(keys.get(i));
            int[] places = shape.fallback().isPresent()
                    ? group.atMostOnce(keys, lines, shape.name())
                    : group.eachOnce(keys, lines, shape.name());
            for (int i = 0; i < places.length; i++) {
                forEachItem(
                        byLabel.require(keys.get(i), shape.name()),
                        shape,
                        depth + 1,
                        index * group.size() + places[i],
                        action);
            }
            return;
        }
        List<Node> parts = group.size() == 1
                ? node.asOneOrMore()
                : node.asList("the values of " + shape.name() + " by " + group.group());
        if (parts.size() != group.size()) {
            throw node.error(shape.name() + " has " + Words.count(parts.size(), "value") + " here, and " + group.group()
                    + " has " + Words.count(group.size(), "label") + ": " + Words.list(group.all()));
        }
        for (int place = 0; place < parts.size(); place++) {
            forEachItem(parts.get(place), shape, depth + 1, index * group.size() + place, action);
        }
    }
}
