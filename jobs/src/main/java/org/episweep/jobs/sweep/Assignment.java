package org.episweep.jobs.sweep;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.episweep.jobs.rows.RowsColumn;
import org.episweep.schemas.Layout;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.numerics.random.Distribution;
import org.jspecify.annotations.Nullable;

/** Sets each variable's slot to its value at a point. */
final class Assignment {
    private final Variables variables;
    private final double[] numbers;
    private final @Nullable Object[] objects;
    private final long[] sizes;
    private final long[] indices;
    private final Map<String, Integer> places = new HashMap<>();
    private final Sample.@Nullable Design design;
    private final double[] coordinates;
    private final Runnable[] leading;
    private final Runnable[] following;
    private long sampleRow = -1;
    private @Nullable String problem;
    private @Nullable String leadingProblem;

    Assignment(Sweep sweep, double[] numbers, @Nullable Object[] objects) {
        this.numbers = numbers;
        this.objects = objects;
        variables = sweep.variables();
        Layout layout = sweep.layout();
        sizes = layout.dimensions().stream().mapToLong(Layout.Dimension::size).toArray();
        indices = new long[sizes.length];
        for (int axis = 0; axis < layout.axes().size(); axis++) {
            places.put(layout.axes().get(axis).columns().get(0), 1 + axis);
        }
        coordinates = new double[layout.sample().columns().size()];
        for (int i = 0; i < coordinates.length; i++) {
            places.put(layout.sample().columns().get(i), i);
        }
        Sample sample = sweep.options().sample();
        design = sample == null ? null : sample.design();

        Set<String> varying = sweep.varyingInputs();
        Set<String> sought = variables.dependingOn(variable -> variable.source() instanceof Source.Sought);
        List<Runnable> before = new ArrayList<>();
        List<Runnable> after = new ArrayList<>();
        for (Variable variable : variables.inComputingOrder()) {
            Runnable step = step(variable);
            problem = null;
            if (!varying.contains(variable.name())) {
                step.run();
            }
            // A constant is set once, unless it is undefined and so has to be reported at every point.
            if (varying.contains(variable.name()) || problem != null) {
                (sought.contains(variable.name()) ? after : before).add(step);
            }
        }
        leading = before.toArray(Runnable[]::new);
        following = after.toArray(Runnable[]::new);
    }

    /** Sets all but what depends on the unknown of {@code solve}. */
    void moveTo(long id) {
        long rest = id;
        for (int i = sizes.length - 1; i >= 0; i--) {
            if (sizes[i] > 1) {
                indices[i] = rest % sizes[i];
                rest /= sizes[i];
            }
        }
        if (design != null && sampleRow != indices[sizes.length - 2]) {
            sampleRow = indices[sizes.length - 2];
            design.fill(sampleRow, coordinates);
        }
        problem = null;
        for (Runnable step : leading) {
            step.run();
        }
        leadingProblem = problem;
    }

    /** Sets the unknown of {@code solve}, and all that depends on it. */
    void follow(int slot, double value) {
        numbers[slot] = value;
        problem = leadingProblem;
        for (Runnable step : following) {
            step.run();
        }
    }

    long repetition() {
        return indices[sizes.length - 1];
    }

    /** Why a parameter could not be computed, if one could not. */
    @Nullable
    String problem() {
        return problem;
    }

    private Runnable step(Variable variable) {
        int slot = variables.slot(variable.name());
        int place = places.getOrDefault(variable.name(), 0);
        Source source = variable.source();
        if (source instanceof Source.Given given) {
            return setter(variable, given.value());
        }
        if (source instanceof Source.Listed listed) {
            Runnable[] setters = listed.values().stream()
                    .map(value -> setter(variable, value))
                    .toArray(Runnable[]::new);
            return () -> setters[(int) indices[place]].run();
        }
        if (source instanceof Source.Ranged ranged) {
            RangeValues values = new RangeValues(ranged.range());
            return () -> numbers[slot] = values.at(indices[place]);
        }
        if (source instanceof Source.Cell cell) {
            return cellSetter(variable, cell, slot);
        }
        if (source instanceof Source.Drawn drawn) {
            Function<double[], Object> arguments = fixedIfConstant(new Value.Items(drawn.formulas()));
            return () ->
                    numbers[slot] = draw(drawn.distribution(), (double[]) arguments.apply(numbers), coordinates[place]);
        }
        return () -> {};
    }

    private Runnable cellSetter(Variable variable, Source.Cell cell, int slot) {
        RowsColumn column = cell.column();
        Runnable fallback = cell.fallback() == null ? () -> {} : setter(variable, cell.fallback());
        if (column.type().isNumeric()) {
            return () -> {
                numbers[slot] = column.number((int) indices[0]);
                if (Double.isNaN(numbers[slot])) {
                    fallback.run();
                }
            };
        }
        return () -> {
            objects[slot] = column.object((int) indices[0]);
            if (objects[slot] == null) {
                fallback.run();
            }
        };
    }

    private Runnable setter(Variable variable, Value value) {
        int slot = variables.slot(variable.name());
        if (!(value instanceof Value.Scalar scalar)) {
            Function<double[], Object> computed = fixedIfConstant(value);
            return () -> objects[slot] = computed.apply(numbers);
        }
        BoundFormula formula = scalar.formula().bind(variables::slot);
        Parameter parameter = variable.parameter();
        boolean whole = parameter != null && parameter.type() == ValueType.COUNT;
        return () -> {
            double number = formula.at(numbers);
            numbers[slot] = whole ? SingleValues.snapped(number) : number;
            // NaN also means "not given", so an optional parameter would otherwise pass for one that is left out.
            if (Double.isNaN(number) && parameter != null && problem == null) {
                problem = undefined(variable.name(), scalar.formula());
            }
        };
    }

    /** Says that a formula has no value here, and which of its names has none, if that is why. */
    String undefined(String what, Formula formula) {
        return what + " is undefined: "
                + formula.names().stream()
                        .filter(name -> Double.isNaN(numbers[variables.slot(name)]))
                        .findFirst()
                        .map(name -> Words.cut(name) + " has no value")
                        .orElseGet(() -> Words.quote(formula.toString()) + " has no value at this point");
    }

    private double draw(Distribution distribution, double[] arguments, double coordinate) {
        Optional<String> wrong = distribution.problem(arguments);
        try {
            if (wrong.isEmpty()) {
                return distribution.quantile(arguments, coordinate);
            }
        } catch (SolveFailedException e) {
            wrong = Optional.of(String.valueOf(e.getMessage()));
        }
        problem = problem != null ? problem : wrong.get();
        return Double.NaN;
    }

    private Function<double[], Object> fixedIfConstant(Value value) {
        if (!value.isConstant()) {
            return value.bind(variables::slot);
        }
        Object constant = value.constant();
        return values -> constant;
    }
}
