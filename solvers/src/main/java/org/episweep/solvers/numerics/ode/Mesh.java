package org.episweep.solvers.numerics.ode;

import java.util.function.IntConsumer;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.linear.Sparsity;

/**
 * Fixed steps across a timeline, for a linear equation W' = A(t) W. Being fixed, they let A be sampled once for many
 * trials, and halving them all shows the error of the very number that is wanted, however sensitive it is.
 */
public final class Mesh {
    private static final int MAX_STEPS = 2_000_000;

    /** The longest explicit step, over the norm of A. */
    private static final double EXPLICIT_REACH = 4;

    private static final int FEWEST_EXPLICIT = 6;
    private static final int FEWEST_IMPLICIT = 24;

    /** Past this size, explicit steps carry single vectors, and not the whole matrix. */
    public static final int MAX_CARRIED_WHOLE = 12;

    private final Timeline timeline;
    private final int[] stepsByPiece;
    private final boolean implicit;

    /** Receives the steps in order. The array of times is reused. */
    @FunctionalInterface
    public interface Visitor {
        void step(int index, double width, double[] times);
    }

    private Mesh(Timeline timeline, int[] stepsByPiece, boolean implicit) {
        this.timeline = timeline;
        this.stepsByPiece = stepsByPiece;
        this.implicit = implicit;
    }

    /** The coarsest mesh worth trying, for the cheaper method, given the norm of A on each piece. */
    public static Mesh coarsest(Timeline timeline, double[] norms, Sparsity sparsity) {
        int[] explicitSteps = new int[norms.length];
        int[] implicitSteps = new int[norms.length];
        double size = sparsity.size();
        double implicitCost =
                (4 + 4 * size * size / (sparsity.entries() + 6 * size)) * (size > MAX_CARRIED_WHOLE ? size / 6 : 1);
        double saving = 0;
        for (int piece = 0; piece < norms.length; piece++) {
            double width = timeline.end(piece) - timeline.start(piece);
            double share = width / timeline.length();
            double stable = Math.ceil(Math.max(FEWEST_EXPLICIT * share, width * norms[piece] / EXPLICIT_REACH));
            explicitSteps[piece] = (int) stable;
            implicitSteps[piece] = (int) Math.ceil(FEWEST_IMPLICIT * share);
            saving += stable - 2 * implicitCost * implicitSteps[piece];
        }
        return saving <= 0 ? new Mesh(timeline, explicitSteps, false) : new Mesh(timeline, implicitSteps, true);
    }

    /** Explicit steps, for a system that is too large for the implicit ones. */
    public static Mesh explicit(Timeline timeline, double[] norms) {
        return coarsest(timeline, norms, new Sparsity(Integer.MAX_VALUE, new int[0], new int[0]));
    }

    /** Whether a system of this size is best followed one vector at a time. */
    public boolean carriesVectors(int size) {
        return !implicit && size > MAX_CARRIED_WHOLE;
    }

    /** Whether {@link #halved} is within the limit on steps. */
    public boolean canHalve() {
        return 2L * steps() <= MAX_STEPS / (implicit ? 10 : 1);
    }

    public Mesh halved() {
        int[] doubled = new int[stepsByPiece.length];
        for (int piece = 0; piece < doubled.length; piece++) {
            doubled[piece] = 2 * stepsByPiece[piece];
        }
        return new Mesh(timeline, doubled, implicit);
    }

    /**
     * A cautious factor by which halving the steps divides the error. The orders are 8 and 9, but stiffness can bring
     * the latter down to 5.
     */
    public double gainOfHalving() {
        return implicit ? 8 : 64;
    }

    public int steps() {
        int sum = 0;
        for (int count : stepsByPiece) {
            sum += count;
        }
        return sum;
    }

    /** The share of a step that each of its times stands for, in a quadrature of the method's order. */
    public double[] weights() {
        return (implicit ? RadauTableau.WEIGHTS : DormandPrince.WEIGHTS).clone();
    }

    /** Shows the visitor each step, with the times at which the method needs A. */
    public void forEachStep(Visitor visitor) {
        forEachStep(visitor, cut -> {});
    }

    /** The same, and between the steps each cut of the timeline that has a jump. */
    public void forEachStep(Visitor visitor, IntConsumer jumps) {
        if (timeline.mark(0) >= 0) {
            jumps.accept(0);
        }
        double[] nodes = implicit ? RadauTableau.NODES : DormandPrince.NODES;
        double[] times = new double[nodes.length];
        int index = 0;
        for (int piece = 0; piece < stepsByPiece.length; piece++) {
            double width = (timeline.end(piece) - timeline.start(piece)) / stepsByPiece[piece];
            for (int k = 0; k < stepsByPiece[piece]; k++) {
                for (int node = 0; node < nodes.length; node++) {
                    times[node] = timeline.inside(piece, timeline.start(piece) + (k + nodes[node]) * width);
                }
                Cancellation.check();
                visitor.step(index++, width, times);
            }
            if (timeline.mark(piece + 1) >= 0) {
                jumps.accept(piece + 1);
            }
        }
    }

    LinearStepper stepper(Sparsity sparsity, boolean cooperative) {
        return implicit ? new LinearStepper.Implicit(sparsity, cooperative) : new LinearStepper.Explicit(sparsity);
    }
}
