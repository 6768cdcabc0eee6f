package org.episweep.solvers.compartment;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.schemas.Yaml;
import org.episweep.solvers.Point;
import org.episweep.solvers.SolverOptions;
import org.episweep.solvers.backend.Backend;
import org.episweep.solvers.compartment.file.ParameterLayout;
import org.episweep.solvers.compartment.file.StateBlock;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.ModelVariants;
import org.episweep.solvers.formula.terms.EvaluatorPool;
import org.jspecify.annotations.Nullable;

/** A model file that has been read and checked. It is immutable, and its formulas are compiled once in a JVM. */
public final class CompartmentModel implements Serializable {
    private static final long serialVersionUID = 1;

    private final Node file;
    private final transient ModelVariants variants;
    private final transient List<Parameter> parameters;

    CompartmentModel(Node file) {
        this.file = file;
        variants = ModelVariants.of(file);
        parameters = plain().file().parameters(UnaryOperator.identity());
    }

    /**
     * Reads a model that names no files.
     *
     * @param source what messages call the text, such as its file's name
     * @throws InputException at the line of a mistake
     */
    public static CompartmentModel parse(String yaml, String source) {
        return new CompartmentModel(Yaml.parse(yaml, source));
    }

    /**
     * Reads a model's document, such as one from {@code Episweep.readModel}, which puts in the values of the files it names.
     *
     * @throws InputException at the line of a mistake
     */
    public static CompartmentModel of(Node document) {
        return new CompartmentModel(document);
    }

    /**
     * One of the models that ship with episweep: {@code seiqhr} or {@code sir}.
     *
     * @throws InputException for any other name
     */
    public static CompartmentModel bundled(String name) {
        if (!ModelVariants.BUNDLED.contains(name)) {
            throw new InputException(Words.unknown("model", name, ModelVariants.BUNDLED));
        }
        return new CompartmentModel(ModelVariants.bundled(name));
    }

    /** The names of the compartments. */
    public List<String> compartments() {
        return plain().declared().compartments().stream().map(StateBlock::name).toList();
    }

    /** The names of those that carry infection. */
    public List<String> infected() {
        return plain().declared().infected().stream().map(StateBlock::name).toList();
    }

    /**
     * The names of the values in every array of counts, in order: each cell of each compartment, such as
     * {@code I.child}, and then each cell of each series. Without groups and series, these are the compartments.
     */
    public List<String> columns() {
        return Tidy.cells(plain());
    }

    /** The parameters, with their defaults. A table is a list or a matrix that is optional, unless it has no values. */
    public List<Parameter> parameters() {
        return parameters;
    }

    /**
     * The model with these values, and the defaults for the other parameters.
     *
     * @throws org.episweep.solvers.InvalidPointException if a name is unknown, or a value is missing or does not fit
     */
    public Scenario with(Map<String, ? extends Number> values) {
        return withValues(values);
    }

    /**
     * The model with these values, any of which may replace a table. A table by a single group is a {@code double[]}.
     * Any other is a {@code double[][]}, with a row for each label of its first group or, for a curve, rows of a time
     * and its values.
     */
    public Scenario withValues(Map<String, ?> values) {
        Point point = Point.of(
                SolverDescriptor.builder("model", "")
                        .parameters(parameters.toArray(Parameter[]::new))
                        .build(),
                values,
                0);
        // A program may take differences between scenarios, as a search does.
        Scenario scenario = at(point, parameters, EvaluatorPool.fresh(Backend.BEST), SolverOptions.Accuracy.SMOOTH);
        scenario.solve(bound -> bound);
        return scenario;
    }

    /**
     * The model with a point's values, as a scenario that threads may share.
     *
     * @param declared the model's parameters, under the names that the point knows them by
     */
    Scenario at(Point point, List<Parameter> declared) {
        return at(
                point,
                declared,
                EvaluatorPool.fresh(SolverOptions.DEFAULT.backend()),
                SolverOptions.DEFAULT.accuracy());
    }

    /** The model with a point's values, as a scenario that takes its evaluators from a pool. */
    Scenario at(Point point, List<Parameter> declared, EvaluatorPool evaluators, SolverOptions.Accuracy accuracy) {
        double[] numbers = new double[plain().file().numbers().size()];
        @Nullable Object[] tables = new Object[declared.size() - numbers.length];
        int number = 0;
        int table = 0;
        for (Parameter each : declared) {
            if (each.type().isNumeric()) {
                numbers[number++] =
                        each.optional() && !point.has(each) ? ParameterLayout.NOT_GIVEN : point.number(each);
            } else {
                tables[table++] =
                        !point.has(each) ? null : each.type() == ValueType.LIST ? point.list(each) : point.matrix(each);
            }
        }
        return new Scenario(variants, numbers, tables, evaluators, accuracy, 0);
    }

    ModelVariants variants() {
        return variants;
    }

    /** The variant with one stage in every compartment, whose names and groups every variant shares. */
    Model plain() {
        return variants.plain();
    }

    private Object readResolve() {
        return new CompartmentModel(file);
    }
}
