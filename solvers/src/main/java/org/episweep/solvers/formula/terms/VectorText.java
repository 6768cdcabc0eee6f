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

    /** So many sums stay in registers. */
    private static final int MAX_ABREAST = 6;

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

    /** Whether a term is a product of adjacent elements by a matrix that does not vary. */
    boolean suitsProduct(Term term) {
        return term.kind() == Kind.MIX
                && term.part(1).axes().stride(term.along().all().get(0)) == 1
                && term.along().size() >= width
                && !term.part(0).varies();
    }

    /** Such a product, by the whole matrix that {@link Mixing#byColumn} gives. */
    String product(Term term, String matrix) {
        int size = term.along().size();
        int needed = (size - 1) / width + 1;
        int abreast = (needed - 1) / ((needed - 1) / MAX_ABREAST + 1) + 1;
        return "{\ndouble[] a = " + matrix + ".byColumn();\n"
                + "for (int o = 0; o < " + term.axes().size() + "; o += " + size + ") "
                + "for (int r = 0; r < " + size + "; r += " + abreast * width + ") {\n"
                + each(abreast, j -> "int r" + j + " = Math.min(r + " + j * width + ", " + (size - width) + ");\n")
                + each(abreast, j -> "DoubleVector s" + j + " = DoubleVector.zero(D);\n")
                + Nest.counting("k", size) + "{\n"
                + "DoubleVector x = " + repeated(places.read(term.part(1), " + o + k")) + ";\n"
                + each(
                        abreast,
                        j -> "s" + j + " = s" + j + ".add(" + load("a, k * " + size + " + r" + j) + ".mul(x));\n")
                + "}\n"
                + each(abreast, j -> "s" + j + ".intoArray(" + places.address(term, " + o + r" + j) + ");\n")
                + "}\n}\n";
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

    private static String each(int count, IntFunction<String> statement) {
        return IntStream.range(0, count).mapToObj(statement).collect(Collectors.joining());
    }
}
