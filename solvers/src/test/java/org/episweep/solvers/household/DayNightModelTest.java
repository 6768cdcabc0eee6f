package org.episweep.solvers.household;

import static java.lang.Double.POSITIVE_INFINITY;
import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.expm1;
import static java.lang.StrictMath.log;
import static java.lang.StrictMath.pow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DayNightModelTest {
    static final Percentage EIGHT_DIGITS = withinPercentage(1e-6);
    private static final HouseholdSizes ALONE = HouseholdSizes.all(1);
    private static final HouseholdSizes FOUR = HouseholdSizes.all(4);

    @ParameterizedTest
    @CsvSource({"6, 0.25, 3, 1, 0.957", "6, 0.75, 1.1, 5, 0.927", "2, 0.5, 2, 2, 0.497", "1, 0.25, 2, 2, 0.642"})
    void givesTheDigitsPrintedInTableOne(double gamma, double tau, double community, double home, double printed) {
        Outbreak outbreak = new DayNightModel(FOUR, community * gamma, home * gamma, gamma, tau).outbreak();
        assertThat(outbreak.extinctionProbability()).isCloseTo(printed, within(5e-4));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1.0000001, 1.0001, 1.01, 20, 900})
    void peopleWhoLiveAloneFollowEquation49(double r0) {
        double expected = -expm1(1 - r0) / r0 * (0.5 - r0) / expm1(0.5 - r0);
        Outbreak outbreak = new DayNightModel(ALONE, 2 * r0, 3, 1, 0.5).outbreak();
        assertThat(outbreak.outbreakProbability()).isCloseTo(expected, EIGHT_DIGITS);
        assertThat(outbreak.growthRate()).isCloseTo(r0 - 1, EIGHT_DIGITS);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.99, 1})
    void nothingTakesOffAtOrBelowTheThreshold(double r0) {
        Outbreak outbreak = new DayNightModel(FOUR, 2 * r0, 0, 1, 0.5).outbreak();
        assertThat(outbreak.outbreakProbability()).isZero();
        assertThat(outbreak.growthRate()).isCloseTo(r0 - 1, within(1e-15));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 30, 40})
    void anInfiniteHouseholdRateFollowsEquation415(int size) {
        Outbreak outbreak = new DayNightModel(HouseholdSizes.all(size), 0.3, POSITIVE_INFINITY, 0.7, 0.4).outbreak();
        assertThat(outbreak.dailyMultiplier()).isCloseTo((1 + expm1(0.12) * size) / exp(0.7), EIGHT_DIGITS);
    }

    @Test
    void aHugeHouseholdRateMeetsTheInfiniteOneAtSizeThirty() {
        HouseholdSizes thirty = HouseholdSizes.all(30);
        Outbreak huge = new DayNightModel(thirty, 0.3, 1e10, 1, 0.5).outbreak(0.7);
        Outbreak infinite = new DayNightModel(thirty, 0.3, POSITIVE_INFINITY, 1, 0.5).outbreak(0.7);
        assertThat(huge.extinctionProbability()).isCloseTo(infinite.extinctionProbability(), EIGHT_DIGITS);
        assertThat(huge.growthRate()).isCloseTo(infinite.growthRate(), EIGHT_DIGITS);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.25, 0.5, 0.9})
    void casesWithNobodyLeftToInfectDieOutIndependently(double time) {
        DayNightModel model = new DayNightModel(FOUR, 9, 2, 1, 0.5);
        double one = model.outbreak(time, 1, 0).extinctionProbability();
        assertThat(model.outbreak(time, 30, 0).extinctionProbability()).isCloseTo(pow(one, 30), EIGHT_DIGITS);
    }

    @Test
    void anInfiniteRateMakesCasesOfTheWholeHouseholdAtDusk() {
        DayNightModel model = new DayNightModel(FOUR, 9, POSITIVE_INFINITY, 1, 0.5);
        double one = model.outbreak(0.5, 1, 0).extinctionProbability();
        assertThat(model.outbreak(0.5, 1, 24).extinctionProbability()).isCloseTo(pow(one, 25), EIGHT_DIGITS);
    }

    @Test
    void withoutANightTheHouseholdDoesNotMatter() {
        Outbreak outbreak = new DayNightModel(FOUR, 3, POSITIVE_INFINITY, 1, 1).outbreak(0.4);
        assertThat(outbreak.extinctionProbability()).isCloseTo(1.0 / 3, EIGHT_DIGITS);
        assertThat(outbreak.growthRate()).isCloseTo(2, EIGHT_DIGITS);
    }

    @Test
    void withoutADayTheInfectionStaysAtHome() {
        assertThat(new DayNightModel(FOUR, 3, 5, 1, 0.25, 0).outbreak()).isEqualTo(new Outbreak(0, 1, -0.25));
    }

    @Test
    void theGrowthRateOutlastsAMultiplierThatOverflows() {
        Outbreak outbreak = new DayNightModel(FOUR, 1e4, POSITIVE_INFINITY, 1, 0.5).outbreak();
        assertThat(outbreak.dailyMultiplier()).isInfinite();
        assertThat(outbreak.growthRate()).isCloseTo(4999 + log(4), EIGHT_DIGITS);
    }

    @Test
    void theExponentAlsoDilutesTheFirstHousehold() {
        Outbreak diluted = new DayNightModel(ALONE.withExponent(1), 3, 2, 1, 0.5).outbreak(0.6, 1, 4);
        Outbreak divided = new DayNightModel(ALONE, 3, 0.5, 1, 0.5).outbreak(0.6, 1, 4);
        assertThat(diluted.outbreakProbability()).isCloseTo(divided.outbreakProbability(), EIGHT_DIGITS);
    }

    @Test
    void aResultDoesNotDependOnWhatItsThreadSolvedBefore() {
        List<DayNightModel> models = List.of(
                new DayNightModel(FOUR, 2, 2, 1, 0.5),
                new DayNightModel(FOUR, 1e4, POSITIVE_INFINITY, 1e-3, 0.3),
                new DayNightModel(HouseholdSizes.ofPeople(1, 2, 3, 4), 0.1, 500, 3, 0.9),
                new DayNightModel(FOUR.withExponent(1), 3, 1, 1, 1),
                new DayNightModel(HouseholdSizes.ofPeople(1, 0, 3, 4).withExponent(1), 3, 1, 1, 0.5));
        for (DayNightModel model : models) {
            Outbreak onNewThread = CompletableFuture.supplyAsync(model::outbreak, task -> new Thread(task).start())
                    .join();
            for (DayNightModel earlier : models) {
                earlier.outbreak(0.7);
                assertThat(model.outbreak()).isEqualTo(onNewThread);
            }
        }
    }

    @Test
    void aSlowInfectionMeetsTheStandardModel() {
        HouseholdSizes sizes = HouseholdSizes.ofHouseholds(30, 35, 15, 13, 5, 2).withExponent(0.5);
        double slow = 1e-10;
        Outbreak outbreak = new DayNightModel(sizes, 4 * slow, 2 * slow, slow, 0.25).outbreak();
        StandardModel.Result standard = new StandardModel(sizes, 1, 1.5, 1).outbreak();
        assertThat(outbreak.outbreakProbability()).isCloseTo(standard.outbreakProbability(), EIGHT_DIGITS);
        assertThat(outbreak.growthRate() / slow).isCloseTo(standard.growthRate(), EIGHT_DIGITS);
    }
}
