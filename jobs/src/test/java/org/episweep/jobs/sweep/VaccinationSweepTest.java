package org.episweep.jobs.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.jobs.Commands.episweep;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.episweep.jobs.Commands;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.testing.Folders;
import org.episweep.schemas.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VaccinationSweepTest {
    private static final String HOMES = """
        solver: household-standard
        parameters:
          households_by_size: [29, 35, 16, 14, 5, 2]
          household_rate: 0.2
          recovery_rate: 0.25
        """;

    @TempDir
    Path folder;

    private static double rStar(String lines) {
        return Sweeps.numbers(Sweeps.load(HOMES + lines), "r_star")[0];
    }

    @ParameterizedTest
    @ValueSource(strings = {"household-standard", "household-final-size"})
    void theCriticalCoveragesAreFoundBetweenNobodyAndEverybody(String solver) {
        Sweep sweep = Sweeps.load(HOMES.replace("household-standard", solver) + """
              community_rate: 0.3
              allocation: [people, households, optimal]
            solve: {for: coverage, until: r_star = 1, between: [0, 1]}
            """);
        assertThat(Sweeps.numbers(sweep, "coverage"))
                .containsExactly(new double[] {0.469369, 0.622752, 0.360784}, within(5e-7));
    }

    @Test
    void theAllocationTableIsWrittenIfTheSweepGivesAnAllocationAndUsesEveryDose() {
        assertThat(Sweeps.load(HOMES + "  community_rate: 0.3").tables()).hasSize(1);
        String optimal = HOMES + "  community_rate: 0.3\n  coverage: 0.3\n  allocation: optimal";
        assertThat(Sweeps.load(optimal).tables()).extracting(Table::name).containsExactly("points", "allocation");
        double[] households = {0, 29, 35, 16, 14, 5, 2};
        double[] shares = new double[7];
        double doses = 0;
        for (Map<String, String> row : Commands.jsonRows(episweep(
                "eval",
                Folders.write(folder.resolve("s.yaml"), optimal),
                "--point",
                0,
                "--table",
                "allocation",
                "--format",
                "json"))) {
            int size = Integer.parseInt(row.get("size"));
            double share = Double.parseDouble(row.get("share"));
            shares[size] += share;
            doses += households[size] * share * Integer.parseInt(row.get("vaccinated"));
        }
        assertThat(shares).containsExactly(new double[] {0, 1, 1, 1, 1, 1, 1}, within(1e-14));
        assertThat(doses).isCloseTo(0.3 * 240, within(1e-12));
    }

    @Test
    void aSweepThatVaccinatesByItsOwnFormulaIsNotVaccinatedAgain() {
        String own =
                "  coverage: 0.5\n  efficacy: 0.8\n  reach: 1 - coverage * efficacy\n  community_rate: 0.3 * reach\n";
        List<String> warnings = new ArrayList<>();
        Sweep sweep = Sweeps.load(Folders.write(folder.resolve("own.yaml"), HOMES + own), warnings::add);
        assertThat(Sweeps.numbers(sweep, "r_star")[0]).isCloseTo(rStar("  community_rate: 0.18"), within(1e-14));
        assertThat(sweep.tables().get(0).column("allocation")).isEmpty();
        assertThat(warnings)
                .singleElement()
                .asString()
                .contains("uses coverage, efficacy in its own way", "add \"quarantine_rate: 0\"");
        assertThat(rStar(own + "  quarantine_rate: 0"))
                .isCloseTo(rStar("  community_rate: 0.18\n  coverage: 0.4"), within(1e-14));
    }

    @Test
    void aColumnOfRowsThatMayBeALabelVaccinatesWithAWarning() {
        String rows = "  community_rate: 0.3\nrows: [{coverage: 0.25}]\n";
        List<String> warnings = new ArrayList<>();
        Sweep sweep = Sweeps.load(Folders.write(folder.resolve("rows.yaml"), HOMES + rows), warnings::add);
        assertThat(Sweeps.numbers(sweep, "r_star")[0]).isCloseTo(1.668685252770278, within(1e-12));
        assertThat(warnings)
                .singleElement()
                .asString()
                .contains("rows.yaml:7: the solver takes coverage from your columns", "allocation the value people");

        warnings.clear();
        for (String meant : List.of("  efficacy: 1\n" + rows, rows.replace("}", ", allocation: people}"))) {
            Sweeps.load(Folders.write(folder.resolve("meant.yaml"), HOMES + meant), warnings::add);
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void anEquationThatVaccinatesWholeHouseholdsKeepsItsAnswer() {
        Sweep sweep = Sweeps.load(HOMES
                + "  community_rate: 0.3\nsolve: {for: coverage, until: r_star * (1 - coverage) = 1, between: [0, 1]}");
        assertThat(Sweeps.numbers(sweep, "coverage")[0]).isCloseTo(0.622752, within(5e-7));
    }

    @Test
    void aFilterOrACostThatReadsTheCoverageLeavesItToTheSolver() {
        String vaccinated = "  community_rate: 0.3\n  coverage: 0.25\n";
        assertThat(rStar(vaccinated + "  doses: 1000 * coverage\nwhere: coverage < 1\noutputs: {cost: 3 * doses}"))
                .isCloseTo(1.668685252770278, within(1e-12));
    }
}
