package org.episweep.solvers.formula.terms;

import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Term.Kind;

/**
 * The parts of a {@link JavaSource} that use the Vector API. Each rounds exactly as the plain code does. A last vector that
 * would pass the end of an array steps back, and works out some elements twice.
 */
final class VectorText {
    /** The operators that processors round correctly in every lane. */
    private static final Map<Operator, String> METHODS = Map.of(
            Operator.ADD, "add",
            Operator.SUBTRACT, "sub",
            Operator.MULTIPLY, "mul",
            Operator.DIVIDE, "div",
            Operator.NEGATE, "neg",
            Operator.SQRT, "sqrt",
            Operator.ABS, "abs",
            Operator.MIN, "min",
            Operator.MAX, "max");

    private final Places places;
    private final int width;

    VectorText(Places places, int width) {
        this.places = places;
        this.width = width;
    }

    /** Whether every term of a pass can be worked out for adjacent elements at once. */
    boolean suits(Schedule.Pass pass, Nest nest) {
        return nest.inner() >= width
                && pass.terms().stream()
                        .allMatch(term -> (term.kind() == Kind.SPREAD
                                        || (term.kind() == Kind.APPLY && METHODS.containsKey(term.operator())))
                                && IntStream.range(0, term.parts().size())
                                        .allMatch(part -> nest.innerStride(axis -> term.stride(part, axis)) <= 1));
    }

    /** The loops of a pass that {@link #suits}. */
    String loops(Schedule.Pass pass, Schedule schedule, Nest nest) {
        int last = nest.depth() - 1;
        StringBuilder code = new StringBuilder(nest.heads(last))
                .append("for (int j = 0; j < " + nest.inner() + "; j += " + width + ") {\n")
                .append("int i" + last + " = "
                        + (nest.inner() % width == 0 ? "j" : "Math.min(j, " + (nest.inner() - width) + ")") + ";\n");
        String own = nest.offset(pass.axes()::stride);
        for (Term term : pass.terms()) {
            String local = places.local(term);
            String value = value(
                    term,
                    part -> schedule.together(term.part(part), term)
                            ? places.local(term.part(part))
                            : stored(term.part(part), nest, axis -> term.stride(part, axis)));
            code.append("DoubleVector " + local + " = " + value + ";\n");
            if (schedule.isShared(term)) {
                code.append(local + ".intoArray(" + places.address(term, own) + ");\n");
            }
            places.targets(term).forEach(place -> code.append(local + ".intoArray(out, " + place + own + ");\n"));
        }
        return code + "}\n";
    }

    /** Whether a product is of adjacent elements, by a matrix that {@link Mixing#byColumn} has. */
    boolean suitsProduct(Term term, int stride) {
        return stride == 1 && term.along().size() >= width && !term.part(0).varies();
    }

    /** Such a product, for the elements at an offset. */
    String product(Term term, int matrix, String offset) {
        int size = term.along().size();
        int[] rows = IntStream.iterate(0, row -> row < size, row -> row + width)
                .map(row -> Math.min(row, size - width))
                .toArray();
        return "{\ndouble[] a = m[" + matrix + "].byColumn();\n"
                + each(rows, row -> "DoubleVector s" + row + " = DoubleVector.zero(D);\n")
                + Nest.counting("k", size) + "{\n"
                + "DoubleVector x = " + repeated(places.read(term.part(1), offset + " + k")) + ";\n"
                + each(
                        rows,
                        row -> "s" + row + " = s" + row + ".add(" + load("a, k * " + size + " + " + row)
                                + ".mul(x));\n")
                + "}\n"
                + each(rows, row -> "s" + row + ".intoArray(" + places.address(term, offset + " + " + row) + ");\n")
                + "}\n";
    }

    private String stored(Term term, Nest nest, ToIntFunction<Axis> strides) {
        String offset = nest.offset(strides);
        return nest.innerStride(strides) == 0
                ? repeated(places.read(term, offset))
                : load(places.address(term, offset));
    }

    private static String value(Term term, IntFunction<String> operand) {
        String a = operand.apply(0);
        if (term.kind() == Kind.SPREAD) {
            return a;
        }
        String b = term.parts().size() > 1 ? operand.apply(1) : "";
        String value = a + "." + METHODS.get(term.operator()) + "(" + b + ")";
        return term.isShare() ? value + ".blend(0.0, " + a + ".abs().add(" + b + ".abs()).eq(0.0))" : value;
    }

    private static String load(String address) {
        return "DoubleVector.fromArray(D, " + address + ")";
    }

    private static String repeated(String number) {
        return "DoubleVector.broadcast(D, " + number + ")";
    }

    private static String each(int[] rows, IntFunction<String> statement) {
        return IntStream.of(rows).mapToObj(statement).collect(Collectors.joining());
    }
}
