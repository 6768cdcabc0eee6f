package org.episweep.solvers.compartment.course;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.EventSchedule;
import org.episweep.solvers.compartment.model.Impulse;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.OutputPrograms;
import org.episweep.solvers.compartment.model.TimeTolerance;
import org.episweep.solvers.compartment.model.ode.Dynamics;
import org.episweep.solvers.numerics.ode.Integrator;
import org.episweep.solvers.numerics.ode.Step;
import org.episweep.solvers.numerics.ode.Timeline;

/** One run of a model's differential equations, with its events, switches and outputs. It is for one thread. */
public final class Course {
    /**
     * The integrator's relative error in one step. It is far below the stated 1e-6, since errors grow over a long run.
     */
    private static final double TOLERANCE = 1e-11;

    /** Receives the whole state vector at the time of each row, in an array that is reused. */
    @FunctionalInterface
    public interface Rows {
        void at(int index, double[] state);
    }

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
    /** The whole state vector as formulas read it: what is integrated, then the windows and the summaries' results. */
    private final double[] state;
    /** Zeros, for the gain within a step when no step is in progress. */
    private final double[] noGain;

    private final double[] times;
    private final Rows rows;
    private final List<Impulse> impulses;
    private final CountWindows windows;
    private final Dynamics dynamics;
    private final RunMonitor monitor;
    private final MonitorState monitorState;
    private final RunningPeak peakInfected = new RunningPeak();
    private Integrator integrator;

    /** False while the earlier cycles are run only to fill the windows of {@code new}. */
    private boolean recording;

    private int nextRow;

    private Course(BoundModel bound, Span span, int pass, double[] state, double[] times, Rows rows) {
        this.bound = bound;
        this.span = span;
        this.state = state;
        this.times = times;
        this.rows = rows;
        model = bound.model();
        programs = model.derived().outputPrograms();
        tolerance = TimeTolerance.between(span.start(), span.end());
        noGain = new double[model.countedSize()];
        impulses = Impulse.all(bound);
        windows = new CountWindows(model, programs.spans(bound));
        dynamics = Dynamics.counting(bound);
        monitor = new RunMonitor(bound, pass, tolerance);
        monitorState = monitor.start(state);
        integrator = newIntegrator();
    }

    /**
     * Solves the equations. If a summary reads another, the run is repeated in further passes, which show no rows.
     *
     * @param times the ascending times of the rows
     */
    public static Result run(BoundModel bound, Span span, double[] times, Rows rows) {
        OutputPrograms programs = bound.model().derived().outputPrograms();
        double[] state = new double[bound.model().declared().reporting().size()];
        Course course = new Course(bound, span, 0, state, times, rows).runPass();
        for (int pass = 1; pass < programs.passes(); pass++) {
            course = new Course(bound, span, pass, state, new double[0], rows).runPass();
        }
        return new Result(course.peakInfected, state[bound.model().infectionsIndex()], programs.outputs(bound, state));
    }

    /** Integrates this pass from start to end, leaves its summaries' results in the state, and returns this object. */
    private Course runPass() {
        double length = span.end() - span.start();
        double longest = windows.longestSpan();
        if (span.recurring() && longest > 0) {
            // A window of new at the start of a cycle reaches back into the cycles before.
            integrate(span.start() - length * Math.ceil(longest / length), span.start());
            integrator = newIntegrator();
        }
        recording = true;
        integrate(span.start(), span.end());
        flipDueSwitches(span.end(), span.end());
        peakInfected.note(span.end(), model.infectedIn(integrator.state()));
        for (; nextRow < times.length; nextRow++) {
            showRow(stateBetweenSteps(span.end(), tolerance.sameTime()), noGain);
        }
        monitor.finish(monitorState, span.end(), stateBetweenSteps(span.end(), tolerance.sameTime()));
        return this;
    }

    private Integrator newIntegrator() {
        return new Integrator(dynamics, Arrays.copyOf(span.cells(), model.countedSize()), TOLERANCE);
    }

