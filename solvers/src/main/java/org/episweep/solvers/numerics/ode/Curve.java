package org.episweep.solvers.numerics.ode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.episweep.solvers.SolveFailedException;

/** A solution across a timeline, kept as a polynomial for each step. */
public final class Curve {
    private static final int MAX_VALUES = 24_000_000;

    private final List<Chebyshev> pieces = new ArrayList<>();
    private final double[] first;
    private final Timeline timeline;
    private final Timeline steps;

    /** Takes the integrator across the timeline. */
    public Curve(Integrator integrator, Timeline timeline) {
        this.timeline = timeline;
        first = integrator.state();
        DoubleStream.Builder knots = DoubleStream.builder().add(timeline.start(0));
        integrator.cross(timeline, step -> {
            if (pieces.size() > MAX_VALUES / (Chebyshev.DEGREE + 1) / (first.length + 4)) {
                throw new SolveFailedException("one period takes too many steps to keep in memory");
            }
            pieces.add(new Chebyshev(step.start(), step.end(), step::stateAt));
            knots.add(step.end());
        });
        steps = timeline.refined(knots.build().toArray());
    }

    /** The integrator's steps, which are short wherever the solution changes quickly. */
    public Timeline steps() {
        return steps;
    }

    /** The timeline's own cuts, and one in so many of the integrator's. */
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

    /** Whether these amounts are all reported as zero at the end of some steps, but not of all. */
    public boolean vanishesForAWhile(int[] amounts) {
        long without = pieces.stream()
                .filter(piece -> Arrays.stream(amounts).allMatch(i -> piece.last()[i] == 0))
                .count();
        return without > 0 && without < pieces.size();
    }

    /** The most that an amount is at the end of a step. */
    public double highest(int amount) {
        return pieces.stream().mapToDouble(piece -> piece.last()[amount]).max().orElseThrow();
    }

    /** Puts the amounts at this time at the start of {@code out}. */
    public void at(double time, double[] out) {
        pieces.get(steps.pieceAt(time)).at(time, out, first.length);
        for (int i = 0; i < first.length; i++) {
            out[i] = out[i] > 0 ? out[i] : 0;
        }
    }

    /** The amounts on arriving at a cut of {@link #steps()}, before any jump there. */
    public double[] before(int cut) {
        return (cut == 0 ? first : pieces.get(cut - 1).last()).clone();
    }
}
