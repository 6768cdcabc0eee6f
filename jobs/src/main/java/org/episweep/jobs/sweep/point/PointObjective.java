package org.episweep.jobs.sweep.point;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.episweep.jobs.sweep.design.PointInputs;
import org.episweep.jobs.sweep.design.PointValues;
import org.episweep.schemas.Status;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.inference.Evaluation;
import org.episweep.solvers.inference.Objective;
import org.episweep.solvers.numerics.Cancellation;
import org.jspecify.annotations.Nullable;

/**
 * A formula over a point's outputs, as an {@link Objective} in some of that point's unknowns. It evaluates a batch one
 * vector after another, on the calling thread.
 */
final class PointObjective implements Objective {
    private final int[] unknownSlots;
    private final BoundFormula formula;
    private final Runnable computeOutputs;
    private final Supplier<@Nullable String> impossibleObservation;
    private final boolean stochastic;
    private final PointInputs inputs;
    private final PointValues values;

    /**
     * Makes the objective, whose vectors hold the values of the given unknowns in order.
     *
     * @param equation the sweep's {@code solve}, which runs inside each evaluation, or null if it has none
     */
    PointObjective(
            Formula formula,
            List<String> unknowns,
            @Nullable EquationRunner equation,
            OutputCalculator outputs,
            PointInputs inputs,
            PointValues values) {
        this.formula = formula.bind(values::slotOfResult);
        this.inputs = inputs;
        this.values = values;
        unknownSlots = values.slotsOf(unknowns);
        impossibleObservation = () -> outputs.firstImpossibility(formula.names());
        stochastic = outputs.isStochastic(formula.names());
        Runnable trial = outputs.trialOf(formula.names());
        computeOutputs = () -> {
            if (equation != null) {
                equation.solve();
            }
            trial.run();
        };
    }

    @Override
    public List<Evaluation> evaluate(double[][] vectors, long[] seeds) {
        long pointSeed = values.seed();
        List<Evaluation> evaluations = new ArrayList<>(vectors.length);
        for (int i = 0; i < vectors.length; i++) {
            Cancellation.check();
            values.setSeed(seeds[i]);
            moveTo(vectors[i]);
            Outcome outcome = Outcome.of(computeOutputs);
            double value = outcome.status() == Status.OK ? formula.at(values.numbers()) : Double.NaN;
            evaluations.add(new Evaluation(
                    value,
                    outcome.status(),
                    Double.isInfinite(value) ? impossibleObservation.get() : outcome.message()));
        }
        values.setSeed(pointSeed);
        return evaluations;
    }

    /** Sets the point's unknowns to a vector, without solving anything. */
    void moveTo(double[] vector) {
        inputs.setUnknowns(unknownSlots, vector);
    }

    /** Whether the formula reads an output of a stochastic solver. */
    boolean isStochastic() {
        return stochastic;
    }
}
