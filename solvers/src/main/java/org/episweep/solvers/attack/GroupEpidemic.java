package org.episweep.solvers.attack;

import java.util.Arrays;
import org.episweep.schemas.Parameter;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.capability.RectangularMatrices;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.hipparchus.util.FastMath;

/**
 * The share of each group that a large epidemic infects (Miller, 2012). Class k of group a has z = 1 − exp(−s[a, k] Σ
 * contacts[a, b] z̄[b]), where z̄ is a group's mean, and the largest root is taken. Immutable.
 *
 * <p>Values that do not fit together throw an {@link InvalidPointException}.
 */
public final class GroupEpidemic {
    static final int MAX_GROUPS = 500;

    /** The attack rates at the end of the epidemic. Groups and classes count from 0. */
    public static final class Result {
        private final double overall;
        private final double rEffective;
        private final double[] groups;
        private final double[][] classes;

        private Result(double overall, double rEffective, double[] groups, double[][] classes) {
            this.overall = overall;
            this.rEffective = rEffective;
            this.groups = groups;
            this.classes = classes;
        }

        /** The share of all people who are infected, which is exactly 0 up to the threshold. */
        public double attackRate() {
            return overall;
        }

        /** The share of one group that is infected. */
        public double attackRate(int group) {
            return groups[group];
        }

        /** The share of one class in a group that is infected. */
        public double attackRate(int group, int susceptibilityClass) {
            return classes[group][susceptibilityClass];
        }

        /** The reproduction number at the start, with the susceptibilities. */
        public double rEffective() {
            return rEffective;
        }
    }

    private final double[][] contacts;
    /** Each group's share of all people. */
    private final double[] weights;

    private final double[][] susceptibility;
    /** By group and class, the share of the group that is in that class. */
    private final double[][] shares;

    private GroupEpidemic(double[][] contacts, double[] weights, double[][] susceptibility, double[][] shares) {
        this.contacts = contacts;
        this.weights = weights;
        this.susceptibility = susceptibility;
        this.shares = shares;
    }

    /**
     * Groups in which everybody is fully susceptible.
     *
     * @param contacts of one person of the row's group with the column's group, on any scale
     * @param people the size of each group, which only weighs it in the overall attack rate
     */
    public static GroupEpidemic of(double[][] contacts, double[] people) {
        InvalidPointException.check(AttackRateSolver.PEOPLE, people);
        if (people.length > MAX_GROUPS) {
            throw new InvalidPointException("people has " + people.length + " groups; the limit is " + MAX_GROUPS);
        }
        double[][] ones = new double[people.length][];
        Arrays.fill(ones, new double[] {1});
        return new GroupEpidemic(
                checkedCopy(AttackRateSolver.CONTACTS, contacts, people.length, people.length),
                toShares(people, "people"),
                ones,
                ones);
    }

    /**
     * Returns a copy in which each group is split into classes, such as vaccinated or not. Both matrices have a row for
     * each group and a column for each class.
     *
     * @param classShares on any scale, since each row is scaled to sum to 1
     */
    public GroupEpidemic withClasses(double[][] classSusceptibility, double[][] classShares) {
        int classes = classSusceptibility.length == 0 ? 0 : classSusceptibility[0].length;
        double[][] given = checkedCopy(AttackRateSolver.SUSCEPTIBILITY, classSusceptibility, weights.length, classes);
        double[][] split = checkedCopy(AttackRateSolver.CLASS_SHARES, classShares, weights.length, classes);
        for (int group = 0; group < split.length; group++) {
            boolean nobody = weights[group] == 0 && Spectrum.largest(split[group]) == 0;
            split[group] = nobody ? split[group] : toShares(split[group], "row " + (group + 1) + " of class_shares");
        }
        return new GroupEpidemic(contacts, weights, given, split);
    }

    /**
     * Solves the epidemic, with the contacts scaled so that the reproduction number would be {@code r0} if everybody
     * were fully susceptible.
     */
    public Result at(double r0) {
        InvalidPointException.check(AttackRateSolver.R0, r0);
        FinalSizeEquations equations = new FinalSizeEquations(contacts, susceptibility, shares, r0);
        double[] dose = equations.doses();
        double[] groups = new double[dose.length];
        double[][] classes = new double[dose.length][susceptibility[0].length];
        double overall = 0;
        for (int group = 0; group < dose.length; group++) {
            for (int k = 0; k < classes[group].length; k++) {
                classes[group][k] = 0 - FastMath.expm1(-susceptibility[group][k] * dose[group]);
                groups[group] = Math.min(1, groups[group] + shares[group][k] * classes[group][k]);
            }
            overall += weights[group] * groups[group];
        }
        return new Result(Math.min(1, overall), equations.rEffective(), groups, classes);
    }

    /** Returns a copy of a matrix, after checking its values against the parameter's domain and its shape. */
    private static double[][] checkedCopy(Parameter parameter, double[][] matrix, int rows, int columns) {
        InvalidPointException.check(parameter, matrix);
        double[][] copy = new double[matrix.length][];
        for (int row = 0; row < matrix.length; row++) {
            if (matrix[row].length != matrix[0].length) {
                throw new InvalidPointException(
                        RectangularMatrices.ragged(parameter.name(), row, matrix[row].length, matrix[0].length));
            }
            copy[row] = matrix[row].clone();
        }
        if (matrix.length != rows || matrix[0].length != columns) {
            throw new InvalidPointException(parameter.name() + " is " + matrix.length + " by " + matrix[0].length
                    + "; it must be " + rows + " by " + columns + ", with a row for each group of people");
        }
        return copy;
    }

    /** Returns the counts scaled to sum to 1. Dividing by the largest first keeps their sum from overflowing. */
    private static double[] toShares(double[] counts, String what) {
        double[] shares = counts.clone();
        if (Spectrum.largest(shares) == 0) {
            throw new InvalidPointException(what + " is all zeros; some value must be above 0");
        }
        Spectrum.normalise(shares, Spectrum.largest(shares));
        double total = Arrays.stream(shares).sum();
        Arrays.setAll(shares, i -> shares[i] / total);
        return shares;
    }
}
