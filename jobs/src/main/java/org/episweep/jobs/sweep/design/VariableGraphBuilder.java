package org.episweep.jobs.sweep.design;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.jobs.data.ConditionColumns;
import org.episweep.jobs.data.DataFile;
import org.episweep.jobs.data.SweepData;
import org.episweep.jobs.rows.Rows;
import org.episweep.jobs.rows.RowsColumn;
import org.episweep.jobs.sweep.file.JointDraws;
import org.episweep.jobs.sweep.file.ReadingContext;
import org.episweep.jobs.sweep.file.SearchKeys;
import org.episweep.jobs.sweep.file.SolverSet;
import org.episweep.jobs.sweep.file.SweepFile;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.jobs.sweep.file.ValueSourceReader;
import org.episweep.jobs.sweep.file.WrittenValue;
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
import org.episweep.solvers.capability.AdvisingSolver;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Spellings;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a sweep's variables from its parameters, its rows and the solvers' defaults. It refuses a name that is
 * unknown, unread, missing or given twice.
 */
final class VariableGraphBuilder {
    private final SolverDescriptor solver;
    private final Map<String, Parameter> parameters = new LinkedHashMap<>();
    /** The variables that the sweep file gives under {@code parameters}, or as the unknowns of a search. */
    private final Map<String, Variable> written = new LinkedHashMap<>();
    /** The names that some formula reads. */
    private final Set<String> namesRead = new LinkedHashSet<>();

    private final Set<String> outputs;
    private final SolverSet solvers;
    private final SearchKeys searches;
    private final @Nullable DataFile dataFile;
    private final ReadingContext notation;

    /**
     * Reads the entries under {@code parameters}.
     *
     * @param solver the solvers described as one, with what the data add
     */
    VariableGraphBuilder(
            SolverSet solvers,
            SolverDescriptor solver,
            Node.Mapping entries,
            SearchKeys searches,
            @Nullable DataFile dataFile,
            ReadingContext notation) {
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
        searches.unknowns().forEach(unknown -> addUnknown(unknown.name(), unknown.bounds(), unknown.location()));
        if (searches.posterior() != null) {
            searches.priors()
                    .forEach(unknown ->
                            addUnknown(unknown.name(), new ValueSource.FromPrior(unknown.prior()), unknown.location()));
            searches.posterior()
                    .tables()
                    .forEach(table -> addUnknown(table.name(), new ValueSource.Given(table.value()), table.location()));
        }
        written.values().forEach(variable -> namesRead.addAll(variable.reads()));
        namesRead.addAll(searches.where() == null ? Set.of() : searches.where().names());
        namesRead.addAll(dataFile == null ? Set.of() : variablesReadBy(dataFile));
        searches.namesRead().stream().filter(name -> !outputs.contains(name)).forEach(namesRead::add);
    }

    /** The names in the data's formulas that the sweep must give. With conditions, those formulas may read outputs too. */
    private Set<String> variablesReadBy(DataFile data) {
        Set<String> names = data.namesOfSweep();
        if (!data.conditions().all().isEmpty()) {
            solvers.members()
                    .forEach(member -> member.outputs().stream()
                            .filter(output -> output.type().isNumeric())
                            .forEach(output -> {
                                if (names.remove(output.name())
                                        && data.isFiltered()
                                        && member.ownName(data.table()).isPresent()) {
                                    throw data.location()
                                            .error(
                                                    output.name()
                                                            + " is computed from the filter's particles, so observe cannot use"
                                                            + " it to weigh them; read the model's compartments and flows instead");
                                }
                            }));
        }
        return names;
    }

    /** Adds a variable that a search or a posterior finds, and refuses a name that is already written. */
    private void addUnknown(String name, ValueSource source, Location at) {
        Variable other = written.put(name, variable(name, source, at));
        if (other != null && other.source() instanceof ValueSource.FromPrior) {
            throw at.error(Words.cut(name) + " has two priors; rename one");
        }
        if (other != null) {
            String rival = searches.posterior() != null ? "priors" : "optimize";
            throw other.location()
                    .error(Words.cut(name) + " is what " + searches.keyOf(name) + " searches for; remove it from "
                            + (other.source() instanceof ValueSource.Sought ? rival : "parameters"));
        }
    }

