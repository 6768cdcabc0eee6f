package org.episweep.jobs.sweep.file;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.schemas.Column;
import org.episweep.schemas.ColumnNames;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Dependencies;
import org.episweep.solvers.formula.Formula;

/**
 * The {@code outputs} and {@code baseline} keys of a sweep.
 *
 * @param outputs in the order of the file
 * @param baseline the values that the baseline gives to some variables, whose formulas read the point's own values
 */
public record SweepOutputs(List<Output> outputs, List<Change> baseline) implements Serializable {
    public static final SweepOutputs NONE = new SweepOutputs(List.of(), List.of());

    /** The function that reads a value in the baseline. */
    public static final String BASELINE = "baseline";

    private static final int MAX_OUTPUTS = 500;

    /** One output, whose formula may call {@code baseline}. */
    public record Output(String name, Formula formula, Location location) implements Serializable {

        /** The formula with something else in place of each call of {@code baseline}, given that call's argument. */
        public Formula replacingBaselines(UnaryOperator<Formula> replacement) {
            return replaced(formula, replacement);
        }

        /** The argument of each call of {@code baseline}. A baseline is its own baseline, so none of them has another call. */
        public List<Formula> baselineArguments() {
            List<Formula> arguments = new ArrayList<>();
            var unused = replacingBaselines(argument -> {
                arguments.add(argument);
                return argument;
            });
            return arguments;
        }

        private static Formula replaced(Formula formula, UnaryOperator<Formula> replacement) {
            if (formula instanceof Formula.Call call && call.function().equals(BASELINE)) {
                return replacement.apply(replaced(call.parts().get(0), UnaryOperator.identity()));
            }
            return formula instanceof Formula.Apply apply
                    ? new Formula.Apply(
                            apply.operator(),
                            apply.parts().stream()
                                    .map(part -> replaced(part, replacement))
                                    .toList())
                    : formula;
        }
    }

    /** One variable's value in the baseline. */
    public record Change(String name, WrittenValue value, Location location) implements Serializable {}

    /** The columns that a sweep's {@code outputs} add, which are needed before their formulas can be read. */
    public static List<Column> columnsOf(Node.Mapping document, List<Column> taken) {
        Node.Mapping written =
                document.find("outputs").map(node -> node.asMapping("outputs")).orElse(null);
        if (written == null) {
            return List.of();
        }
        if (written.entries().size() > MAX_OUTPUTS) {
            throw written.error("there are more than the limit of " + MAX_OUTPUTS + " outputs");
        }
        Set<String> keys = taken.stream()
                .map(column -> ColumnNames.key(column.name()))
                .collect(Collectors.toCollection(HashSet::new));
        for (String name : written.entries().keySet()) {
            if (!Formula.isName(name)) {
                throw written.locationOf(name)
                        .error(
                                Words.quote(name)
                                        + " cannot name an output; use letters, digits and underscores, and start with a letter");
            }
            if (!keys.add(ColumnNames.key(name))) {
                throw written.locationOf(name)
                        .error("the results already have a column that SQL cannot tell from " + Words.cut(name)
                                + "; rename this output");
            }
        }
        return written.entries().keySet().stream()
                .map(name -> Column.number(name, "", "An output of the sweep."))
                .toList();
    }

    static SweepOutputs read(Node.Mapping document, SolverDescriptor solver, ReadingContext notation) {
        List<Output> outputs = new ArrayList<>();
        document.find("outputs")
                .map(node -> node.asMapping("outputs"))
                .ifPresent(written -> written.entries().forEach((name, node) -> {
                    Formula parsed = Formula.parse(node, name);
                    Output output = new Output(name, parsed, written.locationOf(name));
                    ScalarReader.requireNoModelFunction(output.replacingBaselines(UnaryOperator.identity()), node);
                    Formula formula = output.replacingBaselines(
                            argument -> new Formula.Call(BASELINE, List.of(argument.withTruths(notation.declared()))));
                    outputs.add(new Output(name, formula.withTruths(notation.declared()), output.location()));
                }));
        List<Change> changes = new ArrayList<>();
        document.find(BASELINE)
                .map(node -> node.asMapping(BASELINE))
                .ifPresent(written -> written.entries().forEach((name, node) -> {
                    if (!(new ValueSourceReader(name, solver.parameter(name).orElse(null), ValueType.NUMBER, notation)
                                    .read(node)
                            instanceof ValueSource.Given given)) {
                        throw node.error("the baseline needs a single value of " + Words.cut(name));
                    }
                    changes.add(new Change(name, given.value(), written.locationOf(name)));
                }));
        Optional<Output> comparing = outputs.stream()
                .filter(output -> !output.baselineArguments().isEmpty())
                .findFirst();
        if (comparing.isPresent() && changes.isEmpty()) {
            throw comparing
                    .get()
                    .location()
                    .error("baseline() needs a baseline; add a line such as \"baseline: {coverage: 0}\" to the sweep");
        }
        if (comparing.isEmpty() && !changes.isEmpty()) {
            throw document.locationOf(BASELINE)
                    .error(
                            "nothing reads the baseline; add an output such as \"averted: baseline(infections) - infections\"");
        }
        return new SweepOutputs(List.copyOf(outputs), List.copyOf(changes));
    }

    /** The outputs in an order in which each reads only earlier ones. A circular definition is refused. */
    public List<Output> inComputingOrder() {
        Map<String, Output> byName = outputs.stream().collect(Collectors.toMap(Output::name, output -> output));
        Map<String, Set<String>> reads = new LinkedHashMap<>();
        outputs.forEach(output -> reads.put(output.name(), output.formula().names()));
        return Dependencies.inOrder(
                        reads, name -> Objects.requireNonNull(byName.get(name)).location())
                .stream()
                .map(byName::get)
                .toList();
    }

    /** These names, and all that the outputs among them read, directly or not. */
    public Set<String> withDependencies(Collection<String> names) {
        Set<String> all = new HashSet<>(names);
        List<Output> ordered = inComputingOrder();
        for (int i = ordered.size() - 1; i >= 0; i--) {
            if (all.contains(ordered.get(i).name())) {
                all.addAll(ordered.get(i).formula().names());
            }
        }
        return all;
    }

    /** The names that the outputs and the baseline's values read. */
    Stream<String> namesRead() {
        return Stream.concat(
                        outputs.stream().map(Output::formula),
                        baseline.stream().flatMap(change -> change.value().formulas().stream()))
                .flatMap(formula -> formula.names().stream());
    }
}
