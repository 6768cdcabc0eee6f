package org.episweep.solvers.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.ClassBodyEvaluator;
import org.episweep.solvers.formula.Program.Kernel;
import org.episweep.solvers.numerics.Cancellation;
import org.hipparchus.util.FastMath;

/**
 * Writes a program as Java. The text holds only slot numbers and this class's own words: every name and every number
 * that a user wrote stays in the array {@code c}.
 */
public final class JavaSource {
    /** HotSpot does not compile a method past 8,000 bytes, and a statement here takes 40 at most. */
    public static final int STATEMENTS_PER_METHOD = 180;

    private static final String OPERATOR = Operator.class.getName();
    private static final String FAST_MATH = FastMath.class.getName();

    private final Program program;

    public JavaSource(Program program) {
        this.program = program;
    }

    /** An instance of the class with this body. */
    public static <T> T compile(Class<T> implemented, String body) {
        ClassBodyEvaluator compiler = new ClassBodyEvaluator();
        compiler.setParentClassLoader(implemented.getClassLoader());
        compiler.setImplementedInterfaces(new Class<?>[] {implemented});
        try {
            compiler.cook(body);
            return implemented.cast(compiler.getClazz().getConstructor().newInstance());
        } catch (CompileException | ReflectiveOperationException e) {
            throw new IllegalStateException("generated code did not compile", e);
        }
    }

    /** The number of statements in {@link #statements}. */
    public int length() {
        return program.varying().length + program.outputSlots().length;
    }

    /** Statements that leave output i in the local {@code r<i>}, given {@code c}, {@code t} and the state's names. */
    public String statements(IntFunction<String> state) {
        StringBuilder code = new StringBuilder();
        IntFunction<String> names = slot -> program.term(slot).varies() ? "v" + slot : "c[" + slot + "]";
        for (int slot : program.varying()) {
            code.append("double v" + slot + " = " + expression(slot, names, state) + ";\n");
        }
        for (int i = 0; i < program.outputSlots().length; i++) {
            code.append("double r" + i + " = " + names.apply(program.outputSlots()[i]) + ";\n");
        }
        return code.toString();
    }

    Kernel kernel() {
        return length() <= STATEMENTS_PER_METHOD ? inLocals() : inPieces();
    }

    private Kernel inLocals() {
        StringBuilder code = new StringBuilder(statements(index -> "y[" + index + "]"));
        for (int i = 0; i < program.outputSlots().length; i++) {
            code.append("out[" + i + "] = r" + i + ";\n");
        }
        return method(code.toString());
    }

    /** Several methods, which pass values on through the slots. */
    private Kernel inPieces() {
        List<String> lines = new ArrayList<>();
        for (int slot : program.varying()) {
            lines.add("c[" + slot + "] = " + expression(slot, i -> "c[" + i + "]", i -> "y[" + i + "]") + ";");
        }
        for (int i = 0; i < program.outputSlots().length; i++) {
            lines.add("out[" + i + "] = c[" + program.outputSlots()[i] + "];");
        }
        Kernel[] pieces = new Kernel[(lines.size() - 1) / STATEMENTS_PER_METHOD + 1];
        for (int i = 0; i < pieces.length; i++) {
            Cancellation.check();
            int end = Math.min(lines.size(), (i + 1) * STATEMENTS_PER_METHOD);
            pieces[i] = method(String.join("\n", lines.subList(i * STATEMENTS_PER_METHOD, end)));
        }
        return (slots, t, y, out) -> {
            for (Kernel piece : pieces) {
                piece.run(slots, t, y, out);
            }
        };
    }

    private static Kernel method(String statements) {
        return compile(
                Kernel.class, "public void run(double[] c, double t, double[] y, double[] out) {\n" + statements + "}");
    }

    private String expression(int slot, IntFunction<String> names, IntFunction<String> state) {
        Term term = program.term(slot);
        int[] parts = program.parts(slot);
        String a = parts.length > 0 ? names.apply(parts[0]) : "";
        String b = parts.length > 1 ? names.apply(parts[1]) : "";
        return switch (term.kind()) {
            case CONSTANT, PARAMETER -> names.apply(slot);
            case TIME -> "t";
            case STATE -> state.apply(term.index());
            case EXPM1 -> FAST_MATH + ".expm1(" + a + ")";
            case LOG1P -> FAST_MATH + ".log1p(" + a + ")";
            case TABLE ->
                Program.class.getName() + ".lookUp(c, " + program.table(slot) + ", " + program.edges(slot) + ", " + a
                        + ")";
            case APPLY ->
                term.is(Operator.IF)
                        ? OPERATOR + ".choose(" + a + ", " + b + ", " + names.apply(parts[2]) + ")"
                        : operation(term.operator(), a, b);
        };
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
