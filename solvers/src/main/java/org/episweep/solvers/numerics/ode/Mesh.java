package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.episweep.solvers.backend.Backend;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.linear.Sparsity;

/**
 * A fixed grid of steps across a timeline, for a linear equation W' = A(t) W. Because the steps are fixed, A can be
 * sampled once and reused for many trials. Halving every step then shows the error in the final quantity of interest,
 * however sensitive that quantity is.
 */
public final class Mesh {
    private static final int MAX_STEPS = 2_000_000;

    /** The largest product of an explicit step's width and the norm of A. The method is stable up to about 6. */
    private static final double MAX_EXPLICIT_STEP_NORM = 4;

    /** The fewest explicit steps across a whole timeline. */
    private static final int MIN_EXPLICIT_STEPS = 6;
    /** The fewest implicit steps across a whole timeline. */
    private static final int MIN_IMPLICIT_STEPS = 24;

    /**
     * The largest system for which explicit steps propagate the whole matrix W. Larger systems propagate single
     * vectors.
     */
    public static final int MAX_CARRIED_WHOLE = 12;

    private final Timeline timeline;
    private final int[] stepsByPiece;
    private final boolean implicit;
    final Backend backend;

    /** Receives each step in order, with the times of the method's nodes within it. The array of times is reused. */
    @FunctionalInterface
    public interface Visitor {
        void step(int index, double width, double[] times);
    }

    private Mesh(Timeline timeline, int[] stepsByPiece, boolean implicit, Backend backend) {
        this.backend = backend;
        this.timeline = timeline;
        this.stepsByPiece = stepsByPiece;
        this.implicit = implicit;
    }

    /**
     * The coarsest mesh worth trying, for whichever of the explicit and implicit methods is estimated to cost less.
     *
     * @param norms the norm of A on each piece of the timeline
     */
    public static Mesh coarsest(Timeline timeline, double[] norms, Sparsity sparsity, Backend backend) {
        int[] explicitSteps = new int[norms.length];
        int[] implicitSteps = new int[norms.length];
        double size = sparsity.size();
        double implicitCost =
                (4 + 4 * size * size / (sparsity.entries() + 6 * size)) * (size > MAX_CARRIED_WHOLE ? size / 6 : 1);
        double saving = 0;
        for (int piece = 0; piece < norms.length; piece++) {
            double width = timeline.end(piece) - timeline.start(piece);
            double share = width / timeline.length();
            double stable =
                    Math.ceil(Math.max(MIN_EXPLICIT_STEPS * share, width * norms[piece] / MAX_EXPLICIT_STEP_NORM));
            explicitSteps[piece] = (int) stable;
            implicitSteps[piece] = (int) Math.ceil(MIN_IMPLICIT_STEPS * share);
            saving += stable - 2 * implicitCost * implicitSteps[piece];
        }
        return saving <= 0
                ? new Mesh(timeline, explicitSteps, false, backend)
                : new Mesh(timeline, implicitSteps, true, backend);
    }

    /** The coarsest mesh of explicit steps, for a system that is too large for the implicit method. */
    public static Mesh explicit(Timeline timeline, double[] norms, Backend backend) {
        return coarsest(timeline, norms, new Sparsity(Integer.MAX_VALUE, new int[0], new int[0]), backend);
    }

    /**
     * Whether a system of the given size should use a {@link VectorPropagator} on this mesh, and not a
     * {@link Propagator}.
     */
    public boolean carriesVectors(int size) {
        return !implicit && size > MAX_CARRIED_WHOLE;
    }

    /** Whether the mesh that {@link #halved} returns would be within the limit on steps. */
    public boolean canHalve() {
        return 2L * steps() <= MAX_STEPS / (implicit ? 10 : 1);
    }

    /** The mesh in which every step is split in two. */
    public Mesh halved() {
        int[] doubled = new int[stepsByPiece.length];
        for (int piece = 0; piece < doubled.length; piece++) {
            doubled[piece] = 2 * stepsByPiece[piece];
        }
        return new Mesh(timeline, doubled, implicit, backend);
    }

    /**
     * A cautious estimate of the factor by which halving the steps reduces the error. The explicit method has order 8.
     * The implicit method has order 9, but stiffness can reduce that to 5.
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

    /**
     * The method's quadrature weights, which add up to 1. There is one for each of the times that a {@link Visitor}
     * receives.
     */
    public double[] weights() {
        return (implicit ? RadauTableau.WEIGHTS : DormandPrinceTableau.WEIGHTS).clone();
    }

    /** Calls the visitor for each step in order, with the times at which the method needs A. Jumps are ignored. */
    public void forEachStep(Visitor visitor) {
        forEachStep(visitor, cut -> {});
    }

    /**
     * Calls the visitor for each step in order. Between steps, passes to {@code jumps} the index of each cut that has a
     * jump.
     */
    public void forEachStep(Visitor visitor, IntConsumer jumps) {
        if (timeline.mark(0) >= 0) {
            jumps.accept(0);
        }
        double[] nodes =
                implicit ? RadauTableau.NODES : Arrays.copyOf(DormandPrinceTableau.NODES, DormandPrinceTableau.STAGES);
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

    /**
     * Creates a stepper for this mesh's method. A is {@code cooperative} if it never has a negative entry off its
     * diagonal.
     */
    LinearStepper stepper(Sparsity sparsity, boolean cooperative) {
        return implicit
                ? new LinearStepper.Implicit(sparsity, cooperative)
                : new LinearStepper.Explicit(sparsity, backend);
    }
}
