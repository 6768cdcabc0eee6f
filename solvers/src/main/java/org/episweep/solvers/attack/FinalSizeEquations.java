package org.episweep.solvers.attack;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.linear.DenseLu;
import org.episweep.solvers.numerics.linear.Noda;
import org.episweep.solvers.numerics.linear.Reach;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.hipparchus.util.FastMath;

/**
 * Solves the final size equations z = f(z) of a {@link GroupEpidemic} for the mean attack rates z. The answer is given
 * as each group's dose: the mean number of infectious contacts that one of its members has over the whole epidemic.
 */
final class FinalSizeEquations {
    /** Below this dose, differences with exp(−x) would cancel, and slower but accurate forms are used. */
    private static final double SMALL_DOSE = 0.05;

    /** The relative noise in a Newton step, far from the threshold. */
    private static final double RELATIVE_ROUNDING = 2e-15;

    /** A reproduction number that exceeds 1 by no more than this is taken to be 1, the rest being rounding. */
    private static final double THRESHOLD_TOLERANCE = 1e-14;
    /** The limit on Newton steps. Near the threshold each step only halves the distance to the root. */
    private static final int MAX_STEPS = 200;

    /** The number of fixed-point iterations before Newton's method. They are cheaper, and also stay above the root. */
    private static final int FIXED_POINT_ITERATIONS = 4;

    /** Newton's method stops at a relative step this small, since the error is then about the square of the step. */
    private static final double STEP_TOLERANCE = 1e-6;

    private final double[][] contacts;
    private final double[][] susceptibility;
    private final double[][] shares;
    /** The factor that gives the contact matrix the spectral radius R0. */
    private final double scale;
    /** The groups that a large epidemic reaches. Only these are unknowns, and all other attack rates are 0. */
    private final int[] reachedGroups;

    private double rEffective;
    /** The least R − 1, up to 1, among the components that sustain infection. Rounding errors grow as its inverse. */
    private double marginAboveThreshold = 1;

    /** Scales the contacts to R0, and finds the groups that can be reached from a component whose R is above 1. */
    FinalSizeEquations(double[][] contacts, double[][] susceptibility, double[][] shares, double r0) {
        this.contacts = contacts;
        this.susceptibility = susceptibility;
        this.shares = shares;
        double[] ones = new double[contacts.length];
        double[] meanSusceptibility = new double[contacts.length];
        Arrays.fill(ones, 1);
        for (int group = 0; group < meanSusceptibility.length; group++) {
            for (int k = 0; k < shares[group].length; k++) {
                meanSusceptibility[group] += shares[group][k] * susceptibility[group][k];
            }
        }
        Components full = findComponents(ones);
        double radius = Spectrum.largest(full.radii());
        if (radius == 0 || !Double.isFinite(r0 / radius + radius)) {
            throw new InvalidPointException("contacts cannot be scaled to r0, because no chain of contacts leads from a"
                    + " group back to itself and so R0 is 0; give some group contacts with itself");
        }
        scale = r0 / radius;
        Components actual = Arrays.equals(meanSusceptibility, ones) ? full : findComponents(meanSusceptibility);
        BitSet sources = new BitSet();
        for (int i = 0; i < actual.radii().length; i++) {
            double componentR = r0 * (actual.radii()[i] / radius);
            rEffective = Math.max(rEffective, componentR);
            if (componentR > 1 + THRESHOLD_TOLERANCE) {
                sources.set(actual.components().get(i)[0]);
                marginAboveThreshold = Math.min(marginAboveThreshold, componentR - 1);
            }
        }
        reachedGroups = actual.reach().from(sources).stream().toArray();
    }

