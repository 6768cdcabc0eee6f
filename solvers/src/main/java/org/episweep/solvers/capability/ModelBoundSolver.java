package org.episweep.solvers.capability;

import java.time.LocalDate;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.episweep.schemas.Column;
import org.episweep.schemas.ColumnNames;
import org.episweep.schemas.Location;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.Point;
import org.episweep.solvers.Solver;
import org.episweep.solvers.tables.TableShape;

/** A solver that has been given its model. It tells a sweep what the sweep needs to know about that model. */
public interface ModelBoundSolver extends Solver {
    /** The meaning of an output that {@link #reading} adds. */
    String CELL_MEANING = "One cell of an output of the model.";

    /** The model's names that a sweep cannot set, each with the words for what it is, such as "a definition". */
    Map<String, String> ownNames();

    /**
     * This solver with a further output for each cell of the model's outputs that a sweep reads, such as {@code arrival.york}.
     *
     * @param cellsRead each name with its line
     */
    default ModelBoundSolver reading(Map<String, Location> cellsRead) {
        return this;
    }

    /** The first cell of an output that varies by groups, such as {@code arrival.york}. It is empty for any other name. */
    default Optional<String> firstCellOf(String output) {
        return Optional.empty();
    }

    /** Whether an output is one that {@link #reading} has added, which formulas read but no table stores. */
    static boolean isCell(Column output) {
        return output.meaning().equals(CELL_MEANING);
    }

    /** What a parameter varies by, if it is one of the model's tables. */
    default Optional<TableShape> table(String parameter) {
        return Optional.empty();
    }

    /** The day from which the model counts dates. */
    default Optional<LocalDate> startDate() {
        return Optional.empty();
    }

    /**
     * The model behind one of the solver's detail tables, if it can be read at any time. If it cannot, data are compared
     * with the table's own rows.
     *
     * @param line where to refuse the data, if the solver cannot give their likelihood at all
     */
    default Optional<ReadoutModel> readoutModel(String table, Location line) {
        return Optional.empty();
    }

    /**
     * Checks the model at a sweep's first valid point, and returns a warning for each thing that can be solved but looks
     * like a mistake.
     *
     * @throws org.episweep.schemas.InputException for a mistake that spoils the whole sweep
     */
    List<String> warnings(Point first);

    /**
     * Gives each of a model's parameters its name in a sweep. A parameter that has exactly the name of one of the
     * solver's own gets a suffix, as in {@code end_time_parameter}.
     *
     * @param notes receives a sentence about each name that is changed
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
