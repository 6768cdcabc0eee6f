package org.episweep.solvers.numerics.ode;

import static java.lang.StrictMath.cos;
import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.log;
import static java.lang.StrictMath.pow;
import static java.lang.StrictMath.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.episweep.solvers.backend.Backend;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The variational equation of a {@link LinearChain} from time 0 to 2, with one event, against its closed form. */
class FundamentalMatrixTest {
    private static final Timeline SPAN = new Timeline(new double[] {0, 2}).marked(new double[] {0.5});

    /** Linearises a chain whose growth rate is {@code mean + cos t}, in its first stages. */
    private static Variation variation(int stages, int chosen, double rate, double mean) {
        LinearChain chain = new LinearChain(stages, rate, t -> mean + cos(t));
        Curve curve = new Curve(new Integrator(chain, new double[stages], 1e-9), SPAN);
        return new Variation(chain, curve, IntStream.range(0, chosen).toArray());
    }

    private static Mesh fine(Variation variation) {
        return variation.coarsest().halved().halved().halved();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5, 14})
    void matricesAndVectorsSpreadByThePoissonDistribution(int size) {
        Variation variation = variation(size + 1, size, 1.5, 0);
        Mesh mesh = fine(variation);
        PoissonDistribution spread = new PoissonDistribution(3);
        double[] expected = IntStream.range(0, size * size)
                .mapToDouble(i -> 3 * exp(sin(2)) * spread.probability(i / size - i % size))
                .toArray();
        assertThat(variation.across(mesh, true, (matrix, state) -> {}).matrix())
                .containsExactly(expected, within(1e-10));
        double[] x = new double[size];
        x[0] = 1;
        assertThat(variation.vectors(mesh).across(x, each -> {}))
                .containsExactly(
                        IntStream.range(0, size)
                                .mapToDouble(i -> expected[i * size])
                                .toArray(),
                        within(1e-10));
    }

    /** The cases use explicit matrices, implicit matrices, single vectors, and growth far beyond the range of a double. */
    @ParameterizedTest
    @CsvSource({"3, 1, 0", "3, 1e6, 0", "3, 1e6, 900", "14, 30, 0", "14, 9, -1", "2, 1, -40"})
    void theDominantMultiplierIsTheGrowthOfTheTotal(int stages, double rate, double mean) {
        Variation variation = variation(stages, stages, rate, mean);
        assertThat(variation.logRadius(fine(variation))).isCloseTo(log(3) + sin(2) + 2 * mean, within(1e-7));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e6})
    void aMeshIsAQuadratureRuleWithFewSteps(double norm) {
        Mesh mesh =
                Mesh.coarsest(SPAN, new double[] {norm, norm}, new LinearChain(2, 1, t -> 0).sparsity(), Backend.PLAIN);
        double[] weights = mesh.weights();
        double[] integral = {0};
        mesh.forEachStep((index, width, times) -> integral[0] += width
                * IntStream.range(0, times.length)
                        .mapToDouble(k -> weights[k] * pow(times[k], 7))
                        .sum());
        assertThat(integral[0]).isCloseTo(32, within(1e-11));
        assertThat(mesh.steps()).isBetween(6, 30);
        assertThat(mesh.halved().steps()).isEqualTo(2 * mesh.steps());
        assertThat(mesh.canHalve()).isTrue();
    }
}
