package org.episweep.solvers.compartment;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.Column;
import org.episweep.schemas.ColumnNames;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.ModelSolver;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.Solver;
import org.episweep.solvers.SolverOptions;
import org.episweep.solvers.Workspace;
import org.episweep.solvers.capability.ModelBoundSolver;
import org.episweep.solvers.capability.ReadoutModel;
import org.episweep.solvers.compartment.file.ModelFileInliner;
import org.episweep.solvers.compartment.file.NameKind;
import org.episweep.solvers.compartment.file.TableParameter;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.ModelMistake;
import org.episweep.solvers.compartment.model.ModelVariants;
import org.episweep.solvers.compartment.model.ModelWarnings;
import org.episweep.solvers.tables.Grid;
import org.episweep.solvers.tables.TableShape;

/** The base of the five compartment solvers. It binds a solver to a model, whose parameters become the sweep's. */
@Internal
public abstract class CompartmentSolver implements ModelSolver {
    private static final long serialVersionUID = 1;

    /** The part of a compartment solver that differs between the five. It is made for one model, or for none. */
    interface Adapter {
        /** Describes the solver, with its own version, but without the model's parameters. */
        SolverDescriptor.Builder describe();

        /** Throws a {@link ModelMistake} for what this solver cannot accept, and returns warnings about the rest. */
        List<String> check(Scenario scenario, Point point);

        void solve(Scenario scenario, Point point, Results results);

        /** How to run the model for data that name a table. If it is empty, the data are compared with that table's rows. */
        default Optional<ModelReadouts.Run> runFor(String table, Location line) {
            return Optional.empty();
        }
    }

    /** What an adapter may know of its model. {@code notes} receives a sentence about each column that is renamed. */
    record Context(Optional<Model> model, Tidy tidy, ModelOutputs modelOutputs, Set<String> notes) {
        boolean hasStart() {
            return model.flatMap(each -> each.declared().start()).isPresent();
        }

        /** Returns one of the solver's parameters, unless the model has a parameter of that name, which then keeps it. */
        Optional<Parameter> unlessTaken(Parameter parameter) {
            return Optional.of(parameter)
                    .filter(own -> model.stream()
                            .flatMap(each -> each.file().parameters(name -> name).stream())
                            .noneMatch(each -> each.name().equalsIgnoreCase(own.name())));
        }

        /** The columns for {@link ModelOutputs#readable}. Each kind's name is a prefix, so the kind {@code mean_} gives {@code mean_deaths}. */
        List<Column> outputs(SolverDescriptor own, List<Column> kinds) {
            List<String> wanted = modelOutputs.readable().stream()
                    .flatMap(output -> kinds.stream().map(kind -> kind.name() + output.name()))
                    .toList();
            ColumnNames names = new ColumnNames(
                    Stream.of(
                                    own.outputs().stream(),
                                    own.parameters().stream().map(Parameter::column),
                                    Stream.of(
                                            PointsTable.POINT_ID,
                                            PointsTable.REPETITION,
                                            PointsTable.STATUS,
                                            PointsTable.MESSAGE))
                            .flatMap(columns -> columns)
                            .map(Column::name),
                    wanted.stream(),
                    notes::add);
            IntPredicate isCell =
                    i -> i / kinds.size() >= modelOutputs.columns().size();
            return IntStream.range(0, wanted.size())
                    .mapToObj(i -> new Column(
                            isCell.test(i) ? wanted.get(i) : names.claim(wanted.get(i), "output"),
                            kinds.get(i % kinds.size()).type(),
                            "",
                            isCell.test(i)
                                    ? ModelBoundSolver.CELL_MEANING
                                    : kinds.get(i % kinds.size()).meaning()))
                    .toList();
        }

        List<Column> outputs(SolverDescriptor own) {
            return outputs(own, List.of(Column.number("", "", "An output of the model.")));
        }

        /** Reports the outputs of a point's only run, in these columns and in their table. */
        void report(Results results, List<Column> columns, double[] outputs) {
            set(results, columns, modelOutputs.readableValues(outputs));
            modelOutputs.write(results, outputs);
        }
    }

    CompartmentSolver() {}

    abstract Adapter adapter(Context context);

    @Override
    public final SolverDescriptor descriptor() {
        return adapter(new Context(Optional.empty(), Tidy.NONE, ModelOutputs.NONE, new HashSet<>()))
                .describe()
                .build();
    }

    @Override
    public final Map<String, Node> bundledModels() {
        Map<String, Node> models = new LinkedHashMap<>();
        ModelVariants.BUNDLED.forEach(name -> models.put(name, ModelVariants.bundled(name)));
        return models;
    }

    @Override
    public final Node withFiles(Node model, Grid.Files files) {
        return ModelFileInliner.inlined(model, files);
    }

    @Override
    public final Solver withModel(Node file) {
        return new Bound(this, new CompartmentModel(file), Map.of());
    }

