package org.episweep.solvers.formula.terms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Program.Kernel;
import org.episweep.solvers.formula.terms.Term.Kind;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.GeneratedCode;
import org.episweep.solvers.numerics.VectorCode;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * Writes a program as Java, with a loop for each array. The text holds only slot numbers and this class's own words:
 * every name and every number that a user wrote stays in the array {@code c}.
 */
public final class JavaSource {
    /** HotSpot does not compile a method past 8,000 bytes, and a statement here takes 40 at most. */
    public static final int STATEMENTS_PER_METHOD = 180;

    /** HotSpot leaves vectors as objects in a method that holds too many, so they count for so many statements. */
    private static final int VECTOR_WEIGHT = 4;

    private static final int METHODS_PER_CLASS = 40;
    /** HotSpot spends longer entering and leaving a loop of up to this length than inside it. */
    private static final int SHORT = 24;

    private static final int SIDE_BY_SIDE = 16;
    /** Such loops are written out in a program of up to this many slots, which still fits the processor's cache. */
    private static final int SMALL = 800;

    private static final String OPERATOR = Operator.class.getName();
    private static final String FAST_MATH = FastMath.class.getName();
    private static final String LOOPS = Loops.class.getName();
    private static final String SIGNATURE =
            "(double[] c, " + Mixing.class.getName() + "[] m, double t, double[] y, double[] out)";

    private final Program program;
    private final Places places;
    private final boolean small;
    private final @Nullable VectorText vectors;

    private final List<StringBuilder> methods = new ArrayList<>();
    private int statements = STATEMENTS_PER_METHOD;

    public JavaSource(Program program) {
        this(program, OptionalInt.empty());
    }

    /** @param width that of the vectors, if it is to use them */
    JavaSource(Program program, OptionalInt width) {
        this.program = program;
        places = new Places(program);
        vectors = width.isPresent() ? new VectorText(places, width.getAsInt()) : null;
        small = program.size() - program.firstVarying() <= SMALL;
    }

    /** The number of statements in {@link #statements}, unless the program has arrays or tables. */
    public OptionalInt length() {
        boolean plain = program.varying().stream()
                .allMatch(term -> term.axes().isEmpty()
                        && (term.isElementwise() || term.parts().isEmpty()));
        return plain && program.outputSlots().length == program.outputs().size()
                ? OptionalInt.of(program.varying().size() + program.outputs().size())
                : OptionalInt.empty();
    }

    /** Statements that leave output i in the local {@code r<i>}, given {@code c}, {@code t} and the state's names. */
    public String statements(IntFunction<String> state) {
        StringBuilder code = new StringBuilder();
        Function<Term, String> names = term -> term.kind() == Kind.STATE
                ? state.apply(term.index())
                : term.varies() && term.isElementwise() ? places.local(term) : places.read(term, "");
        program.varying().stream()
                .filter(Term::isElementwise)
                .forEach(term -> code.append(definition(term, part -> names.apply(term.part(part)))));
        for (int i = 0; i < program.outputs().size(); i++) {
            code.append("double r" + i + " = " + names.apply(program.outputs().get(i)) + ";\n");
        }
        return code.toString();
    }

    Kernel kernel() {
        Schedule schedule = new Schedule(
                program.varying(), this::weight, 3 * STATEMENTS_PER_METHOD / 4 / (vectors == null ? 1 : VECTOR_WEIGHT));
        program.varying().stream()
                .filter(term -> !term.isElementwise())
                .flatMap(term -> term.parts().stream())
                .filter(part -> part.kind() == Kind.STATE)
                .distinct()
                .forEach(state -> emit(copy(state, "c", program.slot(state)), 1));
        for (Schedule.Pass pass : schedule.passes()) {
            Term first = pass.terms().get(0);
            if (first.isElementwise()) {
                loop(pass, schedule);
            } else if (vectors != null && vectors.suitsProduct(first)) {
                String product = vectors.product(first, matrix(first));
                emit(
                        first.along().size() <= Mixing.SMALL
                                ? product
                                : "if (" + matrix(first) + ".isFull()) " + product + "else " + call(first),
                        8 * VECTOR_WEIGHT);
            } else if (first.kind() == Kind.MIX && first.along().size() <= Mixing.SMALL) {
                shortProduct(first);
            } else if (first.kind() == Kind.SUM
                    && first.axes().isEmpty()
                    && first.part(0).axes().size() <= SHORT
                    && small) {
                shortSum(first);
            } else {
                emit(call(first), 2);
            }
        }
        places.outputs()
                .forEach(term -> places.targets(term).stream()
                        .filter(place -> !term.varies() || !term.isElementwise())
                        .forEach(place -> emit(copy(term, "out", place), 1)));
        Kernel[] pieces = IntStream.iterate(
                        0, first -> first < Math.max(1, methods.size()), first -> first + METHODS_PER_CLASS)
                .mapToObj(this::piece)
                .toArray(Kernel[]::new);
        return pieces.length == 1
                ? pieces[0]
                : (slots, matrices, t, y, out) -> {
                    for (Kernel piece : pieces) {
                        piece.run(slots, matrices, t, y, out);
                    }
                };
    }

