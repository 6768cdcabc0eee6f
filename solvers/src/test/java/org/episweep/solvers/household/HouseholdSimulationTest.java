package org.episweep.solvers.household;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class HouseholdSimulationTest {
    private static final int RUNS = 20_000;
    private static final Offset<Double> FOUR_STANDARD_ERRORS = within(4 * 0.5 / Math.sqrt(RUNS));
    private static final double[] PEOPLE = {1, 2, 0, 3, 2};
    private static final HouseholdSizes SIZES = HouseholdSizes.ofPeople(PEOPLE).withExponent(0.5);

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.3, 0.7})
    void dayAndNight(double time) {
        HouseholdSimulation simulation = new HouseholdSimulation(PEOPLE, 0.5, List.of(new Stage(2, 7, 4)), 0.4, false);
        assertThat(new DayNightModel(SIZES, 7, 4, 2, 0.4).outbreak(time).outbreakProbability())
                .isCloseTo(simulation.outbreakShare(RUNS, time), FOUR_STANDARD_ERRORS);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.2, 0.6})
    void stages(double time) {
        List<Stage> stages = List.of(Stage.latent(3), new Stage(4, 8, 1), new Stage(2, 1, 5));
        HouseholdSimulation simulation = new HouseholdSimulation(PEOPLE, 0.5, stages, 0.4, false);
        assertThat(new StagedModel(SIZES, stages, 0.4).outbreak(time, 1).outbreakProbability())
                .isCloseTo(simulation.outbreakShare(RUNS, time), FOUR_STANDARD_ERRORS);
    }

    @ParameterizedTest
    @EnumSource(names = {"PEOPLE", "HOUSEHOLDS"})
    void vaccinationWithStages(Vaccination.Allocation allocation) {
        List<Stage> stages = List.of(Stage.latent(3), new Stage(4, 16, 1), new Stage(2, 2, 5));
        Vaccination doses = new Vaccination(0.45, 0.7, allocation);
        double share = new HouseholdSimulation(PEOPLE, 0.5, stages, 0.4, false)
                .with(doses, 0)
                .outbreakShare(RUNS, 0.2);
        assertThat(share).isBetween(0.2, 0.8);
        assertThat(new StagedModel(SIZES.withVaccination(doses), stages, 0.4)
                        .outbreak(0.2, 1)
                        .outbreakProbability())
                .isCloseTo(share, FOUR_STANDARD_ERRORS);
    }

    @Test
    void quarantineWithVaccination() {
        Vaccination doses = new Vaccination(0.3, 0.8, Vaccination.Allocation.HOUSEHOLDS);
        double share = new HouseholdSimulation(PEOPLE, 0.5, List.of(new Stage(2, 9, 3)), 0, true)
                .with(doses, 1.5)
                .outbreakShare(RUNS, 0);
        assertThat(share).isBetween(0.5, 0.8);
        assertThat(new StandardModel(SIZES.withVaccination(doses), 9, 3, 2)
                        .outbreak(1.5)
                        .outbreakProbability())
                .isCloseTo(share, FOUR_STANDARD_ERRORS);
    }

    @Test
    void roundTheClock() {
        HouseholdSimulation simulation = new HouseholdSimulation(PEOPLE, 0.5, List.of(new Stage(2, 2, 3)), 0, true);
        assertThat(new StandardModel(SIZES, 2, 3, 2).outbreak().outbreakProbability())
                .isCloseTo(simulation.outbreakShare(RUNS, 0), FOUR_STANDARD_ERRORS);
    }
}
