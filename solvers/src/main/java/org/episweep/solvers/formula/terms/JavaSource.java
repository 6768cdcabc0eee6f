package org.episweep.solvers.formula.terms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.solvers.backend.GeneratedCode;
import org.episweep.solvers.backend.VectorCode;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Program.Kernel;
import org.episweep.solvers.formula.terms.Term.Kind;
import org.episweep.solvers.numerics.Cancellation;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * Generates the Java source of a {@link Program}, with a loop for each array, and compiles it.
 *
 * <p>In the generated code, {@code c} is the array of slots, {@code m} the matrices, {@code e} the {@link Elements}, {@code t} the time, {@code y} the
 * state and {@code out} the outputs. No name or number that a user wrote ever appears in the source: values are read
 * from {@code c}.
 */
public final class JavaSource {
    /** HotSpot never compiles a method of more than 8,000 bytes, and a generated statement takes at most 40. */
    public static final int STATEMENTS_PER_METHOD = 180;

    /**
     * How many plain statements one vector statement counts as. In too large a method, HotSpot allocates vectors as
     * objects.
     */
    private static final int VECTOR_WEIGHT = 4;

    private static final int METHODS_PER_CLASS = 40;
    /** The longest loop that is unrolled. HotSpot spends longer entering and leaving so short a loop than inside it. */
    private static final int MAX_UNROLLED_LENGTH = 24;

    /** The most rows of a small matrix product whose sums are accumulated in one loop. */
    private static final int MAX_ROWS_PER_LOOP = 16;
    /**
     * Short loops are unrolled only in a program of up to this many varying slots, so that the code fits the
     * processor's cache.
     */
    private static final int MAX_SLOTS_FOR_UNROLLING = 800;

    private static final String OPERATOR = Operator.class.getName();
    private static final String FAST_MATH = FastMath.class.getName();
    private static final String LOOPS = Loops.class.getName();
    private static final String SIGNATURE = "(double[] c, " + Mixing.class.getName() + "[] m, "
            + Elements.class.getName() + " e, double t, double[] y, double[] out)";

    private final Program program;
    private final StorageNames places;
    private final boolean mayUnroll;
    private final @Nullable VectorStatements vectors;

    private final List<StringBuilder> methods = new ArrayList<>();
    /** The weight of the statements in the last method. It starts full, so that the first statement opens a method. */
    private int lastMethodWeight = STATEMENTS_PER_METHOD;

    JavaSource(Program program) {
        this(program, OptionalInt.empty());
    }

    /** Prepares to generate code that uses the Vector API if a vector width is given, and plain loops otherwise. */
    JavaSource(Program program, OptionalInt width) {
        this.program = program;
        places = new StorageNames(program);
        vectors = width.isPresent() ? new VectorStatements(places, width.getAsInt()) : null;
        mayUnroll = program.size() - program.firstVarying() <= MAX_SLOTS_FOR_UNROLLING;
    }

    /** Whether plain code computes a term by {@link Mixing#applyDense}, which spares the JVM a long program's many copies of one product. */
    static boolean usesSharedProduct(Program program, Term term) {
        return term.kind() == Kind.MIX
                && term.pattern() == null
                && program.size() - program.firstVarying() > MAX_SLOTS_FOR_UNROLLING
                && term.along().size() >= VectorCode.WIDEST
                && term.along().size() <= Mixing.MAX_SMALL_SIZE
                && term.part(1).axes().stride(term.along().all().get(0)) == 1;
    }

