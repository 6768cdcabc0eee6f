package org.episweep.jobs.sweep;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.jobs.rows.Rows;
import org.episweep.jobs.rows.RowsColumn;
import org.episweep.schemas.Column;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;
import org.jspecify.annotations.Nullable;

/** Gathers a sweep's names from its parameters, its rows and the solver's defaults, and checks that they fit. */
final class VariablesBuilder {
    private final SolverDescriptor solver;
    private final Map<String, Parameter> parameters = new LinkedHashMap<>();
    private final Map<String, Variable> written = new LinkedHashMap<>();
    private final Set<String> read = new LinkedHashSet<>();
    private final Set<String> outputs;
    private final @Nullable Formula where;
    private final @Nullable Equation equation;

    VariablesBuilder(
            SolverDescriptor solver, Node.Mapping entries, @Nullable Formula where, @Nullable Equation equation) {
        this.solver = solver;
        this.where = where;
        this.equation = equation;
        solver.parameters().forEach(parameter -> parameters.put(parameter.name(), parameter));
        outputs = solver.outputs().stream().map(Column::name).collect(Collectors.toCollection(LinkedHashSet::new));
        if (entries.entries().size() > Limits.PARAMETERS) {
            throw entries.error("there are more than the limit of " + Words.count(Limits.PARAMETERS) + " parameters");
        }
        entries.entries().forEach((name, node) -> {
            Location at = entries.locationOf(name);
            written.put(name, variable(name, source(name, node, at), at));
        });
        if (equation != null) {
            String unknown = equation.unknown();
            if (written.put(unknown, variable(unknown, equation.interval(), equation.location())) != null) {
                throw entries.locationOf(unknown)
                        .error(Words.cut(unknown) + " is what solve searches for; remove it from parameters");
            }
            read.addAll(equation.reads());
        }
        written.values().forEach(variable -> read.addAll(variable.reads()));
        read.addAll(where == null ? Set.of() : where.names());
    }

    /** The type of each name that the solver or a formula reads. */
    Map<String, ValueType> wantedTypes() {
        Map<String, ValueType> types = new LinkedHashMap<>();
        parameters.forEach((name, parameter) -> types.put(name, parameter.type()));
        read.stream()
                .filter(name -> !outputs.contains(name))
                .forEach(name -> types.putIfAbsent(name, ValueType.NUMBER));
        return types;
    }

    Variables build(Rows rows, Node.Mapping document) {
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
        Set<String> given = Set.copyOf(all.keySet());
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
        requireGiven(given, start);
        Variables variables = new Variables(solver, List.copyOf(all.values()));
        if (where != null) {
            requireReadable(where.names(), all, document.locationOf("where"));
        }
        if (equation != null) {
            checkEquation(equation, variables, all, document);
        }
        return variables;
    }

    private Source source(String name, Node node, Location at) {
        try {
            return new SourceReader(name, parameters.get(name)).read(node);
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
                parameter != null ? parameter.column() : Column.number(name, "", "Defined in the sweep"),
                parameter,
                source,
                at);
    }

    private Variable variable(RowsColumn cells) {
        Parameter parameter = parameters.get(cells.name());
        Column column = parameter != null
                ? parameter.column()
                : new Column(cells.name(), cells.type(), "", "Given in the sweep's rows");
        return new Variable(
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
        if (variable.parameter() != null || read.contains(name)) {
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
                                : Words.unknown("name", name, all.keySet()));
            }
            if (!target.column().type().isNumeric()) {
                throw at.error("a formula reads " + name + ", which is "
                        + (target.column().type() == ValueType.TEXT ? "text" : "a list")
                        + "; formulas read only numbers");
            }
        }
    }

    private void requireGiven(Set<String> given, Location at) {
        List<String> missing = parameters.values().stream()
                .filter(each -> !each.optional() && each.defaultValue() == null && !given.contains(each.name()))
                .map(Parameter::name)
                .toList();
        if (!missing.isEmpty()) {
            throw at.error(solver.name() + " needs a value for " + Words.list(missing) + "; \"solvers " + solver.name()
                    + "\" describes its parameters");
        }
        for (List<String> group : solver.alternatives()) {
            List<Variable> always = written.values().stream()
                    .filter(each -> group.contains(each.name()))
                    .toList();
            if (always.size() > 1 || group.stream().noneMatch(given::contains)) {
                throw (always.isEmpty() ? at : always.get(1).location())
                        .error("give exactly one of " + Words.list(group));
            }
        }
    }

    private void checkEquation(Equation solve, Variables variables, Map<String, Variable> all, Node.Mapping document) {
        Set<String> names = new LinkedHashSet<>(solve.reads());
        boolean readsOutput = names.removeAll(solver.outputs().stream()
                .filter(output -> output.type().isNumeric())
                .map(Column::name)
                .toList());
        for (String name : names) {
            if (!all.containsKey(name)) {
                throw solve.location()
                        .error(Words.unknown(
                                "name",
                                name,
                                Stream.concat(outputs.stream(), all.keySet().stream())
                                        .toList()));
            }
        }
        requireReadable(names, all, solve.location());
        Set<String> following = variables.dependingOn(solve.unknown());
        if (!readsOutput && Collections.disjoint(names, following)) {
            throw solve.location().error("until reads no output, and nothing that depends on " + solve.unknown());
        }
        if (where != null && !Collections.disjoint(where.names(), following)) {
            throw document.locationOf("where")
                    .error("where depends on " + solve.unknown()
                            + ", which is not known until the point is solved; filter in SQL instead");
        }
    }
}
