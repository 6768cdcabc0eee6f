package org.episweep.solvers.compartment.particles;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.EventSchedule;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.compartment.model.TimeTolerance;
import org.episweep.solvers.compartment.stochastic.RunPlan;
import org.episweep.solvers.compartment.stochastic.RunState;
import org.episweep.solvers.compartment.stochastic.RunStepper;
import org.episweep.solvers.compartment.stochastic.steps.EulerMultinomial;
import org.episweep.solvers.compartment.stochastic.steps.NoiseProcess;
import org.episweep.solvers.compartment.stochastic.steps.StepClock;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.jspecify.annotations.Nullable;

/**
 * Particles that take their binomial steps together, a block at a time. Each loop then runs over a block, and no draw waits for the one
 * before. A particle is only a column of numbers, so this suits a model whose runs need no memory beyond their state.
 */
final class RunsInLanes implements ParticleStates {
    /** The rows of a block after its state vector: the number infected, its peak, and the last time at which anybody was. */
    private static final int EXTRA_ROWS = 3;

    /** The most steps that one block takes before the next has its turn. */
    private static final int MAX_STEPS_AT_ONCE = 256;

    /** One step, after which the events of a moment may happen. */
    private record Step(double start, double end, EventSchedule.@Nullable Moment moment) {}

    private final Model model;
    private final RunStepper stepper;
    private final RunPlan plan;
    private final int count;
    private final int lanes;
    private final int size;
    private final double[][] blocks;
    private final RandomDraws[] streams;
    private final StepClock clock;
    private final NoiseProcess noise;
    private final EulerMultinomial scheme;
    private final Program.Evaluator rateEvaluator;
    private final double[] rates;
    private final Rates checkedRates;

    /** Holds one lane at a time, for the work that is done run by run. */
    private final RunState single;

    private double time;
    private int nextMoment;

    RunsInLanes(BoundModel bound, RunStepper stepper, RunPlan plan, LanePrograms programs) {
        this.stepper = stepper;
        this.plan = plan;
        model = bound.model();
        count = (int) plan.replicates();
        lanes = programs.lanes();
        size = model.declared().reporting().size();
        time = plan.startTime();
        clock = plan.clock(bound);
        noise = new NoiseProcess(bound, lanes);
        scheme = new EulerMultinomial(bound, lanes);
        rateEvaluator = bound.evaluator(programs.rates());
        rates = new double[programs.rates().outputSlots().length];
        checkedRates = new Rates(bound);
        streams = new RandomDraws[(count - 1) / lanes + 1];
        Arrays.setAll(streams, block -> new RandomDraws(plan.seed(), block));
        single = stepper.start(new RandomDraws(plan.seed(), streams.length));
        double[] initial = Arrays.copyOf(stepper.initialState(), size + EXTRA_ROWS);
        initial[size] = model.infectedIn(initial);
        initial[size + 1] = initial[size];
        initial[size + 2] = time;
        double[] first = new double[initial.length * lanes];
        Arrays.setAll(first, i -> initial[i / lanes]);
        blocks = Stream.generate(first::clone).limit(streams.length).toArray(double[][]::new);
    }

    /** Whether a plan takes binomial steps, and its model has no switch, no window with a span, and no summary but {@code final}. */
    static boolean suits(Model model, RunPlan plan) {
        return plan.stepping() == RunPlan.Stepping.BINOMIAL
                && !model.derived().outputPrograms().pass(0).watchesTheRun()
                && model.declared().reporting().windows().stream()
                        .allMatch(window -> window.span().isEmpty());
    }

    static double bytesOfParticle(Model model) {
        return Double.BYTES * (model.declared().reporting().size() + EXTRA_ROWS + 1.0);
    }

    @Override
    public void advance(double until) {
        for (List<Step> steps = nextSteps(until); !steps.isEmpty(); steps = nextSteps(until)) {
            for (int index = 0; index < blocks.length; index++) {
                Cancellation.check();
                for (Step step : steps) {
                    take(step, blocks[index], Math.min(lanes, count - index * lanes), streams[index]);
                }
            }
        }
    }