    /** Sets each column whose value is not NaN. */
    static void set(Results results, List<Column> columns, double[] values) {
        for (int i = 0; i < values.length; i++) {
            if (!Double.isNaN(values[i])) {
                results.set(columns.get(i), values[i]);
            }
        }
    }

    static OptionalDouble optional(Point point, Parameter parameter) {
        return point.has(parameter) ? OptionalDouble.of(point.number(parameter)) : OptionalDouble.empty();
    }

    /** Checks a model for a solver that starts from {@code initial}, and returns the warnings. */
    static List<String> checkRun(BoundModel bound, boolean random) {
        bound.requireInitial();
        bound.initial(bound.start());
        bound.diseaseFree();
        List<String> warnings = new ArrayList<>(ModelWarnings.of(bound, random));
        if (bound.model().declared().initial().isEmpty()) {
            warnings.add(bound.model().file().location()
                    + ": the model has no \"initial\", so every compartment starts empty");
        }
        return warnings;
    }

    /** A compartment solver that has been given its model. */
    private static final class Bound implements ModelBoundSolver {
        private static final long serialVersionUID = 1;

        private final CompartmentSolver solver;
        private final CompartmentModel model;
        private final LinkedHashMap<String, Location> cellsRead;
        private final transient Set<String> notes = new LinkedHashSet<>();
        private final transient Adapter adapter;
        private final transient List<Parameter> parameters;
        private final transient SolverDescriptor descriptor;

        Bound(CompartmentSolver solver, CompartmentModel model, Map<String, Location> cellsRead) {
            this.cellsRead = new LinkedHashMap<>(cellsRead);
            this.solver = solver;
            this.model = model;
            adapter = solver.adapter(new Context(
                    Optional.of(model.plain()),
                    Tidy.of(model.plain()),
                    ModelOutputs.of(model.plain(), cellsRead),
                    notes));
            parameters = model.plain()
                    .file()
                    .parameters(ModelBoundSolver.namesBeside(
                            adapter.describe().build(),
                            model.parameters().stream().map(Parameter::name).toList(),
                            notes::add));
            descriptor = adapter.describe()
                    .parameters(parameters.toArray(Parameter[]::new))
                    .build();
        }

        @Override
        public SolverDescriptor descriptor() {
            return descriptor;
        }

        @Override
        public void solve(Point point, Results results) {
            adapter.solve(model.at(point, parameters), point, results);
        }

        @Override
        public Workspace open(SolverOptions options) {
            ModelWorkspace workspace = new ModelWorkspace(model, parameters, options);
            return (point, results) -> adapter.solve(workspace.at(point), point, results);
        }

        @Override
        public void checkSweep(Point first) {
            var unused = warnings(first);
        }

        @Override
        public List<String> warnings(Point first) {
            try {
                return Stream.of(
                                notes,
                                model.plain().declared().warnings(),
                                adapter.check(model.at(first, parameters), first))
                        .flatMap(Collection::stream)
                        .toList();
            } catch (ModelMistake mistake) {
                throw mistake.atItsLine();
            } catch (InvalidPointException | SolveFailedException onlyThisPoint) {
                // Its row will say so, and the other points may be sound.
                return List.copyOf(notes);
            }
        }

        @Override
        public Map<String, String> ownNames() {
            Map<String, String> names = new HashMap<>();
            model.plain().declared().kinds().forEach((name, kind) -> {
                if (kind == NameKind.COMPARTMENT || kind == NameKind.DEFINITION || kind == NameKind.SWITCH) {
                    names.put(name, kind.words());
                }
            });
            model.plain()
                    .declared()
                    .period()
                    .ifPresent(period -> names.putIfAbsent("period", NameKind.DEFINITION.words()));
            model.parameters().forEach(parameter -> names.remove(parameter.name()));
            return names;
        }

        @Override
        public Optional<TableShape> table(String parameter) {
            int index = parameters.stream().map(Parameter::name).toList().indexOf(parameter);
            return model.plain().file().tables().stream()
                    .map(TableParameter::shape)
                    .filter(shape -> index >= 0
                            && shape.name().equals(model.parameters().get(index).name()))
                    .findFirst();
        }

        @Override
        public ModelBoundSolver reading(Map<String, Location> cells) {
            return cells.isEmpty() ? this : new Bound(solver, model, cells);
        }

        @Override
        public Optional<String> firstCellOf(String output) {
            return ModelOutputs.firstCellOf(output, model.plain());
        }

        @Override
        public Optional<LocalDate> startDate() {
            return model.plain().file().startDate();
        }

        @Override
        public Optional<ReadoutModel> readoutModel(String table, Location line) {
            return adapter.runFor(table, line)
                    .map(run -> ModelReadouts.of(model, parameters, new RunFor(this, table, line)));
        }

        private record RunFor(Bound solver, String table, Location line) implements ModelReadouts.RunSource {
            @Override
            public ModelReadouts.Run run() {
                return solver.adapter.runFor(table, line).orElseThrow();
            }
        }

        private Object readResolve() {
            return new Bound(solver, model, cellsRead);
        }
    }
}
