package org.episweep.solvers.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.solvers.network.Outputs.assertNear;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.episweep.schemas.Location;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.bounds.RateBounds;
import org.episweep.solvers.formula.bounds.SpanShape;
import org.episweep.solvers.network.exact.GammaShape;
import org.episweep.solvers.numerics.linear.Resolvent;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is written by hand, against the library's version or against sampling. */
class NetworkKernelsTest {
    @ParameterizedTest
    @ValueSource(doubles = {0.01, 0.1, 1, 7.5, 29, 31, 10_000, 99_999, 100_000, 300_000})
    void theGammaDistributionMatchesHipparchus(double shape) {
        GammaShape gamma = new GammaShape(shape);
        for (double deviations = -8; deviations <= 6; deviations += 0.25) {
            double time = Math.exp(deviations / Math.sqrt(Math.max(shape, 4)));
            // The library subtracts logarithms of the size of the shape.
            assertNear(gamma.cdf(time), Gamma.regularizedGammaP(shape, shape * time), 1e-13 + 1e-14 * shape);
        }
    }

    @Property(seed = "5", tries = 100)
    void theResolventMatchesLuFactorisation(@ForAll long seed) {
        Random random = new Random(seed);
        int size = 1 + random.nextInt(8);
        double[] endings = random.doubles(size, 0.5, 2).toArray();
        double[] rewards = random.doubles(size).toArray();
        double growth = random.nextDouble(-0.45, 3);
        double[][] moves = new double[size][];
        RealMatrix matrix = MatrixUtils.createRealMatrix(size, size);
        for (int i = 0; i < size; i++) {
            moves[i] = random.doubles(size).toArray();
            moves[i][i] = 0;
            matrix.setRow(i, Arrays.stream(moves[i]).map(rate -> -rate).toArray());
            matrix.setEntry(i, i, growth + endings[i] + Arrays.stream(moves[i]).sum());
        }
        assertThat(Resolvent.at(growth, moves, endings).orElseThrow().times(rewards))
                .containsExactly(
                        new LUDecomposition(matrix)
                                .getSolver()
                                .solve(MatrixUtils.createRealVector(rewards))
                                .toArray(),
                        within(1e-11));
        assertThat(Resolvent.at(-2, moves, endings)).isEmpty();
    }

    @Property(seed = "6", tries = 5_000)
    void anEnclosureHoldsEveryValue(@ForAll long seed) {
        Random random = new Random(seed * 0x9e3779b97f4a7c15L);
        Formula formula = Formula.parse(formula(random, 3), Location.of("test"));
        // Short binary fractions keep rounding from deciding a tie, such as that of t with (t - 2) + 2.
        double from = random.nextInt(1 << 20) * 0x1p-18;
        double width = Math.scalb(1.0, random.nextInt(-6, 4));
        SpanShape bounds = RateBounds.of(formula, name -> 0).over(new double[1], from, from + width);
        BoundFormula function = formula.bind(name -> 0);
        for (int i = 0; i < 50; i++) {
            double along = (random.nextInt(1 << 24) + 0.5) * 0x1p-24;
            double value = function.at(new double[] {from + along * width});
            if (Double.isFinite(value)) {
                double slack = 1e-9 * (1 + Math.abs(value));
                assertThat(value).as("%s", formula).isBetween(bounds.low() - slack, bounds.high() + slack);
                if (bounds.isLine()) {
                    assertThat(value)
                            .isCloseTo(bounds.start() + along * (bounds.end() - bounds.start()), within(slack));
                }
            }
        }
    }

    private static String formula(Random random, int depth) {
        if (depth == 0 || random.nextInt(6) == 0) {
            return List.of("t", "t", "(t - 2)", "(3 - t)", "2", "3", "0.5", "(-1)", "0")
                    .get(random.nextInt(9));
        }
        String a = formula(random, depth - 1);
        String b = formula(random, depth - 1);
        return switch (random.nextInt(8)) {
            case 0, 1 -> pick(random, "-,not ,exp,log,log10,sqrt,abs,floor,round,sin,cos,tan,tanh", "(%s(" + a + "))");
            case 2, 3, 4 -> pick(random, "+,-,*,/,^", "(" + a + " %s " + b + ")");
            case 5 -> pick(random, "<,<=,>,>=,=,!=,and,or", "(" + a + " %s " + b + ")");
            case 6 -> pick(random, "min,max,mod", "%s(" + a + ", " + b + ")");
            default -> "if(" + a + ", " + b + ", " + formula(random, depth - 1) + ")";
        };
    }

    private static String pick(Random random, String choices, String pattern) {
        String[] options = choices.split(",", -1);
        return pattern.replace("%s", options[random.nextInt(options.length)]);
    }
}
