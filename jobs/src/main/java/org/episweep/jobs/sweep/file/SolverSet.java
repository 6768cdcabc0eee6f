package org.episweep.jobs.sweep.file;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.schemas.Column;
import org.episweep.schemas.ColumnNames;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.Solver;
import org.episweep.solvers.capability.ModelBoundSolver;
import org.episweep.solvers.capability.RectangularMatrices;
import org.episweep.solvers.inference.likelihood.PredictionSource;
import org.episweep.solvers.tables.TableShape;

/**
 * A sweep's solvers, seen as one solver: parameters of the same name are shared, and outputs and tables stand side by
 * side.
 */
public record SolverSet(List<Member> members, List<Parameter> parameters) implements Serializable {
    /**
     * One of the solvers. Its outputs and tables are in its own order, but have the sweep's names, which gain the
     * solver's name as a prefix where two solvers clash.
     *
     * @param leftAtDefault the solver's parameters that the sweep cannot set, because it uses their names for something else
     */
    public record Member(Solver solver, List<Column> outputs, List<Table> tables, List<Parameter> leftAtDefault)
            implements Serializable {
        /** The parameters that the solver gained after its first release. */
        public List<Parameter> addedParameters() {
            return AddedParameters.of(solver);
        }

        /** The added parameter whose effect one of the sweep's tables describes, as {@code allocation} does, if there is one. */
        public Optional<String> parameterDescribedBy(String table) {
            return ownName(table)
                    .filter(own -> addedParameters().stream()
                            .anyMatch(each -> each.name().equals(own)));
        }

        public String name() {
            return solver.descriptor().name();
        }

        /** The solver's own name for one of the sweep's tables, or empty if another solver writes that table. */
        public Optional<String> ownName(String table) {
            int index = tables.stream().map(Table::name).toList().indexOf(table);
            return index < 0
                    ? Optional.empty()
                    : Optional.of(solver.descriptor().details().get(index).name());
        }
    }

    /** Joins the solvers of a sweep. */
    public static SolverSet of(List<Solver> solvers, Node.Mapping document, Consumer<String> warnings) {
        Location line = document.locationOf("solver");
        boolean withoutAdded = AddedParameters.areTheSweepsOwn(solvers, document, warnings);
        List<SolverDescriptor> all = solvers.stream().map(Solver::descriptor).toList();
        Set<String> sharedOutputs =
                sharedNames(all, each -> each.outputs().stream().map(Column::name));
        Set<String> sharedTables =
                sharedNames(all, each -> each.details().stream().map(Table::name));
        List<Member> members = new ArrayList<>();
        Map<String, List<Parameter>> parameters = new LinkedHashMap<>();
        for (Solver solver : solvers) {
            SolverDescriptor own = solver.descriptor();
            List<Parameter> leftAtDefault = withoutAdded ? AddedParameters.of(solver) : List.of();
            BiFunction<String, Set<String>, String> named = (name, shared) -> shared.contains(ColumnNames.key(name))
                    ? ColumnNames.key(own.name()).replaceAll("[^a-z0-9]+", "_") + "_" + name
                    : name;
            members.add(new Member(
                    solver,
                    own.outputs().stream()
                            .map(each -> new Column(
                                    named.apply(each.name(), sharedOutputs), each.type(), each.unit(), each.meaning()))
                            .toList(),
                    own.details().stream()
                            .map(each -> new Table(
                                    named.apply(each.name(), sharedTables),
                                    each.meaning(),
                                    each.columns(),
                                    each.onByDefault()))
                            .toList(),
                    leftAtDefault));
            own.parameters().stream()
                    .filter(each -> !leftAtDefault.contains(each))
                    .forEach(each -> parameters
                            .computeIfAbsent(each.name(), name -> new ArrayList<>())
                            .add(each));
        }
        SolverSet joined = new SolverSet(
                members,
                parameters.values().stream()
                        .map(same -> mergeParameters(same, line))
                        .toList());
        joined.requireOneNameForEach(line);
        return joined;
    }

    /** Describes the solvers as one, with these detail tables. The version is the sum of theirs, so it rises when any of them does. */
    public SolverDescriptor describe(List<Column> moreOutputs, List<Table> details) {
        SolverDescriptor.Builder all = SolverDescriptor.builder(
                        members.stream().map(Member::name).collect(Collectors.joining(", ")), "")
                .version(descriptors().mapToInt(SolverDescriptor::version).sum())
                .parameters(parameters.toArray(Parameter[]::new));
        members.forEach(member -> all.outputs(member.outputs().toArray(Column[]::new)));
        all.outputs(moreOutputs.toArray(Column[]::new)).details(details.toArray(Table[]::new));
        return (descriptors().anyMatch(SolverDescriptor::stochastic) ? all.stochastic() : all).build();
    }

    /** The detail tables of all the solvers. */
    public List<Table> tables() {
        return members.stream().flatMap(member -> member.tables().stream()).toList();
    }

    public Stream<SolverDescriptor> descriptors() {
        return members.stream().map(member -> member.solver().descriptor());
    }

