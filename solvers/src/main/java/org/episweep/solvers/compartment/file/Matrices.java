package org.episweep.solvers.compartment.file;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.schemas.Location;
import org.episweep.solvers.compartment.file.Quantity.Part;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;

/** The operations that a model's formulas can apply to matrices. */
final class Matrices {
    /**
     * The most parts that a matrix may be the sum of. Definitions that build on each other could otherwise double the
     * parts each time.
     */
    private static final int MAX_PARTS = 64;

    private Matrices() {}

    /**
     * Applies an operator that has a matrix among its arguments. Only sums of matrices, scaling by a single value, and
     * scaling the rows from the left are allowed.
     */
    static Quantity apply(Terms terms, Operator operator, List<Quantity> parts, Location line) {
        Quantity first = parts.get(0);
        Quantity last = parts.get(parts.size() - 1);
        Quantity matrix = last.isMatrix() ? last : first.isMatrix() ? first : parts.get(1);
        Predicate<Quantity> like = other -> other.isMatrix() && other.groups().equals(matrix.groups());
        Term one = terms.constant(1);
        Stream<Part> result;
        if ((operator == Operator.ADD || operator == Operator.SUBTRACT)
                && parts.stream().allMatch(like)) {
            result = Stream.concat(
                    first.matrix().stream(), scaled(terms, last, terms.constant(operator == Operator.ADD ? 1 : -1)));
        } else if (operator == Operator.MULTIPLY && (first.isSingle() || last.isSingle())) {
            result = scaled(terms, matrix, (first.isSingle() ? first : last).term());
        } else if (operator == Operator.MULTIPLY
                && !first.isMatrix()
                && first.groups().equals(last.groups())) {
            result = scaled(terms, last, first.term());
        } else if (operator == Operator.DIVIDE && last.isSingle()) {
            result = scaled(terms, first, terms.apply(Operator.DIVIDE, one, last.term()));
        } else if (operator == Operator.NEGATE) {
            result = scaled(terms, first, terms.constant(-1));
        } else if (operator == Operator.IF && first.isSingle() && like.test(parts.get(1)) && like.test(last)) {
            result = Stream.concat(
                    scaled(terms, parts.get(1), terms.where(first.term(), one)),
                    scaled(terms, last, terms.apply(Operator.NOT, first.term())));
        } else {
            throw line.error(
                    "\"" + operator.symbol() + "\" cannot take "
                            + parts.stream()
                                    .map(Quantity::inWords)
                                    .map(words -> words.startsWith("by") ? "a value " + words : words)
                                    .collect(Collectors.joining(" and "))
                            + ": a matrix can be added to one by the same group, or multiplied by a single value; to scale its rows write x * m, where x is by the same group, and for its columns mix(m, x * y)");
        }
        Map<List<Term>, Part> merged = new LinkedHashMap<>();
        result.forEach(part -> merged.merge(
                List.of(part.matrix(), part.columnFactor()),
                part,
                (a, b) -> new Part(terms.plus(a.factor(), b.factor()), a.matrix(), a.columnFactor())));
        if (merged.size() > MAX_PARTS) {
            throw line.error("this adds up more than the limit of " + MAX_PARTS + " matrices that vary");
        }
        return Quantity.matrix(terms, group(matrix), List.copyOf(merged.values()));
    }

    /** The product {@code mix(m, x)} of a matrix and a value that varies by the matrix's group. */
    static Quantity mix(Terms terms, Quantity matrix, Quantity x, Location line) {
        Axis group = group(matrix);
        if (!x.missingGroups(matrix.groups()).isEmpty()) {
            throw line.error("mix needs a value that varies by " + group.name()
                    + ", as its matrix does, but was given one that is " + x.inWords()
                    + "; for the same in every group write each(x)");
        }
        Term sum = matrix.matrix().stream()
                .map(part -> terms.times(
                        part.factor(), terms.mix(part.matrix(), terms.times(part.columnFactor(), x.term()), group)))
                .reduce(terms::plus)
                .orElseThrow();
        return Quantity.of(sum, x.groups().with(matrix.groups()));
    }

    static Quantity transpose(Terms terms, Quantity matrix) {
        Axis group = group(matrix);
        return Quantity.matrix(
                terms,
                group,
                matrix.matrix().stream()
                        .map(part -> {
                            Term swapped = terms.swap(part.matrix(), group, group.as(Axis.Role.COLUMN));
                            return part.factor().axes().isEmpty()
                                    ? new Part(
                                            terms.times(part.factor(), part.columnFactor()), swapped, terms.constant(1))
                                    : new Part(part.columnFactor(), swapped, part.factor());
                        })
                        .toList());
    }

    /** The spectral radius of a matrix that does not depend on the state. */
    static Quantity radius(Terms terms, Quantity matrix, Location line) {
        Term whole = Quantity.total(terms, group(matrix), matrix.matrix());
        if (whole.readsState()) {
            throw line.error(
                    "radius takes a matrix that depends on parameters and t, but not on compartments or switches");
        }
        return Quantity.of(terms.radius(whole, group(matrix)), Axes.NONE);
    }

    private static Axis group(Quantity matrix) {
        return matrix.groups().all().get(0);
    }

    private static Stream<Part> scaled(Terms terms, Quantity matrix, Term factor) {
        return matrix.matrix().stream()
                .map(part -> new Part(terms.times(factor, part.factor()), part.matrix(), part.columnFactor()));
    }
}
