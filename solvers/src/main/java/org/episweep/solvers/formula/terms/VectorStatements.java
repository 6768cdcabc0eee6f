package org.episweep.solvers.formula.terms;

import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.episweep.solvers.backend.GeneratedCode;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Term.Kind;

/**
 * Generates the parts of a {@link JavaSource} that use the Vector API. They round exactly as the plain code does. If
 * the last vector would pass the end of an array, it is moved back to fit, and some elements are computed twice.
 */
final class VectorStatements {

    /**
     * The most vectors of partial sums that a matrix product accumulates at once, so that they all stay in registers.
     */
    private static final int MAX_ACCUMULATORS = 6;

    private final StorageNames places;
    private final int width;

    VectorStatements(StorageNames places, int width) {
        this.places = places;
        this.width = width;
    }

    /**
     * Whether a pass can be vectorised: its inner loop fills a vector, each operation has an exact vector form, and
     * each operand is contiguous or constant along that loop.
     */
    boolean canVectorise(Schedule.Pass pass, LoopNest nest) {
        return nest.innerLength() >= width
                && pass.terms().stream()
                        .allMatch(term -> (term.kind() == Kind.SPREAD
                                        || (term.kind() == Kind.APPLY
                                                && vectorMethod(term.operator()).isPresent()))
                                && IntStream.range(0, term.parts().size())
                                        .allMatch(part -> nest.innerStride(axis -> term.stride(part, axis)) <= 1));
    }

    /** Generates the vector loops for a pass that {@link #canVectorise} accepts. */
    String loops(Schedule.Pass pass, Schedule schedule, LoopNest nest) {
        int last = nest.depth() - 1;
        StringBuilder code = new StringBuilder(nest.outerHeaders(last))
                .append("for (int j = 0; j < " + nest.innerLength() + "; j += " + width + ") {\n")
                .append("int i" + last + " = "
                        + (nest.innerLength() % width == 0 ? "j" : "Math.min(j, " + (nest.innerLength() - width) + ")")
                        + ";\n");
        String own = nest.offset(pass.axes()::stride);
        for (Term term : pass.terms()) {
            String local = places.local(term);
            String value =
                    value(term, schedule.operands(term, places, (part, strides) -> readStored(part, nest, strides)));
            code.append("DoubleVector " + local + " = " + value + ";\n");
            if (schedule.isReadByOtherPass(term)) {
                code.append(local + ".intoArray(" + places.address(term, own) + ");\n");
            }
            places.outputIndices(term).forEach(place -> code.append(local + ".intoArray(out, " + place + own + ");\n"));
        }
        return code + "}\n";
    }

    /**
     * Whether a term is a matrix product that can be vectorised: the matrix is fixed, and the array is contiguous along
     * the axis and fills a vector.
     */
    boolean canVectoriseProduct(Term term) {
        return term.kind() == Kind.MIX
                && term.pattern() == null
                && term.part(1).axes().stride(term.along().all().get(0)) == 1
                && term.along().size() >= width
                && !term.part(0).varies();
    }

    /**
     * Generates a product that {@link #canVectoriseProduct} accepts, using all the entries in {@link Mixing#byColumn}.
     *
     * @param matrix the Java expression for the product's {@link Mixing}
     */
    String product(Term term, String matrix) {
        int size = term.along().size();
        int needed = (size - 1) / width + 1;
        int accumulators = (needed - 1) / ((needed - 1) / MAX_ACCUMULATORS + 1) + 1;
        return "{\ndouble[] a = " + matrix + ".byColumn();\n"
                + "for (int o = 0; o < " + term.axes().size() + "; o += " + size + ") "
                + "for (int r = 0; r < " + size + "; r += " + accumulators * width + ") {\n"
                + GeneratedCode.repeat(
                        0,
                        accumulators,
                        j -> "int r" + j + " = Math.min(r + " + j * width + ", " + (size - width) + ");\n")
                + GeneratedCode.repeat(0, accumulators, j -> "DoubleVector s" + j + " = DoubleVector.zero(D);\n")
                + LoopNest.forHeader("k", size) + "{\n"
                + "DoubleVector x = " + broadcast(places.read(term.part(1), " + o + k")) + ";\n"
                + GeneratedCode.repeat(
                        0,
                        accumulators,
                        j -> "s" + j + " = s" + j + ".add(" + load("a, k * " + size + " + r" + j) + ".mul(x));\n")
                + "}\n"
                + GeneratedCode.repeat(
                        0, accumulators, j -> "s" + j + ".intoArray(" + places.address(term, " + o + r" + j) + ");\n")
                + "}\n}\n";
    }

    /**
     * The expression that reads a vector of a stored term's elements, or broadcasts one element if the inner loop does
     * not move along the term.
     */
    private String readStored(Term term, LoopNest nest, ToIntFunction<Axis> strides) {
        String offset = nest.offset(strides);
        return nest.innerStride(strides) == 0
                ? broadcast(places.read(term, offset))
                : load(places.address(term, offset));
    }

    /** The vector expression for an elementwise term, given the expression for each operand. */
    private static String value(Term term, IntFunction<String> operand) {
        String a = operand.apply(0);
        if (term.kind() == Kind.SPREAD) {
            return a;
        }
        String b = term.parts().size() > 1 ? operand.apply(1) : "";
        String value = a + "." + vectorMethod(term.operator()).orElseThrow() + "(" + b + ")";
        return term.isShare() ? value + ".blend(0.0, " + a + ".abs().add(" + b + ".abs()).eq(0.0))" : value;
    }

    private static String load(String address) {
        return "DoubleVector.fromArray(D, " + address + ")";
    }

    /** The expression for a vector that has the given number in every lane. */
    private static String broadcast(String number) {
        return "DoubleVector.broadcast(D, " + number + ")";
    }

    /** The name of the Vector API's method for an operator, if processors round that operator correctly in every lane. */
    private static Optional<String> vectorMethod(Operator operator) {
        return switch (operator) {
            case ADD -> Optional.of("add");
            case SUBTRACT -> Optional.of("sub");
            case MULTIPLY -> Optional.of("mul");
            case DIVIDE -> Optional.of("div");
            case NEGATE -> Optional.of("neg");
            case SQRT -> Optional.of("sqrt");
            case ABS -> Optional.of("abs");
            case MIN -> Optional.of("min");
            case MAX -> Optional.of("max");
            case POWER,
                    LESS,
                    AT_MOST,
                    GREATER,
                    AT_LEAST,
                    EQUAL,
                    UNEQUAL,
                    AND,
                    OR,
                    NOT,
                    IF,
                    EXP,
                    LOG,
                    LOG10,
                    FLOOR,
                    ROUND,
                    MOD,
                    SIN,
                    COS,
                    TAN,
                    TANH -> Optional.empty();
        };
    }
}
