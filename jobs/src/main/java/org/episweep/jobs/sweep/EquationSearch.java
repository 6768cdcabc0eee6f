package org.episweep.jobs.sweep;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.numerics.Cancellation;
import org.episweep.solvers.numerics.Roots;

/** Finds, at one point, the value of the unknown at which the equation of {@code solve} holds. */
final class EquationSearch {
    /** The share of the equation's range that it may miss by. A stochastic output moves in small steps. */
    private static final double SMOOTH_MISS = 1e-6;

    private static final double STOCHASTIC_MISS = 0.05;

    private final Equation equation;
    private final Assignment assignment;
    private final double[] numbers;
    private final ToIntFunction<String> slots;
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

    EquationSearch(
            Equation equation,
            SolverDescriptor solver,
            Assignment assignment,
            double[] numbers,
            ToIntFunction<String> slots) {
        this.equation = equation;
        this.assignment = assignment;
        this.numbers = numbers;
        this.slots = slots;
        unknown = slots.applyAsInt(equation.unknown());
        left = equation.left().bind(slots);
        right = equation.right().bind(slots);
        lowEnd = equation.interval().formulas().get(0).bind(slots);
        highEnd = equation.interval().formulas().get(1).bind(slots);
        stochastic = solver.stochastic();
    }

    /** Leaves the unknown and all that follows from it null. */
    void forget() {
        assignment.follow(unknown, Double.NaN);
    }

    void tryMiddle() {
        assignment.follow(unknown, (lowEnd.at(numbers) + highEnd.at(numbers)) / 2);
    }

    /** @param solveHere solves at the current values, with the same random stream each time, and sets the outputs */
    void solve(Runnable solveHere) {
        double low = lowEnd.at(numbers);
        double high = highEnd.at(numbers);
        Equation.problem(low, high).ifPresent(problem -> {
            throw new InvalidPointException(problem);
        });
        Sides atLow = trial(low, solveHere);
        Sides atHigh = trial(high, solveHere);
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
                                    Sides trial = x == low ? atLow : x == high ? atHigh : trial(x, solveHere);
                                    trials.add(trial);
                                    return trial.excess();
                                },
                                low,
                                high,
                                stochastic
                                        ? new Roots.Tolerance(1e-6, 1e-9 * (high - low))
                                        : new Roots.Tolerance(1e-12, 1e-18 * (high - low)),
                                equation.unknown());
        if (!stochastic && (root == low || root == high)) {
            requireOnlyRoot(root, root + (root == low ? 1e-6 : -1e-6) * (high - low), solveHere);
        }
        requireHolds(trial(root, solveHere), trials);
    }

    /** An outbreak probability is 0 all along the way to its threshold, and no one of those values is the answer. */
    private void requireOnlyRoot(double end, double inside, Runnable solveHere) {
        if (trial(inside, solveHere).excess() == 0) {
            throw new SolveFailedException(Words.cut(equation.describe()) + " holds all along a stretch from "
                    + equation.unknown() + " = " + Words.number(end) + "; use an equation whose sides cross");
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

    private Sides trial(double value, Runnable solveHere) {
        Cancellation.check();
        assignment.follow(unknown, value);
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
                    .filter(name -> Double.isNaN(numbers[slots.applyAsInt(name)]))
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
        return "at " + equation.unknown() + " = " + Words.number(value, 10);
    }
}
