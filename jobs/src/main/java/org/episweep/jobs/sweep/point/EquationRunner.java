package org.episweep.jobs.sweep.point;

import java.util.List;
import java.util.function.Function;
import org.episweep.jobs.sweep.design.PointInputs;
import org.episweep.jobs.sweep.design.PointValues;
import org.episweep.jobs.sweep.file.Equation;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.inference.ParameterSpace;
import org.episweep.solvers.inference.search.RootSearch;
import org.episweep.solvers.numerics.Cancellation;

/** Runs a sweep's {@code solve} at the current point, by giving its equation to a {@link RootSearch}. */
final class EquationRunner {
    private final Equation equation;
    private final PointInputs inputs;
    private final PointValues values;
    private final int[] unknownSlot;
    private final Function<double[], ParameterSpace.Dimension> bounds;
    private final BoundFormula left;
    private final BoundFormula right;
    private final Runnable computeOutputs;
    private final RootSearch search;

    EquationRunner(Equation equation, OutputCalculator outputs, PointInputs inputs, PointValues values) {
        this.equation = equation;
        this.inputs = inputs;
        this.values = values;
        unknownSlot = values.slotsOf(List.of(equation.unknown().name()));
        bounds = equation.unknown().bind(values::slotOfVariable);
        left = equation.left().bind(values::slotOfResult);
        right = equation.right().bind(values::slotOfResult);
        computeOutputs = outputs.trialOf(equation.reads());
        search = new RootSearch(equation.left(), equation.right(), outputs.isStochastic(equation.reads()));
    }

    /** Puts the unknown halfway between its bounds, so that the point can be checked without a search. */
    void moveToMiddle() {
        ParameterSpace.Dimension unknown = bounds.apply(values.numbers());
        inputs.setUnknowns(unknownSlot, (unknown.low() + unknown.high()) / 2);
    }

    /** Searches, and leaves the unknown at the root. Every trial uses the point's own random stream. */
    void solve() {
        inputs.setUnknowns(unknownSlot, search.find(bounds.apply(values.numbers()), this::sidesAt));
    }

    private RootSearch.Sides sidesAt(double value) {
        Cancellation.check();
        inputs.setUnknowns(unknownSlot, value);
        try {
            computeOutputs.run();
        } catch (InvalidPointException e) {
            throw new InvalidPointException(prefix(value) + e.getMessage());
        } catch (SolveFailedException e) {
            throw new SolveFailedException(prefix(value) + e.getMessage());
        }
        double[] numbers = values.numbers();
        RootSearch.Sides sides = new RootSearch.Sides(value, left.at(numbers), right.at(numbers));
        if (Double.isNaN(sides.residual())) {
            String undefined = equation.reads().stream()
                    .filter(name -> Double.isNaN(numbers[values.slotOfResult(name)]))
                    .findFirst()
                    .orElse("the equation");
            throw new SolveFailedException(
                    prefix(value) + undefined + " has no value; change the ends of the search under between");
        }
        return sides;
    }

    /** The start of a message about one trial. */
    private String prefix(double value) {
        return RootSearch.at(equation.unknown().name(), value) + ", ";
    }
}
