package org.episweep.solvers.compartment.stochastic;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.compartment.course.MonitorState;
import org.episweep.solvers.compartment.course.RunMonitor;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.EventSchedule;
import org.episweep.solvers.compartment.model.Impulse;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.OutputPrograms;
import org.episweep.solvers.compartment.model.TimeTolerance;
import org.episweep.solvers.compartment.stochastic.steps.NoiseProcess;
import org.episweep.solvers.formula.bounds.TermBounds;
import org.episweep.solvers.numerics.random.RandomDraws;

/**
 * Advances random runs of one point. It drives the method, makes the model's scheduled events happen, and keeps the
 * switches, the summaries and the windows of {@code new} up to date.
 *
 * <p>A stepper is for one thread, and can advance any number of {@link RunState}s in any order: all that belongs to a
 * run is in its state. The same stream of random numbers gives the same run, wherever the run is paused.
 */
public final class RunStepper {
    /** The largest count at the start. Doubles hold every whole number up to about nine times this. */
    private static final double MAX_INITIAL_COUNT = 1e15;

    /** Stands for a count of any size, in bounds on the rates. */
    private static final double ANY_COUNT = 1e18;

    private final BoundModel bound;
    private final Model model;
    private final RunPlan plan;
    private final double[] initial;
    private final SteppingMethod method;
    private final List<EventSchedule.Moment> moments;
    private final List<RandomEvent> events;

    /** Whether a flow can bring infection back once nobody is infected, so that no run stops at extinction. */
    private final boolean reintroduces;

    /** The index of the last moment whose events may bring cases, or -1. */
    private final int lastImportingMoment;

    /** The times at which a switch's condition or a summary's argument jumps, whatever the state is. */
    private final double[] cuts;

    /** The span of each use of {@code new}. */
    private final double[] spans;

    /** A monitor for each pass, or none if the model has no switches and no summaries. */
    private final List<RunMonitor> monitors;

    /** For each pass, the generated loop that keeps its summaries up to date, if there is one. */
    private final List<Optional<EventLoopSource.Loop>> monitoredLoops;

    private final TimeTolerance tolerance;

    /** How near to leaving its window a gain must be to count as having left. */
    private final double windowTolerance;

    /** Prepares runs that start from these cells, which every method but the diffusion rounds to whole people. */
    public RunStepper(BoundModel bound, RunPlan plan, double[] start) {
        this(bound, plan, start, new double[0]);
    }

    /**
     * Prepares runs for a particle filter.
     *
     * @param stops the times at which a step must end. If there are any, the caller keeps the counts of {@code new} that have no span.
     */
    public RunStepper(BoundModel bound, RunPlan plan, double[] start, double[] stops) {
        this.bound = bound;
        this.plan = plan;
        model = bound.model();
        OutputPrograms programs = model.derived().outputPrograms();
        boolean wholePeople = plan.stepping() != RunPlan.Stepping.SDE;
        initial = Arrays.copyOf(wholePeople ? WholePeople.of(model, start) : start, model.countedSize());
        NoiseProcess.start(model, initial);
        if (Arrays.stream(initial).anyMatch(count -> count > MAX_INITIAL_COUNT)) {
            throw new InvalidPointException(
                    "an initial count is past the limit of 1e15; use smaller counts, or use trajectory");
        }
        reintroduces = canImportInfection(model.channels(), plan.startTime(), plan.endTime());
        method = chooseMethod(bound, plan);
        if (method instanceof DiscreteChain discrete) {
            discrete.requireResolved(bound, initial, plan.endTime());
        }
        tolerance = TimeTolerance.between(plan.startTime(), plan.endTime());
        moments = EventSchedule.withStops(
                bound.eventSchedule().between(plan.startTime(), plan.endTime()), stops, tolerance);
        int last = moments.size() - 1;
        while (last >= 0 && !canImportInfection(moments.get(last))) {
            last--;
        }
        lastImportingMoment = last;
        events = Impulse.all(bound).stream()
                .map(impulse -> new RandomEvent(model, impulse, wholePeople))
                .toList();
        cuts = plan.cuts(bound, programs.forcingWithoutRates());
        double[] allSpans = programs.spans(bound);
        spans = stops.length > 0 && Arrays.stream(allSpans).allMatch(span -> span == 0) ? new double[0] : allSpans;
        windowTolerance = Math.max(tolerance.sameTime(), method.stepTolerance());
        boolean monitored = !model.declared().switches().isEmpty()
                || !model.declared().reporting().summaries().isEmpty();
        monitors = IntStream.range(0, monitored ? programs.passes() : 0)
                .mapToObj(pass -> new RunMonitor(bound, pass, tolerance))
                .toList();
        // A window with a span must see each event, which the generated loop does not show it.
        boolean generated =
                method instanceof DirectMethod && Arrays.stream(spans).allMatch(span -> span == 0);
        monitoredLoops = IntStream.range(0, monitors.size())
                .mapToObj(pass -> generated && programs.pass(pass).watchesTheRun()
                        ? EventLoopSource.of(model).monitoredAt(bound, pass, tolerance)
                        : Optional.<EventLoopSource.Loop>empty())
                .toList();
    }

