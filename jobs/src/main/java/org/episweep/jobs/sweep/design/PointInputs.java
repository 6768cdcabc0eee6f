package org.episweep.jobs.sweep.design;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.episweep.jobs.rows.Cells;
import org.episweep.jobs.rows.RowsColumn;
import org.episweep.jobs.sweep.file.JointDraws;
import org.episweep.jobs.sweep.file.ScalarReader;
import org.episweep.jobs.sweep.file.SweepOutputs;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.jobs.sweep.file.WrittenValue;
import org.episweep.schemas.Layout;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Point;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.numerics.distribution.Distribution;
import org.episweep.solvers.numerics.distribution.DistributionCache;
import org.jspecify.annotations.Nullable;

/**
 * Computes the inputs of a sweep's points: given a point's id, it sets each variable's slot to that variable's value.
 * It is for one thread.
 */
public final class PointInputs {
    private final VariableGraph variables;
    private final List<Variable> arguments;
    private final PointValues values;
    private final double[] numbers;
    private final @Nullable Object[] objects;
    /** The size of each dimension of the design: the rows, each axis, the sample and the repetitions, in that order. */
    private final long[] sizes;
    /** The current point's position along each dimension. */
    private final long[] indices;
    /** For each variable that is an axis of the grid, its dimension. */
    private final Map<String, Integer> dimensionOfAxis = new HashMap<>();

    private final Sample.@Nullable Design design;
    private final List<String> sampled;
    /** The current row of the sample's design, with a coordinate for each sampled variable. */
    private final double[] coordinates;

    private final int[] unknownSlots;
    /** The steps that compute the variables that no unknown of a search affects. */
    private final Runnable[] independentSteps;
    /** The steps that compute the unknowns' dependants, which run again at every trial of a search. */
    private final Runnable[] dependentSteps;

    /** The steps that compute what follows the data's conditions, which is null except while a condition is being solved. */
    private final Runnable[] conditionalSteps;

    /** The variables that the data's conditions set. */
    private final List<Variable> conditions;

    /** The step of each other variable, in computing order. */
    private final Map<String, Runnable> steps = new LinkedHashMap<>();

    /** The slots of the arguments that the caller has given for the current row. */
    private final BitSet givenArguments = new BitSet();

    private long sampleRow = -1;
    private @Nullable String problem;
    /** The problem, if any, that the independent steps found. It holds for every trial at the point. */
    private @Nullable String independentProblem;

    public PointInputs(Sweep sweep, PointValues values) {
        this.values = values;
        numbers = values.numbers();
        objects = values.objects();
        arguments = sweep.variables().withSource(ValueSource.Argument.class);
        variables = sweep.variables();
        Layout layout = sweep.layout();
        sizes = layout.dimensions().stream().mapToLong(Layout.Dimension::size).toArray();
        indices = new long[sizes.length];
        List<Variable> axes = variables.withSource(ValueSource.Axis.class);
        axes.forEach(axis -> dimensionOfAxis.put(axis.name(), 1 + dimensionOfAxis.size()));
        Sample sample = sweep.options().sample();
        sampled = sample == null ? List.of() : sample.names();
        coordinates = new double[sampled.size()];
        design = sample == null ? null : sample.design();
        unknownSlots = variables.withSource(ValueSource.Sought.class).stream()
                .mapToInt(unknown -> slot(unknown.name()))
                .toArray();

        Set<String> varying = sweep.varyingNames();
        Set<String> sought = variables.dependingOn(variable -> variable.source() instanceof ValueSource.Sought);
        List<Runnable> independent = new ArrayList<>();
        List<Runnable> dependent = new ArrayList<>();
        conditions = variables.withSource(ValueSource.FromCondition.class);
        Set<String> following = variables.followingConditions();
        List<Runnable> conditional = new ArrayList<>();
        for (Variable variable : variables.inComputingOrder()) {
            Runnable step = sample != null && sample.isLocal() ? localSampleStep(variable) : step(variable);
            if (following.contains(variable.name())) {
                conditional.add(step);
                continue;
            }
            steps.put(variable.name(), step);
            problem = null;
            if (!varying.contains(variable.name())) {
                step.run();
            }
            // A constant is set once, unless it is undefined and so has to be reported at every point.
            if (varying.contains(variable.name()) || problem != null) {
                (sought.contains(variable.name()) ? dependent : independent).add(step);
            }
        }
        independentSteps = independent.toArray(Runnable[]::new);
        dependentSteps = dependent.toArray(Runnable[]::new);
        conditionalSteps = conditional.toArray(Runnable[]::new);
    }

