package org.episweep.solvers.numerics.ode;

import static org.episweep.solvers.numerics.ode.DormandPrinceTableau.DENSE_SLOPES;
import static org.episweep.solvers.numerics.ode.DormandPrinceTableau.DENSE_STAGES;
import static org.episweep.solvers.numerics.ode.DormandPrinceTableau.NODES;
import static org.episweep.solvers.numerics.ode.DormandPrinceTableau.ROWS;
import static org.episweep.solvers.numerics.ode.DormandPrinceTableau.STAGES;

import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.solvers.backend.GeneratedCode;
import org.episweep.solvers.numerics.ode.StageSum.Row;
import org.episweep.solvers.numerics.ode.loops.StepArrays;

/**
 * Generates a whole step of {@link DormandPrince} for one small system, with the state in local variables. On arrays of a
 * few elements, entering each loop costs more than its arithmetic. The code gives the same bits as the loops.
 *
 * <p>In the code, {@code k5} is the array of slopes at stage 5, and {@code k5_2} a local copy of its element 2.
 */
public final class StepSource {
    /** The most equations. Beyond this, the code for a step no longer fits the processor's cache of instructions. */
    private static final int MAX_SIZE = 20;

    /** The most statements in the equations, for the same reason. */
    private static final int MAX_STATEMENTS = 100;

    /** The most operations in a method. HotSpot never compiles more than 8,000 bytes, and an operation takes at most 14. */
    private static final int OPERATIONS_PER_METHOD = 540;

    private static final String SIGNATURE =
            "(double[] c, double time, double h, double earliest, double latest, double[][] slopes, "
                    + StepArrays.class.getName() + " arrays)";

    /** The right-hand side of a system, as straight-line code. */
    public interface Equations {
        /** About the number of statements that {@link #statements} generates. */
        int length();

        /**
         * Generates statements that read {@code c} and {@code t}, and leave the slopes in new variables {@code r0}, {@code r1}
         * and so on.
         *
         * @param state gives the Java expression for each component of the state
         */
        String statements(IntFunction<String> state);
    }

    private final Equations equations;
    private final int size;
    private final int read;
    private final StringBuilder methods = new StringBuilder();

    /** The calls of the methods that have been closed since the last entry point. */
    private final StringBuilder calls = new StringBuilder();

    private final StringBuilder body = new StringBuilder();
    private int operations;
    private int methodCount;

    /** The stages whose slopes the current method holds in local variables. */
    private final BitSet local = new BitSet();

    private StepSource(Equations equations, int size, int read) {
        this.equations = equations;
        this.size = size;
        this.read = read;
    }

    /**
     * Compiles the step for a system, or returns nothing if the system is too large to gain.
     *
     * @param read the value of {@link OdeSystem#read}
     */
    public static Optional<UnrolledStep.Code> compile(Equations equations, int size, int read) {
        return size > MAX_SIZE || equations.length() > MAX_STATEMENTS
                ? Optional.empty()
                : Optional.of(
                        GeneratedCode.compile(UnrolledStep.Code.class, new StepSource(equations, size, read).source()));
    }

    private String source() {
        IntStream.range(1, STAGES).forEach(this::emitStage);
        IntStream.range(0, size).forEach(this::emitResult);
        String step = entryPoint("step");
        IntStream.range(STAGES, DENSE_STAGES).forEach(this::emitStage);
        IntStream.range(0, size).forEach(this::emitHighestCoefficient);
        return step + entryPoint("denseStages") + methods;
    }

    /** Emits one stage: its state, and then its slopes.  An early stage needs only the slopes of the components that are read. */
    private void emitStage(int stage) {
        Row row = ROWS[stage];
        reserve(equations.length() + (row.weights.length + 1) * (read + 1) + size);
        body.append(GeneratedCode.repeat(0, size, i -> "double k" + stage + "_" + i + ";\n"))
                .append("{\ndouble t = time + " + NODES[stage] + " * h;\n")
                .append("t = t < earliest ? earliest : t > latest ? latest : t;\n")
                .append(GeneratedCode.repeat(
                        0, row.weights.length, k -> "double w" + k + " = h * " + row.weights[k] + ";\n"));
        for (int i = 0; i < read; i++) {
            int component = i;
            String sum = GeneratedCode.repeat(
                    0, row.weights.length, k -> " + w" + k + " * " + slope(row.stages[k], component));
            body.append(
                    "double y" + i + " = " + (stage == STAGES ? "end[" + i + "]" : "start[" + i + "]" + sum) + ";\n");
        }
        boolean inResult = stage >= DENSE_SLOPES[1];
        body.append(equations.statements(i -> "y" + i))
                .append(GeneratedCode.repeat(
                        0,
                        inResult ? size : read,
                        i -> "k" + stage + "[" + i + "] = k" + stage + "_" + i + " = r" + i + ";\n"))
                .append("}\n");
        local.set(stage);
    }

