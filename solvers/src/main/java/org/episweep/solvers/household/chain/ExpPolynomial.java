package org.episweep.solvers.household.chain;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.util.FastMath;

/**
 * A polynomial that equals e<sup>x</sup> to the last digit for x from 0 to its reach. It interpolates at Chebyshev's
 * nodes, and so needs a third fewer terms than Taylor's series. Its negative terms cost under one bit.
 */
public final class ExpPolynomial {
    /** As far as the longest one is used. */
    public static final double LONGEST_REACH = 8;

    private static final double ERROR = 1e-16;
    private static final int TAYLOR_TERMS = 80;

    /** No path through a household's states is longer. */
    private static final int MAX_INTEGRALS = 2 * HouseholdStates.LARGEST_SIZE;

    private static final double[] INVERSE_FACTORIAL = inverseFactorials();
    private static final List<ExpPolynomial> BY_LENGTH =
            IntStream.of(4, 8, 12, 16, 20, 24, 28).mapToObj(ExpPolynomial::new).toList();

    /**
     * In blocks of four terms, the coefficients once the polynomial is integrated n times: that of x<sup>n + 4 block +
     * i</sup> is at [block][4n + i].
     */
    public final double[][] blocks;

    private final double reach;

    private ExpPolynomial(int terms) {
        double x = 10;
        while (2 * FastMath.pow(x / 4, terms) * INVERSE_FACTORIAL[terms] * FastMath.exp(0.6 * x) > ERROR) {
            x *= 0.98;
        }
        reach = x;
        // Interpolating is taking the remainder on division by the polynomial whose roots are the nodes.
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

    /** The shortest that reaches this far, which is at most {@link #LONGEST_REACH}. */
    public static ExpPolynomial reaching(double x) {
        int index = 0;
        while (BY_LENGTH.get(index).reach < x) {
            index++;
        }
        return BY_LENGTH.get(index);
    }

    /** The coefficients of Chebyshev's polynomial on the range from 0 to {@code end}, over the highest. */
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
