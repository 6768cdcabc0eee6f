package org.episweep.solvers.compartment;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.episweep.schemas.Column;
import org.episweep.schemas.ColumnNames;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.ModelSolver;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.Solver;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.ModelMistake;

/** What the adapters of the compartment solvers share: taking a model, and turning its parameters into the sweep's. */
@Internal
public abstract class CompartmentSolver implements ModelSolver {
    private static final long serialVersionUID = 1;

    /** One for all five, since they share their reading of a model. */
    private static final int VERSION = 2;

    CompartmentSolver() {}

    /** All but the model's parameters. Without a model, the lists are empty. */
    abstract SolverDescriptor.Builder describe(List<String> compartments, List<String> infected);

    /** Whether the rates must be constant, or repeat with a stated period. */
    abstract boolean needsPeriod();

    /** Throws a {@link ModelMistake} for what this solver cannot accept in a model at these values. */
    abstract void check(BoundModel bound);

    abstract void solve(CompartmentModel model, Point point, Results results);

    @Override
    public final SolverDescriptor descriptor() {
        return describe(List.of(), List.of()).version(VERSION).build();
    }

    @Override
    public final Map<String, Node> bundledModels() {
        Map<String, Node> models = new LinkedHashMap<>();
        Model.BUNDLED.forEach(name -> models.put(name, Model.bundled(name)));
        return models;
    }

    @Override
    public final Solver withModel(Node file) {
        CompartmentModel model = new CompartmentModel(file);
        SolverDescriptor own = descriptor();
        if (needsPeriod()) {
            model.model().requirePeriod(own.name());
        }
        ColumnNames points = ColumnNames.ofPoints(own);
        model.parameters()
                .forEach(each -> points.claim(each.name(), model.model().lineOf(each.name())));
        SolverDescriptor descriptor = describe(model.compartments(), model.infected())
                .version(VERSION)
                .parameters(model.parameters().toArray(Parameter[]::new))
                .build();
        for (int i = 0; i < own.details().size(); i++) {
            List<Column> columns = own.details().get(i).columns();
            if (descriptor.details().get(i).columns().size() > columns.size()) {
                ColumnNames taken = new ColumnNames(
                        "the results of " + own.name(),
                        Stream.concat(columns.stream().map(Column::name), Stream.of("point_id")));
                model.compartments()
                        .forEach(name -> taken.claim(name, model.model().lineOf(name)));
            }
        }
        return new Bound(this, model, descriptor);
    }

    /** A detail table of these columns and then one for each compartment. */
    static Table byCompartment(String name, String meaning, List<String> compartments, Column... first) {
        List<Column> columns = new ArrayList<>(List.of(first));
        compartments.forEach(each -> columns.add(Column.number(each, "people", "The number in " + each + ".")));
        return new Table(name, meaning + " A column follows for each compartment.", columns, true);
    }

    /** Writes rows of a time, or a cycle, and the counts. */
    static StateObserver writing(DetailRows rows) {
        return (time, counts) -> {
            rows.add(time);
            for (double count : counts) {
                rows.add(count);
            }
        };
    }

    static Optional<StateObserver> writing(Results results, String table) {
        return results.details(table).map(CompartmentSolver::writing);
    }

    private record Bound(CompartmentSolver solver, CompartmentModel model, SolverDescriptor descriptor)
            implements Solver {
        @Override
        public void solve(Point point, Results results) {
            solver.solve(model, point, results);
        }

        @Override
        public void checkSweep(Point first) {
            try {
                BoundModel bound = model.bound(first);
                solver.check(bound);
                bound.diseaseFree();
            } catch (ModelMistake mistake) {
                throw mistake.atItsLine();
            } catch (InvalidPointException | SolveFailedException onlyThisPoint) {
                // Its row will say so, and the other points may be sound.
            }
        }
    }
}
