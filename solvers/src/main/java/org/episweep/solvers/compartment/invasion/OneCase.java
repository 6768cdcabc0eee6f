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
 * Makes sure that the derivatives at the disease-free state tell what one case does. They do not where a rate jumps or
 * is flat between no cases and one, as {@code if(I >= 1, ...)} and {@code floor(I)} are.
 */
final class OneCase {
    /** A model none of whose compartments holds more than this is in shares of the population. */
    private static final double MAX_IN_SHARES = 5;

    /** In shares, one case is taken to be one in a million, and a flow that is off until one in a thousand to be guarded. */
    private static final double ONE_IN_SHARES = 1e-6;

    private static final double FEW_IN_SHARES = 1e-3;
    private static final double TRACE = 1e-60;
    private static final int MAX_TIMES = 24;

    /** A branching process is too far from a model whose first case differs from it by this share of all that it does. */
    private static final double UNLIKE = 1.0 / 3;

    private final Model model;
    private final Channels channels;
    private final Linearisation linearisation;
    private final Rates rates;
    private final Program.Evaluator branches;
    private final boolean branching;

    private OneCase(BoundModel bound, boolean branching) {
        this.branching = branching;
        model = bound.model();
        channels = model.channels();
        linearisation = model.derived().linearisation();
        rates = new Rates(bound);
        branches = bound.evaluator(linearisation.branches());
    }

    /** @param branching whether single cases are what the solver follows, so that a smooth rate must be nearly straight too */
    static void check(BoundModel bound, DiseaseFree diseaseFree, Invasion invasion, boolean branching) {
        if (bound.model().derived().linearisation().isLinear()) {
            return;
        }
        OneCase check = new OneCase(bound, branching);
        Timeline cycle = diseaseFree.cycle();
        List<Double> times = new ArrayList<>();
        cycle.sample(GaussRule.THREE, (time, weight) -> times.add(time));
        int wanted = bound.model().forcing().isAbsent() && !diseaseFree.moves()
                ? 1
                : Math.min(
                        times.size(),
                        Math.max(2, MAX_TIMES * 50 / Math.max(50, bound.model().infected().length)));
        for (int i = 0; i < wanted; i++) {
            double time = times.get(i * times.size() / wanted);
            check.at(time, diseaseFree.at(time).clone(), invasion.ratesAt(time), invasion);
        }
    }

    private void at(double time, double[] healthy, double[] perHead, Invasion invasion) {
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

    private void compare(
            double time, double[] healthy, int cell, double one, double[] none, double[] slopes, boolean people) {
        boolean mayBreak = !linearisation.branches().outputs().isEmpty();
        double[] first = perCase(time, healthy, cell, one, none);
        double[] second = perCase(time, healthy, cell, 2 * one, none);
        double[] trace = mayBreak ? perCase(time, healthy, cell, TRACE, none) : slopes;
        double[] few =
                mayBreak && !people ? perCase(time, healthy, cell, one * FEW_IN_SHARES / ONE_IN_SHARES, none) : first;
        double all = Arrays.stream(slopes).map(Math::abs).sum();
        for (int channel = 0; channel < slopes.length; channel++) {
            double miss = Math.abs(first[channel] - slopes[channel]);
            double size = Math.max(all, Math.abs(first[channel]));
            boolean jumpsAtZero = Math.abs(trace[channel]) > 1e30 * (1 + all);
            // A smooth rate bends as much again between one case and two.
            boolean unexplained = miss > 3 * Math.abs(second[channel] - first[channel]) + 1e-3 * size;
            boolean guarded = channels.flow(channel).infection()
                    && slopes[channel] == 0
                    && few[channel] > 0
                    && mayBreak
                    && changesBranch(time, healthy, cell, people ? one : one * FEW_IN_SHARES / ONE_IN_SHARES);
            if (model.touchesInfected(channels.flow(channel))
                    && (jumpsAtZero
                            || unexplained
                            || guarded
                            || (branching && miss > UNLIKE * size)
                            || (mayBreak && miss > 1e-2 * size && changesBranch(time, healthy, cell, one)))) {
                throw new SolveFailedException(
                        "the rate of " + channels.describe(channel)
                                + " jumps, bends or is flat between no cases and one in "
                                + Words.cut(model.cellName(cell))
                                + ", so its slope at the disease-free state does not tell what a case does; make it proportional to the cases while they are few, or use simulate");
            }
        }
    }

    private double[] perCase(double time, double[] healthy, int cell, double cases, double[] none) {
        healthy[cell] = cases;
        double[] now = rates.unchecked(time, healthy).clone();
        healthy[cell] = 0;
        Arrays.setAll(now, channel -> (now[channel] - none[channel]) / cases);
        return now;
    }

    /** Whether some test, bend or step is on another side at so many cases than at a trace. */
    private boolean changesBranch(double time, double[] healthy, int cell, double cases) {
        return !Arrays.equals(sides(time, healthy, cell, TRACE), sides(time, healthy, cell, cases));
    }

    private double[] sides(double time, double[] healthy, int cell, double cases) {
        healthy[cell] = cases;
        double[] values = branches.interpret(time, healthy);
        healthy[cell] = 0;
        return values;
    }
}
