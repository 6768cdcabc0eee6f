package org.episweep.jobs.sweep;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.jobs.data.Data;
import org.episweep.jobs.data.DataFile;
import org.episweep.jobs.rows.Rows;
import org.episweep.jobs.rows.RowsColumn;
import org.episweep.schemas.Column;
import org.episweep.schemas.ColumnNames;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Spellings;
import org.jspecify.annotations.Nullable;

/** Gathers a sweep's names from its parameters, its rows and the solver's defaults, and checks that they fit. */
final class VariablesBuilder {
    private final SolverDescriptor solver;
    private final Map<String, Parameter> parameters = new LinkedHashMap<>();
    private final Map<String, Variable> written = new LinkedHashMap<>();
    private final Set<String> read = new LinkedHashSet<>();
    private final Set<String> outputs;
    private final Solvers solvers;
    private final Searches searches;
    private final @Nullable DataFile dataFile;
    private final Notation notation;

    /** @param solver the solvers together, with what data add */
    VariablesBuilder(
            Solvers solvers,
            SolverDescriptor solver,
            Node.Mapping entries,
            Searches searches,
            @Nullable DataFile dataFile,
            Notation notation) {
        this.solvers = solvers;
        this.solver = solver;
        this.searches = searches;
        this.dataFile = dataFile;
        this.notation = notation;
        solver.parameters().forEach(parameter -> parameters.put(parameter.name(), parameter));
        outputs = solver.outputs().stream().map(Column::name).collect(Collectors.toCollection(LinkedHashSet::new));
        if (entries.entries().size() > Limits.PARAMETERS) {
            throw entries.error("there are more than the limit of " + Words.count(Limits.PARAMETERS) + " parameters");
        }
        entries.entries().forEach((name, node) -> {
            Location at = entries.locationOf(name);
            written.put(name, variable(name, source(name, node, at), at));
        });
        for (Unknown unknown : searches.unknowns()) {
            String name = unknown.name();
            Variable other = written.put(name, variable(name, unknown.interval(), unknown.location()));
            if (other != null) {
                throw other.location()
                        .error(Words.cut(name) + " is what " + searches.keyOf(name) + " searches for; remove it from "
                                + (other.source() instanceof Source.Sought ? "optimize" : "parameters"));
            }
        }
        written.values().forEach(variable -> read.addAll(variable.reads()));
        read.addAll(searches.where() == null ? Set.of() : searches.where().names());
        read.addAll(dataFile == null ? Set.of() : dataFile.namesOfSweep());
        searches.results().stream().filter(name -> !outputs.contains(name)).forEach(read::add);
    }

    /** The type of each name that the solver or a formula reads. */
    Map<String, ValueType> wantedTypes() {
        Map<String, ValueType> types = new LinkedHashMap<>();
        parameters.forEach((name, parameter) -> types.put(name, parameter.type()));
        read.forEach(name -> types.putIfAbsent(name, ValueType.NUMBER));
        return types;
    }

    /** The variables, and the data once it is known which of their columns pick points. */
    record Built(Variables variables, @Nullable Data data) {}

    Built build(Rows rows, Node.Mapping document, Consumer<String> warnings) {
        Map<String, Variable> all = new LinkedHashMap<>();
        for (RowsColumn column : rows.columns()) {
            Variable clash = written.get(column.name());
            if (clash != null) {
                throw clash.location()
                        .error(Words.cut(column.name()) + " is given both here and in rows (" + column.location()
                                + "); keep one");
            }
            all.put(column.name(), variable(column));
        }
        all.putAll(written);
        Location start = document.locationOf("parameters");
        Set<String> given = new HashSet<>(all.keySet());
        for (Parameter parameter : parameters.values()) {
            Value fallback = fallback(parameter);
            all.putIfAbsent(
                    parameter.name(),
                    variable(
                            parameter.name(),
                            fallback == null ? new Source.Absent() : new Source.Given(fallback),
                            start));
        }
        // A misspelt name is both unknown and missing, and the first is the more useful to hear.
        written.values().forEach(variable -> requireRead(variable, all));
        all.values().forEach(variable -> requireReadable(variable.reads(), all, variable.location()));
        Data data = dataFile == null ? null : data(dataFile, all, warnings);
        if (data != null) {
            data.endParameter()
                    .filter(given::add)
                    .ifPresent(end -> all.put(end, variable(end, new Source.EndOfData(data), start)));
        }
        requireGiven(given, start);
        Variables variables = new Variables(inColumns(all, document, warnings));
        if (searches.where() != null) {
            requireReadable(searches.where().names(), all, document.locationOf("where"));
        }
        searches.check(variables, solver.outputs(), document);
        return new Built(variables, data);
    }

    private Data data(DataFile file, Map<String, Variable> all, Consumer<String> warnings) {
        requireReadable(file.namesOfSweep(), all, file.location());
        Map<String, ValueType> types = new LinkedHashMap<>();
        all.values().stream()
                .filter(variable -> !(variable.source() instanceof Source.Absent))
                .forEach(
                        variable -> types.put(variable.name(), variable.column().type()));
        Data data = file.with(types, warnings);
        for (Unknown unknown : searches.unknowns()) {
            if (data.pickers().contains(unknown.name())) {
                throw unknown.location()
                        .error(unknown.name() + " is a column of the data too, and would pick their rows; rename one");
            }
        }
        return data;
    }

