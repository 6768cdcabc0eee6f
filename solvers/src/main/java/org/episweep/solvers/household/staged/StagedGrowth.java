package org.episweep.solvers.household.staged;

import java.util.Arrays;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.household.chain.CaseFates;
import org.episweep.solvers.household.chain.Cases;
import org.episweep.solvers.household.chain.HouseholdStates;
import org.episweep.solvers.household.chain.Night;
import org.episweep.solvers.household.chain.Population;
import org.episweep.solvers.numerics.Roots;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.hipparchus.util.FastMath;

/**
 * The growth rate of a model with stages.
 *
 * <p>A new household has a type: the stage of its case at its first dusk. The growth rate is the daily discount at
 * which the matrix of the households that each type goes on to infect has Perron root 1. It is sought as a margin over
 * the decay of the slowest stage, below which it cannot lie.
 */
public final class StagedGrowth {
    /** The log of the most that a day may raise and the night then take away, before the night's entries underflow. */
    private static final double WIDEST_SWING = 460;

    private final Population population;
    private final int stages;
    private final double slowest;

    /** By stage at dusk and by group, the mean number of cases that descend from it in a day, less the scale. */
    private final double[][] offspring;

    private final double logOffspringScale;

    public StagedGrowth(Population population, double[] stageRates, double[] communityRates, double dayFraction) {
        this.population = population;
        stages = stageRates.length;
        slowest = Night.slowest(stageRates);
        double logStays = -slowest * dayFraction;
        population.day.setScaled(progress(stageRates, dayFraction), FastMath.exp(logStays), -FastMath.expm1(logStays));

        ScaledMatrix means = ScaledMatrix.exponential(caseAndDescendants(stageRates, communityRates, dayFraction));
        logOffspringScale = means.logScale;
        Cases cases = population.cases;
        offspring = new double[stages][population.day.sparks.length];
        for (int type = 0; type < stages; type++) {
            for (int group = 1; group < offspring[type].length; group++) {
                int stage = cases.earliest(group);
                offspring[type][group] =
                        offspring[type][cases.without(group, stage)] + means.entries[stage][stages + type];
            }
        }
    }

    static SolveFailedException tooWideASwing() {
        return new SolveFailedException("cases rise by day and fall by night by more than a double can hold;"
                + " lower the rates, or use the household solver");
    }

    public double rate() {
        double margin = margin();
        if (logOffspringScale - margin > WIDEST_SWING) {
            throw tooWideASwing();
        }
        return margin - slowest;
    }

    private double margin() {
        double low = Math.max(slowest, 1e-3);
        double atLow = logReproduction(low);
        // Every offspring is discounted by at least one day, so the function falls with a slope of at least 1.
        double high = low + 2 * atLow + 1e-9 * (1 + low);
        while (atLow <= 0) {
            high = low;
            low /= 8;
            if (low < 1e-17 * slowest) {
                return 0;
            }
            atLow = logReproduction(low);
        }
        return Roots.between(this::logReproduction, low, high, Roots.Tolerance.FULL, "the growth rate");
    }

    private double logReproduction(double margin) {
        double weight = FastMath.exp(-margin);
        double belowOne = -FastMath.expm1(-margin);
        double[][] next = new double[stages][stages];
        for (int child = 0; child < stages; child++) {
            population.sumOverDays(offspring[child], 1, weight, belowOne);
            for (int parent = 0; parent < stages; parent++) {
                next[parent][child] = population.newHousehold(parent);
            }
        }
        return logOffspringScale - margin + Spectrum.logRadius(next);
    }

    /** A case that infects nobody moves through the stages by day just as it does alone at night. */
    private CaseFates progress(double[] stageRates, double length) {
        HouseholdStates alone = HouseholdStates.of(stages, 1);
        Night night = new Night(alone).set(stageRates, new double[stages], length);
        double[] cleared = night.cleared();
        int[] stateOf = new int[stages];
        Arrays.setAll(stateOf, stage -> alone.state(alone.cases.with(0, stage), 0));
        CaseFates fates = new CaseFates(stages);
        for (int stage = 0; stage < stages; stage++) {
            for (int later = stage; later < stages; later++) {
                fates.reaches[stage][later] = night.entries[alone.pattern.rowStart[stateOf[stage]] + stateOf[later]];
            }
            fates.recovers[stage] = cleared[stateOf[stage]];
            fates.loss[stage] = night.loss[stateOf[stage]];
        }
        return fates;
    }

    /** The generator of the means, with the case's own stages first and its descendants' after them. */
    private double[][] caseAndDescendants(double[] stageRates, double[] communityRates, double length) {
        double[][] generator = new double[2 * stages][2 * stages];
        for (int row = 0; row < 2 * stages; row++) {
            int stage = row % stages;
            generator[row][row] = (slowest - stageRates[stage]) * length;
            if (stage + 1 < stages) {
                generator[row][row + 1] = stageRates[stage] * length;
            }
            generator[row][stages] += communityRates[stage] * length;
        }
        return generator;
    }
}
