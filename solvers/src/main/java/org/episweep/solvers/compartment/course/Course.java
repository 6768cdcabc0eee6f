package org.episweep.solvers.compartment.course;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.episweep.solvers.SolverOptions;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.EventSchedule;
import org.episweep.solvers.compartment.model.Impulse;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.OutputPrograms;
import org.episweep.solvers.compartment.model.TimeTolerance;
import org.episweep.solvers.compartment.model.ode.Dynamics;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.episweep.solvers.numerics.ode.Integrator;
import org.episweep.solvers.numerics.ode.Step;
import org.episweep.solvers.numerics.ode.Timeline;
import org.jspecify.annotations.Nullable;

/**
 * One run of a model's differential equations, with its events, switches and outputs, and the rows that are asked of it.
 * It is for one thread.
 */
public final class Course {
    /** The first step's share of the run. Shrinking to it from the whole run would waste several attempts. */
    private static final double FIRST_STEP_SHARE = 0.002;

    /**
     * Where a run starts, and the time that it covers.
     *
     * @param cells the count in each cell at the start
     * @param recurring whether the run is a cycle, whose cells are given after the events at its start
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Span(double[] cells, double start, double end, boolean recurring) {}

    /** The results of a run: the peak of the number infected, the new infections, and the outputs with NaN for null. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Result(RunningPeak infected, double infections, double[] outputs) {}

    private final BoundModel bound;
    private final Model model;
    private final OutputPrograms programs;
    private final Span span;
    private final TimeTolerance tolerance;
    private final StepTolerance stepTolerance;

    /** The whole state vector as formulas read it: what is integrated, then the counts of {@code new} and the summaries' results. */
    private final double[] state;

    /** The span of each use of {@code new}, or 0 for one that has none. */
    private final double[] spans;

    private final List<Impulse> impulses;
    private final Dynamics dynamics;
    private final RowSampler[] samplers;
    private final RunMonitor monitor;
    private final MonitorState monitorState;
    private final StateReader monitorReader;

    /** Null if the monitored formulas are such that every step must be scanned. */
    private final @Nullable StepEnds stepEnds;

    /** Null if only rows are wanted. */
    private final @Nullable RunningPeak peakInfected;

    private final ToDoubleFunction<double[]> infected;
    private Integrator integrator;

    /** False while the earlier cycles are run only to fill the spans of {@code new}. */
    private boolean recording;

    private Course(
            BoundModel bound,
            Span span,
            SolverOptions.Accuracy accuracy,
            int pass,
            double[] state,
            List<Rows> rows,
            @Nullable RunningPeak peakInfected) {
        this.bound = bound;
        this.span = span;
        this.state = state;
        this.peakInfected = peakInfected;
        model = bound.model();
        infected = model::infectedIn;
        programs = model.derived().outputPrograms();
        tolerance = TimeTolerance.between(span.start(), span.end());
        stepTolerance = new StepTolerance(model, accuracy, span.end() - span.start());
        spans = programs.spans(bound);
        impulses = model.events().isEmpty() ? List.of() : Impulse.all(bound);
        dynamics = Dynamics.counting(bound);
        samplers = new RowSampler[rows.size()];
        for (int i = 0; i < samplers.length; i++) {
            samplers[i] = new RowSampler(
                    rows.get(i), new StateReader(model, rows.get(i).reads(), spans, state), tolerance);
        }
        monitor = new RunMonitor(bound, pass, tolerance);
        monitorState = monitor.start(state);
        monitorReader = new StateReader(model, programs.pass(pass).reads(), spans, state);
        stepEnds = monitor.stepEnds(monitorReader);
        integrator = newIntegrator();
    }

    /** Solves the equations, and shows the rows. If a summary reads another, the run is repeated in further passes. */
    public static Result run(BoundModel bound, Span span, SolverOptions.Accuracy accuracy, List<Rows> rows) {
        OutputPrograms programs = bound.model().derived().outputPrograms();
        double[] state = new double[bound.model().declared().reporting().size()];
        RunningPeak peak = new RunningPeak();
        new Course(bound, span, accuracy, 0, state, rows, peak).runPass();
        for (int pass = 1; pass < programs.passes(); pass++) {
            new Course(bound, span, accuracy, pass, state, List.of(), null).runPass();
        }
        return new Result(peak, state[bound.model().infectionsIndex()], programs.outputs(bound, state));
    }

    /** Solves the equations for the rows alone. */
    public static void sample(BoundModel bound, Span span, SolverOptions.Accuracy accuracy, List<Rows> rows) {
        new Course(
                        bound,
                        span,
                        accuracy,
                        0,
                        new double[bound.model().declared().reporting().size()],
                        rows,
                        null)
                .runPass();
    }

    /** Integrates this pass from start to end, and leaves its summaries' results in the state. */
    private void runPass() {
        double length = span.end() - span.start();
        if (span.recurring() && longestSpan() > 0) {
            // A span of new at the start of a cycle reaches back into the cycles before.
            integrate(span.start() - length * Math.ceil(longestSpan() / length), span.start());
            integrator = newIntegrator();
            for (RowSampler sampler : samplers) {
                sampler.reader.restartRows(span.start());
            }
        }
        recording = true;
        integrate(span.start(), span.end());
        flipDueSwitches(span.end(), span.end());
        notePeak(span.end());
        double[] last = integrator.state();
        for (RowSampler sampler : samplers) {
            sampler.showRest(last, span.end());
        }
        monitor.finish(
                monitorState,
                span.end(),
                monitorReader.betweenSteps(last, span.end(), tolerance.sameTime()),
                span.recurring());
    }