    /**
     * Computes the variables of the point with this id. The unknowns of a search, and their dependants, are left null.
     */
    public void moveTo(long id) {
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
        computeVariables(null);
    }

    /** Sets the arguments of a sweep that is used as a function, and computes its other variables from them. */
    public void setArguments(Map<String, Object> given) {
        String wrongType = null;
        for (Variable argument : arguments) {
            Object value = given.get(argument.name());
            Parameter parameter = argument.parameter();
            if (value != null
                    && !Point.isOfType(
                            value, parameter == null ? argument.column().type() : parameter.type())) {
                String rule =
                        parameter == null ? "a " + argument.column().type().label() : parameter.rule();
                wrongType = wrongType != null ? wrongType : argument.name() + " must be " + rule;
                value = null;
            }
            int slot = slot(argument.name());
            numbers[slot] = Cells.unboxed(value);
            objects[slot] = value instanceof Number ? null : value;
            givenArguments.set(slot, objects[slot] != null || !Double.isNaN(numbers[slot]));
        }
        computeVariables(wrongType);
    }

    private void computeVariables(@Nullable String problemSoFar) {
        problem = problemSoFar;
        for (Runnable step : independentSteps) {
            step.run();
        }
        independentProblem = problem;
        clearUnknowns();
    }

    /** Sets the unknowns of a search and their dependants to null, as a row that is not ok shows them. */
    public void clearUnknowns() {
        for (int unknown : unknownSlots) {
            numbers[unknown] = Double.NaN;
        }
        if (unknownSlots.length > 0) {
            computeDependants();
        }
    }

    private int slot(String name) {
        return variables.slot(name);
    }

    /** Sets the unknowns in these slots, and recomputes every variable that depends on any unknown. */
    public void setUnknowns(int[] slots, double... unknowns) {
        for (int i = 0; i < slots.length; i++) {
            numbers[slots[i]] = unknowns[i];
        }
        computeDependants();
    }

    private void computeDependants() {
        problem = independentProblem;
        for (Runnable step : dependentSteps) {
            step.run();
        }
    }

    /** Gives the variables the values of one of the data's conditions. Call it within {@link #temporarily}. */
    public void setCondition(List<Object> condition) {
        for (Variable variable : conditions) {
            Object value = condition.get(((ValueSource.FromCondition) variable.source()).index());
            if (value instanceof Double number) {
                numbers[slot(variable.name())] = number;
            } else {
                objects[slot(variable.name())] = value;
            }
        }
        for (Runnable step : conditionalSteps) {
            step.run();
        }
        if (problem != null) {
            throw new InvalidPointException(problem);
        }
    }

    /**
     * The action that gives some variables other values, and recomputes the variables that follow them. The new values are all
     * computed before any is set. An unknown keeps the value that was found for it.
     */
    public Runnable changing(List<SweepOutputs.Change> changes) {
        Set<String> changed = changes.stream().map(SweepOutputs.Change::name).collect(Collectors.toSet());
        Set<String> affected = variables.dependingOn(variable -> changed.contains(variable.name()));
        Runnable[] following = steps.keySet().stream()
                .filter(name -> affected.contains(name) && !changed.contains(name))
                .map(steps::get)
                .toArray(Runnable[]::new);
        Runnable[] setters = changes.stream()
                .map(change -> setter(variables.find(change.name()).orElseThrow(), change.value()))
                .toArray(Runnable[]::new);
        int[] slots = changes.stream().mapToInt(change -> slot(change.name())).toArray();
        double[] newNumbers = new double[slots.length];
        @Nullable Object[] newObjects = new Object[slots.length];
        return () -> {
            for (int i = 0; i < slots.length; i++) {
                double ownNumber = numbers[slots[i]];
                setters[i].run();
                newNumbers[i] = numbers[slots[i]];
                newObjects[i] = objects[slots[i]];
                numbers[slots[i]] = ownNumber;
            }
            for (int i = 0; i < slots.length; i++) {
                numbers[slots[i]] = newNumbers[i];
                objects[slots[i]] = newObjects[i];
            }
            for (Runnable step : following) {
                step.run();
            }
        };
    }

