package org.episweep.jobs.sweep;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.Roots;

/** Finds, at one point, the value of the unknown at which the equation of {@code solve} holds. */
final class EquationRunner {
    /** The share of the equation's range that it may miss by. A stochastic output moves in small steps. */
    private static final double SMOOTH_MISS = 1e-6;

    private static final double STOCHASTIC_MISS = 0.05;

    private final Equation equation;
    private final PointInputs assignment;
    private final double[] numbers;
    private final PointValues slots;
    private final Runnable solveHere;
    private final String name;
    private final int unknown;
    private final BoundFormula left;
    private final BoundFormula right;
    private final BoundFormula lowEnd;
    private final BoundFormula highEnd;
    private final boolean stochastic;

    /** The two sides of the equation at one value of the unknown. */
    private record Sides(double at, double left, double right) {
        /** Kept finite, so that the search can interpolate. */
        double excess() {
            return left == right ? 0 : Math.max(-1e150, Math.min(1e150, left - right));
        }
    }

    EquationRunner(Equation equation, OutputCalculator stages, PointInputs assignment, PointValues slots) {
        this.equation = equation;
        this.assignment = assignment;
        this.slots = slots;
        numbers = slots.numbers();
        name = equation.unknown().name();
        unknown = assignment.slot(name);
        left = equation.left().bind(slots::slotOfResult);
        right = equation.right().bind(slots::slotOfResult);
        lowEnd = equation.unknown().interval().formulas().get(0).bind(assignment::slot);
        highEnd = equation.unknown().interval().formulas().get(1).bind(assignment::slot);
        stochastic = stages.isStochastic(equation.reads());
        solveHere = stages.trial(equation.reads());
    }

    void tryMiddle() {
        assignment.setUnknown(unknown, (lowEnd.at(numbers) + highEnd.at(numbers)) / 2);
    }

    /** Leaves the unknown at the root. Every trial has the same random stream. */
    void solve() {
        double low = lowEnd.at(numbers);
        double high = highEnd.at(numbers);
        equation.unknown().problem(low, high).ifPresent(problem -> {
            throw new InvalidPointException(problem);
        });
        Sides atLow = trial(low);
        Sides atHigh = trial(high);
        if (Math.signum(atLow.excess()) * Math.signum(atHigh.excess()) > 0) {
            throw new SolveFailedException("no sign change: " + describe(atLow) + " and " + describe(atHigh) + ", so "
                    + Words.cut(equation.describe()) + " is not bracketed; change between");
        }
        List<Sides> trials = new ArrayList<>(List.of(atLow, atHigh));
        double root = atLow.excess() == 0
                ? low
                : atHigh.excess() == 0
                        ? high
                        : Roots.between(
                                x -> {
                                    Sides trial = x == low ? atLow : x == high ? atHigh : trial(x);
                                    trials.add(trial);
                                    return trial.excess();
                                },
                                low,
                                high,
                                stochastic
                                        ? new Roots.Tolerance(1e-6, 1e-9 * (high - low))
                                        : new Roots.Tolerance(1e-12, 1e-18 * (high - low)),
                                name);
        if (trials.stream().anyMatch(trial -> trial.at() == root && trial.excess() == 0)) {
            requireOnlyRoot(root, low, high);
        }
        requireHolds(trial(root), trials);
    }

    /** An outbreak probability is 0 all along the way to its threshold, and no one of those values is the answer. */
    private void requireOnlyRoot(double root, double low, double high) {
        boolean atEnd = root == low || root == high;
        // A stochastic output moves in steps, so inside the interval a short stretch is as good as a root.
        double reach = (high - low) * (atEnd ? 1e-6 : stochastic ? 0.1 : 1e-4);
        if ((atEnd && stochastic)
                || DoubleStream.of(root - reach, root + reach)
                        .anyMatch(x -> x >= low && x <= high && trial(x).excess() == 0)) {
            throw new SolveFailedException(
                    Words.cut(equation.describe()) + " holds all along a stretch " + (atEnd ? "from " : "around ")
                            + name + " = " + Words.number(root) + "; use an equation whose sides cross");
        }
    }

    /** A search closes in on a jump or a pole as readily as on a root. */
    private void requireHolds(Sides found, List<Sides> trials) {
        // The smaller end sets the scale, since the larger may be vast. But it may also lie right beside the root.
        double ends = Math.min(
                Math.abs(trials.get(0).excess()), Math.abs(trials.get(1).excess()));
        double span = Math.abs(trials.get(0).excess() - trials.get(1).excess());
        double allowed = stochastic
                ? STOCHASTIC_MISS * span
                : SMOOTH_MISS * Math.max(ends, Math.min(Math.abs(found.left()), Math.abs(found.right())));
        if (Math.abs(found.excess()) > Math.max(allowed, 1e-13 * Math.min(span, 1))) {
            throw new SolveFailedException(Words.cut(equation.describe())
                    + " never holds: the sides jump past each other, and " + describe(found));
        }
    }

    private Sides trial(double value) {
        Cancellation.check();
        assignment.setUnknown(unknown, value);
        try {
            solveHere.run();
        } catch (InvalidPointException e) {
            throw new InvalidPointException(at(value) + ", " + e.getMessage());
        } catch (SolveFailedException e) {
            throw new SolveFailedException(at(value) + ", " + e.getMessage());
        }
        Sides trial = new Sides(value, left.at(numbers), right.at(numbers));
        if (Double.isNaN(trial.excess())) {
            String what = equation.reads().stream()
                    .filter(read -> Double.isNaN(numbers[slots.slotOfResult(read)]))
                    .findFirst()
                    .orElse("the equation");
            throw new SolveFailedException(at(value) + ", " + what + " has no value; change between");
        }
        return trial;
    }

    private String describe(Sides trial) {
        String other = equation.right().names().isEmpty() ? "" : " against " + Words.number(trial.right(), 8);
        return Words.cut(equation.left().toString()) + " is " + Words.number(trial.left(), 8) + other + " "
                + at(trial.at());
    }

    private String at(double value) {
        return "at " + name + " = " + Words.number(value, 10);
    }
}
