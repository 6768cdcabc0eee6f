package org.episweep.jobs.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.jobs.Commands;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.sweep.point.PointSolver;
import org.episweep.jobs.testing.Duck;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.numerics.distribution.Gamma;
import org.episweep.solvers.numerics.distribution.NegativeBinomial;
import org.episweep.solvers.numerics.random.Moments;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The columns and tables of a posterior. The sampler's own tests are with the solvers. */
class PosteriorTest {
    /** Counts with the means k x, and a gamma prior on x. The posterior is gamma, with shape 2 + 27 and rate 1 + 6. */
    private static final String COUNTS = """
            solver: toy
            parameters: {terms: 5, weights: [x, 2 * x], scale_factor: 1 / x}
            data:
              rows: [{k: 1, seen: 5}, {k: 2, seen: 7}, {k: 3, seen: 15}, {k: 4}]
              observe: {seen: {distribution: poisson, mean: value}}
            posterior:
              priors: {x: {distribution: gamma, shape: 2, rate: 1}}
            """;

    private static final Gamma EXACT = new Gamma(29, 29.0 / 7);

    private static double number(Map<String, Object> row, String column) {
        return ((Number) row.get(column)).doubleValue();
    }

    private static double[] numbers(String sql) {
        return Duck.query(sql).stream()
                .flatMap(List::stream)
                .mapToDouble(cell -> cell == null ? Double.NaN : ((Number) cell).doubleValue())
                .toArray();
    }

    @Test
    void theRowSummarisesTheDrawsAndTheFitTablePredicts(@TempDir Path folder) {
        Path out = Commands.results(folder, COUNTS);
        String points = Duck.table(out, "points");
        String draws = Duck.table(out, "draws");
        assertThat(numbers(
                        "SELECT x, x_mean, x_sd, x_low, x_high, scale_factor, total, weights[2], log_likelihood FROM "
                                + points))
                .containsExactly(
                        numbers(
                                "SELECT median(x), avg(x), stddev(x), quantile_cont(x, 0.025), quantile_cont(x, 0.975), median(1 / x), median(3 * x), median(2 * x), median(log_likelihood) FROM "
                                        + draws),
                        within(1e-9));
        assertThat(numbers("SELECT x, x_low, x_high FROM " + points))
                .containsExactly(
                        new double[] {EXACT.quantile(0.5), EXACT.quantile(0.025), EXACT.quantile(0.975)}, within(0.2));
        assertThat(numbers(
                        "SELECT count(DISTINCT draw), max(draw), count(DISTINCT chain), round(abs(corr(draw, chain)), 1), round(max(abs(log_prior - ln(x) + x) + abs(square - x)), 9) FROM "
                                + draws))
                .containsExactly(new double[] {2000, 1999, 4, 0, 0}, within(0.11));

        String fit = Duck.table(out, "fit");
        NegativeBinomial forecast = new NegativeBinomial(4 * EXACT.mean(), 29);
        assertThat(numbers("SELECT expected, low, high FROM " + fit
                        + " WHERE k = 4 AND observed IS NULL AND log_density IS NULL"))
                .containsExactly(
                        new double[] {4 * EXACT.quantile(0.5), forecast.quantile(0.025), forecast.quantile(0.975)},
                        within(1.01));
        assertThat(numbers("SELECT log_density FROM " + fit + " WHERE k = 1 AND pareto_k < 0.7"))
                .containsExactly(new double[] {new NegativeBinomial(EXACT.mean(), 29).logDensity(5)}, within(0.02));
        // Without one count the posterior is still gamma, so that count's predictive distribution is negative binomial.
        Moments leftOut = new Moments();
        Map.of(1, 5, 2, 7, 3, 15)
                .forEach((k, seen) ->
                        leftOut.add(new NegativeBinomial(k * (29.0 - seen) / (7 - k), 29 - seen).logDensity(seen)));
        assertThat(numbers("SELECT elpd_loo, elpd_loo_se FROM " + points))
                .containsExactly(new double[] {leftOut.total(), Math.sqrt(3 * leftOut.variance())}, within(0.12));
    }

    @Test
    void priorOnlyIgnoresTheData() {
        Map<String, Object> row =
                Sweeps.rows(Sweeps.load(COUNTS + "  prior_only: true")).get(0);
        assertThat(number(row, "x_mean")).isCloseTo(2, within(0.15));
        assertThat(row).containsEntry("log_evidence", null).containsEntry("elpd_loo", null);
    }

