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
import org.episweep.solvers.compartment.model.TimeTolerance;
import org.episweep.solvers.compartment.model.Watched;
import org.episweep.solvers.compartment.model.ode.Dynamics;
import org.episweep.solvers.numerics.ode.Integrator;
import org.episweep.solvers.numerics.ode.Step;
import org.episweep.solvers.numerics.ode.Timeline;

/** One run of the differential equations, with its events and switches. It is for one thread. */
public final class Course {
    private static final double TOLERANCE = 1e-11;

    /** Receives the whole state at a row's time, in an array that is reused. */
    @FunctionalInterface
    public interface Rows {
        void at(int index, double[] state);
    }

    /**
     * What to run.
     *
     * @param recurring whether the run is a cycle, whose cells are given after the events at its start
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Span(double[] cells, double start, double end, boolean recurring) {}

    /** The peak of the infected, the new infections, and the outputs with NaN for null. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Result(RunningPeak infected, double infections, double[] outputs) {}

    private final BoundModel bound;
    private final Model model;
    private final Watched watched;
    private final Span span;
    private final TimeTolerance tolerance;
    private final double[] state;
    private final double[] nothing;
    private final double[] times;
    private final Rows rows;
    private final List<Impulse> impulses;
    private final CountWindows recent;
    private final Dynamics dynamics;
    private final Watch watch;
    private final MonitorState monitorState;
    private final RunningPeak infected = new RunningPeak();
    private Integrator run;
    private boolean watching;
    private int nextRow;

    private Course(BoundModel bound, Span span, int pass, double[] state, double[] times, Rows rows) {
        this.bound = bound;
        this.span = span;
        this.state = state;
        this.times = times;
        this.rows = rows;
        model = bound.model();
        watched = model.derived().outputPrograms();
        tolerance = TimeTolerance.between(span.start(), span.end());
        nothing = new double[model.countedSize()];
        impulses = Impulse.all(bound);
        recent = new CountWindows(model, watched.spans(bound));
        dynamics = Dynamics.counting(bound);
        watch = new Watch(bound, pass, tolerance);
        monitorState = watch.start(state);
        run = integrator();
    }

    /**
     * Makes the run, as many times as its outputs need.
     *
     * @param times the ascending times of the rows
     */
    public static Result run(BoundModel bound, Span span, double[] times, Rows rows) {
        Watched watched = bound.model().derived().outputPrograms();
        double[] state = new double[bound.model().declared().observed().size()];
        Course course = new Course(bound, span, 0, state, times, rows).finished();
        for (int pass = 1; pass < watched.passes(); pass++) {
            course = new Course(bound, span, pass, state, new double[0], rows).finished();
        }
        return new Result(course.infected, state[bound.model().infectionsIndex()], watched.outputs(bound, state));
    }

    private Course finished() {
        double length = span.end() - span.start();
        double longest = recent.longestSpan();
        if (span.recurring() && longest > 0) {
            // A recent count at the start of a cycle reaches back into the cycles before.
            cross(span.start() - length * Math.ceil(longest / length), span.start());
            run = integrator();
        }
        watching = true;
        cross(span.start(), span.end());
        settle(span.end(), span.end());
        infected.note(span.end(), model.infectedIn(run.state()));
        for (; nextRow < times.length; nextRow++) {
            row(now(span.end(), tolerance.sameTime()), nothing);
        }
        watch.finish(monitorState, span.end(), now(span.end(), tolerance.sameTime()));
        return this;
    }

    private Integrator integrator() {
        return new Integrator(dynamics, Arrays.copyOf(span.cells(), model.countedSize()), TOLERANCE);
    }

    private void cross(double from, double to) {
        List<EventSchedule.Moment> all = span.recurring()
                ? bound.agenda().recurring(from - (watching ? recent.longestSpan() : 0), to)
                : bound.agenda().between(from, to);
        double[] cuts = all.stream()
                .flatMapToDouble(moment -> DoubleStream.concat(
                        DoubleStream.of(moment.time()), recent.spans().map(length -> moment.time() + length)))
                .sorted()
                .toArray();
        Deque<EventSchedule.Moment> due = all.stream()
                .filter(moment -> !span.recurring() || moment.time() > from + tolerance.sameTime())
                .collect(Collectors.toCollection(ArrayDeque::new));
        bound.forEachTimeline(watched.forcing(), from, to, smooth -> {
            Timeline timeline = cuts.length == 0
                    ? smooth
                    : smooth.with(Arrays.copyOfRange(
                            cuts, reached(cuts, smooth.start(0)), reached(cuts, smooth.end(smooth.pieces() - 1))));
            for (int piece = 0; piece < timeline.pieces(); piece++) {
                double time = timeline.start(piece);
                happen(due, time);
                settle(time, tolerance.justAfter(time));
                while (time < timeline.end(piece)) {
                    infected.note(time, model.infectedIn(run.state()));
                    time = run.cross(timeline, piece, time, this::observe);
                    if (time < timeline.end(piece)) {
                        settle(time, time);
                    }
                }
            }
        });
        happen(due, to);
    }

    private void happen(Deque<EventSchedule.Moment> due, double time) {
        while (!due.isEmpty() && due.getFirst().time() <= time + tolerance.sameTime()) {
            EventSchedule.Moment moment = due.removeFirst();
            for (int event : moment.events()) {
                run.change(cells -> {
                    double[] counted = impulses.get(event).apply(moment.time(), cells);
                    Arrays.setAll(cells, i -> cells[i] + counted[i]);
                    if (recent.exist()) {
                        recent.addEvent(moment.time(), counted);
                    }
                });
            }
        }
    }

    private void settle(double time, double clock) {
        if (!model.declared().switches().isEmpty() && watch.settle(monitorState, clock, now(time, clock - time))) {
            run.change(cells -> model.declared()
                    .switches()
                    .forEach(each -> System.arraycopy(
                            state,
                            each.state().first(),
                            cells,
                            each.state().first(),
                            each.state().axes().size())));
        }
    }

    private void observe(Step step) {
        if (watching && watch.isNeeded(monitorState)) {
            step.cutAt(watch.follow(monitorState, step.start(), step.end(), time -> within(step, time, 0), false));
        }
        for (; watching && nextRow < times.length && times[nextRow] < step.end() - tolerance.sameTime(); nextRow++) {
            double time = Math.max(step.start(), times[nextRow]);
            row(within(step, time, tolerance.sameTime()), recent.exist() ? step.gainAt(time) : nothing);
        }
        if (watching) {
            infected.note(step, model::infectedIn);
        }
        if (recent.exist() && step.end() > step.start()) {
            recent.addStep(step);
        }
    }

    private void row(double[] now, double[] gain) {
        rows.at(nextRow, now);
        if (recent.exist()) {
            recent.markRow(gain);
        }
    }

    private double[] within(Step step, double time, double edgeTolerance) {
        System.arraycopy(step.stateAt(time), 0, state, 0, nothing.length);
        if (recent.exist()) {
            recent.writeAt(time, step::gainAt, step.start(), edgeTolerance, state);
        }
        return state;
    }

    private double[] now(double time, double edgeTolerance) {
        System.arraycopy(run.state(), 0, state, 0, nothing.length);
        if (recent.exist()) {
            recent.writeAt(time, any -> nothing, time, edgeTolerance, state);
        }
        return state;
    }

    private static int reached(double[] ascending, double time) {
        int found = Arrays.binarySearch(ascending, time);
        return found >= 0 ? found : -found - 1;
    }
}