    /**
     * Integrates between two times. It stops at each jump in a rate, at each event, where an event leaves a window of
     * {@code new}, and where a switch flips.
     */
    private void integrate(double from, double to) {
        List<EventSchedule.Moment> all = span.recurring()
                ? bound.eventSchedule().recurring(from - (recording ? windows.longestSpan() : 0), to)
                : bound.eventSchedule().between(from, to);
        double[] cuts = all.stream()
                .flatMapToDouble(moment -> DoubleStream.concat(
                        DoubleStream.of(moment.time()), windows.spans().map(length -> moment.time() + length)))
                .sorted()
                .toArray();
        Deque<EventSchedule.Moment> due = all.stream()
                .filter(moment -> !span.recurring() || moment.time() > from + tolerance.sameTime())
                .collect(Collectors.toCollection(ArrayDeque::new));
        bound.forEachTimeline(programs.forcing(), from, to, smooth -> {
            Timeline timeline = cuts.length == 0
                    ? smooth
                    : smooth.with(Arrays.copyOfRange(
                            cuts,
                            indexAtOrAfter(cuts, smooth.start(0)),
                            indexAtOrAfter(cuts, smooth.end(smooth.pieces() - 1))));
            for (int piece = 0; piece < timeline.pieces(); piece++) {
                double time = timeline.start(piece);
                applyDueEvents(due, time);
                flipDueSwitches(time, tolerance.justAfter(time));
                while (time < timeline.end(piece)) {
                    peakInfected.note(time, model.infectedIn(integrator.state()));
                    time = integrator.integrate(timeline, piece, time, this::handleStep);
                    if (time < timeline.end(piece)) {
                        flipDueSwitches(time, time);
                    }
                }
            }
        });
        applyDueEvents(due, to);
    }

    /** Makes the events happen that are due by a time, and removes them from the queue. */
    private void applyDueEvents(Deque<EventSchedule.Moment> due, double time) {
        while (!due.isEmpty() && due.getFirst().time() <= time + tolerance.sameTime()) {
            EventSchedule.Moment moment = due.removeFirst();
            for (int event : moment.events()) {
                integrator.change(cells -> {
                    double[] counted = impulses.get(event).apply(moment.time(), cells);
                    Arrays.setAll(cells, i -> cells[i] + counted[i]);
                    if (windows.exist()) {
                        windows.addEvent(moment.time(), counted);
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
                && monitor.flipDueSwitches(monitorState, clock, stateBetweenSteps(time, clock - time))) {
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

    /** Takes in one integration step: ends it early if a switch is due, shows its rows, and updates the peak and windows. */
    private void handleStep(Step step) {
        if (recording && monitor.needsEveryInterval(monitorState)) {
            step.cutAt(monitor.accumulate(
                    monitorState, step.start(), step.end(), time -> stateWithin(step, time, 0), false));
        }
        for (; recording && nextRow < times.length && times[nextRow] < step.end() - tolerance.sameTime(); nextRow++) {
            double time = Math.max(step.start(), times[nextRow]);
            showRow(stateWithin(step, time, tolerance.sameTime()), windows.exist() ? step.gainAt(time) : noGain);
        }
        if (recording) {
            peakInfected.note(step, model::infectedIn);
        }
        if (windows.exist() && step.end() > step.start()) {
            windows.addStep(step);
        }
    }

    /** Shows the next row, and restarts the windows that count since the row before. */
    private void showRow(double[] now, double[] gain) {
        rows.at(nextRow, now);
        if (windows.exist()) {
            windows.markRow(gain);
        }
    }

    /**
     * Fills in and returns the state vector for a time within a step. See {@link CountWindows#writeAt} for the
     * tolerance.
     */
    private double[] stateWithin(Step step, double time, double edgeTolerance) {
        System.arraycopy(step.stateAt(time), 0, state, 0, noGain.length);
        if (windows.exist()) {
            windows.writeAt(time, step::gainAt, step.start(), edgeTolerance, state);
        }
        return state;
    }

    /** Fills in and returns the state vector between steps. See {@link CountWindows#writeAt} for the tolerance. */
    private double[] stateBetweenSteps(double time, double edgeTolerance) {
        System.arraycopy(integrator.state(), 0, state, 0, noGain.length);
        if (windows.exist()) {
            windows.writeAt(time, any -> noGain, time, edgeTolerance, state);
        }
        return state;
    }

    /** The index of a time in an ascending array or, if it is absent, of the first later one. */
    private static int indexAtOrAfter(double[] ascending, double time) {
        int found = Arrays.binarySearch(ascending, time);
        return found >= 0 ? found : -found - 1;
    }
}
