package org.episweep.solvers.inference.search;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.inference.ParameterSpace;
import org.episweep.solvers.numerics.Roots;

/**
 * Finds the value of one unknown at which the two sides of an equation are equal, and checks that it is a true root: not
 * a jump, a pole, or one of a whole stretch of values.
 *
 * @param left the formula on the left of the equation, for messages, as is {@code right}
 * @param stochastic whether the sides come from random runs, and so move in small steps
 */
public record RootSearch(Formula left, Formula right, boolean stochastic) {
    /** The sides may differ at the root by this share of their scale. */
    private static final double SMOOTH_RESIDUAL = 1e-6;

    /** Stochastic sides may differ at the root by this share of their change across the bounds. */
    private static final double STOCHASTIC_RESIDUAL = 0.05;

    /** An invalid bound is moved inwards by this share of the range. */
    private static final double JUST_INSIDE = 1e-9;

    /** Residuals are capped at this size, so that the search can interpolate between them. */
    private static final double LARGEST_RESIDUAL = 1e150;

    /** The two sides of the equation at one value of the unknown. */
    public record Sides(double at, double left, double right) {
        /** The left side less the right, which is NaN if either has no value. */
        public double residual() {
            return left == right ? 0 : Math.max(-LARGEST_RESIDUAL, Math.min(LARGEST_RESIDUAL, left - right));
        }
    }

    /**
     * Returns the root within the unknown's bounds.
     *
     * @param sidesAt evaluates the equation, and throws if either side has no value
     * @throws SolveFailedException if the bounds do not bracket exactly one true root
     */
    public double find(ParameterSpace.Dimension unknown, DoubleFunction<Sides> sidesAt) {
        unknown.problem().ifPresent(problem -> {
            throw new InvalidPointException(problem);
        });
        Sides atLow = atBound(unknown.low(), unknown.high(), sidesAt);
        Sides atHigh = atBound(unknown.high(), unknown.low(), sidesAt);
        double low = atLow.at();
        double high = atHigh.at();
        if (Math.signum(atLow.residual()) * Math.signum(atHigh.residual()) > 0) {
            throw new SolveFailedException(
                    "no sign change: " + describe(unknown, atLow) + " and " + describe(unknown, atHigh) + ", so "
                            + equation() + " is not bracketed; change the ends of the search under between");
        }
        List<Sides> trials = new ArrayList<>(List.of(atLow, atHigh));
        DoubleUnaryOperator residual = x -> {
            Sides trial = x == low ? atLow : x == high ? atHigh : sidesAt.apply(x);
            trials.add(trial);
            return trial.residual();
        };
        Roots.Tolerance tolerance = stochastic
                ? new Roots.Tolerance(1e-6, 1e-9 * (high - low))
                : new Roots.Tolerance(1e-12, 1e-18 * (high - low));
        double root = atLow.residual() == 0
                ? low
                : atHigh.residual() == 0 ? high : Roots.between(residual, low, high, tolerance, unknown.name());
        if (trials.stream().anyMatch(trial -> trial.at() == root && trial.residual() == 0)) {
            requireIsolated(root, unknown, sidesAt);
        }
        requireSmallResidual(sidesAt.apply(root), atLow, atHigh, unknown);
        return root;
    }

    /** The sides at a bound, or just inside it if only the bound itself is invalid, as a vaccine's coverage of exactly 1 is. */
    private static Sides atBound(double bound, double other, DoubleFunction<Sides> sidesAt) {
        try {
            return sidesAt.apply(bound);
        } catch (InvalidPointException atBound) {
            try {
                return sidesAt.apply(bound + JUST_INSIDE * (other - bound));
            } catch (InvalidPointException | SolveFailedException inside) {
                throw atBound;
            }
        }
    }

    /** The words by which a message names one trial, as in "at beta = 0.25". */
    public static String at(String unknown, double value) {
        return "at " + unknown + " = " + Words.number(value, 10);
    }

    /**
     * Fails if the equation holds beside the root too. For example, an outbreak probability is 0 all the way up to its
     * threshold, and none of those values is the answer.
     */
    private void requireIsolated(double root, ParameterSpace.Dimension unknown, DoubleFunction<Sides> sidesAt) {
        boolean atEnd = root == unknown.low() || root == unknown.high();
        // A stochastic output moves in steps, so away from the bounds a short flat stretch is as good as a root.
        double distance = (unknown.high() - unknown.low()) * (atEnd ? 1e-6 : stochastic ? 0.1 : 1e-4);
        if ((atEnd && stochastic)
                || DoubleStream.of(root - distance, root + distance)
                        .anyMatch(x -> x > unknown.low()
                                && x < unknown.high()
                                && sidesAt.apply(x).residual() == 0)) {
            throw new SolveFailedException(equation() + " holds all along a stretch " + (atEnd ? "from " : "around ")
                    + unknown.name() + " = " + Words.number(root) + "; use an equation whose sides cross");
        }
    }

    /** Fails if the sides are still far apart, since a bracketing search closes in on a jump or a pole as on a root. */
    private void requireSmallResidual(Sides found, Sides atLow, Sides atHigh, ParameterSpace.Dimension unknown) {
        // The smaller residual at a bound sets the scale, since the larger may be huge. That bound may lie right beside
        // the root, so the size of the sides counts too.
        double smallerAtBound = Math.min(Math.abs(atLow.residual()), Math.abs(atHigh.residual()));
        double change = Math.abs(atLow.residual() - atHigh.residual());
        double allowed = stochastic
                ? STOCHASTIC_RESIDUAL * change
                : SMOOTH_RESIDUAL * Math.max(smallerAtBound, Math.min(Math.abs(found.left()), Math.abs(found.right())));
        if (Math.abs(found.residual()) > Math.max(allowed, 1e-13 * Math.min(change, 1))) {
            throw new SolveFailedException(
                    equation() + " never holds: the sides jump past each other, and " + describe(unknown, found));
        }
    }

    private String equation() {
        return Words.cut(left + " = " + right);
    }

    private String describe(ParameterSpace.Dimension unknown, Sides trial) {
        String other = right.names().isEmpty() ? "" : " against " + Words.number(trial.right(), 8);
        return Words.cut(left.toString()) + " is " + Words.number(trial.left(), 8) + other + " "
                + at(unknown.name(), trial.at());
    }
}