    private Kernel piece(int first) {
        Cancellation.check();
        StringBuilder calls = new StringBuilder();
        StringBuilder bodies = new StringBuilder();
        for (int i = first; i < Math.min(methods.size(), first + METHODS_PER_CLASS); i++) {
            calls.append("p" + i + "(c, m, t, y, out);\n");
            bodies.append("static void p" + i + SIGNATURE + " {\n" + methods.get(i) + "}\n");
        }
        String body = "public void run" + SIGNATURE + " {\n" + calls + "}\n" + bodies;
        return vectors == null ? GeneratedCode.compile(Kernel.class, body) : VectorCode.compile(Kernel.class, body);
    }

    private int weight(Term term) {
        return 1
                + term.axes().all().size()
                + Math.min(STATEMENTS_PER_METHOD, places.targets(term).size()) / 2;
    }

    private void emit(String code, int weight) {
        if (statements + weight > STATEMENTS_PER_METHOD) {
            methods.add(new StringBuilder());
            statements = 0;
        }
        methods.get(methods.size() - 1).append(code);
        statements += weight;
    }

    private void loop(Schedule.Pass pass, Schedule schedule) {
        Nest nest = new Nest(pass);
        int weight = 1 + pass.terms().stream().mapToInt(this::weight).sum();
        if (vectors != null && vectors.suits(pass, nest)) {
            emit(vectors.loops(pass, schedule, nest), VECTOR_WEIGHT * weight);
            return;
        }
        StringBuilder code = new StringBuilder();
        String own = nest.offset(pass.axes()::stride);
        for (Term term : pass.terms()) {
            code.append(definition(
                    term,
                    part -> schedule.together(term.part(part), term)
                            ? places.local(term.part(part))
                            : places.read(term.part(part), nest.offset(axis -> term.stride(part, axis)))));
            if (schedule.isShared(term)) {
                code.append(places.read(term, own) + " = " + places.local(term) + ";\n");
            }
            places.targets(term)
                    .forEach(place -> code.append("out[" + place + own + "] = " + places.local(term) + ";\n"));
        }
        if (nest.depth() == 1 && nest.inner() <= SHORT && small) {
            IntStream.range(0, nest.inner()).forEach(i -> emit("{\nint i0 = " + i + ";\n" + code + "}\n", weight));
        } else {
            emit(nest.heads(nest.depth()) + "{\n" + code + "}\n", weight);
        }
    }

    /**
     * A product with a small matrix, in the order of addition that {@link Mixing} has. Rows go side by side, so that no sum
     * waits for another. Written out in full it takes twice as long, as HotSpot then runs out of registers.
     */
    private void shortProduct(Term term) {
        int size = term.along().size();
        Term items = term.part(1);
        int inner = Math.max(1, items.axes().stride(term.along().all().get(0)));
        int outer = items.axes().size() / inner / size;
        String start = outer * inner == 1 ? "" : " + o * " + size * inner + " + i";
        StringBuilder code =
                new StringBuilder(start.isEmpty() ? "" : Nest.counting("o", outer) + Nest.counting("i", inner));
        code.append("{\n");
        for (int first = 0; first < size; first += SIDE_BY_SIDE) {
            int rows = Math.min(SIDE_BY_SIDE, size - first);
            for (int row = first; row < first + rows; row++) {
                code.append("double s" + row + " = 0;\n");
            }
            code.append(Nest.counting("k", size) + "{\ndouble x = c[" + program.slot(items) + start + " + k * " + inner
                    + "];\n");
            for (int row = first; row < first + rows; row++) {
                code.append("s" + row + " += c[" + (program.slot(term.part(0)) + row * size) + " + k] * x;\n");
            }
            code.append("}\n");
            for (int row = first; row < first + rows; row++) {
                code.append("c[" + (program.slot(term) + row * inner) + start + "] = s" + row + ";\n");
            }
        }
        emit(code + "}\n", STATEMENTS_PER_METHOD);
    }