    @Test
    void eachUnitOfAFrequencyIsLeftOutAlone() {
        Map<String, Object> row = Sweeps.rows(Sweeps.toy(
                        "parameters: {terms: 2}",
                        "data: {rows: [{k: 0, units: 30}, {k: 1, units: 10}], observe: {units: {distribution: frequency, probability: 'if(k = 1, value, 1 - x)'}}}",
                        "posterior: {priors: {x: {distribution: uniform, min: 0, max: 1}}}"))
                .get(0);
        assertThat(number(row, "elpd_loo")).isCloseTo(30 * Math.log(30.0 / 41) + 10 * Math.log(10.0 / 41), within(0.2));
    }

    @Test
    void anInvalidRegionLowersTheEvidenceAndATruncationDoesNot() {
        String sweep =
                "targets: {x: [-inf, inf]}\nposterior: {draws: 400, priors: {x: {distribution: normal, mean: 0, sd: 1%s}}}";
        assertThat(Sweeps.numbers(Sweeps.toy(sweep.formatted("")), "log_evidence")[0])
                .isCloseTo(Math.log(0.5), within(0.1));
        assertThat(Sweeps.numbers(Sweeps.toy(sweep.formatted(", min: 0")), "log_evidence")[0])
                .isCloseTo(0, within(0.1));
    }

    @Test
    void solveRunsInsideEachEvaluation() {
        Map<String, Object> row = Sweeps.rows(Sweeps.toy(
                        "solve: {for: x, until: square = wanted, between: [0, 10]}",
                        "targets: {x: [2, 3]}",
                        "posterior: {draws: 400, priors: {wanted: {distribution: uniform, min: 1, max: 21}}}"))
                .get(0);
        assertThat(number(row, "log_evidence")).isCloseTo(Math.log(0.25), within(0.1));
        assertThat(number(row, "x")).isCloseTo(Math.sqrt(number(row, "wanted")), within(1e-4));
    }

    @Test
    void aPriorByAGroupGivesEachLabelAnUnknown() {
        Map<String, Object> row = Sweeps.rows(Sweeps.load("""
                solver: trajectory
                model:
                  groups: {region: [north, south]}
                  compartments: [S, I]
                  infected: [I]
                  parameters: {beta: {by: region}}
                  flows: [{from: S, to: I, per_head: I}]
                  initial: {I: each(1)}
                parameters: {spread: 2 * beta_sd}
                data:
                  rows: [{time: 1, region: north, seen: 5}, {time: 1, region: south, seen: 9}]
                  observe: {seen: {distribution: normal, mean: beta, sd: 1}}
                posterior:
                  priors:
                    beta: {by: region, distribution: normal, mean: beta_north_sd, sd: spread}
                    beta_north_sd: {distribution: normal, mean: 7, sd: 1e-6}
                    beta_sd: {distribution: normal, mean: 0.5, sd: 1e-6}
                """)).get(0);
        assertThat(number(row, "beta_north")).isCloseTo(6, within(0.1));
        assertThat(number(row, "beta_south")).isCloseTo(8, within(0.1));
        assertThat(number(row, "beta_north_sd")).isCloseTo(Math.sqrt(0.5), within(0.06));
        assertThat(number(row, "beta_north_sd_parameter")).isCloseTo(7, within(1e-5));
        assertThat(row.get("beta")).isEqualTo(List.of(row.get("beta_north"), row.get("beta_south")));
    }

    @Test
    void aDrawOfARandomModelKeepsTheRunThatWasAccepted(@TempDir Path folder) {
        Path out = Commands.results(folder, """
                solver: simulate
                model: sir
                parameters: {population: 6, initial_infected: 1, recovery_rate: 1, replicates: 1, end_time: 100}
                targets: {mean_infections: [4, 5]}
                posterior: {draws: 100, priors: {transmission_rate: {distribution: uniform, min: 0, max: 6}}}
                """);
        assertThat(numbers(
                        "SELECT min(mean_infections), max(mean_infections), count(*) FROM " + Duck.table(out, "draws")))
                .containsExactly(4, 5, 100);
        assertThat(numbers("SELECT low, high, log_density FROM " + Duck.table(out, "targets")))
                .containsExactly(4, 5, 0);
    }

