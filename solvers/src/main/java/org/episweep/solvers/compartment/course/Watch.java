package org.episweep.solvers.compartment.course;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.file.Declarations.Summary;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.TimeTolerance;
import org.episweep.solvers.compartment.model.Watched;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.numerics.Cancellation;

/** Follows one pass over a run, whether it is random or not: it flips the switches, and gathers the summaries. */
public final class Watch {
    private static final int MAX_BREAKS = 100_000;

    private final Watched.Pass pass;
    private final Program.Evaluator along;
    private final Program.Evaluator atMoments;
    private final BoundModel bound;
    private final double[] held;
    private final TimeTolerance tolerance;

    public Watch(BoundModel bound, int number, TimeTolerance tolerance) {
        this.bound = bound;
        this.tolerance = tolerance;
        pass = bound.model().derived().outputPrograms().pass(number);
        along = bound.evaluator(pass.along());
        atMoments = bound.evaluator(pass.atMoments());
        held = new double[pass.along().outputSlots().length];
    }

    /** Returns the memory for a new run, given a state that holds the results of the earlier passes. */
    public MonitorState start(double[] state) {
        Summaries summaries = new Summaries(pass.followed());
        double[] samples = new double[pass.atMoments().outputSlots().length];
        Arrays.fill(samples, Double.NaN);
        return new MonitorState(
                summaries,
                new Switches(bound, bound.model().derived().outputPrograms().switchDurations(), summaries.size()),
                bound.interpret(pass.moments(), 0, state).clone(),
                samples);
    }

    /** Whether it must be shown a run's every moment. */
    public boolean isNeeded(MonitorState memory) {
        return held.length > 0 || memory.nextSampleTime < Double.POSITIVE_INFINITY;
    }

    /** Flips every switch that is due at a time, in this state, and says whether any was. */
    public boolean settle(MonitorState memory, double time, double[] state) {
        return memory.switches.exist() && memory.switches.settle(time, state, () -> at(time, state, held));
    }

    /**
     * Takes in a stretch without events, up to the time at which a switch is due.
     *
     * @param path the state at a time, in an array that may be reused
     * @param still whether the state is the same throughout
     * @return that time, or else the end
     */
    public double follow(MonitorState memory, double from, double to, DoubleFunction<double[]> path, boolean still) {
        double due = Math.max(from, memory.switches.nextEnd());
        double end = due < tolerance.justBefore(to) ? due : to;
        double reached = held.length == 0
                ? end
                : (still && !pass.glides()) || end - from <= tolerance.sameTime()
                        ? hold(memory, from, end, path)
                        : scan(memory, from, end, path);
        sample(memory, from, reached, path);
        return reached;
    }

    /** Takes in the state at the end of the run, and puts this pass's results in it. */
    public void finish(MonitorState memory, double time, double[] state) {
        if (held.length > 0) {
            memory.summaries.hold(time, 0, at(time, state, held));
        }
        for (int i = 0; i < memory.sampleTimes.length; i++) {
            memory.sampleTimes[i] = pass.sampled().get(i).time().isEmpty() ? time : memory.sampleTimes[i];
        }
        memory.nextSampleTime = time - tolerance.sameTime();
        sample(memory, time, time + 2 * tolerance.sameTime() + Double.MIN_VALUE, now -> state);
        memory.summaries.finish(state);
        int first = 0;
        for (Summary summary : pass.sampled()) {
            System.arraycopy(
                    memory.samples,
                    first,
                    state,
                    summary.result().first(),
                    summary.result().axes().size());
            first += summary.result().axes().size();
        }
    }

    private double hold(MonitorState memory, double from, double to, DoubleFunction<double[]> path) {
        double time = Math.min(tolerance.justAfter(from), from + (to - from) / 2);
        double[] state = path.apply(time);
        at(time, state, held);
        if (to - from > tolerance.sameTime() && memory.switches.isDue(time, state, held)) {
            return time;
        }
        memory.summaries.hold(from, to - from, held);
        return to;
    }

    private double scan(MonitorState memory, double from, double to, DoubleFunction<double[]> path) {
        DoubleFunction<double[]> values = time -> at(time, path.apply(time), new double[held.length]);
        double begin = from;
        double first = tolerance.justAfter(from);
        for (int breaks = 0; breaks < MAX_BREAKS; breaks++) {
            Cancellation.check();
            Scan rest = new Scan(values, first, tolerance.justBefore(to));
            if (memory.switches.isDue(first, path.apply(first), rest.first())) {
                return first;
            }
            Optional<double[]> next = rest.firstBreak(pass.firstGap(), pass.firstStretch());
            if (next.isEmpty()) {
                memory.summaries.follow(begin, to, rest, values);
                return to;
            }
            memory.summaries.follow(begin, next.get()[0], new Scan(values, first, next.get()[0]), values);
            first = next.get()[1];
            begin = first;
        }
        throw new SolveFailedException(
                "a test in a switch or an output changes more than " + Words.count(MAX_BREAKS) + " times near time "
                        + Words.number(from, 6) + "; it may compare two values that differ only by rounding");
    }

    /** A time that rounding cannot tell from the end of a stretch belongs to the next, which comes after any event. */
    private void sample(MonitorState memory, double from, double to, DoubleFunction<double[]> path) {
        if (!(memory.nextSampleTime < to - tolerance.sameTime())) {
            return;
        }
        memory.nextSampleTime = Double.POSITIVE_INFINITY;
        for (int i = 0, first = 0;
                i < memory.sampleTimes.length;
                first += pass.sampled().get(i++).result().axes().size()) {
            if (memory.sampleTimes[i] < to - tolerance.sameTime()) {
                double[] values = new double[memory.samples.length];
                atMoments.at(memory.sampleTimes[i], path.apply(Math.max(from, memory.sampleTimes[i])), values);
                if (memory.sampleTimes[i] >= from - 2 * tolerance.sameTime()) {
                    System.arraycopy(
                            values,
                            first,
                            memory.samples,
                            first,
                            pass.sampled().get(i).result().axes().size());
                }
                memory.sampleTimes[i] = Double.NaN;
            }
            memory.nextSampleTime =
                    memory.sampleTimes[i] < memory.nextSampleTime ? memory.sampleTimes[i] : memory.nextSampleTime;
        }
    }

    private double[] at(double time, double[] state, double[] out) {
        along.at(time, state, out);
        return out;
    }
}
