package org.episweep.solvers.numerics.quadrature;

import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/** The Gauss-Legendre rule of some size, from Hipparchus. Its nodes never travel without their weights. */
public final class GaussRule {
    public static final GaussRule THREE = new GaussRule(3);
    public static final GaussRule EIGHT = new GaussRule(8);

    private final GaussIntegrator rule;

    /** Receives a node, and the part of the span that it stands for. */
    @FunctionalInterface
    public interface Visitor {
        void at(double node, double weight);
    }

    private GaussRule(int size) {
        rule = new GaussIntegratorFactory().legendre(size, 0, 1);
    }

    /** A node on [0, 1]. */
    public double node(int index) {
        return rule.getPoint(index);
    }

    public double weight(int index) {
        return rule.getWeight(index);
    }

    public void over(double from, double to, Visitor visitor) {
        for (int i = 0; i < rule.getNumberOfPoints(); i++) {
            visitor.at(from + node(i) * (to - from), weight(i) * (to - from));
        }
    }
}
