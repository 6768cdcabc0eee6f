package org.episweep.jobs.sweep;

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
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.jobs.data.Observed;
import org.episweep.schemas.Column;
import org.episweep.schemas.ColumnNames;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.schemas.ValueType;
import org.episweep.solvers.BoundToModel;
import org.episweep.solvers.RectangularMatrices;
import org.episweep.solvers.Solver;
import org.episweep.solvers.tables.TableShape;

/** A sweep's solvers seen as one: their parameters shared by name, and their outputs and tables side by side. */
record Solvers(List<Member> members, List<Parameter> parameters) implements Serializable {
    /** A solver, with its outputs and tables in its own order and under the sweep's names. */
    record Member(Solver solver, List<Column> outputs, List<Table> tables) implements Serializable {
        String name() {
            return solver.descriptor().name();
        }

        /** What the solver calls one of the sweep's tables, if the table is its own. */
        Optional<String> ownName(String table) {
            int index = tables.stream().map(Table::name).toList().indexOf(table);
            return index < 0
                    ? Optional.empty()
                    : Optional.of(solver.descriptor().details().get(index).name());
        }
    }

    static Solvers of(List<Solver> solvers, Location line) {
        List<SolverDescriptor> all = solvers.stream().map(Solver::descriptor).toList();
        Set<String> sharedOutputs =
                repeated(all, each -> each.outputs().stream().map(Column::name));
        Set<String> sharedTables = repeated(all, each -> each.details().stream().map(Table::name));
        List<Member> members = new ArrayList<>();
        Map<String, List<Parameter>> parameters = new LinkedHashMap<>();
        for (Solver solver : solvers) {
            SolverDescriptor own = solver.descriptor();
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
                            .toList()));
            own.parameters()
                    .forEach(each -> parameters
                            .computeIfAbsent(each.name(), name -> new ArrayList<>())
                            .add(each));
        }
        Solvers joined = new Solvers(
                members,
                parameters.values().stream().map(same -> shared(same, line)).toList());
        joined.requireOneNameForEach(line);
        return joined;
    }

    /** The version rises when any solver's does. */
    SolverDescriptor.Builder describe() {
        SolverDescriptor.Builder all = SolverDescriptor.builder(
                        members.stream().map(Member::name).collect(Collectors.joining(", ")), "")
                .version(descriptors().mapToInt(SolverDescriptor::version).sum())
                .parameters(parameters.toArray(Parameter[]::new));
        members.forEach(member -> all.outputs(member.outputs().toArray(Column[]::new))
                .details(member.tables().toArray(Table[]::new)));
        return descriptors().anyMatch(SolverDescriptor::stochastic) ? all.stochastic() : all;
    }

    Stream<SolverDescriptor> descriptors() {
        return members.stream().map(member -> member.solver().descriptor());
    }

    Stream<BoundToModel> withModel() {
        return members.stream()
                .map(Member::solver)
                .filter(BoundToModel.class::isInstance)
                .map(BoundToModel.class::cast);
    }

    Optional<LocalDate> startDate() {
        return withModel().flatMap(solver -> solver.startDate().stream()).findFirst();
    }

    boolean isRectangular(String matrix) {
        return members.stream()
                .map(Member::solver)
                .anyMatch(solver -> solver instanceof RectangularMatrices
                        && solver.descriptor().parameter(matrix).isPresent());
    }

    Optional<TableShape> shape(String parameter) {
        return withModel().flatMap(solver -> solver.table(parameter).stream()).findFirst();
    }

    /** The table that data are of: the one that they name, or else the first. */
    Observed observed(Node.Mapping data) {
        List<Table> tables =
                members.stream().flatMap(member -> member.tables().stream()).toList();
        if (tables.isEmpty()) {
            throw data.error("data are compared with a detail table, and "
                    + members.get(0).name() + " has none");
        }
        List<String> names = tables.stream().map(Table::name).toList();
        String name = data.find("table")
                .map(node -> SingleValues.choice(node, "detail table", names))
                .orElse(names.get(0));
        Member owner = members.stream()
                .filter(member -> member.ownName(name).isPresent())
                .findFirst()
                .orElseThrow();
        return new Observed(
                tables.get(names.indexOf(name)),
                owner.solver() instanceof BoundToModel bound
                        ? bound.observable(owner.ownName(name).orElseThrow(), data.location())
                        : Optional.empty(),
                startDate());
    }

    private static Set<String> repeated(List<SolverDescriptor> all, Function<SolverDescriptor, Stream<String>> names) {
        Set<String> seen = new HashSet<>();
        return all.stream()
                .flatMap(each -> names.apply(each).map(ColumnNames::key).distinct())
                .filter(name -> !seen.add(name))
                .collect(Collectors.toSet());
    }

    /** One column holds it for all, so where defaults differ there is none. Each solver still checks its own domain. */
    private static Parameter shared(List<Parameter> same, Location line) {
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

    /** A model's parameter that has a suffix in one solver and not in another would have two values. */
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