    /** Makes a stepper that differs only in its method. It shares work arrays with the original, and so its thread too. */
    RunStepper(RunStepper original, SteppingMethod method) {
        this.method = method;
        bound = original.bound;
        model = original.model;
        plan = original.plan;
        initial = original.initial;
        moments = original.moments;
        events = original.events;
        reintroduces = original.reintroduces;
        lastImportingMoment = original.lastImportingMoment;
        cuts = original.cuts;
        spans = original.spans;
        monitors = original.monitors;
        monitoredLoops = Collections.nCopies(monitors.size(), Optional.empty());
        tolerance = original.tolerance;
        windowTolerance = Math.max(tolerance.sameTime(), method.stepTolerance());
    }

    private static SteppingMethod chooseMethod(BoundModel bound, RunPlan plan) {
        EventLoopSource source = EventLoopSource.of(bound.model());
        return switch (plan.stepping()) {
            case GILLESPIE ->
                source.fits()
                        ? new DirectMethod(bound, source)
                        : new RejectionMethod(bound, plan.startTime(), plan.endTime());
            case DTMC -> new DiscreteChain(bound, plan.startTime(), plan.timeStep());
            case TAU_LEAP, SDE -> new LeapMethod(bound, plan);
            case BINOMIAL -> new BinomialMethod(bound, plan);
        };
    }

    /** The method of simulation, from which the caller can learn whether a discrete chain's step was too long. */
    SteppingMethod method() {
        return method;
    }

    /** The state of every run up to its last counter, before any events at the start. The caller must not change it. */
    public double[] initialState() {
        return initial;
    }

    /** The times of the events and the stops, in order. */
    public List<EventSchedule.Moment> moments() {
        return moments;
    }

    /** Whether a flow can bring infection back once nobody is infected, so that it never dies out for good. */
    public boolean reintroduces() {
        return reintroduces;
    }

    /** Fails if the method is the discrete chain, and the probabilities of one of its steps have added up to more than 1. */
    public void requireShortEnoughStep() {
        if (method instanceof DiscreteChain discrete && discrete.overflowed()) {
            throw discrete.stepTooLong("try a step below " + Words.number(0.5 / discrete.highestRate(), 2));
        }
    }

    /** Returns a new run at the plan's start time, after any events at that time. */
    public RunState start(RandomDraws random) {
        return start(0, Arrays.copyOf(initial, model.declared().reporting().size()), random);
    }

    /**
     * Starts a finished run again, for the summaries that read the results of its pass. Given the same random numbers,
     * the new run takes the same course.
     */
    RunState startNextPass(RunState finished, RandomDraws random) {
        double[] counts = finished.counts.clone();

        System.arraycopy(initial, 0, counts, 0, initial.length);
        for (Declarations.Window window : model.declared().reporting().windows()) {
            Arrays.fill(counts, window.value().first(), window.value().end(), 0);
        }
        return start(finished.pass + 1, counts, random);
    }

    private RunState start(int pass, double[] counts, RandomDraws random) {
        MonitorState monitorState =
                monitors.isEmpty() ? null : monitors.get(pass).start(counts);
        CountWindows windows = spans.length == 0 ? null : new CountWindows(model, spans);
        RunState run = new RunState(model, pass, counts, plan.outbreakThreshold(), monitorState, windows, random);
        run.time = plan.startTime();
        run.monitoredUntil = plan.startTime();
        run.extinctionThreshold = reintroduces ? -1 : 0;
        run.unitWait = random.exponential();
        run.infected = model.infectedIn(counts);
        run.monitorsEveryChange = (monitorState != null && monitors.get(pass).needsEveryInterval(monitorState))
                || (windows != null && windows.longestSpan() > 0);
        if (barrier(run) == plan.startTime() && !moments.isEmpty()) {
            applyNextEvents(run);
        }
        run.recountInfected();
        updateWindowsAndSwitches(run, tolerance.justAfter(plan.startTime()));
        method.begin(run);
        method.suspend(run);
        return run;
    }

