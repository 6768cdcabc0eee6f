package org.episweep.solvers;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Location;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;
import org.jspecify.annotations.Nullable;

/** The values of a solver's parameters at one point. It is reused for the next point, so keep no reference to it. */
public final class Point {
    private final List<Parameter> parameters;
    private final int[][] alternatives;
    private final Map<String, Integer> slots = new HashMap<>();

    private final double[] numbers;
    private final @Nullable Object[] objects;
    private long seed;

    /**
     * A view of arrays whose first slots hold the parameters, in the descriptor's order. NaN and null mean "not given".
     */
    @Internal
    public Point(SolverDescriptor descriptor, double[] numbers, @Nullable Object[] objects) {
        this.parameters = descriptor.parameters();
        this.numbers = numbers;
        this.objects = objects;
        parameters.forEach(parameter -> slots.put(parameter.name(), slots.size()));
        alternatives = descriptor.alternatives().stream()
                .map(group -> group.stream().mapToInt(this::slot).toArray())
                .toArray(int[][]::new);
    }

    /**
     * A point with these values and the defaults for the rest, for calling a solver without a sweep.
     *
     * @param values each a {@code Number}, {@code String}, {@code double[]} or {@code double[][]}
     * @throws InvalidPointException if a value is unknown, missing or outside its domain
     */
    public static Point of(SolverDescriptor descriptor, Map<String, ?> values, long seed) {
        int size = descriptor.parameters().size();
        Point point = new Point(descriptor, new double[size], new Object[size]);
        Arrays.fill(point.numbers, Double.NaN);
        values.forEach(point::put);
        descriptor.parameters().forEach(parameter -> point.fillDefault(parameter.name(), size));
        point.seed = seed;
        point.requireValid();
        return point;
    }

    /** Whether an optional parameter is given. */
    public boolean has(Parameter parameter) {
        return has(slot(parameter.name()));
    }

    /** The value of a number, or of a count that may be infinite. */
    public double number(Parameter parameter) {
        double value = numbers[slot(parameter.name())];
        if (Double.isNaN(value)) {
            throw new InvalidPointException(missing(parameter));
        }
        return value;
    }

    /** The value of a count. */
    public long count(Parameter parameter) {
        return (long) number(parameter);
    }

    /** The value of a choice. */
    public String text(Parameter parameter) {
        return (String) object(parameter);
    }

    /** A copy of a list. */
    public double[] list(Parameter parameter) {
        return ((double[]) object(parameter)).clone();
    }

    /** A copy of a matrix, whose rows may differ in length. */
    public double[][] matrix(Parameter parameter) {
        return Arrays.stream((double[][]) object(parameter))
                .map(double[]::clone)
                .toArray(double[][]::new);
    }

    /** The seed for this point's random numbers: a hash of the sweep's seed and the point's id. */
    public long seed() {
        return seed;
    }

    @Internal
    public void setSeed(long value) {
        seed = value;
    }

    /** Throws an {@link InvalidPointException} for the first declared rule that the values break. */
    @Internal
    public void requireValid() {
        Optional<String> problem = problem();
        if (problem.isPresent()) {
            throw new InvalidPointException(problem.get());
        }
    }

    /** Describes the first declared rule that the values break, if they break any. */
    @Internal
    public Optional<String> problem() {
        for (int slot = 0; slot < parameters.size(); slot++) {
            Parameter parameter = parameters.get(slot);
            Object object = objects[slot];
            if (!has(slot)) {
                if (!parameter.optional()) {
                    return Optional.of(missing(parameter));
                }
            } else if (object != null || !parameter.accepts(numbers[slot])) {
                Optional<String> problem = parameter.problem(object != null ? object : numbers[slot]);
                if (problem.isPresent()) {
                    return problem;
                }
            }
        }
        for (int[] group : alternatives) {
            int given = 0;
            for (int slot : group) {
                given += has(slot) ? 1 : 0;
            }
            if (given != 1) {
                List<String> names = Arrays.stream(group)
                        .mapToObj(slot -> parameters.get(slot).name())
                        .toList();
                return Optional.of("give exactly one of " + Words.list(names) + "; this point has " + given);
            }
        }
        return Optional.empty();
    }

    /** Whether a value has the Java type that stands for a parameter's type. NaN is not a number. */
    @Internal
    public static boolean isOfType(Object value, ValueType type) {
        return switch (type) {
            case NUMBER, COUNT -> value instanceof Number number && !Double.isNaN(number.doubleValue());
            case TEXT -> value instanceof String;
            case LIST -> value instanceof double[];
            case MATRIX -> value instanceof double[][];
        };
    }

    private void put(String name, Object value) {
        if (!slots.containsKey(name)) {
            throw new InvalidPointException(Words.unknown("parameter", name, slots.keySet()));
        }
        int slot = slot(name);
        if (!isOfType(value, parameters.get(slot).type())) {
            throw new InvalidPointException(
                    name + " must be " + parameters.get(slot).rule());
        }
        if (value instanceof Number number) {
            numbers[slot] = number.doubleValue();
        } else {
            objects[slot] = value;
        }
    }

    /** Gives a parameter its default if it has no value, after the parameters that the default reads. */
    private void fillDefault(String name, int depthLeft) {
        int slot = slot(name);
        Parameter parameter = parameters.get(slot);
        String text = parameter.defaultValue();
        if (has(slot) || text == null || depthLeft == 0) {
            return;
        }
        if (parameter.type().isNumeric()) {
            Formula formula = Formula.parse(text, Location.of("the default of " + name));
            formula.names().forEach(other -> fillDefault(other, depthLeft - 1));
            numbers[slot] = formula.bind(this::slot).at(numbers);
        } else {
            objects[slot] = text;
        }
    }

    private boolean has(int slot) {
        return objects[slot] != null || !Double.isNaN(numbers[slot]);
    }

    private Object object(Parameter parameter) {
        Object value = objects[slot(parameter.name())];
        if (value == null) {
            throw new InvalidPointException(missing(parameter));
        }
        return value;
    }

    private int slot(String name) {
        Integer slot = slots.get(name);
        if (slot == null) {
            throw new IllegalStateException("the solver does not declare the parameter " + name);
        }
        return slot;
    }

    private static String missing(Parameter parameter) {
        return parameter.name() + " is missing; it must be " + parameter.rule();
    }
}
