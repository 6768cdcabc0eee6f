package org.episweep.jobs.sweep.design;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Operator;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates a sweep's {@code where}, so that values that differ only by rounding count as equal. For example, {@code 1
 * - 0.9 - 0.1 = 0} is true.
 *
 * <p>Each value carries a bound on its rounding error (a running error analysis). One fixed tolerance would be too wide
 * for 1e-20 and too narrow for that example.
 */
public final class WhereFilter {
    /** The relative error of a value from a range on a log scale, which is rounded to 13 digits. */
    private static final double LOG_RANGE_ERROR = 1e-12;

    /** How many ids {@link #dependsOnRounding} tries, which takes about a second. */
    private static final int IDS_COMPARED = 2_000_000;

    private final Formula formula;
    private final VariableGraph variables;
    private final double[] numbers;
    /** The error bound of each variable, by slot. */
    private final double[] errors;
    /** The steps that update the error bounds of the variables that the formula depends on, in computing order. */
    private final List<Runnable> errorBoundSteps = new ArrayList<>();

    private final Subexpression root;

    public WhereFilter(Formula formula, VariableGraph variables, double[] numbers) {
        this.formula = formula;
        this.variables = variables;
        this.numbers = numbers;
        errors = new double[numbers.length];
        variables.withDependencies(formula.names()).forEach(variable -> errorBoundSteps.add(errorBoundStep(variable)));
        root = new Subexpression(formula);
    }

    public Formula formula() {
        return formula;
    }

    /** The formula's value at the current point, allowing for rounding. NaN means that it is undefined. */
    public double value() {
        for (int i = 0; i < errorBoundSteps.size(); i++) {
            errorBoundSteps.get(i).run();
        }
        root.evaluate();
        return root.value;
    }

    /**
     * Whether a sweep's {@code where} keeps other points than it would with no allowance for rounding. A large sweep is
     * judged from a scattered sample of its ids.
     */
    static boolean dependsOnRounding(Sweep sweep) {
        Formula where = sweep.options().where();
        if (where == null) {
            return false;
        }
        PointValues values = new PointValues(sweep);
        PointInputs inputs = new PointInputs(sweep, values);
        WhereFilter filter = new WhereFilter(where, sweep.variables(), values.numbers());
        BoundFormula withoutTolerance = where.bind(values::slotOfVariable);
        Permutation order = new Permutation(sweep.points(), 0);
        return LongStream.range(0, Math.min(sweep.points(), IDS_COMPARED)).anyMatch(index -> {
            inputs.moveTo(order.at(index));
            return (filter.value() != 0) != (withoutTolerance.at(values.numbers()) != 0);
        });
    }

    /** The step that sets a variable's error bound, from its decimal form and from any formula that computed it. */
    private Runnable errorBoundStep(Variable variable) {
        int slot = variables.slot(variable.name());
        ValueSource source = variable.source();
        double relative =
                source instanceof ValueSource.RangeAxis ranged && ranged.range().isLogarithmic() ? LOG_RANGE_ERROR : 0;
        List<Subexpression> computed = source instanceof ValueSource.Sampled
                ? List.of()
                : source.formulas().stream()
                        .filter(Formula.Apply.class::isInstance)
                        .map(Subexpression::new)
                        .toList();
        return () -> {
            errors[slot] = Math.max(
                    representationError(numbers[slot]),
                    Double.isFinite(numbers[slot]) ? relative * Math.abs(numbers[slot]) : 0);
            for (Subexpression part : computed) {
                part.evaluate();
                if (Math.abs(part.value - numbers[slot]) <= part.error) {
                    errors[slot] = Math.max(errors[slot], part.error);
                }
            }
        };
    }

    /** How far a double may lie from the decimal that was meant. Whole numbers are exact. */
    private static double representationError(double value) {
        return !Double.isFinite(value) || (value == Math.rint(value) && Math.abs(value) <= 0x1p53)
                ? 0
                : Math.ulp(value);
    }

    /** One subexpression, with its value and error bound at the current point. */
    private final class Subexpression {
        private final @Nullable Operator operator;
        private final Subexpression[] parts;
        private final int slot;
        private double value;
        private double error;

        Subexpression(Formula part) {
            operator = part instanceof Formula.Apply apply ? apply.operator() : null;
            parts = part.parts().stream().map(Subexpression::new).toArray(Subexpression[]::new);
            slot = part instanceof Formula.Name name ? variables.slot(name.name()) : -1;
            value = part instanceof Formula.Constant constant ? constant.value() : Double.NaN;
            error = representationError(value);
        }

        void evaluate() {
            for (Subexpression part : parts) {
                part.evaluate();
            }
            if (slot >= 0) {
                value = numbers[slot];
                error = errors[slot];
            } else if (operator != null) {
                apply(operator, parts[0], parts[parts.length - 1]);
            }
            error = Double.isFinite(error) ? error : 0;
            value = Math.abs(value) <= error ? 0 : value;
        }

        /**
         * Sets this subexpression's value and error bound. An operator that jumps first snaps its arguments onto the
         * jump.
         */
        private void apply(Operator applied, Subexpression x, Subexpression y) {
            error = 0;
            if (applied.isComparison()) {
                value = applied.apply(Math.abs(x.value - y.value) <= x.error + y.error ? y.value : x.value, y.value);
                return;
            }
            switch (applied) {
                case IF -> {
                    value = Operator.choose(x.value, parts[1].value, y.value);
                    error = x.value != 0 ? parts[1].error : y.error;
                }
                case NOT, FLOOR, ROUND -> {
                    double half = Math.rint(2 * x.value) / 2;
                    value = applied.apply(Math.abs(x.value - half) <= x.error ? half : x.value);
                }
                case AND, OR -> value = applied.apply(x.value, y.value);
                case MOD -> {
                    value = Operator.mod(x.value, y.value);
                    error = x.error + Math.abs(x.value / y.value) * y.error;
                    value = Math.abs(y.value - value) <= error + y.error ? 0 : value;
                }
                default -> applyContinuous(applied, x, y);
            }
        }

        /** Applies a continuous operator, and bounds its error by moving each argument by that argument's own bound. */
        private void applyContinuous(Operator applied, Subexpression x, Subexpression y) {
            boolean single = applied.arity() == 1;
            value = single ? applied.apply(x.value) : applied.apply(x.value, y.value);
            if (x.error > 0) {
                widenError(single ? applied.apply(x.value + x.error) : applied.apply(x.value + x.error, y.value));
            }
            if (!single && y.error > 0) {
                widenError(applied.apply(x.value, y.value + y.error));
            }
            error += x.error + y.error > 0 && value != 0 ? 2 * Math.ulp(value) : 2 * representationError(value);
        }

        /** Widens the error bound by the distance to the value that a perturbed argument gives. */
        private void widenError(double moved) {
            error += Double.isFinite(moved - value) ? Math.abs(moved - value) : 0;
        }
    }
}
