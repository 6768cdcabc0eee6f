package org.episweep.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.jobs.ToySolver;
import org.episweep.solvers.Catalogue;
import org.episweep.solvers.Solver;
import org.junit.jupiter.api.Test;

class ReferencePageTest {
    private static final Path PAGE = Path.of("../docs/solvers/reference.md");

    @Test
    void theSolverReferenceIsInStepWithTheDescriptors() throws IOException {
        List<Solver> solvers = Catalogue.load().all().stream()
                .filter(solver -> !(solver instanceof ToySolver))
                .toList();
        StringBuilder page = new StringBuilder("""
                # Solver reference

                This page lists every solver's parameters, outputs and tables, and `episweep solvers NAME` prints the same for one solver.
                The assumptions, methods and accuracy are on the pages for [compartment models](compartments.md), [households](households.md),
                [superspreading](chains.md), [networks](networks.md) and [the stochastic SIR model](stochastic-sir.md).
                """);
        page.append(table(
                List.of("solver", "computes"),
                solvers.stream()
                        .map(Solver::descriptor)
                        .map(each -> List.of("[" + each.name() + "](#" + each.name() + ")", each.summary()))
                        .toList()));
        solvers.forEach(solver -> page.append(describe(solver)));
        if (Boolean.getBoolean("regenerate")) {
            Files.writeString(PAGE, page);
        }
        assertThat(PAGE)
                .as("run the tests with -Dregenerate")
                .content(StandardCharsets.UTF_8)
                .isEqualTo(page.toString());
    }

    private static String describe(Solver solver) {
        StringBuilder text = new StringBuilder("\n## " + solver.descriptor().name() + "\n");
        SolverHelp.notes(solver).forEach(note -> text.append("\n").append(note).append("\n"));
        for (SolverHelp.Section section : SolverHelp.sections(solver.descriptor())) {
            section.title().ifPresent(title -> text.append("\n").append(title).append("\n"));
            text.append(table(
                    section.header(),
                    section.rows().stream()
                            .map(row -> Stream.concat(
                                            Stream.of("`" + row.get(0) + "`"),
                                            row.stream().skip(1))
                                    .toList())
                            .toList()));
        }
        return text.toString();
    }

    private static String table(List<String> header, List<List<String>> rows) {
        return Stream.concat(Stream.of(header, Collections.nCopies(header.size(), "---")), rows.stream())
                .map(row -> row.stream()
                        .map(cell -> cell.replace("|", "\\|").replace("*", "\\*"))
                        .collect(Collectors.joining(" | ", "| ", " |\n")))
                .collect(Collectors.joining("", "\n", ""));
    }
}