    @Test
    void manyObservationsAreSummarisedInBlocks() {
        String rows = IntStream.range(1, 70).mapToObj(k -> "{k: " + k + "}").collect(Collectors.joining(", "));
        PointSolver solver = new PointSolver(Sweeps.toy(
                "parameters: {terms: 70, x: 1}",
                "details: [fit]",
                "data: {rows: [{k: 0, seen: 0}, " + rows
                        + "], observe: {seen: {distribution: normal, mean: value + shift, sd: 1e-3}}}",
                "posterior: {draws: 30000, priors: {shift: {distribution: normal, mean: 0, sd: 1e-3}}}"));
        assertThat(solver.solve(0)).isTrue();
        DetailRows fit = solver.details("fit");
        assertThat(IntStream.range(0, fit.size())
                        .mapToDouble(row -> fit.number(row, 3))
                        .toArray())
                .containsExactly(IntStream.range(0, 70).asDoubleStream().toArray(), within(1e-4));
    }

    @Test
    void aPointThatCannotBeFittedSaysWhy() {
        List<Map<String, Object>> rows = Sweeps.rows(Sweeps.toy(
                "rows: [{width: -1, mode: fine}, {width: 1, mode: fail}, {width: 1, mode: fine}]",
                "data: {rows: [{k: 1, seen: 1}, {k: 0, seen: 3}], observe: {seen: {distribution: poisson, mean: value}}}",
                "posterior: {max_evaluations: 10000, priors: {x: {distribution: uniform, min: 0, max: width}}}"));
        assertThat(rows).extracting(row -> row.get("status")).containsExactly("invalid", "failed", "failed");
        assertThat(rows)
                .allSatisfy(row -> assertThat(row).containsEntry("x", null).containsEntry("x_mean", null));
        assertThat((String) rows.get(0).get("message")).contains("for x", "min < max");
        assertThat((String) rows.get(1).get("message")).contains("no convergence");
        assertThat((String) rows.get(2).get("message")).contains("no parameters were found", "seen cannot be 3 at k 0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        {priors: {x: [0, 1]}}                                                                                          | it must be a distribution
        {priors: {x: {distribution: normal, mean: 1, sd: -1}}}                                                         | sd > 0
        {priors: {x: {distribution: uniform, min: -2, max: -1}}}                                                       | no chance
        {priors: {x: {distribution: integer, min: 1, max: 3}}}                                                         | continuous
        {priors: {x: {distribution: choice, values: [1, 2]}}}                                                          | continuous
        {priors: {terms: {distribution: exponential, mean: 1}}}                                                        | make it an axis
        {priors: {x: {distribution: exponential, mean: 1, by: region}}}                                                | not a table
        {priors: {x: {distribution: exponential, mean: y}, y: {distribution: exponential, mean: x}}}                   | circular
        {priors: {x: {distribution: exponential, mean: 1}, spare: {distribution: exponential, mean: 1}}}               | nothing reads
        {priors: {x: {distribution: exponential, mean: square}}}                                                       | is an output
        {priors: {}}                                                                                                   | from 1 to 60
        {priors: {x: {distribution: exponential, mean: 1}}, draws: 2}                                                  | draws
        {priors: {x: {distribution: exponential, mean: 1}}, warmup: 100}                                               | unknown key
        """)
    void aBadPosteriorIsRefusedWithItsLine(String posterior, String message) {
        assertThatThrownBy(() -> Sweeps.toy("targets: {square: [1, 4]}", "posterior: " + posterior))
                .hasMessageContainingAll("sweep.yaml:3:", message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        optimize: {maximize: square, over: {scale_factor: [0, 1]}} | both posterior and optimize
        parameters: {x: 1}                                         | remove it from parameters
        where: x > 1                                               | where depends on x
        details: [multiples]                                       | a second sweep over the draws
        """)
    void aKeyThatConflictsWithAPosteriorIsRefused(String line, String message) {
        assertThatThrownBy(() -> Sweeps.toy(
                        "targets: {square: [1, 4]}",
                        "posterior: {priors: {x: {distribution: exponential, mean: 1}}}",
                        line))
                .hasMessageContaining(message);
    }

    @Test
    void aPosteriorNeedsDataOrTargets() {
        assertThatThrownBy(() -> Sweeps.toy("posterior: {priors: {x: {distribution: exponential, mean: 1}}}"))
                .hasMessageContaining("add data or targets");
    }
}
