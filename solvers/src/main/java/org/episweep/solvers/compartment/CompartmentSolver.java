package org.episweep.solvers.compartment;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.episweep.schemas.Column;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.ModelSolver;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.Solver;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.ModelMistake;
import org.episweep.solvers.compartment.model.Setting;

/** What the adapters of the compartment solvers share: taking a model, and turning its parameters into the sweep's. */
@Internal
public abstract class CompartmentSolver implements ModelSolver {
    private static final long serialVersionUID = 1;

    CompartmentSolver() {}

    /** All but the model's parameters. Without a model, the lists are empty. */
    abstract SolverDescriptor.Builder describe(List<String> compartments, List<String> infected);

    /** Whether the rates must be constant, or repeat with a stated period. */
    abstract boolean needsPeriod();

    /** Throws a {@link ModelMistake} for what this solver cannot accept in a model at these values. */
    abstract void check(Setting setting);

    abstract void solve(CompartmentModel model, Point point, Results results);

    @Override
    public final SolverDescriptor descriptor() {
        return describe(List.of(), List.of()).build();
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
        Stream<String> pointColumns = Stream.concat(
                own.parameters().stream().map(Parameter::name),
                own.outputs().stream().map(Column::name));
        requireDistinct(
                model,
                Stream.concat(pointColumns, Stream.of("point_id", "status", "message")),
                model.parameters().stream().map(Parameter::name).toList());
        SolverDescriptor descriptor = describe(model.compartments(), model.infected())
                .parameters(model.parameters().toArray(Parameter[]::new))
                .build();
        for (int i = 0; i < own.details().size(); i++) {
            List<Column> columns = own.details().get(i).columns();
            if (descriptor.details().get(i).columns().size() > columns.size()) {
                Stream<String> taken = Stream.concat(columns.stream().map(Column::name), Stream.of("point_id"));
                requireDistinct(model, taken, model.compartments());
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

    private void requireDistinct(CompartmentModel model, Stream<String> taken, List<String> names) {
        Map<String, String> columns = new LinkedHashMap<>();
        taken.forEach(name -> columns.put(name.toLowerCase(Locale.ROOT), name));
        for (String name : names) {
            String other = columns.put(name.toLowerCase(Locale.ROOT), name);
            if (other != null) {
                throw model.model()
                        .lineOf(name)
                        .error(Words.quote(name) + " clashes with the column " + Words.quote(other)
                                + " in the results of "
                                + descriptor().name() + (other.equals(name) ? "" : ", since SQL ignores case")
                                + "; choose another name");
            }
        }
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
                Setting setting = model.setting(first);
                solver.check(setting);
                setting.diseaseFree();
            } catch (ModelMistake mistake) {
                throw mistake.atItsLine();
            } catch (InvalidPointException | SolveFailedException onlyThisPoint) {
                // Its row will say so, and the other points may be sound.
            }
        }
    }
}
