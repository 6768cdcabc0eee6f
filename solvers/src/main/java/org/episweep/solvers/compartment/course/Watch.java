package org.episweep.solvers.compartment.course;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.file.Declarations.Summary;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.numerics.Cancellation;

/** Follows one pass over a run, whether it is random or not: it flips the switches, and gathers the summaries. */
public final class Watch {
    private static final int MAX_BREAKS = 100_000;

    private final Watched.Pass pass;
    private final Program.Evaluator along;
    private final Program.Evaluator atMoments;
    private final Summaries summaries;
    private final Switches switches;
    private final double[] moments;
    private final double[] sampled;
    private final double[] held;
    private final double margin;
    private double nextMoment;

    /**
     * Starts a pass.
     *
     * @param state holds the results of the earlier passes
     * @param margin how far rounding may put a time from the jump that it stands for
     */
    public Watch(BoundModel bound, int number, double[] state, double margin) {
        Watched watched = Watched.of(bound.model());
        this.margin = margin;
        pass = watched.passes.get(number);
        along = bound.evaluator(pass.along());
        atMoments = bound.evaluator(pass.atMoments());
        summaries = new Summaries(pass.followed());
        switches = new Switches(bound, watched.lasts, summaries.size());
        moments = bound.interpret(pass.moments(), 0, state).clone();
        nextMoment =
                Arrays.stream(moments).filter(time -> !Double.isNaN(time)).min().orElse(Double.POSITIVE_INFINITY);
        sampled = new double[pass.atMoments().outputSlots().length];
        Arrays.fill(sampled, Double.NaN);
        held = new double[pass.along().outputSlots().length];
    }

    /** Whether it must be shown a run's every moment. */
    public boolean isNeeded() {
        return held.length > 0 || nextMoment < Double.POSITIVE_INFINITY;
    }

    /** Flips every switch that is due at a time, in this state, and says whether any was. */
    public boolean settle(double time, double[] state) {
        return switches.exist() && switches.settle(time, state, () -> at(time, state, held));
    }

    /**
     * Takes in a stretch without events, up to the time at which a switch is due.
     *
     * @param path the state at a time, in an array that may be reused
     * @param still whether the state is the same throughout
     * @return that time, or else the end
     */
    public double follow(double from, double to, DoubleFunction<double[]> path, boolean still) {
        double due = Math.max(from, switches.nextEnd());
        double end = due < to - margin ? due : to;
        double reached = held.length == 0
                ? end
                : (still && !pass.glides()) || end - from <= 4 * margin ? hold(from, end, path) : scan(from, end, path);
        sample(from, reached, path);
        return reached;
    }

    /** Takes in the state at the end of the run, and puts this pass's results in it. */
    public void finish(double time, double[] state) {
        if (held.length > 0) {
            summaries.hold(time, 0, at(time, state, held));
        }
        for (int i = 0; i < moments.length; i++) {
            moments[i] = pass.sampled().get(i).time().isEmpty() ? time : moments[i];
        }
        nextMoment = time - 4 * margin;
        sample(time, time + 8 * margin + Double.MIN_VALUE, now -> state);
        summaries.finish(state);
        int first = 0;
        for (Summary summary : pass.sampled()) {
            System.arraycopy(
                    sampled,
                    first,
                    state,
                    summary.result().first(),
                    summary.result().axes().size());
            first += summary.result().axes().size();
        }
    }

    private double hold(double from, double to, DoubleFunction<double[]> path) {
        double time = Math.min(from + margin, from + (to - from) / 2);
        double[] state = path.apply(time);
        at(time, state, held);
        if (to - from > 4 * margin && switches.isDue(time, state, held)) {
            return time;
        }
        summaries.hold(from, to - from, held);
        return to;
    }

    private double scan(double from, double to, DoubleFunction<double[]> path) {
        DoubleFunction<double[]> values = time -> at(time, path.apply(time), new double[held.length]);
        double begin = from;
        double first = from + margin;
        for (int breaks = 0; breaks < MAX_BREAKS; breaks++) {
            Cancellation.check();
            Scan rest = new Scan(values, first, to - margin);
            if (switches.isDue(first, path.apply(first), rest.first())) {
                return first;
            }
            Optional<double[]> next = rest.firstBreak(pass.firstGap(), pass.firstStretch());
            if (next.isEmpty()) {
                summaries.follow(begin, to, rest, values);
                return to;
            }
            summaries.follow(begin, next.get()[0], new Scan(values, first, next.get()[0]), values);
            first = next.get()[1];
            begin = first;
        }
        throw new SolveFailedException(
                "a test in a switch or an output changes more than " + Words.count(MAX_BREAKS) + " times near time "
                        + Words.number(from, 6) + "; it may compare two values that differ only by rounding");
    }

    /** A time that rounding cannot tell from the end of a stretch belongs to the next, which comes after any event. */
    private void sample(double from, double to, DoubleFunction<double[]> path) {
        if (!(nextMoment < to - 4 * margin)) {
            return;
        }
        nextMoment = Double.POSITIVE_INFINITY;
        for (int i = 0, first = 0;
                i < moments.length;
                first += pass.sampled().get(i++).result().axes().size()) {
            if (moments[i] < to - 4 * margin) {
                double[] values = new double[sampled.length];
                atMoments.at(moments[i], path.apply(Math.max(from, moments[i])), values);
                if (moments[i] >= from - 8 * margin) {
                    System.arraycopy(
                            values,
                            first,
                            sampled,
                            first,
                            pass.sampled().get(i).result().axes().size());
                }
                moments[i] = Double.NaN;
            }
            nextMoment = moments[i] < nextMoment ? moments[i] : nextMoment;
        }
    }

    private double[] at(double time, double[] state, double[] out) {
        along.at(time, state, out);
        return out;
    }
}