    /** The solvers that have been given the sweep's model. */
    Stream<ModelBoundSolver> withModel() {
        return members.stream()
                .map(Member::solver)
                .filter(ModelBoundSolver.class::isInstance)
                .map(ModelBoundSolver.class::cast);
    }

    public Optional<LocalDate> startDate() {
        return withModel().flatMap(solver -> solver.startDate().stream()).findFirst();
    }

    /** Whether some solver needs the matrix parameter of this name to have rows of one length. */
    public boolean isRectangular(String matrix) {
        return members.stream()
                .map(Member::solver)
                .anyMatch(solver -> solver instanceof RectangularMatrices
                        && solver.descriptor().parameter(matrix).isPresent());
    }

    /** Refuses a name that belongs to the model but is not one of its parameters, such as a definition. */
    public void requireSettable(String name, Location at) {
        withModel()
                .map(model -> model.ownNames().get(name))
                .filter(Objects::nonNull)
                .findFirst()
                .ifPresent(kind -> {
                    throw at.error(
                            Words.cut(name) + " is " + kind
                                    + " of the model, so a sweep cannot set it; have the model read a parameter there, and set that");
                });
    }

    /** What a parameter varies by, if it is one of the model's tables. */
    public Optional<TableShape> shape(String parameter) {
        return withModel().flatMap(solver -> solver.table(parameter).stream()).findFirst();
    }

    /** The first cell of a model's output that varies by groups. It is empty for any other name. */
    public Optional<String> firstCellOf(String output) {
        return withModel()
                .flatMap(solver -> solver.firstCellOf(output).stream())
                .findFirst();
    }

    /** Finds what the data are compared with: the detail table that they name, or else the first one. */
    public PredictionSource predictionSource(Node.Mapping data) {
        List<Table> tables = tables();
        if (tables.stream().allMatch(table -> describesParameter(table.name()))
                && data.find("table").isEmpty()) {
            if (data.find("conditions").isPresent()) {
                return PredictionSource.OUTPUTS;
            }
            throw data.error(
                    "data are compared with a detail table, and "
                            + members.get(0).name()
                            + " has none; to compare them with its outputs, name the columns that describe each unit under conditions");
        }
        List<String> names = tables.stream().map(Table::name).toList();
        String name = data.find("table")
                .map(node -> ScalarReader.choice(node, "detail table", names))
                .orElseGet(() -> names.stream()
                        .filter(table -> !describesParameter(table))
                        .findFirst()
                        .orElseThrow());
        Member owner = members.stream()
                .filter(member -> member.ownName(name).isPresent())
                .findFirst()
                .orElseThrow();
        return new PredictionSource(
                tables.get(names.indexOf(name)),
                owner.solver() instanceof ModelBoundSolver bound
                        ? bound.readoutModel(owner.ownName(name).orElseThrow(), data.location())
                        : Optional.empty(),
                startDate());
    }

    private boolean describesParameter(String table) {
        return members.stream()
                .anyMatch(member -> member.parameterDescribedBy(table).isPresent());
    }

    /** The names that more than one solver uses, in the form in which SQL compares them. */
    private static Set<String> sharedNames(
            List<SolverDescriptor> all, Function<SolverDescriptor, Stream<String>> names) {
        Set<String> seen = new HashSet<>();
        return all.stream()
                .flatMap(each -> names.apply(each).map(ColumnNames::key).distinct())
                .filter(name -> !seen.add(name))
                .collect(Collectors.toSet());
    }

    /**
     * Merges the solvers' parameters of one name into the parameter of their shared column. It has no default if their
     * defaults differ. Each solver still checks its own domain.
     */
    private static Parameter mergeParameters(List<Parameter> same, Location line) {
        Parameter first = same.stream()
                .filter(each -> each.type() == ValueType.COUNT)
                .findFirst()
                .orElse(same.get(0));
        if (same.stream()
                .anyMatch(each -> each.type() != first.type()
                        && !(each.type().isNumeric() && first.type().isNumeric()))) {
            throw line.error(
                    "these solvers mean different things by " + first.name() + "; run them in separate sweeps");
        }
        List<String> defaults = same.stream()
                .map(Parameter::defaultValue)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        return new Parameter(
                first.name(),
                first.type(),
                first.unit(),
                first.meaning(),
                first.domain(),
                defaults.size() == 1 ? defaults.get(0) : null,
                same.stream().allMatch(Parameter::optional));
    }

    /**
     * Refuses a model parameter that is renamed with a suffix for one solver and not for another, since it would then
     * have two values.
     */
    private void requireOneNameForEach(Location line) {
        for (Parameter parameter : parameters) {
            String bare = parameter.name().replaceFirst("_parameter$", "");
            if (!bare.equals(parameter.name())
                    && withModel()
                                    .map(each -> each.descriptor()
                                            .parameter(parameter.name())
                                            .isPresent())
                                    .distinct()
                                    .count()
                            > 1) {
                throw line.error(
                        "the model's " + bare + " has the name of a parameter of one of these solvers; rename it");
            }
        }
    }
}
