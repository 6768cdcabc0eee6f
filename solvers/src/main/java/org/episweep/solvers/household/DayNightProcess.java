package org.episweep.solvers.household;

import java.util.Arrays;
import org.episweep.solvers.household.chain.BirthDeathDay;
import org.episweep.solvers.household.chain.CaseFates;
import org.episweep.solvers.household.chain.Introduction;
import org.episweep.solvers.household.chain.Population;
import org.episweep.solvers.household.chain.SizeDistribution;
import org.episweep.solvers.numerics.FixedPoint;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * Solves the branching process of a {@link DayNightModel}. One household affects another only by newly infecting it.
 * Given the outbreak probability of a newly infected household, those of all other states follow from one triangular
 * solve. So Neal's system (3.13) reduces to a scalar root, as does the growth rate.
 */
final class DayNightProcess {
    /** Stands in for 0 where a value must be divided by. It is so small that the equations are linear there. */
    private static final double NEARLY_ZERO = 0x1p-200;

    /** Each thread reuses its arrays, since fresh ones for each point would add over half to the cost of solving it. */
    private static final ThreadLocal<@Nullable Population> WORKSPACE = new ThreadLocal<>();

    /** The arrays for households larger than this are not kept for reuse. */
    private static final int LARGEST_REUSED_SIZE = 12;

    private final DayNightModel model;
    private final Population population;

    /** The rate at which a case meets unprotected people in the community. */
    private final double communityRate;

    private final CaseFates fates = new CaseFates(1);

    DayNightProcess(DayNightModel model) {
        this.model = model;
        SizeDistribution homes = VaccinatedHouseholds.atRandom(model.sizes());
        communityRate = model.communityRate() * homes.unprotectedShare();
        population = withNightTransitions(workspaceFor(homes), homes);
    }

    /**
     * Returns the growth rate, and the chance of an outbreak from this many cases at this time of day.
     *
     * @param firstHouseholdSize the size of the first household, or null for a random person's home
     */
    Outbreak outbreak(double time, int infected, @Nullable SizeDistribution firstHouseholdSize) {
        double growthRate = growthRate();
        if (growthRate <= 0) {
            return Outbreak.impossible(growthRate);
        }
        BirthDeathDay wholeDay = communityDay(model.dayFraction());
        double saturation = FixedPoint.of(
                x -> 1 - wholeDay.halfSaturation / chancePerSaturation(wholeDay, x), "the outbreak probability");
        if (saturation == 0) {
            return Outbreak.impossible(growthRate);
        }
        double chance = saturation * chancePerSaturation(wholeDay, saturation);
        Population homes = firstHouseholdSize == null
                ? population
                : withNightTransitions(new Population(1, firstHouseholdSize), firstHouseholdSize);
        return Outbreak.of(
                new Introduction(
                                homes,
                                infected,
                                time,
                                model.dayFraction(),
                                length ->
                                        (length == model.dayFraction() ? wholeDay : communityDay(length)).fates(chance))
                        .chances(),
                growthRate);
    }

    /**
     * Returns a newly infected household's chance of an outbreak, divided by the night's scale and by the trial
     * saturation (see {@link BirthDeathDay}). Dividing by the saturation removes the trivial root at 0.
     */
    private double chancePerSaturation(BirthDeathDay day, double trial) {
        double saturation = Math.max(trial, NEARLY_ZERO);
        day.fill(fates, saturation, 1 - saturation);
        population.day.set(fates);
        population.solveOutbreakChances(1 / saturation);
        return population.newHouseholdValue(0);
    }

    /**
     * Returns the log of the daily multiplier. Apart from recovery, cases multiply each day by 1 + (e<sup>λτ</sup> − 1)
     * A, where A ≥ 1 is the discounted number of cases that one new case becomes through spread at home. Faster growth
     * discounts later cases more, so A is found as a fixed point.
     */
    private double growthRate() {
        double contacts = communityRate * model.dayFraction();
        double logStays = -model.recoveryRate() * model.dayFraction();
        double withoutHomes = contacts + logStays + population.logNightScale;
        if (contacts == 0) {
            return withoutHomes;
        }
        double recovers = -FastMath.expm1(logStays);
        fates.transitions[0][0] = 1;
        fates.recovers[0] = recovers;
        population.day.setScaled(fates, FastMath.exp(logStays), recovers);
        double[] casesIn = new double[population.day.startsOutbreak.length];
        Arrays.setAll(casesIn, group -> group);
        double offspring = Math.max(FastMath.expm1(contacts), NEARLY_ZERO);
        double logA = FixedPoint.of(
                trial -> {
                    double gain = offspring * FastMath.exp(trial);
                    double weight = 1 / (1 + 1 / gain);
                    population.sumOverDays(casesIn, weight, 1 / (1 + gain), weight);
                    return FastMath.log(population.newHouseholdValue(0));
                },
                "the growth rate");
        return withoutHomes + FastMath.log1p(-FastMath.expm1(-contacts) * FastMath.expm1(logA));
    }

    /** Returns the birth-death process in the community over this length of time. */
    private BirthDeathDay communityDay(double length) {
        return new BirthDeathDay(communityRate, model.recoveryRate(), length, population.logNightScale);
    }

    /** Returns this thread's arrays if they suit these sizes, and otherwise new ones. */
    private static Population workspaceFor(SizeDistribution sizes) {
        Population workspace = WORKSPACE.get();
        if (workspace == null || !workspace.canBeReusedFor(sizes)) {
            workspace = new Population(1, sizes);
            WORKSPACE.set(sizes.largest() <= LARGEST_REUSED_SIZE ? workspace : null);
        }
        return workspace;
    }

    /** Computes the night's transitions for this model in the given arrays, and returns them. */
    private Population withNightTransitions(Population workspace, SizeDistribution sizes) {
        return workspace.set(
                sizes,
                new double[] {model.nightRecoveryRate()},
                new double[] {model.householdRate()},
                1 - model.dayFraction());
    }
}
