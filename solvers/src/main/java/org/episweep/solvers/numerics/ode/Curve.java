package org.episweep.solvers.numerics.ode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.episweep.solvers.SolveFailedException;

/**
 * A stored solution of an {@link OdeSystem} that can be read at any time, with a {@link Chebyshev} interpolant for each
 * step.
 */
public final class Curve {
    /** The most doubles that one curve may store, which is about 200 MB. */
    private static final int MAX_VALUES = 24_000_000;

    private final List<Chebyshev> pieces = new ArrayList<>();
    private final double[] initialState;
    private final Timeline timeline;
    private final Timeline steps;

    /** Advances the integrator across the timeline, and records the solution. */
    public Curve(Integrator integrator, Timeline timeline) {
        this.timeline = timeline;
        initialState = integrator.state();
        DoubleStream.Builder knots = DoubleStream.builder().add(timeline.start(0));
        integrator.integrate(timeline, step -> {
            if (pieces.size() > MAX_VALUES / (Chebyshev.DEGREE + 1) / (initialState.length + 4)) {
                throw new SolveFailedException("one period takes too many steps to keep in memory;"
                        + " slow the fastest rate, or shorten the period");
            }
            pieces.add(new Chebyshev(step.start(), step.end(), step::stateAt));
            knots.add(step.end());
        });
        steps = timeline.refined(knots.build().toArray());
    }

    /**
     * The timeline with a cut at the end of every integration step. Its pieces are short wherever the solution changes
     * quickly.
     */
    public Timeline steps() {
        return steps;
    }

    /**
     * A coarser form of {@link #steps()}, in which up to {@code every} steps are joined into one. The original
     * timeline's cuts are all kept.
     */
    Timeline steps(int every) {
        DoubleStream.Builder knots = DoubleStream.builder().add(steps.start(0));
        for (int step = 0, piece = 0, joined = 0; step < steps.pieces(); step++) {
            boolean last = steps.end(step) == timeline.end(piece);
            if (last || ++joined == every) {
                knots.add(steps.end(step));
                joined = 0;
                piece += last ? 1 : 0;
            }
        }
        return timeline.refined(knots.build().toArray());
    }

    /**
     * Whether the amounts with the given indices are all zero at the end of at least one step, but not at the end of
     * every step.
     */
    public boolean vanishesForAWhile(int[] amounts) {
        long without = pieces.stream()
                .filter(piece -> Arrays.stream(amounts).allMatch(i -> piece.last()[i] == 0))
                .count();
        return without > 0 && without < pieces.size();
    }

    /** The highest value that the amount with the given index has at the end of any step. */
    public double highest(int amount) {
        return pieces.stream().mapToDouble(piece -> piece.last()[amount]).max().orElseThrow();
    }

    /** Puts the state at a time in the first elements of {@code out}. Negative values are replaced with 0. */
    public void at(double time, double[] out) {
        pieces.get(steps.pieceAt(time)).at(time, out, initialState.length);
        for (int i = 0; i < initialState.length; i++) {
            out[i] = out[i] > 0 ? out[i] : 0;
        }
    }

    /** The state on arriving at a cut of {@link #steps()}, before any jump there is applied. */
    public double[] before(int cut) {
        return (cut == 0 ? initialState : pieces.get(cut - 1).last()).clone();
    }
}
