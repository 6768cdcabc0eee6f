package org.episweep.solvers.household;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.household.chain.CaseFates;
import org.episweep.solvers.household.chain.ExpPolynomial;
import org.episweep.solvers.household.chain.FinalSizeChain;
import org.episweep.solvers.household.chain.HouseholdStates;
import org.episweep.solvers.household.chain.NightTransitions;
import org.episweep.solvers.household.staged.ScaledMatrix;
import org.episweep.solvers.household.staged.StagedDay;
import org.episweep.solvers.numerics.FixedPoint;
import org.episweep.solvers.numerics.Roots;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the hand-written numerical kernels to Hipparchus's general methods. */
class HouseholdKernelsTest {
    @ParameterizedTest
    @CsvSource({"1, 30, 0.3", "1, 6, 1", "2, 5, 40", "3, 4, 0.01"})
    void theNightSolvesTheBackwardEquations(int stages, int size, double home) {
        HouseholdStates states = HouseholdStates.of(stages, size);
        double[] stageRates = Arrays.copyOf(new double[] {1, 1, 0.4}, stages);
        double[] homeRates = Arrays.copyOf(new double[] {home, 0, home / 2}, stages);
        double[] moves = new double[states.destination.length];
        states.moveRates(stageRates, homeRates, moves);
        double[] values = new double[states.count];
        Arrays.setAll(values, state -> 1.0 / (1 + state % 7));
        double[] expected = integrate(values, 0.6, y -> {
            double[] slopes = new double[y.length];
            for (int move = 0; move < moves.length; move++) {
                int from = move / states.movesEach;
                int to = states.destination[move];
                slopes[from] += moves[move] * ((to == HouseholdStates.NOWHERE ? 1 : y[to]) - y[from]);
            }
            return slopes;
        });
        NightTransitions night = new NightTransitions(states).set(stageRates, homeRates, 0.6);
        double[] actual = night.expectationAtStart(values);
        double[] cleared = night.allRecoverProbabilities();
        Arrays.setAll(actual, state -> actual[state] + cleared[state]);
        assertThat(actual).containsExactly(expected, within(1e-11));
    }

    @Test
    void thePolynomialsAreTheExponentialToRounding() {
        for (double reach = ExpPolynomial.LONGEST_REACH; reach > 1e-5; reach *= 0.97) {
            ExpPolynomial polynomial = ExpPolynomial.reaching(reach);
            for (double x : new double[] {0, reach / 7, reach / 2, reach}) {
                double value = 0;
                double sizes = 0;
                for (int power = 4 * polynomial.blocks.length - 1; power >= 0; power--) {
                    double coefficient = polynomial.blocks[power / 4][power % 4];
                    sizes = sizes * x + Math.abs(coefficient);
                    value = value * x + coefficient;
                }
                assertThat(value).isCloseTo(StrictMath.exp(x), withinPercentage(1e-13));
                assertThat(sizes).as("cancellation costs under one bit").isLessThan(2 * value);
            }
        }
    }

    @Test
    void theStagedDaySolvesTheEquationsForAWholeLineOfCases() {
        double[] chances = {0.3, 0.7};
        double[] expected = integrate(chances, 0.8, w ->
                new double[] {30 * (w[1] - w[0]) + 2 * w[0] * (1 - w[0]), -0.5 * w[1] + 6 * w[0] * (1 - w[1])});
        CaseFates fates = new StagedDay(new double[] {30, 0.5}, new double[] {2, 6}).fates(0.8, chances);
        for (int stage = 0; stage < 2; stage++) {
            assertThat(fates.startsOutbreak[stage]
                            + fates.transitions[stage][0] * 0.3
                            + fates.transitions[stage][1] * 0.7)
                    .isCloseTo(expected[stage], within(1e-11));
            assertThat(fates.oneMinusDiagonal[stage] + fates.transitions[stage][stage])
                    .isCloseTo(1, within(1e-14));
        }
    }

    @Test
    void thePerronRootOfAnExponentialIsThatOfTheLargestEigenvalue() {
        double[][] matrix = {{-300, 900, 0}, {900, 2, 5}, {0, 5, -7}};
        double largest = new EigenDecompositionSymmetric(MatrixUtils.createRealMatrix(matrix)).getEigenvalue(0);
        ScaledMatrix exponential = ScaledMatrix.exponential(matrix);
        assertThat(exponential.logScale + Spectrum.logRadius(exponential.entries))
                .isCloseTo(largest, withinPercentage(1e-11));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-3, 1, 50, 1e6})
    void theFixedPointIsBrentsRoot(double steepness) {
        DoubleUnaryOperator g = x -> 3 * StrictMath.exp(-steepness * x);
        double expected = Roots.between(x -> g.applyAsDouble(x) - x, 0, 3, Roots.Tolerance.FULL, "x");
        assertThat(FixedPoint.of(g, "x")).isCloseTo(expected, withinPercentage(1e-11));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-7, 0.3, 0.999999, 1})
    void powersBySquaringAreTheLibrarys(double base) {
        for (int exponent = 0; exponent <= HouseholdStates.LARGEST_SIZE; exponent++) {
            double expected = StrictMath.pow(base, exponent);
            assertThat(FinalSizeChain.power(base, exponent)).isCloseTo(expected, within(1e-14 * expected));
        }
    }

    @Test
    void theScaledExponentialIsHipparchussEntryByEntry() {
        double[][] matrix = {{-3, 2, 0.5}, {0, -0.25, 4}, {0, 1, 0.5}};
        double[][] expected = MatrixUtils.matrixExponential(MatrixUtils.createRealMatrix(matrix))
                .getData();
        ScaledMatrix actual = ScaledMatrix.exponential(matrix);
        for (int row = 0; row < 3; row++) {
            assertThat(Arrays.stream(actual.entries[row])
                            .map(entry -> entry * StrictMath.exp(actual.logScale))
                            .toArray())
                    .containsExactly(expected[row], within(1e-11));
        }
    }

    @Test
    void anUndefinedFixedPointFails() {
        assertThatThrownBy(() -> FixedPoint.of(x -> Double.NaN, "x")).isInstanceOf(SolveFailedException.class);
    }

    private static double[] integrate(double[] start, double length, UnaryOperator<double[]> slopes) {
        OrdinaryDifferentialEquation equation = new OrdinaryDifferentialEquation() {
            @Override
            public int getDimension() {
                return start.length;
            }

            @Override
            public double[] computeDerivatives(double time, double[] y) {
                return slopes.apply(y);
            }
        };
        return new DormandPrince853Integrator(1e-12, 1, 1e-14, 1e-14)
                .integrate(equation, new ODEState(0, start), length)
                .getPrimaryState();
    }
}