    /** Generates and compiles the code for the whole program. Call it only once on an instance. */
    Kernel kernel() {
        Schedule schedule = new Schedule(
                program.varying(), this::weight, 3 * STATEMENTS_PER_METHOD / 4 / (vectors == null ? 1 : VECTOR_WEIGHT));
        program.varying().stream()
                .filter(term -> !term.isElementwise())
                .flatMap(term -> term.parts().stream())
                .filter(part -> part.kind() == Kind.STATE)
                .distinct()
                .forEach(state -> emit(copyStatement(state, "c", program.slot(state)), 1));
        for (Schedule.Pass pass : schedule.passes()) {
            Term first = pass.terms().get(0);
            if (first.isElementwise()) {
                emitLoop(pass, schedule);
            } else if (first.kind() == Kind.GATHER) {
                emit("e.gather" + arguments(program.slot(first), first.axes().size()), 2);
            } else if (vectors != null && vectors.canVectoriseProduct(first)) {
                String product = vectors.product(first, matrix(first));
                emit(
                        first.along().size() <= Mixing.MAX_SMALL_SIZE
                                ? product
                                : "if (" + matrix(first) + ".isFull()) " + product + "else " + callStatement(first),
                        8 * VECTOR_WEIGHT);
            } else if (usesSharedProduct(program, first)) {
                emit(
                        matrix(first) + ".applyDense"
                                + arguments(
                                        program.slot(first.part(1)),
                                        program.slot(first),
                                        first.axes().size() / first.along().size()),
                        2);
            } else if (first.kind() == Kind.MIX
                    && first.pattern() == null
                    && first.along().size() <= Mixing.MAX_SMALL_SIZE) {
                emitSmallProduct(first);
            } else if (first.kind() == Kind.SUM
                    && first.axes().isEmpty()
                    && first.part(0).axes().size() <= MAX_UNROLLED_LENGTH
                    && mayUnroll) {
                emitShortSum(first);
            } else {
                emit(callStatement(first), 2);
            }
        }
        places.outputs()
                .forEach(term -> places.outputIndices(term).stream()
                        .filter(place -> !term.varies() || !term.isElementwise())
                        .forEach(place -> emit(copyStatement(term, "out", place), 1)));
        Kernel[] pieces = IntStream.iterate(
                        0, first -> first < Math.max(1, methods.size()), first -> first + METHODS_PER_CLASS)
                .mapToObj(this::compileClass)
                .toArray(Kernel[]::new);
        return pieces.length == 1
                ? pieces[0]
                : (slots, matrices, elements, t, y, out) -> {
                    for (Kernel piece : pieces) {
                        piece.run(slots, matrices, elements, t, y, out);
                    }
                };
    }

    /**
     * Compiles one class that runs up to {@link #METHODS_PER_CLASS} of the generated methods, starting with method
     * {@code first}.
     */
    private Kernel compileClass(int first) {
        Cancellation.check();
        StringBuilder calls = new StringBuilder();
        StringBuilder bodies = new StringBuilder();
        for (int i = first; i < Math.min(methods.size(), first + METHODS_PER_CLASS); i++) {
            calls.append("p" + i + "(c, m, e, t, y, out);\n");
            bodies.append("static void p" + i + SIGNATURE + " {\n" + methods.get(i) + "}\n");
        }
        String body = "public void run" + SIGNATURE + " {\n" + calls + "}\n" + bodies;
        return vectors == null ? GeneratedCode.compile(Kernel.class, body) : VectorCode.compile(Kernel.class, body);
    }

    /**
     * Estimates how many statements a term adds to a method, allowing for its indexing and for its stores to the
     * outputs.
     */
    private int weight(Term term) {
        return 1
                + term.axes().all().size()
                + Math.min(STATEMENTS_PER_METHOD, places.outputIndices(term).size()) / 2;
    }

    /**
     * Appends code that counts as {@code weight} statements, and starts a new method first if the current one would be
     * too large.
     */
    private void emit(String code, int weight) {
        if (lastMethodWeight + weight > STATEMENTS_PER_METHOD) {
            methods.add(new StringBuilder());
            lastMethodWeight = 0;
        }
        methods.get(methods.size() - 1).append(code);
        lastMethodWeight += weight;
    }

    /** Emits the loops of one elementwise pass, as vector code, unrolled code or plain loops. */
    private void emitLoop(Schedule.Pass pass, Schedule schedule) {
        LoopNest nest = new LoopNest(pass);
        int weight = 1 + pass.terms().stream().mapToInt(this::weight).sum();
        if (vectors != null && vectors.canVectorise(pass, nest)) {
            emit(vectors.loops(pass, schedule, nest), VECTOR_WEIGHT * weight);
            return;
        }
        StringBuilder code = new StringBuilder();
        String own = nest.offset(pass.axes()::stride);
        for (Term term : pass.terms()) {
            code.append(definition(
                    term, schedule.operands(term, places, (part, strides) -> places.read(part, nest.offset(strides)))));
            if (schedule.isReadByOtherPass(term)) {
                code.append(places.read(term, own) + " = " + places.local(term) + ";\n");
            }
            places.outputIndices(term)
                    .forEach(place -> code.append("out[" + place + own + "] = " + places.local(term) + ";\n"));
        }
        if (nest.depth() == 1 && nest.innerLength() <= MAX_UNROLLED_LENGTH && mayUnroll) {
            IntStream.range(0, nest.innerLength())
                    .forEach(i -> emit("{\nint i0 = " + i + ";\n" + code + "}\n", weight));
        } else {
            emit(nest.outerHeaders(nest.depth()) + "{\n" + code + "}\n", weight);
        }
    }