    /**
     * Makes all that happens in a run up to and including a time, unless the run stops first. If this throws, the run is
     * spoilt, but the stepper can still advance others.
     *
     * @param until at most the plan's end time
     */
    public void advance(RunState run, double until, RandomDraws random) {
        run.random = random;
        method.resume(run);
        advanceThroughEvents(run, until);
        method.suspend(run);
    }

    /** Advances a run that has no outbreak threshold. If infection dies out, the run notes the time and carries on. */
    public void advancePastExtinction(RunState run, double until, RandomDraws random) {
        advance(run, until, random);
        if (run.isStopped()) {
            run.extinctAt = Math.min(run.stopTime(), plan.endTime());
            run.continueAfterExtinction();
            advance(run, until, random);
        }
    }

    /** Drops what has been drawn of the future of a run that is at one of the stops, so that a copy does not share it. */
    public void drawFutureAgain(RunState run, RandomDraws random) {
        run.random = random;
        method.resume(run);
        run.unitWait = random.exponential();
        method.restart(run);
        method.suspend(run);
    }

    /** Applies one moment's events to a run's counts, whatever its time is. */
    public void applyEvents(EventSchedule.Moment moment, RunState run, RandomDraws random) {
        run.random = random;

        moment.events().forEach(event -> events.get(event).happen(run, moment.time()));
    }

    /**
     * Shows the action the state vector of a run that has been advanced to this time. The counts of {@code new} that have
     * no span then start again from 0. The action must not change or keep the array.
     */
    public void readRow(RunState run, double time, Consumer<double[]> action) {
        CountWindows windows = run.windows;
        if (windows != null) {
            windows.slideTo(Math.max(time, run.time), windowTolerance, run.counts);
        }
        action.accept(run.counts);
        if (windows != null) {
            windows.markRow();
        }
    }

    /** Writes the results of this pass's summaries in the state vector of a run that has reached the plan's end time. */
    public void finish(RunState run) {
        updateWindowsAndSwitches(run, plan.endTime());
        if (run.monitorState != null) {
            monitors.get(run.pass).finish(run.monitorState, plan.endTime(), run.counts, false);
        }
    }

    /** Alternates between the method, which runs up to the next scheduled events, and those events. */
    private void advanceThroughEvents(RunState run, double until) {
        while (true) {
            if (run.infected <= run.extinctionThreshold && run.nextMoment <= lastImportingMoment) {
                // Infection has died out, but a later event may bring it back.
                run.dormantSince = Double.isNaN(run.dormantSince) ? run.time : run.dormantSince;
                run.extinctionThreshold = -1;
            }
            double barrier = barrier(run);
            if (run.isStopped()) {
                return;
            }
            if (run.monitorsEveryChange) {
                advanceChangeByChange(run, Math.min(until, barrier), barrier);
            } else {
                method.advance(run, Math.min(until, barrier), barrier);
            }
            if (run.isStopped()) {
                continue;
            }
            if (run.nextMoment == moments.size() || barrier > until + tolerance.sameTime()) {
                return;
            }
            method.advanceToInterruption(run, barrier);
            applyNextEvents(run);
            updateWindowsAndSwitches(run, tolerance.justAfter(barrier));
            method.restart(run);
        }
    }

