package org.episweep.solvers.household.staged;

import java.util.Arrays;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.household.chain.Introduction;
import org.episweep.solvers.household.chain.Population;
import org.episweep.solvers.numerics.Roots;

/**
 * The chance of an outbreak in a model with stages.
 *
 * <p>The unknowns are the chances for a household newly infected at dusk, by the stage of its case. They are written as
 * the largest of them times a profile. Iteration settles the profile quickly even at the threshold, where only the size
 * is slow, and the size is a scalar root once the one at zero is divided out.
 */
public final class StagedSurvival {
    private static final double SMALLEST_CHANCE = 1e-200;
    private static final double ROUNDING = 1e-15;
    private static final double AT_THRESHOLD = 1e-9;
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

    public Introduction.Chances outbreak(double growthRate, double time, int stage) {
        if (growthRate <= 0) {
            return Introduction.Chances.NONE;
        }
        double atSmallest = excess(SMALLEST_CHANCE);
        if (atSmallest >= 0) {
            if (growthRate > AT_THRESHOLD) {
                throw StagedGrowth.tooWideASwing();
            }
            return Introduction.Chances.NONE;
        }
        double atOne = Math.max(0, excess(1));
        double size = Roots.between(
                trial -> trial == SMALLEST_CHANCE ? atSmallest : trial == 1 ? atOne : excess(trial),
                SMALLEST_CHANCE,
                1,
                TOLERANCE,
                "the outbreak probability");
        excess(size);
        double[] chances = chances(size);
        return new Introduction(
                        population,
                        population.cases.with(0, stage),
                        time,
                        dayFraction,
                        length -> day.fates(length, chances))
                .chances();
    }

    /** Settles the profile, and returns by what share the size put in exceeds the size that comes out. */
    private double excess(double size) {
        double previousChange = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            population.day.set(day.fates(dayFraction, chances(size)));
            population.sumSparks(1 / size);
            double[] next = new double[profile.length];
            Arrays.setAll(next, population::newHousehold);
            double largest = Arrays.stream(next).max().orElseThrow();
            double excess = 1 / (population.nightScale * largest) - 1;
            if (Double.isInfinite(excess)) {
                throw StagedGrowth.tooWideASwing();
            }
            double change = 0;
            for (int stage = 0; stage < profile.length; stage++) {
                double share = next[stage] / largest;
                change = Math.max(change, Math.abs(share - profile[stage]) / (share + Double.MIN_NORMAL));
                profile[stage] = share;
            }
            // Far from the root a rough value will do. Near it, go on until only rounding is left.
            boolean onlyRounding = change < 1e-11 && change >= previousChange;
            if (change <= ROUNDING + 1e-5 * Math.min(1, Math.abs(excess)) || onlyRounding) {
                return Math.abs(excess) < ROUNDING ? 0 : excess;
            }
            previousChange = change;
        }
        throw new SolveFailedException("the chances by stage did not settle in " + MAX_ROUNDS + " rounds");
    }

    private double[] chances(double size) {
        return Arrays.stream(profile).map(share -> size * share).toArray();
    }
}
