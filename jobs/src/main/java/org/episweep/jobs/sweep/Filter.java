package org.episweep.jobs.sweep;

import java.util.ArrayList;
import java.util.List;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Operator;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates {@code where} so that values that differ only by rounding are equal. Each value carries a bound on its
 * rounding error, since a fixed tolerance is too wide for 1e-20 and too narrow for 1 - 0.9 - 0.1.
 */
final class Filter {
    /** A range on a log scale is rounded to 13 digits. */
    private static final double LOG_RANGE_ERROR = 1e-12;

    private final Formula formula;
    private final Variables variables;
    private final double[] numbers;
    private final double[] errors;
    private final List<Runnable> errorsOfNames = new ArrayList<>();
    private final Part root;
    private final BoundFormula binary;

    Filter(Formula formula, Variables variables, double[] numbers) {
        this.formula = formula;
        this.variables = variables;
        this.numbers = numbers;
        errors = new double[numbers.length];
        variables.behind(formula.names()).forEach(variable -> errorsOfNames.add(errorOf(variable)));
        root = new Part(formula);
        binary = formula.bind(variables::slot);
    }

    Formula formula() {
        return formula;
    }

    double value() {
        for (int i = 0; i < errorsOfNames.size(); i++) {
            errorsOfNames.get(i).run();
        }
        root.evaluate();
        return root.value;
    }

    double inBinary() {
        return binary.at(numbers);
    }

    private Runnable errorOf(Variable variable) {
        int slot = variables.slot(variable.name());
        Source source = variable.source();
        double relative =
                source instanceof Source.Ranged ranged && ranged.range().isLogarithmic() ? LOG_RANGE_ERROR : 0;
        List<Part> computed = source instanceof Source.Draw
                ? List.of()
                : source.formulas().stream()
                        .filter(Formula.Apply.class::isInstance)
                        .map(Part::new)
                        .toList();
        return () -> {
            errors[slot] = Math.max(
                    written(numbers[slot]), Double.isFinite(numbers[slot]) ? relative * Math.abs(numbers[slot]) : 0);
            for (Part part : computed) {
                part.evaluate();
                if (Math.abs(part.value - numbers[slot]) <= part.error) {
                    errors[slot] = Math.max(errors[slot], part.error);
                }
            }
        };
    }

    /** How far a double may be from the decimal that was meant. */
    private static double written(double value) {
        return !Double.isFinite(value) || (value == Math.rint(value) && Math.abs(value) <= 0x1p53)
                ? 0
                : Math.ulp(value);
    }

    /** A part of a formula, with its last value and error. */
    private final class Part {
        private final @Nullable Operator operator;
        private final Part[] parts;
        private final int slot;
        private double value;
        private double error;

        Part(Formula part) {
            operator = part instanceof Formula.Apply apply ? apply.operator() : null;
            parts = part.parts().stream().map(Part::new).toArray(Part[]::new);
            slot = part instanceof Formula.Name name ? variables.slot(name.name()) : -1;
            value = part instanceof Formula.Constant constant ? constant.value() : Double.NaN;
            error = written(value);
        }

        void evaluate() {
            for (Part part : parts) {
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

        private void apply(Operator applied, Part x, Part y) {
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
                default -> smooth(applied, x, y);
            }
        }

        private void smooth(Operator applied, Part x, Part y) {
            boolean single = applied.arity() == 1;
            value = single ? applied.apply(x.value) : applied.apply(x.value, y.value);
            if (x.error > 0) {
                allowFor(single ? applied.apply(x.value + x.error) : applied.apply(x.value + x.error, y.value));
            }
            if (!single && y.error > 0) {
                allowFor(applied.apply(x.value, y.value + y.error));
            }
            error += x.error + y.error > 0 && value != 0 ? 2 * Math.ulp(value) : 2 * written(value);
        }

        private void allowFor(double moved) {
            error += Double.isFinite(moved - value) ? Math.abs(moved - value) : 0;
        }
    }
}