    /**
     * Advances a run one change at a time, showing the monitor each interval in which the counts are constant. It also
     * pauses where a gain leaves a window or a monitored formula jumps, since a switch may flip there.
     */
    private void advanceChangeByChange(RunState run, double until, double barrier) {
        CountWindows windows = run.windows;
        MonitorState monitorState = run.monitorState;
        DoubleFunction<double[]> constantPath = time -> run.counts;
        while (!run.isStopped()) {

            while (run.nextCut < cuts.length && cuts[run.nextCut] <= run.monitoredUntil) {
                run.nextCut++;
            }
            double pause = Math.min(
                    run.nextCut < cuts.length ? cuts[run.nextCut] : until,
                    windows == null ? until : windows.nextExpiry());
            if (monitorState != null && monitoredLoops.get(run.pass).isPresent()) {
                if (advanceByLoop(run, monitorState, Math.min(pause, until))) {
                    continue;
                }
                // Pausing just after a sample leaves the next event to the loop, whether or not a row comes first.
                pause = Math.min(pause, monitorState.nextSampleTime() + 2 * tolerance.sameTime());
            }
            double change = method.nextChangeTime(run, barrier);
            boolean changeComesFirst = change <= Math.min(pause, until) + method.stepTolerance();
            double target = Math.max(run.monitoredUntil, changeComesFirst ? change : Math.min(pause, until));
            double reached = monitorState == null
                    ? target
                    : monitors.get(run.pass).accumulate(monitorState, run.monitoredUntil, target, constantPath, true);
            run.monitoredUntil = reached;
            if (reached < target) {
                // A switch is due first.
                method.advanceToInterruption(run, reached);
                updateWindowsAndSwitches(run, reached);
                method.restart(run);
            } else if (changeComesFirst) {
                method.fire(run);
                if (updateWindowsAndSwitches(run, reached)) {
                    run.time = reached;
                    method.restart(run);
                }
            } else if (reached < until && windows != null) {
                windows.slideTo(reached, windowTolerance, run.counts);
            } else if (reached >= until) {
                return;
            }
        }
    }

    /** Runs a pass's generated loop for as long as nothing else is due, and returns whether any event happened. */
    private boolean advanceByLoop(RunState run, MonitorState monitorState, double until) {
        double limit =
                Math.min(until, monitors.get(run.pass).undisturbedUntil(monitorState, run.monitoredUntil, run.counts));
        if (!(method instanceof DirectMethod direct
                && direct.advanceBy(monitoredLoops.get(run.pass).orElseThrow(), run, limit))) {
            return false;
        }
        updateWindowsAndSwitches(run, run.time);
        return true;
    }

    /** The time that the method must not step across: that of the run's next scheduled events, or else the end time. */
    private double barrier(RunState run) {
        return run.nextMoment < moments.size() ? moments.get(run.nextMoment).time() : plan.endTime();
    }

    /** Makes the events of the run's next scheduled moment happen. Only the state after all of them counts for the peak. */
    private void applyNextEvents(RunState run) {
        EventSchedule.Moment moment = moments.get(run.nextMoment++);
        double peak = run.peak;
        moment.events().forEach(event -> events.get(event).happen(run, moment.time()));
        run.peak = Math.max(peak, run.infected);
        if (!Double.isNaN(run.dormantSince) && !run.ignoresExtinction) {
            run.extinctionThreshold = 0;
            run.dormantSince = run.infected > 0 ? Double.NaN : run.dormantSince;
        }
    }

    /** Brings the windows of {@code new} and the switches up to a time, and returns whether a switch flipped. */
    private boolean updateWindowsAndSwitches(RunState run, double time) {
        if (run.windows != null) {
            run.windows.slideTo(time, windowTolerance, run.counts);
        }
        return run.monitorState != null && monitors.get(run.pass).flipDueSwitches(run.monitorState, time, run.counts);
    }

    /** Whether any of a moment's events can bring infection back, once nobody is infected. */
    private boolean canImportInfection(EventSchedule.Moment moment) {
        return moment.events().stream()
                .anyMatch(event -> canImportInfection(model.events().get(event), moment.time(), moment.time()));
    }

    /** Whether any of these channels can bring infection back between two times, once nobody is infected. */
    private boolean canImportInfection(Channels channels, double from, double to) {
        int[] inward = IntStream.range(0, channels.count())
                .filter(channel ->
                        model.type(channels.from(channel)) < 0 && model.touchesInfected(channels.flow(channel)))
                .toArray();
        if (inward.length == 0) {
            return false;
        }
        double[] most = new double[model.countedSize()];
        Arrays.setAll(most, cell -> cell >= model.size() ? 1 : model.type(cell) >= 0 ? 0 : ANY_COUNT);
        TermBounds bounds = bound.bounds(channels.rates());
        bounds.over(from, to, new double[most.length], most);
        return Arrays.stream(inward).anyMatch(channel -> bounds.output(channel).high() > 0);
    }
}
