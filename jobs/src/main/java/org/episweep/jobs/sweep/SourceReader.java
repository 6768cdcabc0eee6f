package org.episweep.jobs.sweep;

import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.numerics.random.Distribution;
import org.jspecify.annotations.Nullable;

/** Reads one entry under {@code parameters}, and refuses any literal in it that the parameter does not allow. */
final class SourceReader {
    private final String name;
    private final @Nullable Parameter parameter;
    private final ValueType type;

    /** @param parameter null for a name that only formulas read */
    SourceReader(String name, @Nullable Parameter parameter) {
        this.name = name;
        this.parameter = parameter;
        type = parameter == null ? ValueType.NUMBER : parameter.type();
    }

    Source read(Node node) {
        if (node instanceof Node.Mapping mapping) {
            if (!type.isNumeric()) {
                throw node.mismatch(name, rule());
            }
            return mapping.entries().containsKey("distribution") ? drawn(mapping) : ranged(mapping);
        }
        int ownDepth = type == ValueType.MATRIX ? 2 : type == ValueType.LIST ? 1 : 0;
        if (depth(node) <= ownDepth) {
            return new Source.Given(value(node));
        }
        List<Node> items = node.asList(name);
        if (items.isEmpty()) {
            throw node.error(Words.cut(name) + " is an empty list, so the sweep would have no points");
        }
        return new Source.Listed(items.stream().map(this::value).toList());
    }

    private Source ranged(Node.Mapping mapping) {
        Range range = Range.read(mapping, name);
        // The ends settle an interval, and the first few values whether they are whole.
        LongStream.concat(LongStream.of(range.size() - 1), LongStream.range(0, Math.min(range.size(), 20)))
                .forEach(index -> check(range.at(index), mapping));
        return new Source.Ranged(range);
    }

    private Source drawn(Node.Mapping mapping) {
        Distribution distribution = Distribution.of(mapping);
        if (type == ValueType.COUNT) {
            throw mapping.error(name + " is a whole number, and draws are not; draw another name x, and set " + name
                    + ": round(x)");
        }
        Value.Items arguments = new Value.Items(distribution.keys().stream()
                .map(key -> SingleValues.formula(mapping.require(key, "the distribution"), key))
                .toList());
        if (arguments.isConstant()) {
            double[] values = (double[]) arguments.constant();
            distribution.problem(values).ifPresent(problem -> {
                throw mapping.error(problem);
            });
            // A draw never equals an end, so a range from 0 suits a rate that must be above 0.
            if (distribution.keys().contains("min")) {
                check(Math.nextUp(values[0]), values[0], mapping);
                check(Math.nextDown(values[values.length - 1]), values[values.length - 1], mapping);
            }
        }
        return new Source.Drawn(distribution, arguments.formulas());
    }

    private Value value(Node node) {
        Value value = switch (type) {
            case NUMBER, COUNT -> new Value.Scalar(SingleValues.formula(node, name));
            case TEXT -> new Value.Word(node.asText(name));
            case LIST -> items(node);
            case MATRIX -> new Value.Matrix(list(node).stream().map(this::items).toList());
        };
        if (value.isConstant()) {
            check(value.constant(), node);
        }
        return value;
    }

    private Value.Items items(Node node) {
        return new Value.Items(list(node).stream()
                .map(item -> SingleValues.formula(item, "an item of " + name))
                .toList());
    }

    private List<Node> list(Node node) {
        if (!(node instanceof Node.Sequence sequence)) {
            throw node.mismatch(name, rule());
        }
        return sequence.items();
    }

    private void check(double inside, double end, Node node) {
        if (parameter != null && !parameter.accepts(inside)) {
            check(end, node);
        }
    }

    private void check(Object value, Node node) {
        if (value instanceof Double number && number.isNaN()) {
            throw node.mismatch(name, "a number, and this is undefined");
        }
        Object meant = type == ValueType.COUNT ? (Object) SingleValues.snapped((Double) value) : value;
        Optional<String> problem = parameter == null ? Optional.empty() : parameter.problem(meant);
        if (problem.isPresent()) {
            throw node.error(problem.get());
        }
    }

    private String rule() {
        return parameter == null ? "a number" : parameter.rule();
    }

    private static int depth(Node node) {
        return node instanceof Node.Sequence list
                ? 1 + (list.items().isEmpty() ? 0 : depth(list.items().get(0)))
                : 0;
    }
}