    /** Moves the clock on over the next steps that end by a time, and returns them. */
    private List<Step> nextSteps(double until) {
        List<EventSchedule.Moment> moments = stepper.moments();
        double latest = until
                + Math.max(
                        clock.tolerance(),
                        TimeTolerance.between(plan.startTime(), plan.endTime()).sameTime());
        List<Step> steps = new ArrayList<>();
        while (steps.size() < MAX_STEPS_AT_ONCE) {
            EventSchedule.Moment due = nextMoment < moments.size() ? moments.get(nextMoment) : null;
            double end = clock.nextEnd(time, due == null ? plan.endTime() : due.time());
            if (end <= latest) {
                due = null;
            } else if (end == Double.POSITIVE_INFINITY && due != null && due.time() <= latest) {
                end = Math.max(time, due.time());
                nextMoment++;
            } else {
                break;
            }
            steps.add(new Step(time, end, due));
            clock.pass(end);
            time = end;
        }
        return steps;
    }

    private void take(Step step, double[] block, int active, RandomDraws random) {
        double width = step.end() - step.start();
        if (!clock.isNegligible(width)) {
            noise.beforeStep(block, active, width, random);
            computeRates(step.start() + width / 2, block, active);
            scheme.step(block, rates, active, width, random);
            noise.afterStep(block, active, width, random);
            recountInfected(block, active, step.end());
        }
        EventSchedule.Moment moment = step.moment();
        if (moment != null && !moment.events().isEmpty()) {
            for (int lane = 0; lane < active; lane++) {
                load(block, lane);
                stepper.applyEvents(moment, single, random);
                for (int i = 0; i < size; i++) {
                    block[i * lanes + lane] = single.counts[i];
                }
            }
            recountInfected(block, active, step.end());
        }
    }

    /** Computes every lane's rates. If any is negative or not finite, each lane is computed again with the checks of a single run. */
    private void computeRates(double middle, double[] block, int active) {
        rateEvaluator.at(middle, block, rates);
        boolean sound = true;
        for (double rate : rates) {
            if (!(rate >= 0 && rate < Double.POSITIVE_INFINITY)) {
                sound = false;
                break;
            }
        }
        for (int lane = 0; !sound && lane < active; lane++) {
            load(block, lane);
            double[] checked = checkedRates.forRandomRun(middle, single.counts);
            for (int channel = 0; channel < checked.length; channel++) {
                rates[channel * lanes + lane] = checked[channel];
            }
        }
    }

    private void recountInfected(double[] block, int active, double now) {
        int infected = size * lanes;
        for (int at = infected; at < infected + active; at++) {
            block[at + 2 * lanes] = block[at] > 0 ? now : block[at + 2 * lanes];
            block[at] = 0;
        }
        for (int cell : model.infected()) {
            for (int lane = 0, from = cell * lanes; lane < active; lane++) {
                block[infected + lane] += block[from + lane];
            }
        }
        for (int at = infected; at < infected + active; at++) {
            block[at + lanes] = block[at] > block[at + lanes] ? block[at] : block[at + lanes];
        }
    }

    private void load(double[] block, int lane) {
        for (int i = 0; i < size; i++) {
            single.counts[i] = block[i * lanes + lane];
        }
    }

    @Override
    public double[] block(int index, double now) {
        return blocks[index];
    }

    @Override
    public void copy(int from, int to) {
        double[] source = blocks[from / lanes];
        double[] target = blocks[to / lanes];
        for (int read = from % lanes, written = to % lanes; read < source.length; read += lanes, written += lanes) {
            target[written] = source[read];
        }
    }

    @Override
    public RunState atEnd(int particle) {
        double[] block = blocks[particle / lanes];
        int lane = particle % lanes;
        load(block, lane);
        single.infections = single.counts[model.infectionsIndex()];
        single.infected = block[size * lanes + lane];
        single.peak = block[(size + 1) * lanes + lane];
        single.extinctAt =
                single.infected == 0 && !stepper.reintroduces() ? block[(size + 2) * lanes + lane] : Double.NaN;
        return single;
    }
}
