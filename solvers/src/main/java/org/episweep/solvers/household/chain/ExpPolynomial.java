package org.episweep.solvers.household.chain;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.util.FastMath;

/**
 * A polynomial that equals e<sup>x</sup> to the last digit for x from 0 to an upper limit, its reach. It interpolates
 * at the Chebyshev nodes, and so needs a third fewer terms than the Taylor series. Its negative coefficients cost under
 * one bit.
 */
public final class ExpPolynomial {
    /** The largest x for which a polynomial may be asked for. */
    public static final double LONGEST_REACH = 8;

    private static final double ERROR = 1e-16;
    /** The length of the Taylor series that stands for e<sup>x</sup> when the polynomials are derived. */
    private static final int TAYLOR_TERMS = 80;

    /** The most times that a polynomial is integrated, which is the longest path through a household's states. */
    private static final int MAX_INTEGRALS = 2 * HouseholdStates.LARGEST_SIZE;

    private static final double[] INVERSE_FACTORIAL = inverseFactorials();
    private static final List<ExpPolynomial> BY_LENGTH =
            IntStream.of(4, 8, 12, 16, 20, 24, 28).mapToObj(ExpPolynomial::new).toList();

    /**
     * The coefficients of the polynomial after it has been integrated n times, in blocks of four terms. The coefficient
     * of x<sup>n + 4 block + i</sup> is at [block][4n + i].
     */
    public final double[][] blocks;

    private final double reach;

    /** Finds how far this many terms reach, from the error bound of Chebyshev interpolation, and computes them. */
    private ExpPolynomial(int terms) {
        double x = 10;
        while (2 * FastMath.pow(x / 4, terms) * INVERSE_FACTORIAL[terms] * FastMath.exp(0.6 * x) > ERROR) {
            x *= 0.98;
        }
        reach = x;
        // The interpolating polynomial is the remainder after division by the polynomial whose roots are the nodes.
        double[] divisor = chebyshev(terms, reach);
        double[] remainder = Arrays.copyOf(INVERSE_FACTORIAL, TAYLOR_TERMS);
        for (int highest = TAYLOR_TERMS - 1; highest >= terms; highest--) {
            for (int power = 0; power < terms; power++) {
                remainder[highest - terms + power] -= remainder[highest] * divisor[power];
            }
        }
        blocks = new double[terms / 4][4 * (MAX_INTEGRALS + 1)];
        for (int power = 0; power < terms; power++) {
            for (int integrals = 0; integrals <= MAX_INTEGRALS; integrals++) {
                blocks[power / 4][4 * integrals + power % 4] =
                        remainder[power] / INVERSE_FACTORIAL[power] * INVERSE_FACTORIAL[integrals + power];
            }
        }
    }

    /** Returns the shortest polynomial that is accurate up to x, which must be at most {@link #LONGEST_REACH}. */
    public static ExpPolynomial reaching(double x) {
        int index = 0;
        while (BY_LENGTH.get(index).reach < x) {
            index++;
        }
        return BY_LENGTH.get(index);
    }

    /** Returns the coefficients, lowest first, of the monic Chebyshev polynomial on the range from 0 to {@code end}. */
    private static double[] chebyshev(int degree, double end) {
        double[] coefficients = new double[degree + 1];
        coefficients[degree] = 1;
        for (int k = degree - 1; k >= 0; k--) {
            coefficients[k] = -coefficients[k + 1] * end * (k + 1) * (k + 0.5) / ((degree + k) * (degree - k));
        }
        return coefficients;
    }

    private static double[] inverseFactorials() {
        double[] values = new double[MAX_INTEGRALS + TAYLOR_TERMS];
        double factorial = 1;
        for (int n = 0; n < values.length; n++) {
            values[n] = 1 / factorial;
            factorial *= n + 1;
        }
        return values;
    }
}
