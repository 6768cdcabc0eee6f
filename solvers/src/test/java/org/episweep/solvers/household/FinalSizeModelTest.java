package org.episweep.solvers.household;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.Stream;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.ReferenceCases;
import org.episweep.solvers.Solving;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FinalSizeModelTest {
    private static final double INF = Double.POSITIVE_INFINITY;
    private static final HouseholdSizes CENSUS = HouseholdSizes.ofHouseholds(30, 35, 15, 13, 5, 2);

    @TestFactory
    Stream<DynamicTest> reference() {
        return ReferenceCases.of("household-final-size");
    }

    private static FinalSizeModel model(HouseholdSizes sizes, double rate, double shape) {
        return FinalSizeModel.of(sizes, rate, 0.25, shape);
    }

    @Test
    void rStarIsThatOfTheStandardModel() {
        double standard = Solving.solve(
                        Solving.solver("household-standard"),
                        "households_by_size: [30, 35, 15, 13, 5, 2], community_rate: 0.3, household_rate: 0.1, recovery_rate: 0.25")
                .number("r_star")
                .orElseThrow();
        assertThat(model(CENSUS, 0.1, 1).rStar(0.3)).isCloseTo(standard, withinPercentage(1e-9));
    }

    @Test
    void oneHouseholdOf40IsTheFinalSizeSolver() {
        DetailRows rows = Solving.solve(Solving.solver("final-size"), "population: 40, r0: 1.6", "distribution")
                .details("distribution")
                .orElseThrow();
        double[] cases =
                model(HouseholdSizes.all(40), 1.6 * 0.25 / 40, 1).study(1, 1).distribution(40);
        assertThat(rows.size()).isGreaterThanOrEqualTo(40);
        for (int row = 0; row < rows.size(); row++) {
            assertThat(cases[(int) rows.number(row, 0)]).isCloseTo(rows.number(row, 1), withinPercentage(1e-7));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 1, INF})
    void householdRatesOfZeroAndInfinityHaveClosedForms(double shape) {
        double[] apart = model(HouseholdSizes.all(40), 0, shape).study(0.7, 0).distribution(40);
        double[] together =
                model(HouseholdSizes.all(40), INF, shape).study(0.7, 0).distribution(40);
        for (int cases = 0; cases <= 40; cases++) {
            assertThat(apart[cases])
                    .isCloseTo(new BinomialDistribution(40, 0.3).probability(cases), withinPercentage(1e-7));
            assertThat(together[cases])
                    .isCloseTo(
                            cases == 0 ? Math.pow(0.7, 40) : cases == 40 ? 1 - Math.pow(0.7, 40) : 0,
                            withinPercentage(1e-7));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {2e-4, 0.5, 0.999})
    void peopleWhoLiveAloneMixEvenly(double attack) {
        FinalSizeModel alone = model(HouseholdSizes.all(1), 5, 2);
        assertThat(alone.outbreak(-0.25 * Math.log1p(-attack) / attack).attackRate())
                .hasValueCloseTo(attack, withinPercentage(1e-7));
        assertThat(alone.outbreak(0.25).attackRate()).hasValue(0);
        assertThat(alone.secondaryAttackRate()).isEmpty();
    }

    @Test
    void aFixedPeriodIsReedAndFrostsChain() {
        double q = Math.exp(-0.1 / 0.25);
        assertThat(model(HouseholdSizes.all(3), 0.1, INF).study(1, 1).distribution(3))
                .containsExactly(
                        new double[] {0, q * q, 2 * q * q * (1 - q), (1 - q) * (1 - q) * (1 + 2 * q)}, within(1e-14));
    }
}
