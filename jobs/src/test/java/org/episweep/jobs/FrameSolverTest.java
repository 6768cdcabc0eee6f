package org.episweep.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.types.StructType;
import org.episweep.jobs.sweep.file.NamedSolvers;
import org.episweep.jobs.sweep.file.SweepFile;
import org.episweep.solvers.Catalogue;
import org.junit.jupiter.api.Test;

class FrameSolverTest {
    private static final String HOMES =
            "households_by_size ARRAY<DOUBLE>, community_rate DOUBLE, household_rate DOUBLE, recovery_rate DOUBLE";

    private static List<String> warnings(String columns) {
        List<String> warnings = new ArrayList<>();
        SweepFile file = SweepFile.ofSolver("household-standard", "test");
        var unused = new FrameSolver(
                file,
                NamedSolvers.of(file, Catalogue.load(), warnings::add),
                StructType.fromDDL(columns),
                warnings::add);
        return warnings;
    }

    @Test
    void aColumnThatMayBeALabelGetsAWarningUnlessTheFrameHasAnAllocation() {
        assertThat(warnings(HOMES + ", Coverage DOUBLE, efficacy DOUBLE"))
                .singleElement()
                .asString()
                .startsWith("the solver takes coverage, efficacy from your columns");
        assertThat(warnings(HOMES + ", coverage DOUBLE, allocation STRING")).isEmpty();
        assertThat(warnings(HOMES)).isEmpty();
    }
}
