package org.episweep.solvers.household.staged;

import java.util.Arrays;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.household.chain.CaseFates;
import org.episweep.solvers.household.chain.CaseGroups;
import org.episweep.solvers.household.chain.HouseholdStates;
import org.episweep.solvers.household.chain.NightTransitions;
import org.episweep.solvers.household.chain.Population;
import org.episweep.solvers.numerics.Roots;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.hipparchus.util.FastMath;

/**
 * Finds the growth rate of a household model with stages.
 *
 * <p>A newly infected household has a type, which is the stage of its case at its first dusk. The growth rate is the
 * daily rate of discount at which the next-generation matrix between types has spectral radius 1. The unknown is the
 * <em>margin</em>: the growth rate plus the slowest stage's rate, which cannot be negative.
 */
public final class StagedGrowth {
    /**
     * The log of the largest factor by which cases may rise by day and fall by night, before the night's entries
     * underflow.
     */
    private static final double MAX_LOG_DAILY_SWING = 460;

    private final Population population;
    private final int stages;
    private final double slowest;

    /**
     * By stage at dusk and by group of cases, the mean number of new cases that descend from the group in one day,
     * divided by e<sup>logOffspringScale</sup>.
     */
    private final double[][] offspring;

    private final double logOffspringScale;

    public StagedGrowth(Population population, double[] stageRates, double[] communityRates, double dayFraction) {
        this.population = population;
        stages = stageRates.length;
        slowest = NightTransitions.slowest(stageRates);
        double logStays = -slowest * dayFraction;
        population.day.setScaled(
                fatesWithoutInfection(stageRates, dayFraction), FastMath.exp(logStays), -FastMath.expm1(logStays));

        ScaledMatrix means = ScaledMatrix.exponential(meanGenerator(stageRates, communityRates, dayFraction));
        logOffspringScale = means.logScale;
        CaseGroups cases = population.cases;
        offspring = new double[stages][population.day.startsOutbreak.length];
        for (int type = 0; type < stages; type++) {
            for (int group = 1; group < offspring[type].length; group++) {
                int stage = cases.earliestStage(group);
                offspring[type][group] =
                        offspring[type][cases.without(group, stage)] + means.entries[stage][stages + type];
            }
        }
    }

    static SolveFailedException dailySwingOverflow() {
        return new SolveFailedException("cases rise by day and fall by night by a factor that is too large to compute;"
                + " lower the rates, or use the household solver");
    }

    /** Returns the growth rate per day. */
    public double rate() {
        double margin = findMargin();
        if (logOffspringScale - margin > MAX_LOG_DAILY_SWING) {
            throw dailySwingOverflow();
        }
        return margin - slowest;
    }

    /**
     * Brackets and finds the margin at which {@link #logSpectralRadius} is 0. A margin too small to matter is returned
     * as 0.
     */
    private double findMargin() {
        double low = Math.max(slowest, 1e-3);
        double atLow = logSpectralRadius(low);
        // Every offspring is discounted by at least one day, so the function falls with a slope of at least 1.
        double high = low + 2 * atLow + 1e-9 * (1 + low);
        while (atLow <= 0) {
            high = low;
            low /= 8;
            if (low < 1e-17 * slowest) {
                return 0;
            }
            atLow = logSpectralRadius(low);
        }
        return Roots.between(this::logSpectralRadius, low, high, Roots.Tolerance.FULL, "the growth rate");
    }

    /**
     * Returns the log of the spectral radius of the next-generation matrix, discounted at the growth rate for this
     * margin.
     */
    private double logSpectralRadius(double margin) {
        double weight = FastMath.exp(-margin);
        double oneMinusWeight = -FastMath.expm1(-margin);
        double[][] next = new double[stages][stages];
        for (int child = 0; child < stages; child++) {
            population.sumOverDays(offspring[child], 1, weight, oneMinusWeight);
            for (int parent = 0; parent < stages; parent++) {
                next[parent][child] = population.newHouseholdValue(parent);
            }
        }
        return logOffspringScale - margin + Spectrum.logRadius(next);
    }

    /**
     * Returns the fates of a case that infects nobody over this length of time. Such a case moves through the stages by
     * day as it does alone at night, so the night's matrix is reused.
     */
    private CaseFates fatesWithoutInfection(double[] stageRates, double length) {
        HouseholdStates alone = HouseholdStates.of(stages, 1);
        NightTransitions night = new NightTransitions(alone).set(stageRates, new double[stages], length);
        double[] cleared = night.allRecoverProbabilities();
        int[] stateOf = new int[stages];
        Arrays.setAll(stateOf, stage -> alone.state(alone.cases.with(0, stage), 0));
        CaseFates fates = new CaseFates(stages);
        for (int stage = 0; stage < stages; stage++) {
            for (int later = stage; later < stages; later++) {
                fates.transitions[stage][later] =
                        night.entries[alone.pattern.rowStart[stateOf[stage]] + stateOf[later]];
            }
            fates.recovers[stage] = cleared[stateOf[stage]];
            fates.oneMinusDiagonal[stage] = night.oneMinusDiagonal[stateOf[stage]];
        }
        return fates;
    }

    /**
     * Returns the generator of the mean numbers in each stage, times the length, with the slowest rate added to the
     * diagonal. The first half of its rows and columns are the case itself, and the second half its descendants.
     */
    private double[][] meanGenerator(double[] stageRates, double[] communityRates, double length) {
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
