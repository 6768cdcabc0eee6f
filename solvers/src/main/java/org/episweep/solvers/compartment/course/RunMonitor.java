package org.episweep.solvers.compartment.course;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.file.Declarations.Summary;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.OutputPrograms;
import org.episweep.solvers.compartment.model.TimeTolerance;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.ode.Step;
import org.jspecify.annotations.Nullable;

/**
 * Flips a run's switches and accumulates its summaries, for the differential equations and for random runs alike.
 *
 * <p>A monitor is for one pass and one thread. What it knows of a run is in a {@link MonitorState}, so it can serve
 * many runs.
 */
public final class RunMonitor {
    /** The most discontinuities within one interval, beyond which a test is taken to be chattering. */
    private static final int MAX_DISCONTINUITIES = 100_000;

    private final OutputPrograms.Pass pass;
    private final Program.Evaluator continuous;
    private final Program.Evaluator sampledArguments;
    private final BoundModel bound;

    /** A work array for the values of the continuously monitored formulas. */
    private final double[] monitoredValues;

    private final TimeTolerance tolerance;

    public RunMonitor(BoundModel bound, int number, TimeTolerance tolerance) {
        this.bound = bound;
        this.tolerance = tolerance;
        pass = bound.model().derived().outputPrograms().pass(number);
        continuous = bound.evaluator(pass.continuous());
        sampledArguments = bound.evaluator(pass.sampledArguments());
        monitoredValues = new double[pass.continuous().outputSlots().length];
    }

    /** Returns the memory for a new run, given a state that holds the results of the earlier passes. */
    public MonitorState start(double[] state) {
        RunningSummaries summaries = new RunningSummaries(pass.accumulated());
        double[] samples = new double[pass.sampledArguments().outputSlots().length];
        Arrays.fill(samples, Double.NaN);
        return new MonitorState(
                summaries,
                new Switches(bound, bound.model().derived().outputPrograms().switchDurations(), summaries.size()),
                bound.interpret(pass.sampleTimes(), 0, state).clone(),
                samples);
    }

    /** Whether {@link #accumulate} must be given every interval of the run. It need not be if there are only finals. */
    public boolean needsEveryInterval(MonitorState memory) {
        return monitoredValues.length > 0 || memory.nextSampleTime < Double.POSITIVE_INFINITY;
    }

    /** Flips every switch that is due at a time, changing the state vector, and returns whether any flipped. */
    public boolean flipDueSwitches(MonitorState memory, double time, double[] state) {
        return memory.switches.exist()
                && memory.switches.flipUntilStable(time, state, () -> evaluate(time, state, monitoredValues));
    }

    /**
     * Updates the summaries over an interval that has no events, stopping early where a switch is due to flip.
     *
     * @param path gives the state vector at a time, in an array that may be reused
     * @param constant whether the state is the same throughout, as it is between the changes of a random run
     * @return the time at which a switch is due, or else {@code to}
     */
    public double accumulate(
            MonitorState memory, double from, double to, DoubleFunction<double[]> path, boolean constant) {
        double due = Math.max(from, memory.switches.nextEnd());
        double end = due < tolerance.justBefore(to) ? due : to;
        double reached = monitoredValues.length == 0
                ? end
                : (constant && !pass.variesWithTime()) || end - from <= tolerance.sameTime()
                        ? accumulateConstant(memory, from, end, path)
                        : accumulateVarying(memory, from, end, path, false);
        takeDueSamples(memory, from, reached, path);
        return reached;
    }

    /**
     * The time up to which a run needs only {@link MonitorState#accumulateConstant}, for as long as no condition of a switch
     * changes. It is minus infinity if a switch is due just after the given time.
     */
    public double undisturbedUntil(MonitorState memory, double time, double[] state) {
        double clock = tolerance.justAfter(time);
        return memory.switches.exist() && isDue(memory, clock, state)
                ? Double.NEGATIVE_INFINITY
                : Math.min(memory.switches.nextEnd(), memory.nextSampleTime);
    }

    /** Returns what screens the steps of the differential equations, or null if these formulas need every step scanned. */
    @Nullable
    StepEnds stepEnds(StateReader reader) {
        return monitoredValues.length > 0 && pass.followsState()
                ? new StepEnds(continuous, monitoredValues.length, reader, tolerance)
                : null;
    }

    /**
     * Updates the summaries over an integration step, and returns the time at which a switch is due or else the step's end.
     * The step is scanned only if its ends leave room for a crossing or a peak.
     */
    double accumulate(MonitorState memory, Step step, @Nullable StepEnds ends, DoubleFunction<double[]> path) {
        double from = step.start();
        double to = step.end();
        if (ends == null || memory.switches.nextEnd() < to || to - from <= tolerance.sameTime()) {
            if (ends != null) {
                ends.restart();
            }
            return accumulate(memory, from, to, path, false);
        }
        double[] state = ends.measure(step);
        boolean crosses = false;
        boolean crossesOnce = true;
        for (int gap = pass.firstGap(); gap < monitoredValues.length; gap++) {
            if (ends.mayChangeSign(gap)) {
                crosses = true;
                crossesOnce &= ends.isMonotone(gap);
            }
        }
        double reached = to;
        if (crosses
                || memory.summaries.mayPeak(ends)
                || (memory.switches.exist()
                        && memory.switches.isDue(tolerance.justAfter(from), state, ends.atStart()))) {
            reached = accumulateVarying(memory, from, to, path, crosses && crossesOnce);
        } else {
            memory.summaries.accumulateWithoutPeaks(
                    from, to, ends, time -> evaluate(time, path.apply(time), monitoredValues));
        }
        takeDueSamples(memory, from, reached, path);
        return reached;
    }

