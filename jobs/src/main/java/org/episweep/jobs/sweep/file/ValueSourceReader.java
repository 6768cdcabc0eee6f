package org.episweep.jobs.sweep.file;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.LongStream;
import org.episweep.jobs.rows.TableFile;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.capability.RectangularMatrices;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.numerics.distribution.DistributionFamily;
import org.jspecify.annotations.Nullable;

/** Reads one entry under {@code parameters}, and refuses any constant in it that the parameter does not allow. */
public final class ValueSourceReader {
    private final String name;
    private final @Nullable Parameter parameter;
    private final ValueType type;
    private final ReadingContext notation;

    /**
     * Makes a reader for the entry of this name.
     *
     * @param parameter null for a name that only formulas or data read
     * @param otherwise the type of such a name
     */
    public ValueSourceReader(String name, @Nullable Parameter parameter, ValueType otherwise, ReadingContext notation) {
        this.name = name;
        this.notation = notation;
        this.parameter = parameter;
        type = parameter == null ? otherwise : parameter.type();
    }

    public ValueSource read(Node node) {
        if (node instanceof Node.Mapping mapping && !isFile(node)) {
            if (mapping.entries().get("distribution") instanceof Node.Scalar kind
                    && kind.text().equals("choice")) {
                return readChoice(mapping);
            }
            if (!type.isNumeric()) {
                throw node.mismatch(name, rule());
            }
            return mapping.entries().containsKey("distribution") ? readDistribution(mapping) : readRange(mapping);
        }
        if (depth(node) <= valueDepth()) {
            return new ValueSource.Given(value(node));
        }
        List<Node> items = node.asList(name);
        if (items.isEmpty()) {
            throw node.error(Words.cut(name) + " is an empty list, so the sweep would have no points");
        }
        return new ValueSource.ListedAxis(items.stream().map(this::value).toList());
    }

    private ValueSource readRange(Node.Mapping mapping) {
        Range range = Range.read(mapping, name);
        // The two ends show whether all the values are in the domain, and the first few whether they are whole.
        LongStream.concat(LongStream.of(range.size() - 1), LongStream.range(0, Math.min(range.size(), 20)))
                .forEach(index -> check(range.at(index), mapping));
        return new ValueSource.RangeAxis(range);
    }

    private ValueSource readDistribution(Node.Mapping mapping) {
        DistributionFamily distribution = DistributionFamily.of(mapping, List.of("choice"), Set.of("min", "max"));
        if (type == ValueType.COUNT && distribution != DistributionFamily.INTEGER) {
            throw mapping.error(name
                    + " is a whole number, and these draws are not; use {distribution: integer, min: 1, max: 9}, or draw another name x, and set "
                    + name + ": round(x)");
        }
        ValueSource.FromDistribution drawn = withArguments(distribution, mapping, notation::formula);
        WrittenValue.Items arguments = new WrittenValue.Items(drawn.formulas());
        if (arguments.isConstant()) {
            double[] values = (double[]) arguments.constant();
            double last = values[values.length - 1];
            // A continuous draw never equals an end, so a range from 0 suits a rate that must be above 0.
            if (distribution.isBounded()) {
                check(
                        distribution == DistributionFamily.INTEGER ? values[0] : Math.nextUp(values[0]),
                        values[0],
                        mapping);
                check(distribution == DistributionFamily.INTEGER ? last : Math.nextDown(last), last, mapping);
            }
        }
        return drawn;
    }

    /** Reads a prior of a sweep that has already been checked. */
    public static ValueSource.FromDistribution storedPrior(Node.Mapping written) {
        return continuous(written.without(PriorReader.BY), "a prior", ScalarReader::formula);
    }

    /**
     * Reads a distribution that must have a density.
     *
     * @param what what it is for, such as "a prior"
     */
    static ValueSource.FromDistribution continuous(
            Node.Mapping mapping, String what, BiFunction<Node, String, Formula> parser) {
        Node kind = mapping.require("distribution", what);
        if (Set.of("integer", "choice").contains(kind.asText("distribution"))) {
            throw kind.error(what + " needs a continuous distribution, which " + kind.asText("distribution")
                    + " is not; use uniform, and round its value in a formula if need be");
        }
        return withArguments(DistributionFamily.of(mapping, List.of(), Set.of("min", "max")), mapping, parser);
    }

    /** Reads a family's arguments and any truncation, and refuses constant ones that are outside their domain. */
    private static ValueSource.FromDistribution withArguments(
            DistributionFamily family, Node.Mapping mapping, BiFunction<Node, String, Formula> parser) {
        List<Formula> formulas = new ArrayList<>();
        family.arguments(mapping).forEach((key, node) -> formulas.add(parser.apply(node, key)));
        if (mapping.entries().size() > 1 + family.writtenKeys().size()) {
            formulas.add(truncationEnd(mapping, "min", Double.NEGATIVE_INFINITY, parser));
            formulas.add(truncationEnd(mapping, "max", Double.POSITIVE_INFINITY, parser));
        }
        WrittenValue.Items arguments = new WrittenValue.Items(List.copyOf(formulas));
        if (arguments.isConstant()) {
            family.problem((double[]) arguments.constant()).ifPresent(problem -> {
                throw mapping.error(problem);
            });
        }
        return new ValueSource.FromDistribution(family, arguments.formulas());
    }

