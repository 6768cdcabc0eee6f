package org.episweep.solvers.household;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.household.chain.Population;
import org.episweep.solvers.household.chain.SizeDistribution;
import org.episweep.solvers.household.staged.StagedDay;
import org.episweep.solvers.household.staged.StagedGrowth;
import org.episweep.solvers.household.staged.StagedSurvival;

/**
 * The {@link DayNightModel} for an infection that passes through stages, such as SEIR or an Erlang infectious period.
 *
 * <p>It solves the backward equations (5.1) of Neal (2015), with the same accuracy as that model. There may be up to 20
 * stages and 1,400 household states, which is 3 stages at size 11, 4 at size 8 or 5 at size 6.
 *
 * @param stages in the order in which every case passes through them
 * @param dayFraction τ: people are in the community from time 0 until then
 */
public record StagedModel(HouseholdSizes sizes, List<Stage> stages, double dayFraction) {
    static final int MAX_STAGES = 20;
    static final int MAX_STATES = 1400;

    /** Throws an {@link InvalidPointException} if a value is outside its domain, or the model is past its limits. */
    public StagedModel {
        stages = List.copyOf(stages);
        InvalidPointException.check(HouseholdParameters.DAY_FRACTION, dayFraction);
        if (stages.isEmpty() || stages.size() > MAX_STAGES) {
            throw new InvalidPointException(
                    "stage_rates has " + stages.size() + " stages; it must have from 1 to " + MAX_STAGES);
        }
        int largestAllowed = largestSize(stages.size());
        if (sizes.largest() > largestAllowed) {
            throw new InvalidPointException("households of " + sizes.largest() + " with " + stages.size()
                    + " stages pass the limit of " + Words.count(MAX_STATES) + " states; use sizes up to "
                    + largestAllowed + ", or fewer stages");
        }
    }

    /**
     * The chance and speed of an outbreak from one case that starts the first stage in a random person's home at dawn.
     */
    public Outbreak outbreak() {
        return outbreak(0, 1);
    }

    /**
     * The chance and speed of an outbreak from one case in a random person's home.
     *
     * @param introductionTime the time of day, from 0 to 1
     * @param indexStage the stage that the case is in, counted from 1
     * @throws org.episweep.solvers.SolveFailedException if cases rise by day and fall by night by a factor near 1e200
     */
    public Outbreak outbreak(double introductionTime, int indexStage) {
        InvalidPointException.check(HouseholdParameters.INTRODUCTION_TIME, introductionTime);
        if (indexStage < 1 || indexStage > stages.size()) {
            throw new InvalidPointException(
                    "index_stage is " + indexStage + "; it must be from 1 to the number of stages, " + stages.size());
        }
        double[] stageRates = byStage(Stage::rate);
        SizeDistribution homes = VaccinatedHouseholds.atRandom(sizes);
        double[] communityRates = byStage(stage -> stage.communityRate() * homes.unprotectedShare());
        Population population = new Population(stages.size(), homes)
                .set(homes, stageRates, byStage(Stage::householdRate), 1 - dayFraction);
        double growthRate = new StagedGrowth(population, stageRates, communityRates, dayFraction).rate();
        return Outbreak.of(
                new StagedSurvival(population, new StagedDay(stageRates, communityRates), dayFraction)
                        .outbreak(growthRate, introductionTime, indexStage - 1),
                growthRate);
    }

    private double[] byStage(ToDoubleFunction<Stage> rate) {
        return stages.stream().mapToDouble(rate).toArray();
    }

    /**
     * Returns the largest household size within {@link #MAX_STATES}. With k stages, a household of h people has C(h + k
     * + 1, k + 1) − (h + 1) states that have a case.
     */
    private static int largestSize(int stages) {
        long ways = 1;
        for (int size = 1; ; size++) {
            ways = ways * (size + stages + 1) / size;
            if (ways - (size + 1) > MAX_STATES) {
                return size - 1;
            }
        }
    }
}