    /** The type of each name that a solver or a formula reads, which a column of the rows with that name must have. */
    Map<String, ValueType> wantedTypes() {
        Map<String, ValueType> types = new LinkedHashMap<>();
        parameters.forEach((name, parameter) -> types.put(name, parameter.type()));
        namesRead.forEach(name -> types.putIfAbsent(name, ValueType.NUMBER));
        return types;
    }

    /**
     * The variables, and the data, which can be finished only once it is known which of their columns are variables
     * too.
     */
    record Built(VariableGraph variables, @Nullable SweepData data) {}

    /**
     * Adds the rows' columns and the solvers' defaults to the written variables, and checks them together.
     *
     * @param arguments the names whose values a caller will give, if the sweep is to be a function
     * @param open whether a caller will choose the arguments later, so that any name may still lack a value
     */
    Built build(
            Rows rows,
            @Nullable JointDraws draws,
            Collection<String> arguments,
            boolean open,
            Node.Mapping document,
            Consumer<String> warnings) {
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
        if (draws != null) {
            addDrawn(draws, all);
        }
        if (dataFile != null) {
            addConditions(dataFile.conditions(), all, arguments, warnings);
        }
        Location start = document.locationOf("parameters");
        Set<String> given = new HashSet<>(all.keySet());
        for (Parameter parameter : parameters.values()) {
            WrittenValue fallback = defaultValue(parameter);
            all.putIfAbsent(
                    parameter.name(),
                    variable(
                            parameter.name(),
                            fallback == null ? new ValueSource.Absent() : new ValueSource.Given(fallback),
                            start));
        }
        arguments.forEach(name -> all.put(name, argument(name, all.get(name), start)));
        given.addAll(arguments);
        if (open) {
            namesRead.stream()
                    .filter(name -> !outputs.contains(name))
                    .forEach(name -> all.putIfAbsent(name, variable(name, new ValueSource.Absent(), start)));
        }
        // A misspelt name is both unknown and missing. Unknown is the more useful to hear, so it is checked first.
        written.values().forEach(variable -> requireRead(variable, all));
        all.values()
                .forEach(variable -> variable.source()
                        .formulas()
                        .forEach(formula -> requireReadable(formula.names(), all, variable.location())));
        if (dataFile != null) {
            raiseTableLimit(dataFile, all, given);
        }
        SweepData data = dataFile == null ? null : data(dataFile, all, warnings);
        if (data != null) {
            data.endParameter()
                    .filter(given::add)
                    .ifPresent(end -> all.put(end, variable(end, new ValueSource.EndOfData(data), start)));
        }
        if (!open) {
            requireGiven(given, start);
        }
        VariableGraph variables = new VariableGraph(assignColumns(all, document, warnings));
        if (searches.where() != null) {
            requireReadable(searches.where().names(), all, document.locationOf("where"));
        }
        new SearchChecks(variables, solver.outputs(), solvers).check(searches, document);
        if (dataFile != null && dataFile.isFiltered()) {
            SearchChecks.checkBesideFilter(searches, document);
        }
        if (data != null && data.hasConditions()) {
            new ConditionChecks(variables, solvers).check(searches, data, document);
        }
        return new Built(variables, data);
    }

    /** The names that the sweep file itself gives values, apart from those in its rows. */
    Set<String> writtenNames() {
        return Collections.unmodifiableSet(written.keySet());
    }

    private void addConditions(
            ConditionColumns conditions,
            Map<String, Variable> all,
            Collection<String> arguments,
            Consumer<String> warnings) {
        for (int index = 0; index < conditions.all().size(); index++) {
            ConditionColumns.Named condition = conditions.all().get(index);
            String name = condition.name();
            if (!condition.isVariable()) {
                if (namesRead.contains(name)) {
                    conditions.requireNumbers(condition);
                }
                continue;
            }
            if (all.containsKey(name) || arguments.contains(name)) {
                throw condition
                        .location()
                        .error(
                                Words.cut(name)
                                        + " is a condition, so it takes its values from the data, and the sweep gives it too; keep one");
            }
            solvers.requireSettable(name, condition.location());
            if (!parameters.containsKey(name) && !namesRead.contains(name) && name.length() > 4) {
                Words.nearest(name, parameters.keySet(), 2)
                        .ifPresent(near -> warnings.accept(condition.location() + ": no parameter is named "
                                + Words.cut(name) + "; if this condition is meant to set " + near + ", write \"" + near
                                + ": " + Words.cut(name) + "\" under parameters"));
            }
            all.put(name, variable(name, new ValueSource.FromCondition(index), condition.location()));
        }
    }

