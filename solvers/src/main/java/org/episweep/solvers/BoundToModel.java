package org.episweep.solvers;

import java.time.LocalDate;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.episweep.schemas.ColumnNames;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Location;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.tables.TableShape;

/** A solver with its model, and what a sweep needs to know of that model. */
@Internal
public interface BoundToModel extends Solver {
    /** The model's names that a sweep cannot set, each with what it is, such as "a definition". */
    Map<String, String> ownNames();

    /** What a parameter varies by, if it is one of the model's tables. */
    default Optional<TableShape> table(String parameter) {
        return Optional.empty();
    }

    /** The day from which dates are counted. */
    default Optional<LocalDate> startDate() {
        return Optional.empty();
    }

    /**
     * The model as data see it through a detail table, unless they must make do with that table's own rows.
     *
     * @param line where to refuse data, if the solver cannot give their likelihood
     */
    default Optional<Observable> observable(String table, Location line) {
        return Optional.empty();
    }

    /** What looks like a mistake in the model at a sweep's first valid point, though it can be solved. */
    List<String> warnings(Point first);

    /**
     * What each of a model's parameters is called in a sweep. One with just the name of a solver's own gets a suffix.
     *
     * @param notes is told of each of those
     */
    static UnaryOperator<String> namesBeside(
            SolverDescriptor solver, Collection<String> names, Consumer<String> notes) {
        Map<String, String> changed = new HashMap<>();
        ColumnNames columns =
                new ColumnNames(solver.parameters().stream().map(Parameter::name), names.stream(), note -> {});
        names.stream().filter(name -> solver.parameter(name).isPresent()).forEach(name -> {
            changed.put(name, columns.claim(name, "parameter"));
            notes.accept("the model's " + name + " is set and stored as " + changed.get(name) + ", since "
                    + solver.name() + " has a parameter " + name + " of its own");
        });
        return name -> changed.getOrDefault(name, name);
    }
}
