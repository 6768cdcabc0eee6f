package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.function.Consumer;
import org.episweep.solvers.numerics.linear.Jump;
import org.episweep.solvers.numerics.linear.Sparsity;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.hipparchus.util.FastMath;

/** The matrix that carries solutions of W' = A(t) W across the steps taken so far, with its scale kept apart. */
public final class Propagator {
    private final LinearStepper stepper;
    private final int size;
    private final double[] matrix;
    private double logScale;

    /**
     * Starts as the identity.
     *
     * @param cooperative whether A never has a negative entry off its diagonal
     */
    public Propagator(Mesh mesh, Sparsity sparsity, boolean cooperative) {
        stepper = mesh.stepper(sparsity, cooperative);
        size = sparsity.size();
        matrix = new double[size * size];
        reset();
    }

    /** Goes back to the identity. */
    public void reset() {
        Arrays.fill(matrix, 0);
        for (int i = 0; i < size; i++) {
            matrix[i * size + i] = 1;
        }
        logScale = 0;
    }

    /** Takes a step of the mesh, given the entries of A at each of its times. */
    public void step(double width, double[][] entries) {
        logScale += stepper.step(width, entries, matrix);
        double largest = Spectrum.largest(matrix);
        if (largest > 0x1p40 || (largest > 0 && largest < 0x1p-40)) {
            logScale += Spectrum.LOG_2 * Spectrum.normalise(matrix, largest);
        }
    }

    /** Takes a jump. */
    public void take(Jump jump) {
        jump.applyToColumns(matrix);
    }

    /** Applies a linear correction to its entries. */
    void constrain(Consumer<double[]> constraint) {
        constraint.accept(matrix);
    }

    /** The log of its spectral radius, which is NaN if the steps broke down. */
    public double logRadius() {
        return logScale + Spectrum.logRadius(matrix, size);
    }

    /** Its entries, row after row. */
    public double[] matrix() {
        double scale = FastMath.exp(logScale);
        return Arrays.stream(matrix)
                .map(entry -> entry == 0 ? 0 : entry * scale)
                .toArray();
    }
}