    private void addDrawn(JointDraws draws, Map<String, Variable> all) {
        for (int column = 0; column < draws.names().size(); column++) {
            String name = draws.names().get(column);
            all.put(name, variable(name, new ValueSource.FromDraws(draws, column), draws.location()));
        }
        draws.lists().forEach((name, list) -> {
            all.put(name, variable(name, new ValueSource.Given(list), draws.location()));
            list.formulas().forEach(formula -> namesRead.addAll(formula.names()));
        });
        namesRead.addAll(draws.selectors());
    }

    /** Raises the default of a parameter that limits the data's table, such as {@code size_limit}, if the data go past it. */
    private void raiseTableLimit(DataFile file, Map<String, Variable> all, Set<String> given) {
        solvers.members().stream()
                .flatMap(member -> member
                        .ownName(file.table())
                        .flatMap(table -> member.solver() instanceof AdvisingSolver advising
                                ? advising.largestKey(table)
                                : Optional.empty())
                        .stream())
                .filter(limit -> !given.contains(limit.name()))
                .forEach(limit -> {
                    double largest = file.largestFirstKey();
                    if (defaultValue(limit) instanceof WrittenValue.Scalar usual
                            && largest > usual.formula().constant()
                            && limit.accepts(largest)) {
                        all.put(
                                limit.name(),
                                variable(
                                        limit.name(),
                                        new ValueSource.Given(new WrittenValue.Scalar(new Formula.Constant(largest))),
                                        file.location()));
                        file.report()
                                .remark(limit.name() + " is raised to " + Words.number(largest)
                                        + ", to reach the largest row");
                    }
                });
    }

    private SweepData data(DataFile file, Map<String, Variable> all, Consumer<String> warnings) {
        requireReadable(variablesReadBy(file), all, file.location());
        Map<String, ValueType> types = new LinkedHashMap<>();
        all.values().stream()
                .filter(variable -> !(variable.source() instanceof ValueSource.Absent))
                .forEach(
                        variable -> types.put(variable.name(), variable.column().type()));
        Map<String, List<String>> labels = new HashMap<>();
        all.values().stream()
                .filter(variable -> variable.column().type() == ValueType.TEXT)
                .forEach(variable -> labels.put(
                        variable.name(),
                        Stream.concat(
                                        variable.source() instanceof ValueSource.FromRows cell
                                                ? cell.column().texts().stream()
                                                : Stream.empty(),
                                        variable.source().values().stream().map(WrittenValue::toString))
                                .distinct()
                                .toList()));
        SweepData data = file.with(
                types,
                labels,
                new ConditionChecks(new VariableGraph(List.copyOf(all.values())), solvers).roles(file),
                warnings);
        for (Variable unknown : written.values()) {
            if (unknown.source() instanceof ValueSource.Sought
                    && data.selectors().contains(unknown.name())) {
                throw unknown.location()
                        .error(unknown.name() + " is also a column of the data, so each point would"
                                + " use only the rows that have its value; rename one");
            }
        }
        return data;
    }

