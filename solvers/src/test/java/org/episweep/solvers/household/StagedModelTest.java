package org.episweep.solvers.household;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.episweep.solvers.household.DayNightModelTest.EIGHT_DIGITS;

import java.util.Collections;
import java.util.List;
import org.assertj.core.data.Offset;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.numerics.Roots;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StagedModelTest {
    private static final HouseholdSizes FOUR = HouseholdSizes.all(4);

    @ParameterizedTest
    @CsvSource({"2, 0, 1", "2.000001, 0, 1", "2.0002, 0, 1", "1.98, 0, 1", "1800, 3, 1", "150, 50, 40", "40, 1e4, 1e-3"
    })
    void oneStageIsTheDayAndNightModel(double community, double home, double recovery) {
        Outbreak staged = new StagedModel(FOUR, List.of(new Stage(recovery, community, home)), 0.5).outbreak(0.3, 1);
        Outbreak plain = new DayNightModel(FOUR, community, home, recovery, 0.5).outbreak(0.3);
        assertThat(staged.outbreakProbability())
                .isCloseTo(plain.outbreakProbability(), roughly(plain.outbreakProbability()));
        assertThat(staged.extinctionProbability()).isCloseTo(plain.extinctionProbability(), EIGHT_DIGITS);
        assertThat(staged.growthRate()).isCloseTo(plain.growthRate(), roughly(plain.growthRate()));
    }

    /** With no night, n equal stages give (1 + λp / n)^-n = 1 - p, and (1 + r / n)^-n = 1 - r / λ. */
    @ParameterizedTest
    @CsvSource({"2, 1.000001", "3, 1.0001", "3, 20", "20, 2"})
    void equalStagesMakeAnErlangPeriod(int count, double r0) {
        List<Stage> stages = Collections.nCopies(count, new Stage(count, r0, 1));
        Outbreak outbreak = new StagedModel(HouseholdSizes.all(1), stages, 1).outbreak();
        double rate = Roots.between(
                r -> -StrictMath.expm1(-count * StrictMath.log1p(r / count)) / r - 1 / r0,
                1e-12,
                r0,
                Roots.Tolerance.FULL,
                "the rate");
        assertThat(outbreak.growthRate()).isCloseTo(rate, EIGHT_DIGITS);
        assertThat(outbreak.outbreakProbability()).isCloseTo(rate / r0, EIGHT_DIGITS);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-3, 1, 1e4})
    void withoutANightALatentPeriodOnlySlowsTheGrowth(double onset) {
        Outbreak outbreak = new StagedModel(FOUR, List.of(Stage.latent(onset), new Stage(1, 2, 1)), 1).outbreak();
        double rate = 2 * onset / (onset + 1 + Math.sqrt((onset + 1) * (onset + 1) + 4 * onset));
        assertThat(outbreak.outbreakProbability()).isCloseTo(0.5, EIGHT_DIGITS);
        assertThat(outbreak.growthRate()).isCloseTo(rate, EIGHT_DIGITS);
    }

    @Test
    void aBriefLatentPeriodHardlyMatters() {
        Outbreak staged = new StagedModel(FOUR, List.of(Stage.latent(1e4), new Stage(1, 2, 2)), 0.5).outbreak();
        Outbreak plain = new DayNightModel(FOUR, 2, 2, 1, 0.5).outbreak();
        assertThat(staged.outbreakProbability()).isCloseTo(plain.outbreakProbability(), withinPercentage(0.05));
        assertThat(staged.growthRate()).isCloseTo(plain.growthRate(), withinPercentage(0.1));
    }

    @Test
    void stagesAfterTheLastInfectiousOneChangeNothingAtSizeEight() {
        HouseholdSizes eight = HouseholdSizes.all(8);
        List<Stage> stages = List.of(new Stage(1, 2, 0.5), Stage.latent(0.01), Stage.latent(0.01));
        StagedModel model = new StagedModel(eight, stages, 0.5);
        Outbreak plain = new DayNightModel(eight, 2, 0.5, 1, 0.5).outbreak();
        assertThat(model.outbreak().outbreakProbability()).isCloseTo(plain.outbreakProbability(), EIGHT_DIGITS);
        assertThat(model.outbreak().growthRate()).isCloseTo(plain.growthRate(), EIGHT_DIGITS);
        assertThat(model.outbreak(0, 2).outbreakProbability()).isZero();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.1})
    void nothingFadesFasterThanTheSlowestStage(double community) {
        List<Stage> stages = List.of(new Stage(1, community, 0.2), Stage.latent(0.01));
        assertThat(new StagedModel(FOUR, stages, 0.5).outbreak()).isEqualTo(new Outbreak(0, 1, -0.01));
    }

    @Test
    void aSwingPastTheRangeOfADoubleFailsWithTheReason() {
        StagedModel model = new StagedModel(FOUR, List.of(new Stage(3000, 1e4, 1)), 0.5);
        assertThatThrownBy(model::outbreak)
                .isInstanceOf(SolveFailedException.class)
                .hasMessageContaining("lower the rates");
    }

    private static Offset<Double> roughly(double expected) {
        return within(1e-8 * Math.abs(expected) + 2e-15);
    }
}
