package org.episweep.solvers.compartment.model;

import java.util.Arrays;
import org.episweep.solvers.formula.Program;
import org.episweep.solvers.numerics.linear.Sparsity;
import org.episweep.solvers.numerics.ode.Curve;
import org.episweep.solvers.numerics.ode.OdeSystem;
import org.episweep.solvers.numerics.ode.Timeline;
import org.jspecify.annotations.Nullable;

/** A model's differential equations at one point. It is for one thread. */
public final class Dynamics implements OdeSystem {
    private final BoundModel bound;
    private final Equations.Field field;
    private final Program.Evaluator slopes;
    private final Rates rates;
    private Program.@Nullable Evaluator jacobian;

    private Dynamics(BoundModel bound, Equations.Field field) {
        this.bound = bound;
        this.field = field;
        slopes = bound.evaluator(field.slopes());
        rates = new Rates(bound);
    }

    /** One equation for each compartment. */
    public static Dynamics of(BoundModel bound) {
        return new Dynamics(bound, bound.model().equations().plain);
    }

    /** Those, and a last one for the number of new infections so far. */
    public static Dynamics countingInfections(BoundModel bound) {
        return new Dynamics(bound, bound.model().equations().counting);
    }

    @Override
    public Sparsity sparsity() {
        return field.sparsity();
    }

    @Override
    public void slope(double t, double[] y, double[] out) {
        slopes.at(t, y, out);
    }

    @Override
    public void jacobian(double t, double[] y, double[] out) {
        if (jacobian == null) {
            jacobian = bound.evaluator(field.jacobian());
        }
        jacobian.at(t, y, out);
    }

    @Override
    public void check(double t, double[] y) {
        rates.at(t, y);
    }

    /** A brief latent stage empties whenever transmission pauses. What is left matters only beside the next stage. */
    @Override
    public void coarsen(double[] measures) {
        int[][] targets = bound.model().latentTargets;
        for (int i = targets.length - 1; i >= 0; i--) {
            double least = targets[i].length == 0 ? 0 : Double.POSITIVE_INFINITY;
            for (int target : targets[i]) {
                least = Math.min(least, measures[target]);
            }
            measures[i] = Math.max(measures[i], 1e-6 * least);
        }
    }

    @Override
    public int[] linearWhenTiny() {
        return bound.model().infected();
    }

    /** Whether a rate jumps along this solution because a compartment passes some value, which no Jacobian shows. */
    public boolean switchesAlong(Curve curve) {
        Program switches = bound.model().equations().switches;
        Timeline steps = curve.steps();
        double[] state = new double[sparsity().size()];
        double[] first = {};
        for (int piece = 0; piece < steps.pieces() && !switches.outputs().isEmpty(); piece++) {
            double time = (steps.start(piece) + steps.end(piece)) / 2;
            curve.at(time, state);
            double[] positions = bound.interpret(switches, time, state);
            first = piece == 0 ? positions : first;
            if (!Arrays.equals(first, positions)) {
                return true;
            }
        }
        return false;
    }
}
