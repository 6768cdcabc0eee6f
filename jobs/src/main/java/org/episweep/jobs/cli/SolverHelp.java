package org.episweep.jobs.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.episweep.schemas.Column;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;
import org.episweep.solvers.ModelSolver;
import org.episweep.solvers.Solver;

/** Describes a solver from its descriptor, for the {@code solvers} command and the reference page. */
final class SolverHelp {

    /** One table of the description: the parameters, the outputs or a detail table's columns. */
    record Section(Optional<String> title, List<String> header, List<List<String>> rows) {}

    private SolverHelp() {}

    /** Returns sentences about the model that a solver takes, and about parameters that exclude each other. */
    static List<String> notes(Solver solver) {
        List<String> notes = new ArrayList<>();
        if (solver instanceof ModelSolver needsModel) {
            Set<String> bundled = new TreeSet<>(needsModel.bundledModels().keySet());
            notes.add("Takes a model" + (bundled.isEmpty() ? "" : " (bundled: " + Words.list(bundled) + ")")
                    + ", whose parameters are swept like any other.");
        }
        solver.descriptor()
                .alternatives()
                .forEach(group -> notes.add("Give exactly one of " + Words.list(group) + "."));
        return notes;
    }

    static List<Section> sections(SolverDescriptor solver) {
        List<Section> sections = new ArrayList<>();
        if (!solver.parameters().isEmpty()) {
            sections.add(new Section(
                    Optional.empty(),
                    List.of("parameter", "default", "unit", "domain", "meaning"),
                    solver.parameters().stream()
                            .map(each -> List.of(
                                    each.name(), describeDefault(each), each.unit(), each.rule(), each.meaning()))
                            .toList()));
        }
        sections.add(columnSection(Optional.empty(), "output", solver.outputs()));
        for (Table table : solver.details()) {
            String title = "Detail table " + table.name() + (table.onByDefault() ? "" : " (off by default)") + ": "
                    + table.meaning();
            sections.add(columnSection(Optional.of(title), "column", table.columns()));
        }
        return sections;
    }

    /** Returns a sweep file to start from: the solver's own example, or else a blank for each required parameter. */
    static String example(SolverDescriptor solver) {
        String rest = solver.example().isBlank()
                ? solver.parameters().stream()
                        .filter(each -> !each.optional() && each.defaultValue() == null)
                        .map(each -> "  " + each.name() + ":  # " + each.rule())
                        .collect(Collectors.joining("\n", "parameters:\n", ""))
                : solver.example().strip();
        return "solver: " + solver.name() + "\n" + rest + "\n";
    }

    private static Section columnSection(Optional<String> title, String kind, List<Column> columns) {
        return new Section(
                title,
                List.of(kind, "unit", "meaning"),
                columns.stream()
                        .map(each -> List.of(each.name(), each.unit(), each.meaning()))
                        .toList());
    }

    /** Returns a parameter's default, or "optional" or "required" if it has none. */
    private static String describeDefault(Parameter parameter) {
        return Objects.requireNonNullElse(parameter.defaultValue(), parameter.optional() ? "optional" : "required");
    }
}
