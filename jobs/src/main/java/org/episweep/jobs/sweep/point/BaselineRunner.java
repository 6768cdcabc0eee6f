package org.episweep.jobs.sweep.point;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.episweep.jobs.sweep.design.PointInputs;
import org.episweep.jobs.sweep.design.PointValues;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.file.SweepOutputs;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.formula.Formula;

/** Solves the current point again with the values of the sweep's {@code baseline}, and keeps what the outputs read there. */
final class BaselineRunner {
    private final PointInputs inputs;
    private final PointValues values;
    private final Runnable change;
    private final Runnable solve;
    private final BoundFormula[] arguments;
    private final double[] found;

    /** Prepares to solve baselines, given the runners that solve the points themselves. */
    BaselineRunner(Sweep sweep, PointValues values, PointInputs inputs, List<SolverRunner> ofPoint) {
        this.inputs = inputs;
        this.values = values;
        List<Formula> formulas = argumentsOf(sweep.options().outputs());
        change = inputs.changing(sweep.options().outputs().baseline());
        solve = OutputCalculator.ofBaseline(
                sweep,
                values,
                inputs,
                ofPoint,
                formulas.stream().flatMap(formula -> formula.names().stream()).collect(Collectors.toSet()));
        arguments = formulas.stream()
                .map(formula -> formula.bind(values::slotOfResult))
                .toArray(BoundFormula[]::new);
        found = new double[arguments.length];
    }

    /** The distinct arguments of {@code baseline} among a sweep's outputs, in the order of their slots. */
    static List<Formula> argumentsOf(SweepOutputs written) {
        return written.outputs().stream()
                .flatMap(output -> output.baselineArguments().stream())
                .distinct()
                .toList();
    }

    /** Fills the slots of {@link PointValues#slotOfBaseline}, and leaves every other value of the point as it was. */
    void compute() {
        inputs.temporarily(() -> {
            change.run();
            Outcome.of(solve).rethrow("in the baseline, ");
            Arrays.setAll(found, i -> arguments[i].at(values.numbers()));
        });
        System.arraycopy(found, 0, values.numbers(), values.slotOfBaseline(0), found.length);
    }
}
