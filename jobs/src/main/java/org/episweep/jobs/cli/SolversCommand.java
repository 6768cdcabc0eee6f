package org.episweep.jobs.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.episweep.jobs.sweep.file.NamedSolvers;
import org.episweep.jobs.sweep.file.SweepFile;
import org.episweep.schemas.InputException;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Words;
import org.episweep.solvers.Catalogue;
import org.episweep.solvers.Question;
import org.episweep.solvers.Solver;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code solvers} command, which lists the solvers or describes one. */
@Command(name = "solvers", description = "List the solvers, or describe one and give a sweep file to start from.")
final class SolversCommand implements Action {
    @Parameters(arity = "0..1", paramLabel = "NAME", description = "The solver to describe.")
    @Nullable
    String name;

    @Option(names = "--model", paramLabel = "MODEL", description = "Also describe this model's parameters.")
    @Nullable
    String model;

    @Override
    public int run(Console console) {
        Catalogue catalogue = Catalogue.load();
        PrintWriter out = console.out();
        if (name == null) {
            printCatalogue(catalogue, out);
            return ExitCode.DONE;
        }
        String wanted = name;
        Solver solver = catalogue
                .find(wanted)
                .orElseThrow(() -> new InputException(Words.unknown("solver", wanted, catalogue.names())));
        SolverDescriptor descriptor = solver.descriptor();
        if (model != null) {
            SweepFile file = SweepFile.ofSolver(wanted, "solvers").with("model", model, "--model");
            descriptor = console.readWithWarnings(warnings -> NamedSolvers.of(file, catalogue, warnings))
                    .solvers()
                    .get(0)
                    .descriptor();
        }
        out.println(wanted + ": " + descriptor.summary());
        SolverHelp.notes(solver).forEach(out::println);
        for (SolverHelp.Section section : SolverHelp.sections(descriptor)) {
            out.println();
            section.title().ifPresent(out::println);
            print(section.header(), section.rows().stream(), out);
        }
        out.println();
        out.println("A sweep file to start from:");
        out.println();
        out.print(SolverHelp.example(solver.descriptor()));
        return ExitCode.DONE;
    }

    /** Lists the solvers under the questions that they answer, with those from users' jars last. */
    private static void printCatalogue(Catalogue catalogue, PrintWriter out) {
        Map<String, List<String>> groups = new LinkedHashMap<>();
        List<String> others = new ArrayList<>(catalogue.names());
        for (Question question : Question.values()) {
            groups.put(question.text(), question.solvers());
            others.removeAll(question.solvers());
        }
        if (!others.isEmpty()) {
            groups.put("From your own jars", others);
        }
        int width = catalogue.names().stream().mapToInt(String::length).max().orElse(0);
        groups.forEach((title, names) -> {
            out.println(title);
            names.forEach(each -> out.println("  " + each + " ".repeat(width + 2 - each.length())
                    + catalogue.find(each).orElseThrow().descriptor().summary()));
            out.println();
        });
        out.println("\"solvers NAME\" describes one, and gives a sweep file to start from.");
    }

    private static void print(List<String> header, Stream<List<String>> rows, PrintWriter out) {
        Format.TABLE.print(
                header, rows.<List<@Nullable Object>>map(ArrayList::new).iterator(), out);
    }
}