    /** Gives each its column. The solvers' parameters have the first claim to their names. */
    private List<Variable> inColumns(Map<String, Variable> all, Node.Mapping document, Consumer<String> warnings) {
        List<Column> fixed = new ArrayList<>(solver.outputs());
        fixed.addAll(List.of(PointsTable.POINT_ID, PointsTable.STATUS, PointsTable.MESSAGE));
        fixed.addAll(searches.goal() == null ? List.of() : searches.goal().columns());
        document.find("repeat").ifPresent(repeat -> fixed.add(PointsTable.REPETITION));
        ColumnNames names = new ColumnNames(fixed.stream().map(Column::name), all.keySet().stream(), warnings);
        Map<String, String> columns = new HashMap<>();
        Stream.concat(parameters.keySet().stream(), all.keySet().stream())
                .forEach(name -> columns.computeIfAbsent(
                        name,
                        same -> names.claim(
                                name, parameters.containsKey(name) || read.contains(name) ? "parameter" : "label")));
        return all.values().stream()
                .map(variable -> variable.storedAs(Objects.requireNonNull(columns.get(variable.name()))))
                .toList();
    }

    private Source source(String name, Node node, Location at) {
        try {
            return new SourceReader(name, parameters.get(name), typeOf(name), notation).read(node);
        } catch (InputException e) {
            // The value of a misspelt list or choice is not a number either, which is beside the point.
            if (!parameters.containsKey(name)
                    && name.length() > 4
                    && Words.nearest(name, parameters.keySet(), 2).isPresent()) {
                throw at.error(Words.unknown("parameter", name, parameters.keySet()));
            }
            throw e;
        }
    }

    private Variable variable(String name, Source source, Location at) {
        Parameter parameter = parameters.get(name);
        return new Variable(
                name,
                parameter != null ? parameter.column() : new Column(name, typeOf(name), "", "Defined in the sweep"),
                parameter,
                source,
                at);
    }

    /** Of a name that no solver takes. Only one that picks rows of the data can be text. */
    private ValueType typeOf(String name) {
        return dataFile == null ? ValueType.NUMBER : dataFile.typeOfPicker(name).orElse(ValueType.NUMBER);
    }

    private Variable variable(RowsColumn cells) {
        Parameter parameter = parameters.get(cells.name());
        Column column = parameter != null
                ? parameter.column()
                : new Column(cells.name(), cells.type(), "", "Given in the sweep's rows");
        return new Variable(
                cells.name(),
                column,
                parameter,
                new Source.Cell(cells, parameter == null ? null : fallback(parameter)),
                cells.location());
    }

    private static @Nullable Value fallback(Parameter parameter) {
        String text = parameter.defaultValue();
        if (text == null) {
            return null;
        }
        return parameter.type().isNumeric()
                ? new Value.Scalar(Formula.parse(text, Location.of("the default of " + parameter.name())))
                : new Value.Word(text);
    }

    private void requireRead(Variable variable, Map<String, Variable> all) {
        String name = variable.name();
        boolean control = name.startsWith("dummy") && variable.source() instanceof Source.Draw;
        boolean picks = dataFile != null && dataFile.typeOfPicker(name).isPresent();
        if (variable.parameter() != null || read.contains(name) || control || picks) {
            return;
        }
        if (outputs.contains(name)) {
            throw variable.location()
                    .error(name + " is an output of " + solver.name()
                            + ", not a parameter; to aim at a value of it, use solve");
        }
        if (SweepFile.KEYS.contains(name)) {
            throw variable.location()
                    .error(name + " is a key of the sweep, not a parameter; write it at the top level of the file");
        }
        solvers.withModel()
                .map(model -> model.ownNames().get(name))
                .filter(Objects::nonNull)
                .findFirst()
                .ifPresent(kind -> {
                    throw variable.location().error(Sweep.cannotSet(name, kind));
                });
        Set<String> known = new LinkedHashSet<>(parameters.keySet());
        read.stream().filter(other -> !all.containsKey(other)).forEach(known::add);
        throw variable.location().error(Words.unknown("parameter", name, known));
    }

    private void requireReadable(Set<String> names, Map<String, Variable> all, Location at) {
        for (String name : names) {
            Variable target = all.get(name);
            if (target == null) {
                throw at.error(
                        outputs.contains(name)
                                ? name
                                        + " is an output, which is not known until the point is solved; use it in SQL, or in solve"
                                : Spellings.unknownName(name, all.keySet()));
            }
            requireNumber(target, at);
        }
    }

    static void requireNumber(Variable read, Location at) {
        if (!read.column().type().isNumeric()) {
            throw at.error("a formula reads " + read.name() + ", which is "
                    + (read.column().type() == ValueType.TEXT && !read.source().namesFiles() ? "text" : "a list")
                    + "; formulas read only numbers");
        }
    }

    private void requireGiven(Set<String> given, Location at) {
        List<String> missing = parameters.values().stream()
                .filter(each -> !each.optional() && each.defaultValue() == null && !given.contains(each.name()))
                .map(Parameter::name)
                .toList();
        if (!missing.isEmpty()) {
            String needing = solvers.descriptors()
                    .filter(each -> each.parameter(missing.get(0)).isPresent())
                    .findFirst()
                    .orElseThrow()
                    .name();
            throw at.error(solver.name() + " needs a value for " + Words.list(missing) + "; \"solvers " + needing
                    + "\" describes its parameters");
        }
        for (List<String> group : solvers.descriptors()
                .flatMap(each -> each.alternatives().stream())
                .toList()) {
            List<Variable> always = written.values().stream()
                    .filter(each -> group.contains(each.name()))
                    .toList();
            if (always.size() > 1 || group.stream().noneMatch(given::contains)) {
                throw (always.isEmpty() ? at : always.get(1).location())
                        .error("give exactly one of " + Words.list(group));
            }
        }
    }
}