    /** Emits one component's increment, end, error estimates and error scale, as {@link StepLoops#finishStep} computes them. */
    private void emitResult(int i) {
        double[] weights = DormandPrinceTableau.RESULT_AND_ERROR_WEIGHTS;
        reserve(2 * weights.length);
        body.append("{\n")
                .append(GeneratedCode.repeat(0, 8, k -> "double p" + k + " = " + slope(DENSE_SLOPES[k], i) + ";\n"))
                .append("double gain = " + weightedSum(weights, 0, 0, 1, 2, 3, 4, 5, 6, 7) + ";\n")
                .append("fifth[" + i + "] = " + weightedSum(weights, 8, 0, 1, 2, 3, 4, 5, 6, 7) + ";\n")
                .append("third[" + i + "] = " + weightedSum(weights, 16, 0, 4, 7) + " + gain;\n")
                .append("""
                        double from = start[%1$s], to = from + gain, a = Math.abs(from), b = Math.abs(to);
                        increment[%1$s] = gain;
                        end[%1$s] = to;
                        a = a < %2$s ? %2$s : a;
                        scales[%1$s] = b < a ? a : b;
                        }
                        """.formatted(i, String.valueOf(StepArrays.SMALLEST_AMOUNT)));
    }

    /** Emits one component of the dense output's highest coefficient, as {@link StepLoops#addWeighted} computes it. */
    private void emitHighestCoefficient(int i) {
        double[] weights = DormandPrinceTableau.HIGHEST_COEFFICIENT_WEIGHTS;
        reserve(weights.length + 1);
        body.append("fifth[" + i + "] = 0.0")
                .append(GeneratedCode.repeat(
                        0, weights.length, k -> " + h * " + weights[k] + " * " + slope(DENSE_SLOPES[k], i)))
                .append(";\n");
    }

    /** The expression for h times the sum of some of the variables p0 to p7, whose weights start at index {@code first}. */
    private static String weightedSum(double[] weights, int first, int... slopes) {
        return IntStream.range(0, slopes.length)
                .mapToObj(k -> "p" + slopes[k] + " * " + weights[first + k])
                .collect(Collectors.joining(" + ", "(", ") * h"));
    }

    private String slope(int stage, int i) {
        return "k" + stage + (local.get(stage) ? "_" + i : "[" + i + "]");
    }

    /** Makes room for so many operations, in a new method if the current one would be too large. */
    private void reserve(int count) {
        if (operations > 0 && operations + count > OPERATIONS_PER_METHOD) {
            closeMethod();
        }
        operations += count;
    }

    private void closeMethod() {
        String name = "part" + methodCount++;
        calls.append(name + "(c, time, h, earliest, latest, slopes, arrays);\n");
        methods.append("static void " + name + SIGNATURE + " {\n");
        IntStream.range(0, DENSE_STAGES)
                .filter(stage -> body.indexOf("k" + stage + "[") >= 0)
                .forEach(stage -> methods.append("double[] k" + stage + " = slopes[" + stage + "];\n"));
        methods.append("""
                double[] start = arrays.start(),   increment = arrays.increment(), end = arrays.end();
                double[] fifth = arrays.fifthOrderError(), third = arrays.thirdOrderError(), scales = arrays.errorScales();
                """).append(body).append("}\n");
        body.setLength(0);
        local.clear();
        operations = 0;
    }

    /** Closes the current method, and returns a public method that calls all those since the last entry point. */
    private String entryPoint(String name) {
        closeMethod();
        String method = "public void " + name + SIGNATURE + " {\n" + calls + "}\n";
        calls.setLength(0);
        return method;
    }
}
