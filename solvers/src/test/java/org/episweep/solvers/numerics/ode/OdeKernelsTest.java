package org.episweep.solvers.numerics.ode;

import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.log;
import static java.lang.StrictMath.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.episweep.solvers.backend.Backend;
import org.episweep.solvers.numerics.linear.DenseLu;
import org.episweep.solvers.numerics.linear.Sparsity;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.EigenDecompositionNonSymmetric;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.ode.DenseOutputModel;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.junit.jupiter.api.Test;

/** The hand-written kernels against Hipparchus, closed forms and their orders of convergence. */
class OdeKernelsTest {
    private static final Sparsity SCALAR = new Sparsity(1, new int[] {0}, new int[] {0});

    /** The equation y' = -y^2, whose solution from 1 is 1 / (1 + t). */
    private static final class Decay implements OdeSystem {
        @Override
        public Sparsity sparsity() {
            return SCALAR;
        }

        @Override
        public void slope(double t, double[] y, double[] out) {
            out[0] = -y[0] * y[0];
        }

        @Override
        public void jacobian(double t, double[] y, double[] out) {
            out[0] = -2 * y[0];
        }

        @Override
        public int[] linearWhenTiny() {
            return new int[0];
        }
    }

    /** Robertson's reactions, the classic stiff problem. */
    private static final class Robertson implements OdeSystem {
        @Override
        public Sparsity sparsity() {
            return new Sparsity(3, new int[] {0, 0, 0, 1, 1, 1, 2}, new int[] {0, 1, 2, 0, 1, 2, 1});
        }

        @Override
        public void slope(double t, double[] y, double[] out) {
            out[0] = -0.04 * y[0] + 1e4 * y[1] * y[2];
            out[2] = 3e7 * y[1] * y[1];
            out[1] = -out[0] - out[2];
        }

        @Override
        public void jacobian(double t, double[] y, double[] out) {
            double[] entries = {-0.04, 1e4 * y[2], 1e4 * y[1], 0.04, -1e4 * y[2] - 6e7 * y[1], -1e4 * y[1], 6e7 * y[1]};
            System.arraycopy(entries, 0, out, 0, entries.length);
        }

        @Override
        public int[] linearWhenTiny() {
            return new int[0];
        }
    }

    @Test
    void aStiffProblemTakesFewSteps() {
        Integrator integrator = new Integrator(new Robertson(), new double[] {1, 0, 0}, 1e-11);
        integrator.integrate(new Timeline(new double[] {0, 4e5}));
        // From SciPy's Radau at a relative tolerance of 1e-12.
        assertThat(integrator.state()[0]).isCloseTo(4.938274520980e-03, within(1e-11));
        assertThat(integrator.state()[1]).isCloseTo(1.984994087954e-08, within(1e-16));
        assertThat(integrator.steps()).isLessThan(3000);
    }

    @Test
    void theExplicitMethodHasOrderEight() {
        DormandPrince stepper = new DormandPrince(new Decay(), 1e-13);
        assertThat(errorAtOne(stepper, 4) / errorAtOne(stepper, 8)).isGreaterThan(200);
    }

    @Test
    void theImplicitMethodIsAtLeastAsAccurate() {
        assertThat(errorAtOne(new Radau(new Decay(), 1e-13), 4)).isLessThan(1e-11);
    }

    @Test
    void theLinearMethodsHaveOrdersEightAndNine() {
        LinearStepper explicit = new LinearStepper.Explicit(SCALAR, Backend.PLAIN);
        LinearStepper implicit = new LinearStepper.Implicit(SCALAR, false);
        assertThat(linearError(explicit, Arrays.copyOf(DormandPrinceTableau.NODES, DormandPrinceTableau.STAGES), 8)
                        / linearError(explicit, DormandPrinceTableau.NODES, 16))
                .isBetween(128.0, 1024.0);
        assertThat(linearError(implicit, RadauTableau.NODES, 8) / linearError(implicit, RadauTableau.NODES, 16))
                .isBetween(300.0, 1024.0);
    }