    /** In the order of addition that {@link Loops#total} has. */
    private void shortSum(Term term) {
        int first = program.slot(term.part(0));
        int size = term.part(0).axes().size();
        emit(
                IntStream.range(first, first + size)
                        .mapToObj(slot -> " + c[" + slot + "]")
                        .collect(Collectors.joining("", places.read(term, "") + " = 0.0", ";\n")),
                1 + size / 4);
    }

    private String call(Term term) {
        Term last = term.part(term.parts().size() - 1);
        Axis axis = term.along().all().get(0);
        int from = program.slot(last);
        int to = program.slot(term);
        int inner = Math.max(1, last.axes().stride(axis));
        int outer = last.axes().size() / inner / axis.size();
        return switch (term.kind()) {
            case SUM -> LOOPS + ".sum" + arguments(from, to, outer, axis.size(), inner);
            case SHIFT -> LOOPS + ".shift" + arguments(from, to, outer, axis.size(), inner);
            case MIX -> matrix(term) + ".apply" + arguments(from, to, outer, inner);
            case RADIUS -> places.read(term, "") + " = " + LOOPS + ".radius" + arguments(from, axis.size());
            default ->
                LOOPS + ".lookUp"
                        + arguments(
                                places.read(term.part(0), ""),
                                program.slot(term.part(1)),
                                axis.size(),
                                term.index(),
                                from,
                                to,
                                term.axes().size());
        };
    }

    private String matrix(Term term) {
        return "m[" + program.elements().matrix(program.slot(term)) + "]";
    }

    private static String arguments(Object... values) {
        return Arrays.stream(values).map(Object::toString).collect(Collectors.joining(", ", "(c, ", ");\n"));
    }

    private String copy(Term term, String array, int place) {
        return term.axes().isEmpty()
                ? array + "[" + place + "] = " + places.read(term, "") + ";\n"
                : "System.arraycopy(" + places.address(term, "") + ", " + array + ", " + place + ", "
                        + term.axes().size() + ");\n";
    }

    private String definition(Term term, IntFunction<String> operand) {
        String a = operand.apply(0);
        String b = term.parts().size() > 1 ? operand.apply(1) : "";
        String value = switch (term.kind()) {
            case EXPM1 -> FAST_MATH + ".expm1(" + a + ")";
            case LOG1P -> FAST_MATH + ".log1p(" + a + ")";
            case APPLY ->
                term.is(Operator.IF)
                        ? OPERATOR + ".choose(" + a + ", " + b + ", " + operand.apply(2) + ")"
                        : term.isShare() ? OPERATOR + ".share(" + a + ", " + b + ")" : operation(term.operator(), a, b);
            default -> a;
        };
        return "double " + places.local(term) + " = " + value + ";\n";
    }

    private static String operation(Operator operator, String a, String b) {
        return switch (operator) {
            case ADD, SUBTRACT, MULTIPLY, DIVIDE -> a + " " + operator.symbol() + " " + b;
            case NEGATE -> "-" + a;
            case EXP, LOG, SIN, COS, TAN, TANH -> FAST_MATH + "." + operator.symbol() + "(" + a + ")";
            case SQRT, ABS, FLOOR -> "Math." + operator.symbol() + "(" + a + ")";
            case MIN, MAX -> "Math." + operator.symbol() + "(" + a + ", " + b + ")";
            case POWER -> OPERATOR + ".power(" + a + ", " + b + ")";
            case MOD -> OPERATOR + ".mod(" + a + ", " + b + ")";
            default -> OPERATOR + "." + operator.name() + ".apply(" + a + (b.isEmpty() ? "" : ", " + b) + ")";
        };
    }
}
