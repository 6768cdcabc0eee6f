package org.episweep.solvers.sir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.solvers.sir.FinalSizeTest.EIGHT_DIGITS;

import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class SirPropertiesTest {
    @Property(seed = "1", tries = 500)
    void finalSizesSumToOneWithWhatIsLost(
            @ForAll @IntRange(max = 3000) int susceptible,
            @ForAll("rate") double r0,
            @ForAll @IntRange(min = 1, max = 50) int infected,
            @ForAll @IntRange(max = 500) int recovered,
            @ForAll @IntRange(min = 3, max = 40) int cutoffDigits) {
        ClosedEpidemic epidemic = new ClosedEpidemic(susceptible + infected + recovered, r0, infected, recovered, 1);
        FinalSize size = epidemic.finalSize(StrictMath.pow(10, -cutoffDigits));
        assertThat(total(size.distribution()) + size.lostProbability()).isCloseTo(1, within(1e-12));
        assertThat(size.meanDuration()).isPositive().isFinite();
        double everybody = susceptible + infected;
        assertThat(epidemic.deterministicFinalSize()).isBetween((double) infected, everybody);
        assertThat(epidemic.deterministicPeak()).isBetween((double) infected, epidemic.deterministicFinalSize());
        if (everybody < 60) {
            assertThat(epidemic.outbreakProbability(60)).isZero();
        } else {
            assertThat(epidemic.outbreakProbability(60))
                    .isBetween(epidemic.outbreakProbability(Double.POSITIVE_INFINITY), 1.0);
        }
    }

    @Property(seed = "2", tries = 200)
    void theDistributionSumsToOneAndExtinctionOnlyGrows(@ForAll("model") SirModel model, @ForAll("rate") double time) {
        double scale = 1 + model.transmissionRate() + model.removalRate();
        SirDistribution state = model.at(time / scale);
        assertThat(total(state.infected())).isCloseTo(1, within(1e-11));
        assertThat(state.infected().sd()).isFinite();
        assertThat(model.at(2 * time / scale).infected().probability(0))
                .isGreaterThanOrEqualTo(state.infected().probability(0) - 1e-11);
    }

    @Property(seed = "3", tries = 400)
    void aLastingInfectionEndsAtTheRateAtWhichItsLastCaseGoes(@ForAll("model") SirModel model) {
        Assume.that(model.removalRate() > 0);
        Persistence persistence = model.persistence();
        CountDistribution infected = persistence.quasiStationaryInfected();
        assertThat(total(infected)).isCloseTo(1, within(1e-12));
        assertThat(persistence.meanDuration() * model.removalRate()).isGreaterThan(1 - 1e-12);
        assertThat(1 / persistence.quasiStationaryDuration())
                .isCloseTo(model.removalRate() * infected.probability(1), EIGHT_DIGITS);
    }

    @Provide
    Arbitrary<Double> rate() {
        return Arbitraries.integers()
                .between(-31, 30)
                .map(tenths -> tenths < -30 ? 0 : StrictMath.pow(10, tenths / 10.0));
    }

    @Provide
    Arbitrary<SirModel> model() {
        Arbitrary<Integer> people = Arbitraries.integers().between(0, 30);
        return Combinators.combine(people, Arbitraries.integers().between(1, 8), rate(), rate(), rate())
                .as((susceptible, infected, transmission, recovery, birth) ->
                        new SirModel(susceptible + infected, transmission, recovery, birth, infected));
    }

    private static double total(CountDistribution distribution) {
        return IntStream.rangeClosed(0, distribution.largest())
                .mapToDouble(distribution::probability)
                .sum();
    }
}
