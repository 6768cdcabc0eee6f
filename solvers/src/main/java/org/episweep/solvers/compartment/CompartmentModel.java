package org.episweep.solvers.compartment;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Words;
import org.episweep.schemas.Yaml;
import org.episweep.solvers.Point;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.ModelMistake;

/** A model file that has been read and checked. It is immutable, and its formulas are compiled once in a JVM. */
public final class CompartmentModel implements Serializable {
    private static final long serialVersionUID = 1;

    private final Node file;
    private final transient Model model;

    CompartmentModel(Node file) {
        this.file = file;
        model = Model.of(file);
    }

    /**
     * Reads a model.
     *
     * @param source what messages call the text, such as its file's name
     * @throws InputException at the line of a mistake
     */
    public static CompartmentModel parse(String yaml, String source) {
        return new CompartmentModel(Yaml.parse(yaml, source));
    }

    /**
     * One of the models that ship with episweep: {@code seiqhr} or {@code sir}.
     *
     * @throws InputException for any other name
     */
    public static CompartmentModel bundled(String name) {
        if (!Model.BUNDLED.contains(name)) {
            throw new InputException(Words.unknown("model", name, Model.BUNDLED));
        }
        return new CompartmentModel(Model.bundled(name));
    }

    /** The names of the compartments, in the order of every array of counts. */
    public List<String> compartments() {
        return model.compartments();
    }

    /** The names of those that carry infection. */
    public List<String> infected() {
        return model.infectedNames();
    }

    /** The parameters, with their defaults. */
    public List<Parameter> parameters() {
        return model.parameters();
    }

    /**
     * The model with these values, and the defaults for the other parameters.
     *
     * @throws org.episweep.solvers.InvalidPointException if a name is unknown, or a value is missing or does not fit
     */
    public Scenario with(Map<String, ? extends Number> values) {
        SolverDescriptor declared = SolverDescriptor.builder("model", "")
                .parameters(parameters().toArray(Parameter[]::new))
                .build();
        return at(Point.of(declared, values, 0));
    }

    Scenario at(Point point) {
        return new Scenario(ModelMistake.asInvalidPoint(() -> bound(point)));
    }

    BoundModel bound(Point point) {
        List<Parameter> parameters = parameters();
        double[] values = new double[parameters.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = point.number(parameters.get(i));
        }
        return new BoundModel(model, values);
    }

    Model model() {
        return model;
    }

    private Object readResolve() {
        return new CompartmentModel(file);
    }
}
