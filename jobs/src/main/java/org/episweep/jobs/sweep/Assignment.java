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
    private final List<String> sampled;
    private final double[] coordinates;
    private final int[] unknowns;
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
        List<Variable> axes = variables.from(Source.Axis.class);
        axes.forEach(axis -> places.put(axis.name(), 1 + places.size()));
        Sample sample = sweep.options().sample();
        sampled = sample == null ? List.of() : sample.names();
        coordinates = new double[sampled.size()];
        design = sample == null ? null : sample.design();
        unknowns = variables.from(Source.Sought.class).stream()
                .mapToInt(unknown -> slot(unknown.name()))
                .toArray();

        Set<String> varying = sweep.varyingNames();
        Set<String> sought = variables.dependingOn(variable -> variable.source() instanceof Source.Sought);
        List<Runnable> before = new ArrayList<>();
        List<Runnable> after = new ArrayList<>();
        for (Variable variable : variables.inComputingOrder()) {
            Runnable step = sample != null && sample.isLocal() ? moved(variable) : step(variable);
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

    /** Sets all but the unknowns of a search and what depends on them, which are null. */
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
        forgetUnknowns();
    }

    void forgetUnknowns() {
        for (int unknown : unknowns) {
            numbers[unknown] = Double.NaN;
        }
        if (unknowns.length > 0) {
            follow(unknowns[0], Double.NaN);
        }
    }

    int slot(String name) {
        return variables.slot(name);
    }

    /** Sets an unknown, and all that depends on any. */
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

    /** The step of a local sample. */
    private Runnable moved(Variable variable) {
        Runnable plain = step(variable);
        int slot = slot(variable.name());
        int coordinate = sampled.indexOf(variable.name());
        return coordinate < 0
                ? plain
                : () -> {
                    plain.run();
                    numbers[slot] *= coordinates[coordinate];
                };
    }

    private Runnable step(Variable variable) {
        int slot = variables.slot(variable.name());
        int place = places.getOrDefault(variable.name(), sampled.indexOf(variable.name()));
        Source source = variable.source();
        if (source instanceof Source.Given given) {
            return setter(variable, given.value());
        }
        if (source instanceof Source.Listed) {
            Runnable[] setters = setters(variable);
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
        if (source instanceof Source.Chosen chosen) {
            Runnable[] setters = setters(variable);
            Function<double[], Object> weights = fixedIfConstant(chosen.weights());
            return () -> setters[choose((double[]) weights.apply(numbers), coordinates[place])].run();
        }
        if (source instanceof Source.EndOfData end) {
            return () -> numbers[slot] = end.data().lastTime(variables::slot, numbers, objects);
        }
        return () -> {};
    }

    private Runnable[] setters(Variable variable) {
        return variable.source().values().stream()
                .map(value -> setter(variable, value))
                .toArray(Runnable[]::new);
    }

    private int choose(double[] weights, double coordinate) {
        problem = problem != null ? problem : Draws.problem(weights).orElse(null);
        return Draws.choice(weights, coordinate);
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
        Optional<String> wrong = Draws.problem(distribution, arguments);
        try {
            if (wrong.isEmpty()) {
                return Draws.quantile(distribution, arguments, coordinate);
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