    /** Gives each variable a column name that clashes with no other. The solvers' parameters have the first claim. */
    private List<Variable> assignColumns(Map<String, Variable> all, Node.Mapping document, Consumer<String> warnings) {
        List<Column> fixed = new ArrayList<>(solver.outputs());
        fixed.addAll(List.of(PointsTable.POINT_ID, PointsTable.STATUS, PointsTable.MESSAGE));
        fixed.addAll(searches.columns());
        fixed.addAll(searches.posterior() == null ? List.of() : DrawsTable.OWN_COLUMNS);
        document.find("repeat").ifPresent(repeat -> fixed.add(PointsTable.REPETITION));
        ColumnNames names = new ColumnNames(fixed.stream().map(Column::name), all.keySet().stream(), warnings);
        Map<String, String> columns = new HashMap<>();
        Stream.concat(parameters.keySet().stream(), all.keySet().stream())
                .forEach(name -> columns.computeIfAbsent(
                        name,
                        same -> names.claim(
                                name,
                                parameters.containsKey(name) || namesRead.contains(name) ? "parameter" : "label")));
        return all.values().stream()
                .map(variable -> variable.storedAs(Objects.requireNonNull(columns.get(variable.name()))))
                .toList();
    }

    private ValueSource source(String name, Node node, Location at) {
        try {
            return new ValueSourceReader(name, parameters.get(name), typeOf(name), notation).read(node);
        } catch (InputException e) {
            // A misspelt list or choice also fails to be a number, but the spelling is the mistake to report.
            if (!parameters.containsKey(name)
                    && name.length() > 4
                    && Words.nearest(name, parameters.keySet(), 2).isPresent()) {
                throw at.error(Words.unknown("parameter", name, parameters.keySet()));
            }
            throw e;
        }
    }

    private Variable variable(String name, ValueSource source, Location at) {
        Parameter parameter = parameters.get(name);
        return new Variable(
                name,
                parameter != null ? parameter.column() : new Column(name, typeOf(name), "", "Defined in the sweep"),
                parameter,
                source,
                at);
    }

    /** The type of a name that no solver takes. It is a number, unless it selects rows of the data by a text. */
    private ValueType typeOf(String name) {
        return dataFile == null ? ValueType.NUMBER : dataFile.selectorType(name).orElse(ValueType.NUMBER);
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
                new ValueSource.FromRows(cells, parameter == null ? null : defaultValue(parameter)),
                cells.location());
    }

    /**
     * The variable for an argument of a function, which falls back on the value that it would otherwise have had.
     *
     * @param replaced the variable of the same name, or null if there is none
     */
    private Variable argument(String name, @Nullable Variable replaced, Location at) {
        if (replaced == null && !namesRead.contains(name)) {
            throw at.error(Words.unknown("parameter", name, parameters.keySet()));
        }
        ValueSource source = replaced == null ? new ValueSource.Absent() : replaced.source();
        if (source instanceof ValueSource.Sought) {
            throw at.error(
                    Words.cut(name) + " is what " + searches.keyOf(name) + " searches for, so it cannot be given");
        }
        return variable(
                name, new ValueSource.Argument(source instanceof ValueSource.Given given ? given.value() : null), at);
    }

    /** A parameter's default as a value, or null if it has none. */
    private static @Nullable WrittenValue defaultValue(Parameter parameter) {
        String text = parameter.defaultValue();
        if (text == null) {
            return null;
        }
        return parameter.type().isNumeric()
                ? new WrittenValue.Scalar(Formula.parse(text, Location.of("the default of " + parameter.name())))
                : new WrittenValue.Word(text);
    }

    /**
     * Refuses a written variable that nothing reads, which is most likely misspelt. A draw named dummy is the control
     * of a sensitivity analysis.
     */
    private void requireRead(Variable variable, Map<String, Variable> all) {
        String name = variable.name();
        boolean control = name.startsWith("dummy") && variable.source() instanceof ValueSource.Sampled;
        boolean picks = dataFile != null && dataFile.selectorType(name).isPresent();
        if (variable.parameter() != null || namesRead.contains(name) || control || picks) {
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
        solvers.requireSettable(name, variable.location());
        Set<String> known = new LinkedHashSet<>(parameters.keySet());
        namesRead.stream().filter(other -> !all.containsKey(other)).forEach(known::add);
        throw variable.location()
                .error((variable.source() instanceof ValueSource.FromPrior ? "nothing reads this unknown: " : "")
                        + Words.unknown("parameter", name, known));
    }

    /** Refuses a formula that reads a name that is not a numeric variable. */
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

    /** Refuses a sweep that leaves out a required parameter, or does not give exactly one of a set of alternatives. */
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