    /**
     * Emits the product of a small matrix and an array, adding in the same order as {@link Mixing} so that the bits
     * agree. One loop accumulates several rows, so that no addition waits for another. Unrolling that loop takes twice
     * as long, because HotSpot then runs out of registers.
     */
    private void emitSmallProduct(Term term) {
        int size = term.along().size();
        Term items = term.part(1);
        int inner = Math.max(1, items.axes().stride(term.along().all().get(0)));
        int outer = items.axes().size() / inner / size;
        String start = outer * inner == 1 ? "" : " + o * " + size * inner + " + i";
        StringBuilder code = new StringBuilder(
                start.isEmpty() ? "" : LoopNest.forHeader("o", outer) + LoopNest.forHeader("i", inner));
        code.append("{\n");
        for (int first = 0; first < size; first += MAX_ROWS_PER_LOOP) {
            int rows = Math.min(MAX_ROWS_PER_LOOP, size - first);
            for (int row = first; row < first + rows; row++) {
                code.append("double s" + row + " = 0;\n");
            }
            code.append(LoopNest.forHeader("k", size) + "{\ndouble x = c[" + program.slot(items) + start + " + k * "
                    + inner + "];\n");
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

    /**
     * Emits the sum of a short array as one expression, adding in the same order as {@link Loops#total} so that the
     * bits agree.
     */
    private void emitShortSum(Term term) {
        int first = program.slot(term.part(0));
        int size = term.part(0).axes().size();
        emit(
                IntStream.range(first, first + size)
                        .mapToObj(slot -> " + c[" + slot + "]")
                        .collect(Collectors.joining("", places.read(term, "") + " = 0.0", ";\n")),
                1 + size / 4);
    }

    /** The statement that computes a term that is not elementwise, by calling {@link Loops} or {@link Mixing}. */
    private String callStatement(Term term) {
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

    /** The Java expression for the {@link Mixing} that a matrix product uses. */
    private String matrix(Term term) {
        return "m[" + program.elements().matrix(program.slot(term)) + "]";
    }

    /** The end of a call statement: an argument list of the slots {@code c} and the given values. */
    private static String arguments(Object... values) {
        return Arrays.stream(values).map(Object::toString).collect(Collectors.joining(", ", "(c, ", ");\n"));
    }

    /** The statement that copies all of a term's elements into the named array, starting at index {@code place}. */
    private String copyStatement(Term term, String array, int place) {
        return term.axes().isEmpty()
                ? array + "[" + place + "] = " + places.read(term, "") + ";\n"
                : "System.arraycopy(" + places.address(term, "") + ", " + array + ", " + place + ", "
                        + term.axes().size() + ");\n";
    }

    /** The statement that declares an elementwise term's local variable, given the Java expression for each operand. */
    private String definition(Term term, IntFunction<String> operand) {
        return "double " + places.local(term) + " = " + elementwise(term, operand) + ";\n";
    }

    /** The Java expression for an element of an elementwise term, given the expression for each operand. */
    static String elementwise(Term term, IntFunction<String> operand) {
        String a = operand.apply(0);
        return switch (term.kind()) {
            case EXPM1 -> FAST_MATH + ".expm1(" + a + ")";
            case LOG1P -> FAST_MATH + ".log1p(" + a + ")";
            case APPLY -> operation(term, operand);
            default -> a;
        };
    }

    /** The Java expression that applies a term's operator, which gives the same bits as {@link Operator#apply}. */
    private static String operation(Term term, IntFunction<String> operand) {
        Operator operator = term.operator();
        String a = operand.apply(0);
        String b = term.parts().size() > 1 ? operand.apply(1) : "";
        return switch (operator) {
            case ADD, SUBTRACT, MULTIPLY -> a + " " + operator.symbol() + " " + b;
            case DIVIDE -> term.isShare() ? OPERATOR + ".share(" + a + ", " + b + ")" : a + " / " + b;
            case IF -> OPERATOR + ".choose(" + a + ", " + b + ", " + operand.apply(2) + ")";
            case NEGATE -> "-" + a;
            case EXP, LOG, SIN, COS, TAN, TANH -> FAST_MATH + "." + operator.symbol() + "(" + a + ")";
            case SQRT, ABS, FLOOR -> "Math." + operator.symbol() + "(" + a + ")";
            case MIN, MAX -> "Math." + operator.symbol() + "(" + a + ", " + b + ")";
            case POWER -> OPERATOR + ".power(" + a + ", " + b + ")";
            case MOD -> OPERATOR + ".mod(" + a + ", " + b + ")";
            case LESS, AT_MOST, GREATER, AT_LEAST ->
                OPERATOR + ".truth(" + a + " " + operator.symbol() + " " + b + ", " + a + ", " + b + ")";
            case EQUAL, UNEQUAL, AND, OR, NOT, LOG10, ROUND ->
                OPERATOR + "." + operator.name() + ".apply(" + a + (b.isEmpty() ? "" : ", " + b) + ")";
        };
    }
}