    private double longestSpan() {
        return Spectrum.largest(spans);
    }

    private Integrator newIntegrator() {
        Integrator started = new Integrator(
                dynamics,
                Arrays.copyOf(span.cells(), model.countedSize()),
                StepTolerance.STRICT,
                FIRST_STEP_SHARE * (span.end() - span.start()));
        stepTolerance.update(started, Double.POSITIVE_INFINITY);
        return started;
    }

    /**
     * Integrates between two times. It stops at each jump in a rate, at each event, where an event leaves a span of
     * {@code new}, and where a switch flips.
     */
    private void integrate(double from, double to) {
        List<EventSchedule.Moment> all = impulses.isEmpty()
                ? List.of()
                : span.recurring()
                        ? bound.eventSchedule().recurring(from - (recording ? longestSpan() : 0), to)
                        : bound.eventSchedule().between(from, to);
        double[] cuts = new double[all.size() * (spans.length + 1)];
        Deque<EventSchedule.Moment> due = new ArrayDeque<>(all.size());
        int next = 0;
        for (EventSchedule.Moment moment : all) {
            cuts[next++] = moment.time();
            for (double length : spans) {
                cuts[next++] = moment.time() + length;
            }
            if (!span.recurring() || moment.time() > from + tolerance.sameTime()) {
                due.add(moment);
            }
        }
        Arrays.sort(cuts);
        bound.forEachTimeline(programs.forcing(), from, to, smooth -> integrate(withCuts(smooth, cuts), due));
        applyDueEvents(due, to);
    }

    private void integrate(Timeline timeline, Deque<EventSchedule.Moment> due) {
        for (int piece = 0; piece < timeline.pieces(); piece++) {
            double time = timeline.start(piece);
            applyDueEvents(due, time);
            flipDueSwitches(time, tolerance.justAfter(time));
            while (time < timeline.end(piece)) {
                notePeak(time);
                if (stepEnds != null) {
                    stepEnds.restart();
                }
                time = integrator.integrate(timeline, piece, time, this::handleStep);
                if (time < timeline.end(piece)) {
                    flipDueSwitches(time, time);
                }
            }
        }
    }

    /** Makes the events happen that are due by a time, and removes them from the queue. */
    private void applyDueEvents(Deque<EventSchedule.Moment> due, double time) {
        while (!due.isEmpty() && due.getFirst().time() <= time + tolerance.sameTime()) {
            EventSchedule.Moment moment = due.removeFirst();
            for (int event : moment.events()) {
                integrator.change(cells -> {
                    double[] counted = impulses.get(event).apply(moment.time(), cells);
                    Arrays.setAll(cells, i -> cells[i] + counted[i]);
                    monitorReader.addEvent(moment.time(), counted);
                    for (RowSampler sampler : samplers) {
                        sampler.reader.addEvent(moment.time(), counted);
                    }
                });
            }
        }
    }

    /**
     * Flips the switches that are due at a time, and passes their new positions to the integrator.
     *
     * @param clock the time at which the conditions are read, which is just after {@code time} at a jump
     */
    private void flipDueSwitches(double time, double clock) {
        if (!model.declared().switches().isEmpty()
                && monitor.flipDueSwitches(
                        monitorState, clock, monitorReader.betweenSteps(integrator.state(), time, clock - time))) {
            integrator.change(cells -> model.declared()
                    .switches()
                    .forEach(each -> System.arraycopy(
                            state,
                            each.state().first(),
                            cells,
                            each.state().first(),
                            each.state().axes().size())));
        }
    }

    /** Updates the peak of the infected between steps, where an event may have changed their number. */
    private void notePeak(double time) {
        if (recording && peakInfected != null) {
            peakInfected.note(time, model.infectedIn(integrator.state()));
        }
    }

    /** Takes in one integration step: ends it early if a switch is due, shows its rows, and updates the peak and the counts. */
    private void handleStep(Step step) {
        if (recording) {

            if (monitor.needsEveryInterval(monitorState)) {
                step.cutAt(
                        monitor.accumulate(monitorState, step, stepEnds, time -> monitorReader.within(step, time, 0)));
            }
            for (RowSampler sampler : samplers) {
                sampler.showWithin(step);
            }
            double change = monitorState.summaries.leastChange();
            if (peakInfected != null) {
                peakInfected.note(step, infected);
                change = Math.min(change, peakInfected.lastChange());
            }
            stepTolerance.update(integrator, change);
        }
        if (step.end() > step.start()) {
            monitorReader.addStep(step);
            for (RowSampler sampler : samplers) {
                sampler.reader.addStep(step);
            }
        }
    }

    /** Adds to a timeline those of some ascending cuts that lie within it. */
    private static Timeline withCuts(Timeline smooth, double[] cuts) {
        return cuts.length == 0
                ? smooth
                : smooth.with(Arrays.copyOfRange(
                        cuts,
                        indexAtOrAfter(cuts, smooth.start(0)),
                        indexAtOrAfter(cuts, smooth.end(smooth.pieces() - 1))));
    }

    /** The index of a time in an ascending array or, if it is absent, of the first later one. */
    private static int indexAtOrAfter(double[] ascending, double time) {
        int found = Arrays.binarySearch(ascending, time);
        return found >= 0 ? found : -found - 1;
    }
}