    /** Runs code that changes the point's values, and then puts them all back. */
    public void temporarily(Runnable work) {
        double[] ownNumbers = numbers.clone();
        @Nullable Object[] ownObjects = objects.clone();
        String ownProblem = problem;
        try {
            work.run();
        } finally {
            System.arraycopy(ownNumbers, 0, numbers, 0, numbers.length);
            System.arraycopy(ownObjects, 0, objects, 0, objects.length);
            problem = ownProblem;
        }
    }

    /** The current point's row of the sample, counted from 0. */
    public long draw() {
        return indices[sizes.length - 2];
    }

    /** The current point's repetition, counted from 0. */
    public long repetition() {
        return indices[sizes.length - 1];
    }

    /** Why a parameter could not be computed at the current point, or null if all could. */
    @Nullable
    public String problem() {
        return problem;
    }

    /** Makes the point invalid if a parameter that no unknown affects could not be computed. */
    public void requireValidApartFromUnknowns() {
        if (independentProblem != null) {
            throw new InvalidPointException(independentProblem);
        }
    }

    /**
     * The step for a variable in a local sample, which multiplies the variable's usual value by the sample's factor.
     */
    private Runnable localSampleStep(Variable variable) {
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

    /** The step that sets a variable's slot from its source. */
    private Runnable step(Variable variable) {
        int slot = variables.slot(variable.name());
        int position = dimensionOfAxis.getOrDefault(variable.name(), sampled.indexOf(variable.name()));
        ValueSource source = variable.source();
        if (source instanceof ValueSource.Given given) {
            return setter(variable, given.value());
        }
        if (source instanceof ValueSource.ListedAxis) {
            Runnable[] setters = setters(variable);
            return () -> setters[(int) indices[position]].run();
        }
        if (source instanceof ValueSource.RangeAxis ranged) {
            RangeCache cache = new RangeCache(ranged.range());
            return () -> numbers[slot] = cache.at(indices[position]);
        }
        if (source instanceof ValueSource.FromRows cell) {
            return cellSetter(variable, cell, slot);
        }
        if (source instanceof ValueSource.FromDistribution drawn) {
            Function<double[], Object> arguments = fixedIfConstant(new WrittenValue.Items(drawn.formulas()));
            DistributionCache distributions = new DistributionCache(drawn.distribution());
            return () ->
                    numbers[slot] = quantile(distributions, (double[]) arguments.apply(numbers), coordinates[position]);
        }
        if (source instanceof ValueSource.FromDraws drawn) {
            return drawSetter(drawn, slot);
        }
        if (source instanceof ValueSource.WeightedChoice chosen) {
            Runnable[] setters = setters(variable);
            Function<double[], Object> weights = fixedIfConstant(chosen.weights());
            return () -> setters[choose((double[]) weights.apply(numbers), coordinates[position])].run();
        }
        if (source instanceof ValueSource.Argument argument && argument.fallback() != null) {
            Runnable fallback = setter(variable, argument.fallback());
            return () -> {
                if (!givenArguments.get(slot)) {
                    fallback.run();
                }
            };
        }
        if (source instanceof ValueSource.EndOfData end) {
            return () -> {
                List<Object> selection = values.selection(end.data().selectors());
                numbers[slot] = end.data().lastTime(selection);
                problem = problem != null || !Double.isNaN(numbers[slot])
                        ? problem
                        : end.data().problemWith(selection);
            };
        }
        return () -> {};
    }

    /** The step that copies a variable from the draws that the point's labels choose. */
    private Runnable drawSetter(ValueSource.FromDraws source, int slot) {
        JointDraws all = source.draws();
        Map<List<Object>, Optional<JointDraws.Draws>> chosen = new HashMap<>();
        return () -> {
            List<Object> selection = values.selection(all.selectors());
            JointDraws.Draws draws = chosen.computeIfAbsent(
                            selection,
                            first -> Optional.ofNullable(all.bySelection().get(JointDraws.key(selection))))
                    .orElse(null);
            numbers[slot] = draws == null ? Double.NaN : draws.value(source.column(), (int) draw());
            problem = problem != null || !Double.isNaN(numbers[slot]) ? problem : all.problemWith(selection);
        };
    }

    private Runnable[] setters(Variable variable) {
        return variable.source().values().stream()
                .map(value -> setter(variable, value))
                .toArray(Runnable[]::new);
    }

    /**
     * The index of the choice on which a coordinate of the sample falls. Bad weights are noted as the point's problem.
     */
    private int choose(double[] weights, double coordinate) {
        problem = problem != null
                ? problem
                : ValueSource.WeightedChoice.problem(weights).orElse(null);
        return ValueSource.WeightedChoice.indexAt(weights, coordinate);
    }

    /** The step that copies a variable from the rows, and takes its default where the cell is empty. */
    private Runnable cellSetter(Variable variable, ValueSource.FromRows cell, int slot) {
        RowsColumn column = cell.column();
        Runnable byDefault = cell.fallback() == null ? () -> {} : setter(variable, cell.fallback());
        boolean expected = (cell.fallback() != null || column.hasValues())
                && (variable.parameter() != null
                        || variables.dependingOn(variable.name()).size() > 1);
        Runnable fallback = () -> {
            // Another run leaves a value empty where its point was not ok, and a default must not stand in for that.
            Optional<String> status = expected ? column.statusUnlessOk((int) indices[0]) : Optional.empty();
            if (status.isEmpty()) {
                byDefault.run();
            } else if (problem == null) {
                problem = Words.cut(variable.name()) + " is empty, because this row comes from a point whose status is "
                        + status.get() + "; keep only the rows that are ok";
            }
        };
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

    /** The step that sets a variable to a written value, which may read other variables. */
    private Runnable setter(Variable variable, WrittenValue value) {
        int slot = variables.slot(variable.name());
        if (!(value instanceof WrittenValue.Scalar scalar)) {
            Function<double[], Object> computed = fixedIfConstant(value);
            return () -> objects[slot] = computed.apply(numbers);
        }
        BoundFormula formula = scalar.formula().bind(variables::slot);
        Parameter parameter = variable.parameter();
        boolean whole = parameter != null && parameter.type() == ValueType.COUNT;
        return () -> {
            double number = formula.at(numbers);
            numbers[slot] = whole ? ScalarReader.snapToWhole(number) : number;
            // NaN also means "not given", so an optional parameter would otherwise pass for one that is left out.
            if (Double.isNaN(number) && parameter != null && problem == null) {
                problem = undefinedMessage(variable.name(), scalar.formula());
            }
        };
    }

    /**
     * The message for a formula that has no value at the current point. It names the null variable that is the cause,
     * if there is one.
     */
    public String undefinedMessage(String what, Formula formula) {
        return what + " is undefined: "
                + formula.names().stream()
                        .filter(name -> Double.isNaN(numbers[variables.slot(name)]))
                        .findFirst()
                        .map(name -> Words.cut(name) + " has no value")
                        .orElseGet(() -> Words.quote(formula.toString()) + " has no value at this point");
    }

    /**
     * The quantile of a distribution at a coordinate of the sample. Bad arguments give NaN, and are noted as the
     * point's problem.
     */
    private double quantile(DistributionCache distributions, double[] arguments, double coordinate) {
        Distribution distribution = distributions.with(arguments);
        String wrong = distributions.problem();
        try {
            if (distribution != null) {
                return distribution.quantile(coordinate);
            }
        } catch (SolveFailedException e) {
            wrong = String.valueOf(e.getMessage());
        }
        problem = problem != null ? problem : wrong;
        return Double.NaN;
    }

    /** The function that computes a written value from the slots. A constant value is computed only once. */
    private Function<double[], Object> fixedIfConstant(WrittenValue value) {
        if (!value.isConstant()) {
            return value.bind(variables::slot);
        }
        Object constant = value.constant();
        return slots -> constant;
    }
}
