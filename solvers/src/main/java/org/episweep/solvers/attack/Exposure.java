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

/** Finds the infectious contacts that one person of each group has over the whole epidemic. */
final class Exposure {
    /** A reproduction number this little above 1 is 1 but for rounding. */
    private static final double AT_THRESHOLD = 1e-14;
    /** Near the threshold each step only halves the distance, down to about 1e-14. */
    private static final int MAX_STEPS = 200;

    /** Each costs a fifth of a step of Newton's, and stays above the root. */
    private static final int PLAIN_SWEEPS = 4;

    /** The error after a step is about the square of the step. */
    private static final double SETTLED = 1e-6;

    private final double[][] contacts;
    private final double[][] susceptibility;
    private final double[][] shares;
    private final double scale;
    private final int[] infected;
    private double rEffective;
    /** The least margin above the threshold of a set of groups that keeps infection going. */
    private double margin = 1;

    Exposure(double[][] contacts, double[][] susceptibility, double[][] shares, double r0) {
        this.contacts = contacts;
        this.susceptibility = susceptibility;
        this.shares = shares;
        double[] ones = new double[contacts.length];
        double[] means = new double[contacts.length];
        Arrays.fill(ones, 1);
        for (int group = 0; group < means.length; group++) {
            for (int k = 0; k < shares[group].length; k++) {
                means[group] += shares[group][k] * susceptibility[group][k];
            }
        }
        Spread full = spread(ones);
        double radius = Spectrum.largest(full.radii());
        if (radius == 0 || !Double.isFinite(r0 / radius + radius)) {
            throw new InvalidPointException(
                    "no chain of contacts returns to its own group, so contacts cannot be scaled to r0; give some group contacts with itself");
        }
        scale = r0 / radius;
        Spread actual = Arrays.equals(means, ones) ? full : spread(means);
        BitSet sources = new BitSet();
        for (int i = 0; i < actual.radii().length; i++) {
            double own = r0 * (actual.radii()[i] / radius);
            rEffective = Math.max(rEffective, own);
            if (own > 1 + AT_THRESHOLD) {
                sources.set(actual.components().get(i)[0]);
                margin = Math.min(margin, own - 1);
            }
        }
        infected = actual.reach().from(sources).stream().toArray();
    }

    /** Who can infect whom, the sets of groups that all reach each other, and the spectral radius of each. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Spread(Reach reach, List<int[]> components, double[] radii) {}

    double rEffective() {
        return rEffective;
    }

    /** By Newton's method from above, which on a concave map falls steadily to the largest root. */
    double[] doses() {
        double[] attack = new double[infected.length];
        Arrays.fill(attack, 1);
        for (int sweep = 0; sweep < PLAIN_SWEEPS; sweep++) {
            substitute(attack);
        }
        DenseLu tangent = new DenseLu(attack.length);
        for (int step = 0; step < MAX_STEPS; step++) {
            Cancellation.check();
            double[] next = new double[attack.length];
            Arrays.setAll(next, i -> linearise(i, attack, tangent.row(i)));
            if (!tangent.factor()) {
                break;
            }
            tangent.solve(next);
            boolean settled = true;
            for (int i = 0; i < next.length; i++) {
                settled &= Math.abs(next[i] - attack[i])
                        <= Math.max(SETTLED, 2e-15 / margin) * next[i] + Double.MIN_NORMAL;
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

    private void substitute(double[] attack) {
        for (int i = 0; i < attack.length; i++) {
            int group = infected[i];
            double dose = dose(group, attack);
            attack[i] = 0;
            for (int k = 0; k < shares[group].length; k++) {
                double x = susceptibility[group][k] * dose;
                attack[i] += shares[group][k] * (x < 0.05 ? -FastMath.expm1(-x) : 1 - FastMath.exp(-x));
            }
        }
    }

    /** Writes a row of I - J, and returns f(z) - J z, which is never negative. Solving for the new z itself keeps a tiny one's digits. */
    private double linearise(int index, double[] attack, double[] row) {
        int group = infected[index];
        double dose = dose(group, attack);
        double slope = 0;
        double intercept = 0;
        for (int k = 0; k < shares[group].length; k++) {
            double x = susceptibility[group][k] * dose;
            double escape = FastMath.exp(-x);
            slope += shares[group][k] * susceptibility[group][k] * escape;
            intercept += shares[group][k] * (x < 0.05 ? escape * twiceOrMore(x) : 1 - escape * (1 + x));
        }
        for (int j = 0; j < row.length; j++) {
            row[j] = -slope * scale * contacts[group][infected[j]];
        }
        row[index] += 1;
        return intercept;
    }

    /** exp(x) - 1 - x, for a small x. */
    private static double twiceOrMore(double x) {
        return x
                * x
                / 2
                * (1 + x / 3 * (1 + x / 4 * (1 + x / 5 * (1 + x / 6 * (1 + x / 7 * (1 + x / 8 * (1 + x / 9)))))));
    }

    private double dose(int group, double[] attack) {
        double dose = 0;
        for (int j = 0; j < attack.length; j++) {
            dose += contacts[group][infected[j]] * attack[j];
        }
        return scale * dose;
    }

    private Spread spread(double[] means) {
        Reach reach = new Reach(means.length);
        for (int to = 0; to < means.length; to++) {
            for (int from = 0; from < means.length; from++) {
                if (means[to] * contacts[to][from] > 0) {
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
                    block[row][column] = means[members[row]] * contacts[members[row]][members[column]];
                }
            }
            return Noda.radius(block);
        });
        return new Spread(reach, components, radii);
    }
}
