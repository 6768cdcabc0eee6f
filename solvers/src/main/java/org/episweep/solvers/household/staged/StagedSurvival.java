package org.episweep.solvers.household.staged;

import java.util.Arrays;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.household.chain.Introduction;
import org.episweep.solvers.household.chain.Population;
import org.episweep.solvers.numerics.Roots;

/**
 * Finds the probability of an outbreak in a household model with stages.
 *
 * <p>The unknowns are the outbreak probabilities of a household that is newly infected at dusk, one for each stage of
 * its case. They are written as the largest of them, the <em>size</em>, times a <em>profile</em> of ratios. Fixed-point
 * iteration settles the profile quickly, even at the threshold. The size would converge slowly there, so it is found as
 * a scalar root.
 */
public final class StagedSurvival {
    /** Changes of the profile that are below this and have stopped shrinking are rounding noise. */
    private static final double NOISE_LEVEL = 1e-11;

    /** The profile is settled to this share of the size's residual. */
    private static final double PROFILE_TOLERANCE = 1e-5;

    /** The lower end of the bracket for the size, which stands in for 0. */
    private static final double SMALLEST_CHANCE = 1e-200;

    private static final double ROUNDING = 1e-15;
    /** Up to this growth rate, finding no outbreak is put down to rounding at the threshold, and is no failure. */
    private static final double THRESHOLD_GROWTH_RATE = 1e-9;

    private static final int MAX_ROUNDS = 1000;
    private static final Roots.Tolerance TOLERANCE = new Roots.Tolerance(1e-14, Double.MIN_NORMAL);

    private final Population population;
    private final StagedDay day;
    private final double dayFraction;
    private final double[] profile;

    public StagedSurvival(Population population, StagedDay day, double dayFraction) {
        this.population = population;
        this.day = day;
        this.dayFraction = dayFraction;
        profile = new double[population.cases.stages];
        Arrays.fill(profile, 1);
    }

    /**
     * Returns the chances of an outbreak and of extinction from one case, introduced in this stage at this time of day.
     */
    public Introduction.Chances outbreak(double growthRate, double time, int stage) {
        if (growthRate <= 0) {
            return Introduction.Chances.NONE;
        }
        double atSmallest = sizeResidual(SMALLEST_CHANCE);
        if (atSmallest >= 0) {
            if (growthRate > THRESHOLD_GROWTH_RATE) {
                throw StagedGrowth.dailySwingOverflow();
            }
            return Introduction.Chances.NONE;
        }
        double atOne = Math.max(0, sizeResidual(1));
        double size = Roots.between(
                trial -> trial == SMALLEST_CHANCE ? atSmallest : trial == 1 ? atOne : sizeResidual(trial),
                SMALLEST_CHANCE,
                1,
                TOLERANCE,
                "the outbreak probability");
        sizeResidual(size);
        double[] chances = chances(size);
        return new Introduction(
                        population,
                        population.cases.with(0, stage),
                        time,
                        dayFraction,
                        length -> day.fates(length, chances))
                .chances();
    }

    /**
     * Iterates the profile until it settles, and returns the trial size divided by the size that results, minus 1. That
     * is 0 at the solution, and dividing has removed the trivial root at 0.
     */
    private double sizeResidual(double size) {
        double previousChange = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            population.day.set(day.fates(dayFraction, chances(size)));
            population.solveOutbreakChances(1 / size);
            double[] next = new double[profile.length];
            Arrays.setAll(next, population::newHouseholdValue);
            double largest = Arrays.stream(next).max().orElseThrow();
            double excess = 1 / (population.nightScale * largest) - 1;
            if (Double.isInfinite(excess)) {
                throw StagedGrowth.dailySwingOverflow();
            }
            double change = 0;
            for (int stage = 0; stage < profile.length; stage++) {
                double share = next[stage] / largest;
                change = Math.max(change, Math.abs(share - profile[stage]) / (share + Double.MIN_NORMAL));
                profile[stage] = share;
            }
            // Far from the root a rough profile will do. Near the root, go on until only rounding changes it.
            boolean onlyRounding = change < NOISE_LEVEL && change >= previousChange;
            if (change <= ROUNDING + PROFILE_TOLERANCE * Math.min(1, Math.abs(excess)) || onlyRounding) {
                return Math.abs(excess) < ROUNDING ? 0 : excess;
            }
            previousChange = change;
        }
        throw new SolveFailedException("the chances by stage did not settle in " + MAX_ROUNDS + " rounds");
    }

    /** Returns the outbreak probability for each stage, from this size and the present profile. */
    private double[] chances(double size) {
        return Arrays.stream(profile).map(share -> size * share).toArray();
    }
}
