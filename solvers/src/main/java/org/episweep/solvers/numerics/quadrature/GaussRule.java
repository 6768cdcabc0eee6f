package org.episweep.solvers.numerics.quadrature;

import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/** A Gauss-Legendre quadrature rule, whose nodes and weights come from Hipparchus. */
public final class GaussRule {
    public static final GaussRule THREE = new GaussRule(3);
    public static final GaussRule FIVE = new GaussRule(5);
    public static final GaussRule EIGHT = new GaussRule(8);

    private final GaussIntegrator rule;

    /** Receives one node of a rule and its weight. The weights of all the nodes add up to the length of the span. */
    @FunctionalInterface
    public interface Visitor {
        void at(double node, double weight);
    }

    private GaussRule(int size) {
        rule = new GaussIntegratorFactory().legendre(size, 0, 1);
    }

    /** The node with the given index, for the rule on [0, 1]. */
    public double node(int index) {
        return rule.getPoint(index);
    }

    public double weight(int index) {
        return rule.getWeight(index);
    }

    /** Calls the visitor with each node and weight of the rule, scaled to the span between two points. */
    public void over(double from, double to, Visitor visitor) {
        for (int i = 0; i < rule.getNumberOfPoints(); i++) {
            visitor.at(from + node(i) * (to - from), weight(i) * (to - from));
        }
    }
}