    @Test
    void theSpectralRadiusAndTheSolutionOfEquationsMatchHipparchus() {
        Random random = new Random(3);
        for (int trial = 0; trial < 200; trial++) {
            int size = 1 + trial % 7;
            double[] flat = random.doubles((long) size * size, trial % 2 - 1, 1).toArray();
            double[][] rows = new double[size][];
            Arrays.setAll(rows, i -> Arrays.copyOfRange(flat, i * size, (i + 1) * size));
            double radius = Arrays.stream(new EigenDecompositionNonSymmetric(MatrixUtils.createRealMatrix(rows), 1e-15)
                            .getEigenvalues())
                    .mapToDouble(Complex::norm)
                    .max()
                    .orElseThrow();
            assertThat(Spectrum.logRadius(flat, size)).isCloseTo(log(radius), within(1e-11));

            double[] x = random.doubles(size).toArray();
            double[] expected = new LUDecomposition(MatrixUtils.createRealMatrix(rows))
                    .getSolver()
                    .solve(MatrixUtils.createRealVector(x))
                    .toArray();
            DenseLu lu = new DenseLu(size);
            for (int i = 0; i < size; i++) {
                System.arraycopy(rows[i], 0, lu.row(i), 0, size);
            }
            assertThat(lu.factor()).isTrue();
            lu.solve(x);
            assertThat(x).containsExactly(expected, within(1e-10 * Spectrum.largest(expected)));
        }
    }

    @Test
    void anExplicitStepAndItsDenseOutputMatchHipparchus() {
        double width = 0.8;
        DormandPrince stepper = new DormandPrince(new Decay(), 1);
        stepper.prepare(new Timeline(new double[] {0, 1}), 0, 0);
        stepper.attempt(0, width, new double[] {1}, new double[] {-1});

        // With so loose a tolerance, Hipparchus accepts one step across the whole span.
        DormandPrince853Integrator library = new DormandPrince853Integrator(width, width, 1, 1);
        library.setInitialStepSize(width);
        DenseOutputModel expected = new DenseOutputModel();
        library.addStepHandler(expected);
        library.integrate(
                new OrdinaryDifferentialEquation() {
                    @Override
                    public int getDimension() {
                        return 1;
                    }

                    @Override
                    public double[] computeDerivatives(double t, double[] y) {
                        return new double[] {-y[0] * y[0]};
                    }
                },
                new ODEState(0, new double[] {1}),
                width);

        double[] increment = new double[1];
        for (double time : new double[] {0.1, 0.5, width}) {
            stepper.incrementWithin(time, 0, increment.length, increment);
            assertThat(1 + increment[0])
                    .isCloseTo(expected.getInterpolatedState(time).getPrimaryState()[0], within(1e-13));
        }
    }

    @Test
    void theSpectralRadiusSurvivesCyclesRepeatsAndScale() {
        assertThat(Spectrum.logRadius(new double[] {0, 1e40, 0, 0, 0, 8, 1e-40, 0, 0}, 3))
                .isCloseTo(log(2), within(1e-13));
        assertThat(Spectrum.logRadius(new double[] {3, 1, 0, 3}, 2)).isCloseTo(log(3), within(1e-13));
        assertThat(Spectrum.logRadius(new double[] {0, 1, 0, 0}, 2)).isEqualTo(Double.NEGATIVE_INFINITY);
    }

    private static double errorAtOne(RungeKutta stepper, int steps) {
        stepper.prepare(new Timeline(new double[] {0, 1}), 0, 0);
        double y = 1;
        for (int k = 0; k < steps; k++) {
            stepper.attempt((double) k / steps, 1.0 / steps, new double[] {y}, new double[] {-y * y});
            y = stepper.end[0];
        }
        return Math.abs(y - 0.5);
    }

    /** The error at time 4 in w' = (1 + cos t) w. */
    private static double linearError(LinearStepper stepper, double[] nodes, int steps) {
        double h = 4.0 / steps;
        double[] w = {1};
        for (int k = 0; k < steps; k++) {
            double start = k * h;
            stepper.step(
                    h,
                    Arrays.stream(nodes)
                            .mapToObj(c -> new double[] {1 + StrictMath.cos(start + c * h)})
                            .toArray(double[][]::new),
                    w);
        }
        return Math.abs(w[0] / exp(4 + sin(4)) - 1);
    }
}