    /** The formula for one end of a truncated distribution, or the infinite default if the key is absent. */
    private static Formula truncationEnd(
            Node.Mapping mapping, String key, double open, BiFunction<Node, String, Formula> parser) {
        return mapping.find(key).map(node -> parser.apply(node, key)).orElse(new Formula.Constant(open));
    }

    private ValueSource readChoice(Node.Mapping mapping) {
        mapping.allowing(List.of("distribution", "values", "weights"));
        List<WrittenValue> values = mapping.require("values", "a choice").asOneOrMore().stream()
                .map(this::value)
                .toList();
        WrittenValue.Items weights = new WrittenValue.Items(mapping.find("weights")
                .map(node -> node.asOneOrMore().stream()
                        .map(item -> notation.formula(item, "a weight"))
                        .toList())
                .orElseGet(() -> Collections.nCopies(values.size(), new Formula.Constant(1))));
        if (values.isEmpty() || weights.formulas().size() != values.size()) {
            throw mapping.error("a choice needs at least one value, and if it has weights, one for each");
        }
        if (weights.isConstant()) {
            ValueSource.WeightedChoice.problem((double[]) weights.constant()).ifPresent(problem -> {
                throw mapping.error(problem);
            });
        }
        return new ValueSource.WeightedChoice(values, weights);
    }

    private WrittenValue value(Node node) {
        if (isFile(node)) {
            TableFile file = notation.files().read(name, node);
            check(file.value(), node);
            return new WrittenValue.FromFile(file);
        }
        WrittenValue value = switch (type) {
            case NUMBER, COUNT -> new WrittenValue.Scalar(notation.formula(node, name));
            case TEXT -> new WrittenValue.Word(node.asText(name));
            case LIST -> items(isListOfOne(node) ? new Node.Sequence(List.of(node), node.location()) : node);
            case MATRIX -> matrix(list(node));
        };
        if (value.isConstant()) {
            check(value.constant(), node);
        }
        return value;
    }

    /**
     * Whether a single value stands for a list of one, as it does in R. It does not in a list of shares by size or by degree, where
     * a lone 4 is surely meant as the size itself.
     */
    private boolean isListOfOne(Node node) {
        return node instanceof Node.Scalar scalar
                && !node.isNull()
                && !name.matches(".*_by_size|degree_counts")
                && !scalar.text().matches("(?i).*\\.(csv|tsv|txt|parquet)");
    }

    private WrittenValue matrix(List<Node> written) {
        List<WrittenValue.Items> rows = written.stream().map(this::items).toList();
        boolean constant = rows.stream().allMatch(WrittenValue::isConstant);
        for (int row = 0; row < rows.size(); row++) {
            Node line = written.get(row);
            int length = rows.get(row).formulas().size();
            if (notation.rectangular().test(name)
                    && length != rows.get(0).formulas().size()) {
                throw line.error(RectangularMatrices.ragged(
                        name, row, length, rows.get(0).formulas().size()));
            }
            if (parameter != null && constant) {
                parameter.problem(rows.get(row).constant()).ifPresent(problem -> {
                    throw line.error(problem);
                });
            }
        }
        return new WrittenValue.Matrix(rows);
    }

    private WrittenValue.Items items(Node node) {
        return new WrittenValue.Items(list(node).stream()
                .map(item -> notation.formula(item, "an item of " + name))
                .toList());
    }

    private List<Node> list(Node node) {
        if (!(node instanceof Node.Sequence sequence)) {
            throw node.mismatch(name, rule());
        }
        return sequence.items();
    }

    /** Refuses a bounded distribution whose value just inside one end is outside the parameter's domain. */
    private void check(double inside, double end, Node node) {
        if (parameter != null && !parameter.accepts(inside)) {
            check(end, node);
        }
    }

    /** Refuses a constant value that the parameter does not allow. */
    private void check(Object value, Node node) {
        if (value instanceof Double number && number.isNaN()) {
            throw node.mismatch(name, "a number, and this is undefined");
        }
        Object meant = type == ValueType.COUNT ? (Object) ScalarReader.snapToWhole((Double) value) : value;
        Optional<String> problem = parameter == null
                ? Optional.empty()
                : parameter
                        .problem(meant)
                        .or(() -> valueDepth() > 0 ? notation.tables().problem(name, meant) : Optional.empty());
        if (problem.isPresent()) {
            throw node.error(problem.get());
        }
    }

    private String rule() {
        return parameter == null ? "a number" : parameter.rule();
    }

    /** How deeply one value of this type nests lists: 0 for a number, 1 for a list and 2 for a matrix. */
    private int valueDepth() {
        return type == ValueType.MATRIX ? 2 : type == ValueType.LIST ? 1 : 0;
    }

    private boolean isFile(Node node) {
        return valueDepth() > 0
                && node instanceof Node.Mapping mapping
                && mapping.entries().containsKey("file");
    }

    /** How deeply the node nests lists. One level more than a single value needs makes it an axis. */
    private int depth(Node node) {
        return isFile(node)
                ? valueDepth()
                : node instanceof Node.Sequence list
                        ? 1 + (list.items().isEmpty() ? 0 : depth(list.items().get(0)))
                        : 0;
    }
}
