package org.episweep.solvers.compartment.invasion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Linearisation;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.RateDerivatives;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.episweep.solvers.numerics.ode.Timeline;
import org.episweep.solvers.numerics.quadrature.GaussRule;

/**
 * Checks that the derivatives at the disease-free state tell what one case does. They do not where a rate jumps or is
 * flat between no cases and one, as {@code if(I >= 1, ...)} and {@code floor(I)} are.
 */
final class LinearisationCheck {
    /**
     * A model none of whose cells holds more than this is taken to be in shares of the population, and not in people.
     */
    private static final double MAX_IN_SHARES = 5;

    /** In a model in shares, one case is taken to be this share of the largest cell. */
    private static final double ONE_IN_SHARES = 1e-6;

    /** In a model in shares, an infection that is off at 0 but on at this share is taken to have a threshold. */
    private static final double FEW_IN_SHARES = 1e-3;
    /** A number of cases that is only just above 0. */
    private static final double TRACE = 1e-60;
    /** The most times in the period at which the check is made. A model with many types gets fewer. */
    private static final int MAX_TIMES = 24;

    /**
     * A branching process is refused if the first case differs from the derivatives by this share of all that it does.
     */
    private static final double MAX_BRANCHING_MISS = 1.0 / 3;

    /** A rate per case that is this many times larger for a trace of cases has a jump at 0. */
    private static final double JUMP_FACTOR = 1e30;

    /** Any rate may miss its derivative by this share of all that a case does, beyond what its curvature explains. */
    private static final double SMOOTH_MISS = 1e-3;

    /**
     * A rate that changes branch before the first case may miss its derivative by this share of all that a case does.
     */
    private static final double BRANCH_MISS = 1e-2;

    private final Model model;
    private final Channels channels;
    private final Linearisation linearisation;
    private final Rates rates;
    private final Program.Evaluator branches;
    private final boolean branching;

    private LinearisationCheck(BoundModel bound, boolean branching) {
        this.branching = branching;
        model = bound.model();
        channels = model.channels();
        linearisation = model.derived().linearisation();
        rates = new Rates(bound);
        branches = bound.evaluator(linearisation.branches());
    }

    /**
     * Fails if, at some times in the period, one case of any type does not do what the derivatives say.
     *
     * @param branching whether the solver follows single cases, so that even a smooth rate must be nearly linear
     */
    static void check(BoundModel bound, DiseaseFree diseaseFree, Invasion invasion, boolean branching) {
        if (bound.model().derived().linearisation().isLinear()) {
            return;
        }
        LinearisationCheck check = new LinearisationCheck(bound, branching);
        Timeline cycle = diseaseFree.cycle();
        List<Double> times = new ArrayList<>();
        cycle.sample(GaussRule.THREE, (time, weight) -> times.add(time));
        int wanted = bound.model().forcing().isAbsent() && !diseaseFree.variesWithTime()
                ? 1
                : Math.min(
                        times.size(),
                        Math.max(2, MAX_TIMES * 50 / Math.max(50, bound.model().infected().length)));
        for (int i = 0; i < wanted; i++) {
            double time = times.get(i * times.size() / wanted);
            check.checkAt(time, diseaseFree.at(time).clone(), invasion.ratesAt(time), invasion);
        }
    }

    /** Makes the check for every infected cell at one time, given the rates per head then. */
    private void checkAt(double time, double[] healthy, double[] perHead, Invasion invasion) {
        double largest = Spectrum.largest(healthy);
        boolean people = largest > MAX_IN_SHARES || largest == 0;
        RateDerivatives derivatives = linearisation.perHead();
        double[] none = rates.unchecked(time, healthy).clone();
        Map<Integer, List<Integer>> byCell =
                IntStream.range(0, derivatives.count()).boxed().collect(Collectors.groupingBy(derivatives::cell));
        for (int cell : model.infected()) {
            double[] slopes = new double[none.length];
            byCell.getOrDefault(cell, List.of()).forEach(i -> slopes[derivatives.channel(i)] += perHead[i]);
            if (!invasion.isImpossible(model.type(cell))) {
                compare(time, healthy, cell, people ? 1 : ONE_IN_SHARES * largest, none, slopes, people);
            }
        }
    }

    /**
     * Compares each channel's derivative by one cell with what one and two cases in that cell really add to its rate.
     *
     * @param one the size of one case
     * @param none the rates with nobody infected
     * @param people whether the model counts people, and not shares
     */
    private void compare(
            double time, double[] healthy, int cell, double one, double[] none, double[] slopes, boolean people) {
        boolean mayBreak = !linearisation.branches().outputs().isEmpty();
        double[] withOne = perCase(time, healthy, cell, one, none);
        double[] withTwo = perCase(time, healthy, cell, 2 * one, none);
        double[] trace = mayBreak ? perCase(time, healthy, cell, TRACE, none) : slopes;
        double[] few =
                mayBreak && !people ? perCase(time, healthy, cell, one * FEW_IN_SHARES / ONE_IN_SHARES, none) : withOne;
        double all = Arrays.stream(slopes).map(Math::abs).sum();
        for (int channel = 0; channel < slopes.length; channel++) {
            double miss = Math.abs(withOne[channel] - slopes[channel]);
            double size = Math.max(all, Math.abs(withOne[channel]));
            boolean jumpsAtZero = Math.abs(trace[channel]) > JUMP_FACTOR * (1 + all);
            // A smooth rate bends about as much again between one case and two.
            boolean unexplained = miss > 3 * Math.abs(withTwo[channel] - withOne[channel]) + SMOOTH_MISS * size;
            boolean guarded = channels.flow(channel).infection()
                    && slopes[channel] == 0
                    && few[channel] > 0
                    && mayBreak
                    && changesBranch(time, healthy, cell, people ? one : one * FEW_IN_SHARES / ONE_IN_SHARES);
            if (model.touchesInfected(channels.flow(channel))
                    && (jumpsAtZero
                            || unexplained
                            || guarded
                            || (branching && miss > MAX_BRANCHING_MISS * size)
                            || (mayBreak && miss > BRANCH_MISS * size && changesBranch(time, healthy, cell, one)))) {
                throw new SolveFailedException("the rate of " + channels.describe(channel)
                        + " jumps, bends or is flat between no cases and one in "
                        + Words.cut(model.cellName(cell))
                        + ", so its slope at the disease-free state does not give the effect of one case;"
                        + " make it proportional to the cases while they are few, or use simulate");
            }
        }
    }

    /** Returns what so many cases in one cell add to each channel's rate, per case. */
    private double[] perCase(double time, double[] healthy, int cell, double cases, double[] none) {
        healthy[cell] = cases;
        double[] now = rates.unchecked(time, healthy).clone();
        healthy[cell] = 0;
        Arrays.setAll(now, channel -> (now[channel] - none[channel]) / cases);
        return now;
    }

    /** Whether some test, bend or step is on a different branch with so many cases than with a trace of them. */
    private boolean changesBranch(double time, double[] healthy, int cell, double cases) {
        return !Arrays.equals(branchesWith(time, healthy, cell, TRACE), branchesWith(time, healthy, cell, cases));
    }

    /** Returns the branch of each term that jumps or bends, with so many cases in one cell. */
    private double[] branchesWith(double time, double[] healthy, int cell, double cases) {
        healthy[cell] = cases;
        double[] values = branches.interpret(time, healthy);
        healthy[cell] = 0;
        return values;
    }
}
