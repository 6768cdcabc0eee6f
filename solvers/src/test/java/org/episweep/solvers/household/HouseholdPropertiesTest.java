package org.episweep.solvers.household;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class HouseholdPropertiesTest {
    @Property(seed = "1", tries = 3000)
    void dayAndNightIsCoherentAndRisesWithTheRates(
            @ForAll("sizes") HouseholdSizes sizes,
            @ForAll("rateOrZero") double community,
            @ForAll("anyRate") double home,
            @ForAll("rate") double recovery,
            @ForAll("rateOrZero") double nightRecovery,
            @ForAll("timeOfDay") double dayFraction,
            @ForAll("timeOfDay") double time) {
        DayNightModel model = new DayNightModel(sizes, community, home, recovery, nightRecovery, dayFraction);
        Outbreak outbreak = model.outbreak(time);
        assertProbabilities(outbreak.outbreakProbability(), outbreak.extinctionProbability());
        assertSameSide(model.outbreak().outbreakProbability(), outbreak.growthRate());
        Outbreak faster = new DayNightModel(sizes, 1.5 * community, 2 * home, recovery, nightRecovery, dayFraction)
                .outbreak(time);
        assertThat(faster.outbreakProbability()).isGreaterThanOrEqualTo(outbreak.outbreakProbability() - 1e-12);
        assertThat(faster.growthRate()).isGreaterThanOrEqualTo(outbreak.growthRate() - 1e-11);
    }

    @Property(seed = "2", tries = 2000)
    void theStandardModelHasOneThreshold(
            @ForAll("sizes") HouseholdSizes sizes,
            @ForAll("rateOrZero") double community,
            @ForAll("anyRate") double home,
            @ForAll("rate") double recovery) {
        StandardModel.Result result = new StandardModel(sizes, community, home, recovery).outbreak();
        assertProbabilities(result.outbreakProbability(), result.extinctionProbability());
        assertSameSide(result.outbreakProbability(), result.growthRate() / recovery);
        assertSameSide(result.outbreakProbability(), result.rStar() - 1);
    }

    @Property(seed = "3", tries = 200)
    void stagesAreCoherent(
            @ForAll("sizes") HouseholdSizes sizes,
            @ForAll("stages") List<Stage> stages,
            @ForAll("timeOfDay") double dayFraction,
            @ForAll("timeOfDay") double time) {
        StagedModel model = new StagedModel(sizes, stages, dayFraction);
        Outbreak late = model.outbreak(time, stages.size());
        assertProbabilities(late.outbreakProbability(), late.extinctionProbability());
        assertSameSide(model.outbreak().outbreakProbability(), late.growthRate());
    }

    @Property(seed = "4", tries = 200)
    void oneStageIsTheDayAndNightModel(
            @ForAll("sizes") HouseholdSizes sizes,
            @ForAll("stage") Stage stage,
            @ForAll("timeOfDay") double dayFraction,
            @ForAll("timeOfDay") double time) {
        Outbreak staged = new StagedModel(sizes, List.of(stage), dayFraction).outbreak(time, 1);
        Outbreak plain = new DayNightModel(
                        sizes, stage.communityRate(), stage.householdRate(), stage.rate(), dayFraction)
                .outbreak(time);
        assertThat(staged.outbreakProbability()).isCloseTo(plain.outbreakProbability(), within(1e-11));
        assertThat(staged.extinctionProbability() / plain.extinctionProbability())
                .isCloseTo(1, within(1e-9));
        assertThat(staged.growthRate()).isCloseTo(plain.growthRate(), within(1e-11));
    }

    @Provide
    Arbitrary<HouseholdSizes> sizes() {
        Arbitrary<double[]> counts = Arbitraries.integers()
                .between(0, 9)
                .list()
                .ofMinSize(1)
                .ofMaxSize(6)
                .filter(list -> list.stream().anyMatch(count -> count > 0))
                .map(list -> list.stream().mapToDouble(count -> count).toArray());
        return Combinators.combine(counts, Arbitraries.of(0.0, 0.0, 0.7, -1.0))
                .as((bySize, exponent) -> HouseholdSizes.ofHouseholds(bySize).withExponent(exponent));
    }

    @Provide
    Arbitrary<Double> rate() {
        return decades(-3, 4);
    }

    @Provide
    Arbitrary<Double> rateOrZero() {
        return sometimes(0, rate());
    }

    @Provide
    Arbitrary<Double> anyRate() {
        return sometimes(Double.POSITIVE_INFINITY, rateOrZero());
    }

    @Provide
    Arbitrary<Double> timeOfDay() {
        return Arbitraries.integers().between(0, 20).map(twentieths -> twentieths / 20.0);
    }

    @Provide
    Arbitrary<Stage> stage() {
        return Combinators.combine(decades(-3, 2), sometimes(0, decades(-3, 2)), rateOrZero())
                .as(Stage::new);
    }

    @Provide
    Arbitrary<List<Stage>> stages() {
        return stage().list().ofMinSize(2).ofMaxSize(3);
    }

    private static Arbitrary<Double> decades(int from, int to) {
        return Arbitraries.integers().between(10 * from, 10 * to).map(tenths -> StrictMath.pow(10, tenths / 10.0));
    }

    private static Arbitrary<Double> sometimes(double special, Arbitrary<Double> usual) {
        return usual.injectNull(0.1).map(value -> value == null ? special : value);
    }

    private static void assertProbabilities(double outbreak, double extinction) {
        assertThat(outbreak).isBetween(0.0, 1.0);
        assertThat(extinction).isBetween(0.0, 1.0);
        assertThat(outbreak + extinction).isCloseTo(1, within(1e-13));
    }

    private static void assertSameSide(double outbreak, double aboveThreshold) {
        assertThat(aboveThreshold).isFinite();
        if (Math.abs(aboveThreshold) > 1e-11) {
            assertThat(outbreak > 0).isEqualTo(aboveThreshold > 0);
        }
    }
}
