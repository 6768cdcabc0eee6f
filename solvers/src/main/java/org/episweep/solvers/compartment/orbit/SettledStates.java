package org.episweep.solvers.compartment.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.SolverOptions;
import org.episweep.solvers.compartment.course.Course;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.EventSchedule;
import org.episweep.solvers.compartment.model.Impulse;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.TimeTolerance;
import org.episweep.solvers.compartment.model.ode.Dynamics;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.bounds.TermBounds;
import org.episweep.solvers.numerics.ode.Integrator;
import org.episweep.solvers.numerics.ode.Timeline;

/** The states from which a run may start once its model has settled: one for each period of the cycle. Threads may share them. */
public final class SettledStates {
    /** The longest cycle that is looked for, in periods. */
    private static final int MAX_PERIODS = 8;

    /** The furthest that a run can be from time 0. */
    private static final double ANY_TIME = 1e15;

    /** The cells just before any events at the start time. The first state begins the period with the highest peak. */
    private final List<double[]> states;

    /** The events of the settling model that are due at the start time, and when that is in the first period. */
    private final EventSchedule.Moment atStart;

    private SettledStates(List<double[]> states, EventSchedule.Moment atStart) {
        this.states = states;
        this.atStart = atStart;
    }

    /**
     * Finds the attractor of a model's settling variant, and its states in the season of a start time.
     *
     * @param accuracy whether the states must be smooth in the parameters
     * @throws ModelMistake if the rates or the events do not repeat
     * @throws SolveFailedException if there is no equilibrium or cycle
     */
    public static SettledStates of(BoundModel settling, double start, SolverOptions.Accuracy accuracy) {

        if (settling.period().isEmpty()) {
            requireSteady(settling);
        }
        Timeline cycle = settling.cycle();
        List<double[]> periodStarts = periodStarts(settling, cycle, accuracy);
        if (periodStarts.isEmpty()) {
            throw new SolveFailedException(
                    "the run reached no equilibrium and no cycle of up to " + MAX_PERIODS
                            + " periods, so the model never settles; it may be chaotic or keep growing, which periodic-orbit can show");
        }
        double period = cycle.length();
        // The season is in (0, period], so that the events of time 0 come at the end of the period before.
        double sameTime = TimeTolerance.between(start, period).sameTime();
        double season = Operator.mod(start, period) <= sameTime ? period : Operator.mod(start, period);
        EventSchedule.Moment atStart = settling.eventSchedule().inPeriod(period).stream()
                .filter(moment -> Math.abs(moment.time() - season) <= sameTime)
                .findFirst()
                .orElse(new EventSchedule.Moment(season, List.of()));
        List<double[]> states = new ArrayList<>();
        for (int i = 0; i < periodStarts.size(); i++) {
            boolean isKnown = !Attractor.isForced(settling, cycle)
                    || (season == period && atStart.events().isEmpty());
            states.add(
                    isKnown
                            ? periodStarts.get((i + 1) % periodStarts.size())
                            : justBefore(atStart.time(), settling, cycle, periodStarts.get(i)));
        }
        if (states.size() > 1) {
            Course.Span whole = new Course.Span(periodStarts.get(0), 0, states.size() * period, true);
            double peakTime = Course.run(settling, whole, SolverOptions.Accuracy.SMOOTH, List.of())
                    .infected()
                    .time();
            Collections.rotate(states, -(int) Math.floor((peakTime - atStart.time() + sameTime) / period));
        }
        return new SettledStates(states, atStart);
    }

    /** The cells at the start of each period of the attractor, or none if it is no cycle. */
    private static List<double[]> periodStarts(BoundModel settling, Timeline cycle, SolverOptions.Accuracy accuracy) {
        if (accuracy == SolverOptions.Accuracy.REPORTED && Attractor.isForced(settling, cycle)) {
            Dynamics dynamics = Dynamics.of(settling, settling.model().derived().tallyCells());
            List<double[]> relaxed =
                    Relaxation.toCycle(dynamics, cycle, Attractor.firstPeriodStart(dynamics, cycle), MAX_PERIODS);
            if (!relaxed.isEmpty()) {
                return List.copyOf(relaxed);
            }
        }
        return Attractor.of(settling, MAX_PERIODS).periodStarts();
    }

    /** The cells at a time within a period, before any events then, given the cells at the period's start. */
    private static double[] justBefore(double time, BoundModel settling, Timeline cycle, double[] first) {
        Integrator run =
                new PeriodMap(Dynamics.of(settling, settling.model().derived().tallyCells()), cycle).integrator(first);
        run.integrate(cycle.before(time));
        return run.state();
    }

    /** The number of periods in the cycle. */
    public int periods() {
        return states.size();
    }

    /**
     * The cells from which the whole model starts, so many periods after the one with the highest peak. An event of the cycle that is
     * due at the start is left to the run if the run has it too, and otherwise has already happened.
     */
    public double[] cells(long phase, BoundModel settling, BoundModel whole, double start) {
        double[] cells = states.get(Math.floorMod(phase, states.size())).clone();
        if (!atStart.events().isEmpty()) {
            Set<String> leftToRun = whole.eventSchedule().between(start, start).stream()
                    .flatMap(moment -> moment.events().stream())
                    .map(event -> whole.model().declared().events().get(event).label())
                    .collect(Collectors.toSet());
            List<Impulse> impulses = Impulse.all(settling);
            atStart.events().stream()
                    .map(impulses::get)
                    .filter(impulse -> !leftToRun.contains(impulse.event().label()))
                    .forEach(impulse -> impulse.apply(atStart.time(), cells));
        }
        for (int tally : whole.model().derived().tallyCells()) {
            cells[tally] = 0;
        }
        return cells;
    }

    /** Refuses a model without a period, unless it has no events and bounds show that its rates are the same at all times. */
    private static void requireSteady(BoundModel settling) {
        Model model = settling.model();
        String remedy =
                "; give the model a period if that repeats, and otherwise list under settle a parameter that turns it off";
        for (int event = 0; event < model.events().size(); event++) {
            if (settling.eventSchedule().repeats(event)) {
                throw new InvalidPointException(
                        model.declared().events().get(event).label() + " keeps happening" + remedy);
            }
        }
        if (model.forcing().isAbsent()) {
            return;
        }
        double[] occupied = new double[model.countedSize()];
        Arrays.setAll(occupied, cell -> 1 + 1 / (cell + 1.5));
        TermBounds bounds = settling.bounds(model.channels().rates());
        bounds.over(-ANY_TIME, ANY_TIME, occupied, occupied);
        for (int channel = 0; channel < model.channels().count(); channel++) {
            if (model.channels().flow(channel).rate().readsTime()
                    && bounds.output(channel).low() != bounds.output(channel).high()) {
                throw new InvalidPointException(
                        "the rate of " + model.channels().flow(channel).label() + " changes with t" + remedy);
            }
        }
    }
}
