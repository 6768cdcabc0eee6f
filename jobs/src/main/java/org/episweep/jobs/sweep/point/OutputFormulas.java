package org.episweep.jobs.sweep.point;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.episweep.jobs.sweep.design.PointValues;
import org.episweep.jobs.sweep.file.SweepOutputs;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.formula.Formula;

/** Evaluates a sweep's own {@code outputs} at the current values of a point. */
final class OutputFormulas {
    /** One output, with its slot. */
    private record Bound(String name, int slot, BoundFormula formula) {}

    private final List<Bound> outputs;
    private final double[] numbers;

    /**
     * Binds the formulas.
     *
     * @param inBaseline whether the values will be the baseline's, where {@code baseline(x)} is just x
     */
    OutputFormulas(SweepOutputs written, PointValues values, boolean inBaseline) {
        numbers = values.numbers();
        List<Formula> arguments = BaselineRunner.argumentsOf(written);
        // No name has a space, so these stand for nothing else.
        List<String> placeholders = IntStream.range(0, arguments.size())
                .mapToObj(i -> "baseline " + i)
                .toList();
        outputs = written.inComputingOrder().stream()
                .map(output -> new Bound(
                        output.name(),
                        values.slotOfColumn(output.name()),
                        output.replacingBaselines(argument -> inBaseline
                                        ? argument
                                        : new Formula.Name(placeholders.get(arguments.indexOf(argument))))
                                .bind(name -> placeholders.contains(name)
                                        ? values.slotOfBaseline(placeholders.indexOf(name))
                                        : values.slotOfResult(name))))
                .toList();
    }

    /** The action that evaluates the outputs whose names pass a test. */
    Runnable evaluating(Predicate<String> isWanted) {
        Bound[] wanted =
                outputs.stream().filter(output -> isWanted.test(output.name())).toArray(Bound[]::new);
        return () -> {
            for (Bound output : wanted) {
                numbers[output.slot()] = output.formula().at(numbers);
            }
        };
    }
}
