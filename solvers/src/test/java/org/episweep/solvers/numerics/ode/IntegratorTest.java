package org.episweep.solvers.numerics.ode;

import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.pow;
import static java.lang.StrictMath.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.episweep.solvers.SolveFailedException;
import org.junit.jupiter.api.Test;

/** The integrator and its observers, on equations with closed forms. */
class IntegratorTest {
    /** The solution from 1 is exp(sin t). */
    private static final OdeSystem WAVE = new LinearChain(1, 0, StrictMath::cos);

    private static Timeline span(double end) {
        return new Timeline(new double[] {0, end});
    }

    @Test
    void theStateWithinEveryStepIsAccurate() {
        Integrator run = new Integrator(WAVE, new double[] {1}, 1e-11);
        run.integrate(span(10), step -> {
            for (double time : new double[] {step.start(), 0.7 * step.start() + 0.3 * step.end(), step.end()}) {
                assertThat(step.stateAt(time)[0]).isCloseTo(exp(sin(time)), within(2e-9));
            }
        });
        assertThat(run.state()[0]).isCloseTo(exp(sin(10)), within(1e-10));
        assertThat(run.steps()).isBetween(15L, 80L);
    }

    @Test
    void theImplicitMethodIsAccurateWithinItsSteps() {
        Integrator run = new Integrator(new LinearChain(2, 1e6, StrictMath::cos), new double[] {1, 0}, 1e-11);
        run.integrate(span(10), step -> {
            double middle = (step.start() + step.end()) / 2;
            assertThat(Arrays.stream(step.stateAt(middle)).sum()).isCloseTo(exp(sin(middle)), within(1e-7));
        });
        assertThat(run.state()[1]).isCloseTo(exp(sin(10)), within(1e-9));
        assertThat(run.steps()).isLessThan(10_000);
    }

    @Test
    void maximaAreFoundInsideSteps() {
        List<Double> times = new ArrayList<>();
        new Integrator(WAVE, new double[] {1}, 1e-12).integrate(span(10), step -> {
            step.crest(y -> y[0], 2.7).ifPresent(times::add);
            assertThat(step.crest(y -> y[0], 100)).isEmpty();
            assertThat(step.atEnd(y -> y[0])).isCloseTo(exp(sin(step.end())), within(1e-10));
        });
        assertThat(times.stream().mapToDouble(time -> time).toArray())
                .containsExactly(new double[] {Math.PI / 2, 5 * Math.PI / 2}, within(1e-9));
    }

    @Test
    void anObserverCanStopTheRunInsideAStep() {
        Integrator run = new Integrator(WAVE, new double[] {1}, 1e-12);
        assertThat(run.integrate(span(10), 0, 0, step -> step.cutAt(Math.min(step.end(), 2))))
                .isEqualTo(2);
        assertThat(run.state()[0]).isCloseTo(exp(sin(2)), within(1e-10));
    }

    /** The solution is exp(-t (2 - t) 1000), which falls to exp(-1000) at time 1. */
    @Test
    void anAmountRecoversFromBelowTheRangeOfADouble() {
        Integrator run = new Integrator(new LinearChain(1, 0, t -> 2000 * (t - 1)), new double[] {1}, 1e-11);
        run.integrate(span(1));
        assertThat(run.state()[0]).isZero();
        run.integrate(span(2).from(1));
        assertThat(run.state()[0]).isCloseTo(1, within(1e-7));
    }

    @Test
    void aSolutionThatBlowsUpFailsWithItsTime() {
        Integrator run = new Integrator(new LinearChain(1, 0, t -> t < 1 ? 1 : Double.NaN), new double[] {1}, 1e-9);
        assertThatThrownBy(() -> run.integrate(span(2)))
                .isInstanceOf(SolveFailedException.class)
                .hasMessageContaining("past time 1:");
    }

    @Test
    void aCurveRemembersTheSolutionOnBothSidesOfAJump() {
        Curve curve = new Curve(new Integrator(WAVE, new double[] {1}, 1e-12), span(4).marked(new double[] {3}));
        double[] state = new double[1];
        for (double time = 0.05; time < 4; time += 0.1) {
            curve.at(time, state);
            assertThat(state[0]).isCloseTo((time < 3 ? 1 : 3) * exp(sin(time)), within(1e-9));
        }
        assertThat(curve.before(0)).containsExactly(1);
        assertThat(curve.before(curve.steps().pieceAt(3))[0]).isCloseTo(exp(sin(3)), within(1e-10));
        assertThat(curve.vanishesForAWhile(new int[] {0})).isFalse();
    }

    @Test
    void chebyshevInterpolationIsExactForDegreeEight() {
        Chebyshev polynomial = new Chebyshev(1, 3, t -> new double[] {pow(t, 8), 1});
        assertThat(polynomial.integral()).containsExactly(new double[] {(pow(3, 9) - 1) / 9, 2}, within(1e-11));
        double[] values = {7, 7};
        for (double time : new double[] {1, 1.3, 3}) {
            polynomial.at(time, values, 2);
            assertThat(values).containsExactly(new double[] {pow(time, 8), 1}, within(1e-11));
        }
    }
}