    /**
     * The graph of which group can infect which, its strongly connected components, and the spectral radius of each
     * component.
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Components(Reach reach, List<int[]> components, double[] radii) {}

    double rEffective() {
        return rEffective;
    }

    /**
     * Returns each group's dose. Newton's method starts above the root, and since f is concave it falls steadily to the
     * largest root.
     */
    double[] doses() {
        double[] attack = new double[reachedGroups.length];
        Arrays.fill(attack, 1);
        for (int sweep = 0; sweep < FIXED_POINT_ITERATIONS; sweep++) {
            iterateFixedPoint(attack);
        }
        DenseLu newtonMatrix = new DenseLu(attack.length);
        for (int step = 0; step < MAX_STEPS; step++) {
            Cancellation.check();
            double[] next = new double[attack.length];
            Arrays.setAll(next, i -> fillNewtonRow(i, attack, newtonMatrix.row(i)));
            if (!newtonMatrix.factor()) {
                break;
            }
            newtonMatrix.solve(next);
            boolean settled = true;
            for (int i = 0; i < next.length; i++) {
                settled &= Math.abs(next[i] - attack[i])
                        <= Math.max(STEP_TOLERANCE, RELATIVE_ROUNDING / marginAboveThreshold) * next[i]
                                + Double.MIN_NORMAL;
                attack[i] = next[i];
            }
            if (settled) {
                double[] doses = new double[contacts.length];
                Arrays.setAll(doses, group -> dose(group, attack));
                return doses;
            }
        }
        throw new SolveFailedException("the search for the attack rates did not converge");
    }

    /** Does one Gauss-Seidel pass of the fixed-point iteration z = f(z), in place. */
    private void iterateFixedPoint(double[] attack) {
        for (int i = 0; i < attack.length; i++) {
            int group = reachedGroups[i];
            double dose = dose(group, attack);
            attack[i] = 0;
            for (int k = 0; k < shares[group].length; k++) {
                double x = susceptibility[group][k] * dose;
                attack[i] += shares[group][k] * (x < SMALL_DOSE ? -FastMath.expm1(-x) : 1 - FastMath.exp(-x));
            }
        }
    }

    /**
     * Writes one row of the Newton system (I − J) z' = f(z) − J z, where J is the Jacobian of f, and returns its right
     * side, which is never negative. Solving for the new value z', and not for the step, keeps the digits of a tiny
     * attack rate.
     */
    private double fillNewtonRow(int index, double[] attack, double[] row) {
        int group = reachedGroups[index];
        double dose = dose(group, attack);
        double slope = 0;
        double intercept = 0;
        for (int k = 0; k < shares[group].length; k++) {
            double x = susceptibility[group][k] * dose;
            double escape = FastMath.exp(-x);
            slope += shares[group][k] * susceptibility[group][k] * escape;
            intercept += shares[group][k] * (x < SMALL_DOSE ? escape * expMinusLinearTerms(x) : 1 - escape * (1 + x));
        }
        for (int j = 0; j < row.length; j++) {
            row[j] = -slope * scale * contacts[group][reachedGroups[j]];
        }
        row[index] += 1;
        return intercept;
    }

    /** Returns exp(x) − 1 − x for a small x by its Taylor series, which avoids the cancellation. */
    private static double expMinusLinearTerms(double x) {
        return x
                * x
                / 2
                * (1 + x / 3 * (1 + x / 4 * (1 + x / 5 * (1 + x / 6 * (1 + x / 7 * (1 + x / 8 * (1 + x / 9)))))));
    }

    /** Returns the infectious contacts that one member of a group has, given the attack rates of the reached groups. */
    private double dose(int group, double[] attack) {
        double dose = 0;
        for (int j = 0; j < attack.length; j++) {
            dose += contacts[group][reachedGroups[j]] * attack[j];
        }
        return scale * dose;
    }

    /** Splits the next-generation matrix into strongly connected components, given each group's mean susceptibility. */
    private Components findComponents(double[] meanSusceptibility) {
        Reach reach = new Reach(meanSusceptibility.length);
        for (int to = 0; to < meanSusceptibility.length; to++) {
            for (int from = 0; from < meanSusceptibility.length; from++) {
                if (meanSusceptibility[to] * contacts[to][from] > 0) {
                    reach.link(from, to);
                }
            }
        }
        List<int[]> components = reach.components();
        double[] radii = new double[components.size()];
        Arrays.setAll(radii, i -> {
            int[] members = components.get(i);
            double[][] block = new double[members.length][members.length];
            for (int row = 0; row < members.length; row++) {
                for (int column = 0; column < members.length; column++) {
                    block[row][column] = meanSusceptibility[members[row]] * contacts[members[row]][members[column]];
                }
            }
            return Noda.radius(block);
        });
        return new Components(reach, components, radii);
    }
}
