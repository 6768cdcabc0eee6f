package org.episweep.solvers.numerics.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.hipparchus.util.FastMath;

/**
 * Arnoldi's basis for a linear map that is too large to write out, with what follows from it. Hipparchus's iterative
 * solvers take only symmetric maps, and it has no iterative eigenvalues.
 */
public final class Krylov {
    private static final int MAX_VECTORS = 300;

    private final UnaryOperator<double[]> map;
    private final List<double[]> basis = new ArrayList<>();

    /** The columns of the map in that basis, each one longer than its number. */
    private final List<double[]> columns = new ArrayList<>();

    private boolean exhausted;

    private Krylov(UnaryOperator<double[]> map, double[] start) {
        this.map = map;
        double length = length(start);
        exhausted = !(length > 0);
        basis.add(Arrays.stream(start).map(each -> each / length).toArray());
    }

    /** The x for which the map gives b, to a relative residual (GMRES), or nothing if that is not reached. */
    public static Optional<double[]> solve(UnaryOperator<double[]> map, double[] b, double tolerance) {
        Krylov space = new Krylov(map, b);
        double[] cosines = new double[MAX_VECTORS];
        double[] sines = new double[MAX_VECTORS];
        double[] rotated = new double[MAX_VECTORS + 1];
        rotated[0] = length(b);
        int count = 0;
        for (; !(Math.abs(rotated[count]) <= tolerance * length(b)); count++) {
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
            double weight = rotated[k] / space.columns.get(k)[k];
            add(rotated, -weight, space.columns.get(k), k);
            add(x, weight, space.basis.get(k), x.length);
        }
        return Optional.of(x);
    }

    /** The spectral radius, once more vectors have twice left it within a relative change, or NaN if they never do. */
    public static double radius(UnaryOperator<double[]> map, double[] start, double tolerance) {
        Krylov space = new Krylov(map, start);
        double radius = 0;
        for (int size = 2, agreements = 0; !space.exhausted && agreements < 2; size += 1 + size / 6) {
            if (size > MAX_VECTORS) {
                return Double.NaN;
            }
            while (space.columns.size() < size && !space.exhausted) {
                space.extend();
            }
            int count = space.columns.size();
            double[] projected = new double[count * count];
            Arrays.setAll(
                    projected, i -> i / count <= i % count + 1 ? space.columns.get(i % count)[i / count] : 0);
            double next = FastMath.exp(Spectrum.logRadius(projected, count));
            agreements = Math.abs(next - radius) <= tolerance * next + 1e-15 * Spectrum.largest(projected)
                    ? agreements + 1
                    : 0;
            radius = next;
        }
        return radius;
    }

    private double[] extend() {
        double[] next = map.apply(basis.get(basis.size() - 1).clone());
        double[] column = new double[basis.size() + 1];
        double before = length(next);
        // Twice, since once leaves the rounding of what was taken out.
        for (int pass = 0; pass < 2; pass++) {
            for (int k = 0; k < basis.size(); k++) {
                double overlap = dot(basis.get(k), next);
                column[k] += overlap;
                add(next, -overlap, basis.get(k), next.length);
            }
        }
        double length = length(next);
        column[basis.size()] = length;
        exhausted = !(length > 1e-14 * before) || basis.size() == next.length;
        basis.add(Arrays.stream(next).map(each -> each / length).toArray());
        columns.add(column);
        return column;
    }

    private static void rotate(double[] x, int k, double cosine, double sine) {
        double first = cosine * x[k] + sine * x[k + 1];
        x[k + 1] = cosine * x[k + 1] - sine * x[k];
        x[k] = first;
    }

    private static void add(double[] target, double factor, double[] source, int count) {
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

    private static double length(double[] x) {
        return Math.sqrt(dot(x, x));
    }
}
