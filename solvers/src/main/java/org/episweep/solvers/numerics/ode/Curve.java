package org.episweep.solvers.numerics.ode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.episweep.solvers.SolveFailedException;
import org.hipparchus.util.FastMath;

/** A solution across a timeline, kept as a polynomial through the Chebyshev points of each step. */
public final class Curve {
    private static final int DEGREE = 8;
    private static final int MAX_VALUES = 12_000_000;
    private static final double[] NODES = new double[DEGREE + 1];

    /** Clenshaw and Curtis's weights. Gauss's nodes would leave out a step's ends, where curves must join. */
    private static final double[] WEIGHTS = new double[DEGREE + 1];

    static {
        for (int k = 0; k <= DEGREE; k++) {
            NODES[k] = (1 - FastMath.cos(Math.PI * k / DEGREE)) / 2;
            double sum = 1;
            for (int j = 1; j <= DEGREE / 2; j++) {
                sum -= (2 * j == DEGREE ? 1 : 2) * FastMath.cos(2 * Math.PI * j * k / DEGREE) / (4.0 * j * j - 1);
            }
            WEIGHTS[k] = sum / (k % DEGREE == 0 ? 2 * DEGREE : DEGREE);
        }
    }

    private final List<double[][]> values = new ArrayList<>();
    private final Timeline steps;

    /** Takes the integrator across the timeline. */
    public Curve(Integrator integrator, Timeline timeline) {
        List<Double> knots = new ArrayList<>(List.of(timeline.start(0)));
        integrator.cross(timeline, step -> {
            double[][] states = sample(step);
            if (values.size() > MAX_VALUES / (DEGREE + 1) / (states[0].length + 4)) {
                throw new SolveFailedException("one period takes too many steps to keep in memory");
            }
            values.add(states);
            knots.add(step.end());
        });
        steps = new Timeline(knots.stream().mapToDouble(Double::doubleValue).toArray());
    }

    /** The integral of each amount over a step. */
    public static double[] integral(Step step) {
        double[][] states = sample(step);
        double[] sums = new double[states[0].length];
        for (int k = 0; k <= DEGREE; k++) {
            for (int i = 0; i < sums.length; i++) {
                sums[i] += (step.end() - step.start()) * WEIGHTS[k] * states[k][i];
            }
        }
        return sums;
    }

    /** The integrator's steps, which are short wherever the solution changes quickly. */
    public Timeline steps() {
        return steps;
    }

    /** Whether these amounts are all reported as zero at the end of some steps, but not of all. */
    public boolean vanishesForAWhile(int[] amounts) {
        long without = values.stream()
                .filter(states -> Arrays.stream(amounts).allMatch(i -> states[DEGREE][i] == 0))
                .count();
        return without > 0 && without < values.size();
    }

    /** The most that an amount is at the end of a step. */
    public double highest(int amount) {
        return values.stream()
                .mapToDouble(states -> states[DEGREE][amount])
                .max()
                .orElseThrow();
    }

    /** Puts the amounts at this time in {@code out}. */
    public void at(double time, double[] out) {
        int piece = steps.pieceAt(time);
        double[][] states = values.get(piece);
        double x = (time - steps.start(piece)) / (steps.end(piece) - steps.start(piece));
        Arrays.fill(out, 0);
        double total = 0;
        for (int k = 0; k <= DEGREE; k++) {
            double distance = x == NODES[k] ? 1e-30 : x - NODES[k];
            double weight = (k % 2 == 0 ? 1 : -1) * (k % DEGREE == 0 ? 0.5 : 1) / distance;
            total += weight;
            for (int i = 0; i < out.length; i++) {
                out[i] += weight * states[k][i];
            }
        }
        for (int i = 0; i < out.length; i++) {
            out[i] = Math.max(0, out[i] / total);
        }
    }

    private static double[][] sample(Step step) {
        double[][] states = new double[DEGREE + 1][];
        double width = step.end() - step.start();
        Arrays.setAll(states, k -> step.stateAt(k == DEGREE ? step.end() : step.start() + NODES[k] * width));
        return states;
    }
}
