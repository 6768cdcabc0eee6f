package org.episweep.solvers.household;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.episweep.solvers.household.Vaccination.Allocation;
import org.episweep.solvers.household.chain.OptimalAllocation;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.hipparchus.optim.linear.LinearConstraint;
import org.hipparchus.optim.linear.LinearConstraintSet;
import org.hipparchus.optim.linear.LinearObjectiveFunction;
import org.hipparchus.optim.linear.NonNegativeConstraint;
import org.hipparchus.optim.linear.Relationship;
import org.hipparchus.optim.linear.SimplexSolver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class InterventionsTest {
    private static final double INF = Double.POSITIVE_INFINITY;
    private static final HouseholdSizes CENSUS =
            HouseholdSizes.ofHouseholds(29, 35, 0, 14, 5, 2).withExponent(0.6);

    private static HouseholdSizes census(double coverage, double efficacy, Allocation allocation) {
        return CENSUS.withVaccination(new Vaccination(coverage, efficacy, allocation));
    }

    @ParameterizedTest
    @EnumSource
    void noDosesOrUselessOnesChangeNothing(Allocation allocation) {
        StandardModel.Result plain = new StandardModel(CENSUS, 0.3, 0.2, 0.25).outbreak();
        double attack = FinalSizeModel.of(CENSUS, 0.2, 0.25, 2)
                .outbreak(0.3)
                .attackRate()
                .orElseThrow();
        for (HouseholdSizes sizes :
                List.of(census(0, 1, allocation), census(0.4, 0, allocation), census(1, 0, allocation))) {
            StandardModel.Result result = new StandardModel(sizes, 0.3, 0.2, 0.25).outbreak();
            assertThat(result.outbreakProbability()).isCloseTo(plain.outbreakProbability(), withinPercentage(1e-9));
            assertThat(result.growthRate()).isCloseTo(plain.growthRate(), withinPercentage(1e-9));
            assertThat(FinalSizeModel.of(sizes, 0.2, 0.25, 2).outbreak(0.3).attackRate())
                    .hasValueCloseTo(attack, withinPercentage(1e-9));
        }
    }

    @ParameterizedTest
    @EnumSource
    void vaccinatingEverybodyProtectsPeopleAtRandom(Allocation allocation) {
        assertThat(new StandardModel(census(1, 0.3, allocation), 0.5, 0.2, 0.25)
                        .outbreak()
                        .rStar())
                .isCloseTo(
                        new StandardModel(census(0.3, 1, Allocation.PEOPLE), 0.5, 0.2, 0.25)
                                .outbreak()
                                .rStar(),
                        withinPercentage(1e-9));
        assertThatThrownBy(() -> new Vaccination(1, 1, allocation))
                .hasMessageContaining("nobody can be the first case");
    }

    @ParameterizedTest
    @EnumSource
    void peopleWhoLiveAloneMixEvenly(Allocation allocation) {
        HouseholdSizes alone = HouseholdSizes.all(1).withVaccination(new Vaccination(0.5, 0.8, allocation));
        StandardModel.Result result = new StandardModel(alone, 4, 9, 1).outbreak(0.5);
        assertThat(result.outbreakProbability()).isCloseTo(1 - 1.5 / (4 * 0.6), within(1e-13));
        assertThat(result.growthRate()).isCloseTo(4 * 0.6 - 1.5, within(1e-13));
        double attack =
                FinalSizeModel.of(alone, 9, 1, 3).outbreak(4).attackRate().orElseThrow();
        assertThat(attack).isGreaterThan(0.1).isCloseTo(0.6 * (1 - Math.exp(-4 * attack)), within(1e-12));
    }

    /** Two cases at once are at large until either is detected, so r solves λ (2 + 2γ / m) = m + γ + q, where m = r + γ + q. */
    @ParameterizedTest
    @CsvSource({"1, 0.3", "0.01, 50", "30, 2", "1e-9, 1e4"})
    void quarantineOfPairsHasAQuadraticForItsGrowthRate(double community, double detection) {
        double linear = 1 + detection - 2 * community;
        double margin = 4 * community / (linear + Math.sqrt(linear * linear + 8 * community));
        assertThat(new StandardModel(HouseholdSizes.all(2), community, INF, 1)
                        .outbreak(detection)
                        .growthRate())
                .isCloseTo(margin - 1 - detection, withinPercentage(1e-9));
    }

    @Test
    void theOptimalAllocationIsThatOfTheSimplexMethod() {
        SplittableRandom random = new SplittableRandom(2002);
        for (int trial = 0; trial < 60; trial++) {
            HouseholdSizes sizes = HouseholdSizes.ofPeople(
                            random.doubles(1 + random.nextInt(7)).toArray())
                    .withExponent(random.nextDouble(-1, 2));
            double coverage = random.nextDouble();
            double efficacy = trial % 3 == 0 ? 1 : random.nextDouble();
            double home = random.nextDouble(3);
            double detection = trial % 2 * random.nextDouble(4);
            HouseholdSizes vaccinated = sizes.withVaccination(new Vaccination(coverage, efficacy, Allocation.OPTIMAL));
            double smallest = bySimplex(
                    sizes,
                    coverage,
                    efficacy,
                    (size, members) -> new StandardModel(
                                    HouseholdSizes.all(members),
                                    1,
                                    home * sizes.unvaccinated().dilution(size),
                                    1)
                            .outbreak(detection)
                            .rStar());
            assertThat(new StandardModel(vaccinated, 1, home, 1)
                            .outbreak(detection)
                            .rStar())
                    .isCloseTo(smallest, withinPercentage(1e-6));
            if (detection == 0) {
                assertThat(FinalSizeModel.of(vaccinated, home, 1, 1).rStar(1))
                        .isCloseTo(smallest, withinPercentage(1e-6));
            }
        }
    }

    private static double bySimplex(
            HouseholdSizes sizes, double coverage, double efficacy, OptimalAllocation.Spread spread) {
        int count = (sizes.largest() + 1) * (sizes.largest() + 2) / 2 - 1;
        double[] cost = new double[count];
        double[] doses = new double[count];
        List<LinearConstraint> constraints = new ArrayList<>();
        for (int size = 1, index = 0; size <= sizes.largest(); size++) {
            double[] ofSize = new double[count];
            for (int vaccinated = 0; vaccinated <= size; vaccinated++, index++) {
                ofSize[index] = 1;
                doses[index] = sizes.shareOfPeople(size) * vaccinated / size;
                for (int safe = 0; safe <= vaccinated && safe < size; safe++) {
                    double chance = efficacy == 1
                            ? (safe == vaccinated ? 1 : 0)
                            : new BinomialDistribution(vaccinated, efficacy).probability(safe);
                    cost[index] +=
                            sizes.shareOfPeople(size) * chance * (size - safe) / size * spread.from(size, size - safe);
                }
            }
            constraints.add(new LinearConstraint(ofSize, Relationship.EQ, 1));
        }
        constraints.add(new LinearConstraint(doses, Relationship.EQ, coverage));
        return new SimplexSolver(1e-12, 10, 1e-14)
                .optimize(
                        new LinearObjectiveFunction(cost, 0),
                        new LinearConstraintSet(constraints),
                        new NonNegativeConstraint(true))
                .getValue();
    }

    @Test
    void aModelWithoutRStarRefusesTheOptimalAllocation() {
        assertThatThrownBy(() -> new DayNightModel(census(0.2, 1, Allocation.OPTIMAL), 1, 1, 1, 0.5).outbreak())
                .hasMessageContaining("minimises R*");
    }

    @Test
    void anIndexCaseIsUnprotectedAndItsHousemateMayNotBe() {
        HouseholdSizes pairs = HouseholdSizes.all(2);
        FinalSizeModel atRandom =
                FinalSizeModel.of(pairs.withVaccination(new Vaccination(0.4, 1, Allocation.PEOPLE)), 3, 1, 1);
        assertThat(atRandom.study(1, 1).distribution(2))
                .containsExactly(new double[] {0, 1 - 0.6 * 0.75, 0.6 * 0.75}, within(1e-14));
        assertThat(atRandom.secondaryAttackRate()).hasValueCloseTo(0.6 * 0.75, within(1e-14));
        assertThat(FinalSizeModel.of(pairs.withVaccination(new Vaccination(0.4, 1, Allocation.HOUSEHOLDS)), 3, 1, 1)
                        .secondaryAttackRate())
                .hasValueCloseTo(0.75, within(1e-14));
    }

    @Test
    void theDistributionCountsTheProtectedAndAgreesWithTheAttackRate() {
        HouseholdSizes sizes = census(0.3, 0.7, Allocation.OPTIMAL);
        FinalSizeModel.Result result = FinalSizeModel.of(sizes, 0.2, 0.25, 2).outbreak(0.5);
        double attack = 0;
        for (int size : List.of(1, 2, 4, 5, 6)) {
            double[] chances = result.distribution(size);
            assertThat(Arrays.stream(chances).sum()).isCloseTo(1, within(1e-12));
            for (int cases = 0; cases <= size; cases++) {
                attack += sizes.shareOfPeople(size) * chances[cases] * cases / size;
            }
        }
        assertThat(result.attackRate()).hasValueCloseTo(attack, within(1e-12));
    }
}
