package org.episweep.solvers.numerics.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.hipparchus.util.FastMath;

/**
 * Krylov subspace methods for a linear map that is too large to store as a matrix. They build an orthonormal basis by
 * Arnoldi's iteration (Arnoldi 1951). They are written by hand because Hipparchus's iterative solvers take only
 * symmetric maps, and it has no iterative method for eigenvalues.
 */
public final class Krylov {
    /** The most basis vectors, which limits memory and time. The iteration is never restarted. */
    private static final int MAX_VECTORS = 300;

    /** If orthogonalising shrinks a new vector to this fraction of its norm, only rounding error is left of it. */
    private static final double BREAKDOWN_RATIO = 1e-14;

    private final UnaryOperator<double[]> map;
    private final List<double[]> basis = new ArrayList<>();

    /** The columns of the upper Hessenberg matrix that represents the map in the basis. Column k has k + 2 entries. */
    private final List<double[]> hessenbergColumns = new ArrayList<>();

    /** Whether the basis cannot grow, because the map takes the subspace into itself. */
    private boolean exhausted;

    private Krylov(UnaryOperator<double[]> map, double[] start) {
        this.map = map;
        double length = norm(start);
        exhausted = !(length > 0);
        basis.add(Arrays.stream(start).map(each -> each / length).toArray());
    }

    /**
     * Solves map(x) = b by GMRES (Saad and Schultz 1986). The result is empty if the norm of the residual does not fall
     * to {@code tolerance} times the norm of b.
     */
    public static Optional<double[]> solve(UnaryOperator<double[]> map, double[] b, double tolerance) {
        Krylov space = new Krylov(map, b);
        double[] cosines = new double[MAX_VECTORS];
        double[] sines = new double[MAX_VECTORS];
        double[] rotated = new double[MAX_VECTORS + 1];
        rotated[0] = norm(b);
        int count = 0;
        for (; !(Math.abs(rotated[count]) <= tolerance * norm(b)); count++) {
            if (space.exhausted || count == MAX_VECTORS) {
                return Optional.empty();
            }
            double[] column = space.extend();
            for (int k = 0; k < count; k++) {
                rotate(column, k, cosines[k], sines[k]);
            }
            double radius = FastMath.hypot(column[count], column[count + 1]);
            cosines[count] = column[count] / radius;
            sines[count] = column[count + 1] / radius;
            rotate(column, count, cosines[count], sines[count]);
            rotate(rotated, count, cosines[count], sines[count]);
        }
        double[] x = new double[b.length];
        for (int k = count - 1; k >= 0; k--) {
            double weight = rotated[k] / space.hessenbergColumns.get(k)[k];
            addMultiple(rotated, -weight, space.hessenbergColumns.get(k), k);
            addMultiple(x, weight, space.basis.get(k), x.length);
        }
        return Optional.of(x);
    }

    /**
     * Estimates the spectral radius of a map from its Hessenberg matrix on a growing subspace. Returns the estimate
     * once two enlargements in a row have changed it by less than the relative tolerance, or NaN if that never happens.
     *
     * @param start the first basis vector, which must have a component along the dominant eigenvector
     */
    public static double radius(UnaryOperator<double[]> map, double[] start, double tolerance) {
        Krylov space = new Krylov(map, start);
        double radius = 0;
        for (int size = 2, agreements = 0; !space.exhausted && agreements < 2; size += 1 + size / 6) {
            if (size > MAX_VECTORS) {
                return Double.NaN;
            }
            while (space.hessenbergColumns.size() < size && !space.exhausted) {
                space.extend();
            }
            int count = space.hessenbergColumns.size();
            double[] projected = new double[count * count];
            Arrays.setAll(
                    projected,
                    i -> i / count <= i % count + 1 ? space.hessenbergColumns.get(i % count)[i / count] : 0);
            double next = FastMath.exp(Spectrum.logRadius(projected, count));
            agreements = Math.abs(next - radius) <= tolerance * next + 1e-15 * Spectrum.largest(projected)
                    ? agreements + 1
                    : 0;
            radius = next;
        }
        return radius;
    }

    /** Takes one Arnoldi step: adds a basis vector, and returns the new column of the Hessenberg matrix. */
    private double[] extend() {
        double[] next = map.apply(basis.get(basis.size() - 1).clone());
        double[] column = new double[basis.size() + 1];
        double before = norm(next);
        // Gram-Schmidt runs twice, because one pass leaves the rounding error of the components that it removed.
        for (int pass = 0; pass < 2; pass++) {
            for (int k = 0; k < basis.size(); k++) {
                double overlap = dot(basis.get(k), next);
                column[k] += overlap;
                addMultiple(next, -overlap, basis.get(k), next.length);
            }
        }
        double length = norm(next);
        column[basis.size()] = length;
        exhausted = !(length > BREAKDOWN_RATIO * before) || basis.size() == next.length;
        basis.add(Arrays.stream(next).map(each -> each / length).toArray());
        hessenbergColumns.add(column);
        return column;
    }

    /** Applies a Givens rotation to elements k and k + 1 of x. */
    private static void rotate(double[] x, int k, double cosine, double sine) {
        double first = cosine * x[k] + sine * x[k + 1];
        x[k + 1] = cosine * x[k + 1] - sine * x[k];
        x[k] = first;
    }

    /** Adds a multiple of {@code source} to {@code target}, in the first {@code count} elements. */
    private static void addMultiple(double[] target, double factor, double[] source, int count) {
        for (int i = 0; i < count; i++) {
            target[i] += factor * source[i];
        }
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** The Euclidean norm of x. */
    private static double norm(double[] x) {
        return Math.sqrt(dot(x, x));
    }
}
