package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.function.Consumer;
import org.episweep.solvers.numerics.linear.Jump;
import org.episweep.solvers.numerics.linear.Sparsity;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.hipparchus.util.FastMath;

/**
 * The fundamental matrix of W' = A(t) W, which maps a solution's initial value to its value after the steps taken so
 * far. A scalar factor is kept apart as a logarithm, so that the matrix neither overflows nor underflows.
 */
public final class Propagator {
    private final LinearStepper stepper;
    private final int size;
    private final double[] matrix;
    private double logScale;

    /**
     * Creates a propagator that starts as the identity matrix.
     *
     * @param cooperative whether A never has a negative entry off its diagonal
     */
    public Propagator(Mesh mesh, Sparsity sparsity, boolean cooperative) {
        stepper = mesh.stepper(sparsity, cooperative);
        size = sparsity.size();
        matrix = new double[size * size];
        reset();
    }

    /** Resets the propagator to the identity matrix. */
    public void reset() {
        Arrays.fill(matrix, 0);
        for (int i = 0; i < size; i++) {
            matrix[i * size + i] = 1;
        }
        logScale = 0;
    }

    /** Advances by one step of the mesh, given the entries of A at each of that step's times. */
    public void step(double width, double[][] entries) {
        logScale += stepper.step(width, entries, matrix);
        double largest = Spectrum.largest(matrix);
        if (largest > 0x1p40 || (largest > 0 && largest < 0x1p-40)) {
            logScale += Spectrum.LOG_2 * Spectrum.normalise(matrix, largest);
        }
    }

    /** Applies an instantaneous jump to the propagator. */
    public void take(Jump jump) {
        jump.applyToColumns(matrix);
    }

    /**
     * Lets the caller correct the matrix in place. The correction must be linear, because a scalar factor is kept
     * apart.
     */
    void constrain(Consumer<double[]> constraint) {
        constraint.accept(matrix);
    }

    /** The logarithm of the propagator's spectral radius, or NaN if a step broke down. */
    public double logRadius() {
        return logScale + Spectrum.logRadius(matrix, size);
    }

    /** The propagator's entries, row after row, with the scalar factor multiplied back in. */
    public double[] matrix() {
        double scale = FastMath.exp(logScale);
        return Arrays.stream(matrix)
                .map(entry -> entry == 0 ? 0 : entry * scale)
                .toArray();
    }
}