    /** Takes in the state at the end of the run, and writes the results of this pass's summaries in it. The end of a cycle joins its start. */
    public void finish(MonitorState memory, double time, double[] state, boolean cycle) {
        if (monitoredValues.length > 0) {
            memory.summaries.accumulateConstant(time, 0, evaluate(time, state, monitoredValues));
        }
        for (int i = 0; i < memory.sampleTimes.length; i++) {
            memory.sampleTimes[i] = pass.sampled().get(i).time().isEmpty() ? time : memory.sampleTimes[i];
        }
        memory.nextSampleTime = time - tolerance.sameTime();
        takeDueSamples(memory, time, time + 2 * tolerance.sameTime() + Double.MIN_VALUE, now -> state);
        memory.summaries.writeResults(state, cycle);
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

    /**
     * Accumulates an interval over which the formulas are constant. Returns its end, or its start if a switch is due.
     */
    private double accumulateConstant(MonitorState memory, double from, double to, DoubleFunction<double[]> path) {
        double time = Math.min(tolerance.justAfter(from), from + (to - from) / 2);
        double[] state = path.apply(time);
        evaluate(time, state, monitoredValues);
        if (to - from > tolerance.sameTime() && memory.switches.isDue(time, state, monitoredValues)) {
            return time;
        }
        memory.summaries.accumulateConstant(from, to - from, monitoredValues);
        return to;
    }

    /**
     * Accumulates an interval over which the formulas vary, splitting it at each discontinuity. Returns its end, or the
     * time at which a switch is due.
     *
     * @param crossesOnce whether it is known that no gap changes its sign and changes back
     */
    private double accumulateVarying(
            MonitorState memory, double from, double to, DoubleFunction<double[]> path, boolean crossesOnce) {
        DoubleFunction<double[]> values = time -> evaluate(time, path.apply(time), new double[monitoredValues.length]);
        double begin = from;
        double firstInside = tolerance.justAfter(from);
        for (int breaks = 0; breaks < MAX_DISCONTINUITIES; breaks++) {
            Cancellation.check();
            if (memory.switches.exist() && isDue(memory, firstInside, path.apply(firstInside))) {
                return firstInside;
            }
            double lastInside = tolerance.justBefore(to);
            IntervalScan rest = crossesOnce
                    ? IntervalScan.atTheEnds(values, firstInside, lastInside)
                    : IntervalScan.throughout(values, firstInside, lastInside);
            Optional<double[]> next = rest.firstDiscontinuity(pass.firstGap(), pass.firstStretch());
            if (memory.summaries.size() > 0) {
                IntervalScan smooth = next.isEmpty() && !crossesOnce
                        ? rest
                        : IntervalScan.throughout(values, firstInside, next.isEmpty() ? lastInside : next.get()[0]);
                memory.summaries.accumulateSmooth(begin, next.isEmpty() ? to : next.get()[0], smooth, values);
            }
            if (next.isEmpty()) {
                return to;
            }
            firstInside = next.get()[1];
            begin = firstInside;
        }
        throw new SolveFailedException("a test in a switch or an output changes more than "
                + Words.count(MAX_DISCONTINUITIES) + " times near time " + Words.number(from, 6)
                + "; it may compare two values that differ only by rounding");
    }

    /**
     * Reads each {@code value_at} whose time has come. A time that is the same as the interval's end is left for the
     * next interval, which comes after any event then.
     */
    private void takeDueSamples(MonitorState memory, double from, double to, DoubleFunction<double[]> path) {
        if (!(memory.nextSampleTime < to - tolerance.sameTime())) {
            return;
        }
        memory.nextSampleTime = Double.POSITIVE_INFINITY;
        for (int i = 0, first = 0;
                i < memory.sampleTimes.length;
                first += pass.sampled().get(i++).result().axes().size()) {
            if (memory.sampleTimes[i] < to - tolerance.sameTime()) {
                double[] values = new double[memory.samples.length];
                sampledArguments.at(memory.sampleTimes[i], path.apply(Math.max(from, memory.sampleTimes[i])), values);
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

    private boolean isDue(MonitorState memory, double time, double[] state) {
        return memory.switches.isDue(time, state, evaluate(time, state, monitoredValues));
    }

    /** Evaluates the continuously monitored formulas into {@code out}, and returns it. */
    private double[] evaluate(double time, double[] state, double[] out) {
        continuous.at(time, state, out);
        return out;
    }
}
