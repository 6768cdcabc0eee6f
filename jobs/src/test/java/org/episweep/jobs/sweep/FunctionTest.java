package org.episweep.jobs.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.sweep.design.SweepLoader;
import org.episweep.jobs.sweep.file.NamedSolvers;
import org.episweep.jobs.sweep.file.SweepFile;
import org.episweep.jobs.sweep.point.PointSolver;
import org.episweep.schemas.Status;
import org.episweep.schemas.Yaml;
import org.episweep.solvers.Catalogue;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.api.Test;

/** A sweep of one point, called with other values for some of its variables. */
class FunctionTest {
    private static PointSolver function(String yaml, String... arguments) {
        SweepFile file = SweepFile.of(Yaml.parse(yaml, "sweep.yaml"), new Place.Local(Path.of("sweep.yaml")));
        NamedSolvers solvers = NamedSolvers.of(file, Catalogue.load(), warning -> {});
        return new PointSolver(SweepLoader.loadFunction(file, solvers, List.of(arguments), warning -> {}));
    }

    private static double call(PointSolver function, Map<String, Object> arguments, String column) {
        function.solve(arguments, 0);
        assertThat(function.message()).isNull();
        return function.number(function.slot(column));
    }

    @Test
    void itsSolveAndItsDataApplyToEachRow() {
        PointSolver function = function("""
                solver: toy
                parameters: {target: 16, scale_factor: 4}
                solve: {for: x, until: square = target, between: [0, 100]}
                data: {rows: [{k: 1, seen: 2}], observe: {seen: {distribution: poisson, mean: reporting * value}}}
                """, "target", "reporting");
        assertThat(call(function, Map.of("target", 36, "reporting", 1), "x")).isCloseTo(3, within(1e-9));
        assertThat(call(function, Map.of("reporting", 0.5), "log_likelihood"))
                .as("with the file's own target")
                .isCloseTo(new PoissonDistribution(1).logProbability(2), within(1e-9));
    }

    @Test
    void aBadRowIsInvalidAndLeavesNothingBehind() {
        PointSolver function = function("solver: toy", "x", "weights");
        assertThat(call(function, Map.of("x", 3, "weights", new double[] {1, 2}), "total"))
                .isEqualTo(3);
        function.solve(Map.of("x", Double.NaN), 0);
        assertThat(function.status()).isEqualTo(Status.INVALID);
        assertThat(function.message()).startsWith("x must be");
        function.solve(Map.of(), 0);
        assertThat(function.message()).startsWith("x is missing");
        assertThat(call(function, Map.of("x", 3), "total")).isNaN();
    }

    @Test
    void whatCannotBeAFunctionIsRefused() {
        assertThatThrownBy(() -> function("solver: toy\nparameters: {x: [1, 2]}", "terms"))
                .hasMessageContaining("one point for each row");
        assertThatThrownBy(() -> function("solver: toy", "x", "term")).hasMessageContaining("terms");
        assertThatThrownBy(() -> function("solver: toy\nsolve: {for: x, until: square = 4, between: [0, 9]}", "x"))
                .hasMessageContaining("x is what solve searches for");
    }
}
