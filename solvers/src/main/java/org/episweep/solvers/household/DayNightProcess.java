package org.episweep.solvers.household;

import java.util.Arrays;
import org.episweep.solvers.household.chain.BirthDeathDay;
import org.episweep.solvers.household.chain.CaseFates;
import org.episweep.solvers.household.chain.Introduction;
import org.episweep.solvers.household.chain.Population;
import org.episweep.solvers.numerics.FixedPoint;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * Solves a {@link DayNightModel}. Households touch each other only through the value of a newly infected one. Given
 * that, the others follow from one triangular solve, so the growth rate and the outbreak are a scalar root each.
 */
final class DayNightProcess {
    /** A saturation so small that the process is linear, yet one that can be divided by. */
    private static final double NEARLY_ZERO = 0x1p-200;

    /** Fresh arrays for each point would cost over half as much again as solving it, so a thread keeps small ones. */
    private static final ThreadLocal<@Nullable Population> ROOM = new ThreadLocal<>();

    private static final int LARGEST_KEPT = 12;

    private final DayNightModel model;
    private final Population population;
    private final CaseFates fates = new CaseFates(1);

    DayNightProcess(DayNightModel model) {
        this.model = model;
        population = populate(roomFor(model.sizes()), model.sizes());
    }

    /** From so many cases in a household of the size given, or else in a random person's home. */
    Outbreak outbreak(double time, int infected, @Nullable HouseholdSizes first) {
        double growthRate = growthRate();
        if (growthRate <= 0) {
            return Outbreak.impossible(growthRate);
        }
        BirthDeathDay wholeDay = dayOf(model.dayFraction());
        double saturation =
                FixedPoint.of(x -> 1 - wholeDay.halfSaturation / chancePer(wholeDay, x), "the outbreak probability");
        if (saturation == 0) {
            return Outbreak.impossible(growthRate);
        }
        double chance = saturation * chancePer(wholeDay, saturation);
        Population homes = first == null ? population : populate(new Population(1, first.plain()), first);
        return Outbreak.of(
                new Introduction(
                                homes,
                                infected,
                                time,
                                model.dayFraction(),
                                length -> (length == model.dayFraction() ? wholeDay : dayOf(length)).fates(chance))
                        .chances(),
                growthRate);
    }

    /** A new household's chance of an outbreak, less the night's scale, over the saturation: the root at 0 is gone. */
    private double chancePer(BirthDeathDay day, double trial) {
        double saturation = Math.max(trial, NEARLY_ZERO);
        day.fill(fates, saturation, 1 - saturation);
        population.day.set(fates);
        population.sumSparks(1 / saturation);
        return population.newHousehold(0);
    }

    /**
     * Apart from recovery, cases multiply each day by 1 + (e<sup>λτ</sup> − 1) A, where A ≥ 1 is what spread at home
     * makes of one new case. The faster the growth, the less the later cases at home count, so A falls as it rises.
     */
    private double growthRate() {
        double contacts = model.communityRate() * model.dayFraction();
        double logStays = -model.recoveryRate() * model.dayFraction();
        double withoutHomes = contacts + logStays + population.logNightScale;
        if (contacts == 0) {
            return withoutHomes;
        }
        double recovers = -FastMath.expm1(logStays);
        fates.reaches[0][0] = 1;
        fates.recovers[0] = recovers;
        population.day.setScaled(fates, FastMath.exp(logStays), recovers);
        double[] casesIn = new double[population.day.sparks.length];
        Arrays.setAll(casesIn, group -> group);
        double offspring = Math.max(FastMath.expm1(contacts), NEARLY_ZERO);
        double logA = FixedPoint.of(
                trial -> {
                    double gain = offspring * FastMath.exp(trial);
                    double belowOne = 1 / (1 + 1 / gain);
                    population.sumOverDays(casesIn, belowOne, 1 / (1 + gain), belowOne);
                    return FastMath.log(population.newHousehold(0));
                },
                "the growth rate");
        return withoutHomes + FastMath.log1p(-FastMath.expm1(-contacts) * FastMath.expm1(logA));
    }

    private BirthDeathDay dayOf(double length) {
        return new BirthDeathDay(model.communityRate(), model.recoveryRate(), length, population.logNightScale);
    }

    private static Population roomFor(HouseholdSizes sizes) {
        Population room = ROOM.get();
        if (room == null || !room.hasRoomFor(sizes.plain())) {
            room = new Population(1, sizes.plain());
            ROOM.set(sizes.largest() <= LARGEST_KEPT ? room : null);
        }
        return room;
    }

    private Population populate(Population room, HouseholdSizes sizes) {
        return room.set(
                sizes.plain(),
                new double[] {model.nightRecoveryRate()},
                new double[] {model.householdRate()},
                1 - model.dayFraction());
    }
}
