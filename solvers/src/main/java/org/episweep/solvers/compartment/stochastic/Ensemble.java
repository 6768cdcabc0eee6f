package org.episweep.solvers.compartment.stochastic;

import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.course.Watched;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.EventSchedule;
import org.episweep.solvers.compartment.model.Impulse;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.formula.bounds.TermBounds;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.random.RandomDraws;

/** The replicates of one point. Each depends only on the seed and its own number. */
public final class Ensemble {
    /** The most steps spent on finding a time step for the discrete chain, once the given one has failed. */
    private static final long SEARCH_BUDGET = 50_000_000;

    private final BoundModel bound;
    private final Model model;
    private final RunPlan plan;
    private final double[] initial;
    private final boolean reintroduces;
    private final Chain chain;
    private final RandomRun.Setup setup;
    private final Watched watched;

    /** Looks at one replicate at each output time. */
    @FunctionalInterface
    public interface Watcher {
        /** The state is the run's own. Once it has reached the outbreak threshold, it stays as it was then. */
        void at(long replicate, int timeIndex, double[] state, boolean stopped);
    }

    /** How a run ended, and its outputs with NaN for null. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Ending(
            long number,
            double infections,
            double peak,
            double stopTime,
            boolean outbreak,
            boolean extinct,
            double[] outputs) {}

    public Ensemble(BoundModel bound, RunPlan plan) {
        this.bound = bound;
        this.plan = plan;
        model = bound.model();
        watched = Watched.of(model);
        boolean whole = plan.stepping() != RunPlan.Stepping.SDE;
        initial = whole ? WholePeople.of(model, bound.initial(plan.startTime())) : bound.initial(plan.startTime());
        if (Arrays.stream(initial).anyMatch(count -> count > 1e15)) {
            throw new InvalidPointException("an initial count is past the limit of 1e15");
        }
        reintroduces = imports(model.channels(), plan.startTime(), plan.endTime());
        EventLoopSource source = model.derived(EventLoopSource.class, EventLoopSource::new);
        chain = switch (plan.stepping()) {
            case GILLESPIE ->
                source.fits()
                        ? new DirectMethod(bound, source)
                        : new Rejection(bound, plan.startTime(), plan.endTime());
            case DTMC -> new DiscreteChain(bound, plan.startTime(), plan.timeStep());
            case TAU_LEAP, SDE -> new Leaps(bound, plan);
        };
        if (chain instanceof DiscreteChain discrete) {
            discrete.requireResolved(bound, initial, plan.endTime());
        }
        List<EventSchedule.Moment> moments = bound.agenda().between(plan.startTime(), plan.endTime());
        int lastImport = IntStream.iterate(moments.size() - 1, i -> i >= 0, i -> i - 1)
                .filter(i -> moments.get(i).events().stream()
                        .anyMatch(event -> imports(
                                model.events().get(event),
                                moments.get(i).time(),
                                moments.get(i).time())))
                .findFirst()
                .orElse(-1);
        Declarations declared = model.declared();
        setup = new RandomRun.Setup(
                bound,
                plan,
                moments,
                Impulse.all(bound).stream()
                        .map(impulse -> new RandomEvent(model, impulse, whole))
                        .toList(),
                lastImport,
                plan.cuts(bound, watched.ownForcing()),
                watched.spans(bound),
                !declared.switches().isEmpty()
                        || !declared.observed().summaries().isEmpty());
    }

    public void run(double[] times, Watcher watcher, Consumer<Ending> each) {
        for (long number = 0; number < plan.replicates(); number++) {
            Ending ending = replicate(chain, number, times, watcher);
            if (chain instanceof DiscreteChain discrete && discrete.overflowed()) {
                throw stepTooLong(discrete);
            }
            each.accept(ending);
        }
    }

    private Ending replicate(Chain by, long number, double[] times, Watcher watcher) {
        Cancellation.check();
        double[] state = Arrays.copyOf(initial, model.declared().observed().size());
        Ending ending = pass(by, number, 0, state, times, watcher);
        for (int pass = 1; pass < watched.passes() && !ending.outbreak(); pass++) {
            Arrays.fill(state, 0, model.countedSize(), 0);
            System.arraycopy(initial, 0, state, 0, initial.length);
            model.declared()
                    .observed()
                    .windows()
                    .forEach(window -> Arrays.fill(
                            state, window.value().first(), window.value().end(), 0));
            pass(by, number, pass, state, new double[0], watcher);
        }
        double[] outputs = ending.outputs();
        Arrays.fill(outputs, Double.NaN);
        if (!ending.outbreak() && outputs.length > 0) {
            System.arraycopy(watched.outputs(bound, state), 0, outputs, 0, outputs.length);
        }
        return ending;
    }

    private Ending pass(Chain by, long number, int pass, double[] state, double[] times, Watcher watcher) {
        RunState run = new RunState(
                model,
                state,
                plan.startTime(),
                new RandomDraws(plan.seed(), number),
                reintroduces ? -1 : 0,
                plan.outbreakThreshold());
        RandomRun course = new RandomRun(setup, by, run, pass);
        int index = 0;
        for (; index < times.length; index++) {
            course.advance(times[index]);
            if (run.isStopped()) {
                break;
            }
            show(course, number, index, times[index], watcher, false);
        }
        course.advance(plan.endTime());
        boolean outbreak = run.infected >= run.ceiling;
        double stopTime = run.isStopped() ? Math.min(course.stopTime(), plan.endTime()) : plan.endTime();
        // The noise of the diffusion can take a run that ends at once to just below no infections.
        Ending ending = new Ending(
                number,
                Math.max(0, run.infections),
                run.peak,
                stopTime,
                outbreak,
                run.infected == 0,
                new double[model.declared().observed().outputs().size()]);
        course.carryOn();
        for (; index < times.length; index++) {
            course.advance(times[index]);
            show(course, number, index, times[index], watcher, outbreak && times[index] > stopTime);
        }
        if (ending.outputs().length > 0 && !outbreak) {
            course.advance(plan.endTime());
            course.finish();
        }
        return ending;
    }

    private static void show(RandomRun course, long number, int index, double time, Watcher watcher, boolean stopped) {
        course.row(time, state -> watcher.at(number, index, state, stopped));
    }

    /** Whether some channels can bring infection back between two times, once nobody is infected. */
    private boolean imports(Channels channels, double from, double to) {
        int[] inward = IntStream.range(0, channels.count())
                .filter(channel ->
                        model.type(channels.from(channel)) < 0 && model.touchesInfected(channels.flow(channel)))
                .toArray();
        if (inward.length == 0) {
            return false;
        }
        double[] most = new double[model.countedSize()];
        Arrays.setAll(most, cell -> cell >= model.size() ? 1 : model.type(cell) >= 0 ? 0 : 1e18);
        TermBounds bounds = bound.bounds(channels.rates());
        bounds.over(from, to, new double[most.length], most);
        return Arrays.stream(inward).anyMatch(channel -> bounds.output(channel).high() > 0);
    }

    /** Runs the replicates again with shorter steps, as the highest rate may lie beyond the one that failed. */
    private SolveFailedException stepTooLong(DiscreteChain failed) {
        DiscreteChain trial = failed;
        double step = 0;
        for (long spent = 0; trial.overflowed(); spent += trial.evaluations() + SEARCH_BUDGET / 20) {
            step = Words.decimal(1 / trial.highestRate())
                    .round(new MathContext(3, RoundingMode.DOWN))
                    .doubleValue();
            if (spent >= SEARCH_BUDGET || (plan.endTime() - plan.startTime()) / step > Chain.MAX_WORK) {
                break;
            }
            trial = new DiscreteChain(bound, plan.startTime(), step);
            for (long number = 0; number < plan.replicates() && spent + trial.evaluations() < SEARCH_BUDGET; number++) {
                replicate(trial, number, new double[0], (replicate, index, counts, stopped) -> {});
            }
        }
        double given = plan.timeStep();
        return new SolveFailedException("time_step is too long: the probabilities of one step add up to "
                + Words.number(failed.highestRate() * given, 4) + " at time " + Words.number(failed.highestAt(), 6)
                + "; the longest step that would do is " + Words.number(step));
    }
}
