package org.episweep.solvers.compartment;

import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;

/**
 * Solves {@link Models#seir} at its defaults from equations written by hand, with Hipparchus's integrator.
 */
final class SeirOracle {
    private static final double KAPPA = 0.25;
    private static final double GAMMA = 0.2;
    private static final double OMEGA = 0.002;
    private static final double PEOPLE = 1e6;

    private final DoubleUnaryOperator beta;
    private final double[] cuts;

    /** It restarts at the cuts, which run from 0 to the period: the jumps, and the middle of any pulse. */
    SeirOracle(DoubleUnaryOperator beta, double... cuts) {
        this.beta = beta;
        this.cuts = cuts;
    }

    /** The Floquet exponent when transmission is divided by a number. */
    double exponent(double divisor) {
        // The share x of E among the infected settles to a cycle, and the log of their sum grows by the exponent.
        BiFunction<Double, double[], double[]> equations = (t, y) -> {
            double infection = beta.applyAsDouble(t) / divisor * (1 - y[0]);
            double growth = infection - GAMMA * (1 - y[0]);
            return new double[] {infection - KAPPA * y[0] - growth * y[0], growth};
        };
        double share = across(equations, new double[] {0.5, 0}, cuts)[0];
        return across(equations, new double[] {share, 0}, cuts)[1] / cuts[cuts.length - 1];
    }

    /** The chance of an outbreak from one case in I at time 0. */
    double outbreak() {
        double[] backwards = new double[cuts.length];
        Arrays.setAll(backwards, i -> -cuts[cuts.length - 1 - i]);
        double[] p = {1, 1};
        for (int period = 0; period < 6; period++) {
            p = across(
                    (s, y) -> new double[] {
                        KAPPA * (y[1] - y[0]), beta.applyAsDouble(-s) * y[0] * (1 - y[1]) - GAMMA * y[1]
                    },
                    p,
                    backwards);
        }
        return p[1];
    }

    /** S, E, I, R and the new infections after one period. */
    double[] afterOnePeriod() {
        return across(
                (t, y) -> {
                    double infection = beta.applyAsDouble(t) * y[0] * y[2] / PEOPLE;
                    return new double[] {
                        OMEGA * y[3] - infection,
                        infection - KAPPA * y[1],
                        KAPPA * y[1] - GAMMA * y[2],
                        GAMMA * y[2] - OMEGA * y[3],
                        infection
                    };
                },
                new double[] {PEOPLE - 10, 0, 10, 0, 0},
                cuts);
    }

    private static double[] across(BiFunction<Double, double[], double[]> slope, double[] start, double[] times) {
        double[] state = start;
        for (int i = 1; i < times.length; i++) {
            double first = times[i - 1] + 1e-12;
            double last = times[i] - 1e-12;
            OrdinaryDifferentialEquation equations = new OrdinaryDifferentialEquation() {
                @Override
                public int getDimension() {
                    return start.length;
                }

                @Override
                public double[] computeDerivatives(double t, double[] y) {
                    return slope.apply(Math.max(first, Math.min(last, t)), y);
                }
            };
            DormandPrince853Integrator integrator = new DormandPrince853Integrator(1e-12, 0.5, 1e-100, 1e-13);
            integrator.setInitialStepSize(1e-6);
            state = integrator
                    .integrate(equations, new ODEState(times[i - 1], state), times[i])
                    .getPrimaryState();
        }
        return state;
    }
}
