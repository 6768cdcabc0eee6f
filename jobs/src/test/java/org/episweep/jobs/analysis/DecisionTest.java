package org.episweep.jobs.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.jobs.Commands.episweep;
import static org.episweep.jobs.Commands.jsonRows;
import static org.episweep.jobs.Commands.results;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DecisionTest {
    private static final NormalDistribution NORMAL = new NormalDistribution();

    /** Acting gains a + b, which is normal with mean 1 and standard deviation 5. Nothing reads c but the solver. */
    private static final String NORMAL_GAINS = """
            solver: toy
            details: []
            rows: [{plan: wait, acts: 0}, {plan: "it's `act`", acts: 1}]
            sample: {method: sobol, size: 8192}
            parameters:
              a: {distribution: normal, mean: 1, sd: 3}
              b: {distribution: normal, mean: 0, sd: 4}
              x: {distribution: uniform, min: 1, max: 2}
            outputs: {gain: acts * (a + b)}
            """;

    @TempDir
    Path folder;

    private static Finished decide(Path out, String... options) {
        return episweep(Stream.concat(Stream.of("decide", out, "--format", "json"), Stream.of(options))
                .toArray());
    }

    private static double[] column(List<Map<String, String>> rows, String name) {
        return rows.stream()
                .mapToDouble(row -> Double.parseDouble(row.get(name)))
                .toArray();
    }

    /** The mean of the positive part of a normal variable. */
    private static double positivePart(double mean, double sd) {
        return mean * NORMAL.cumulativeProbability(mean / sd) + sd * NORMAL.density(mean / sd);
    }

    @Test
    void normalGainsGiveTheirClosedForms() {
        Path out = results(folder, NORMAL_GAINS);
        List<Map<String, String>> rows = jsonRows(decide(
                out,
                "--among",
                "plan",
                "--maximize",
                "gain - price * acts",
                "--over",
                "price={from: 0, to: 3, step: 3}",
                "--out",
                folder.resolve("curve.svg").toString()));
        assertThat(rows).map(row -> row.get("plan")).containsExactly("wait", "it's `act`", "wait", "it's `act`");
        assertThat(column(rows, "expected")).containsExactly(new double[] {0, 1, 0, -2}, within(0.01));
        assertThat(column(rows, "probability_best"))
                .containsExactly(
                        DoubleStream.of(-0.2, 0.2, 0.4, -0.4)
                                .map(NORMAL::cumulativeProbability)
                                .toArray(),
                        within(0.004));
        assertThat(column(rows, "expected_loss"))
                .containsExactly(
                        DoubleStream.of(1, -1, -2, 2)
                                .map(mean -> positivePart(mean, 5))
                                .toArray(),
                        within(0.01));
        assertThat(folder.resolve("curve.svg")).content().contains("probability");

        rows = jsonRows(decide(out, "--among", "plan", "--minimize", "-gain", "--information"));
        assertThat(rows).map(row -> row.get("parameter")).containsExactly("a", "b", "x");
        assertThat(column(rows, "evppi"))
                .containsExactly(new double[] {positivePart(1, 3) - 1, positivePart(1, 4) - 1, 0}, within(0.015));
    }

    /** Acting gains a^2 - 1 for a standard normal a, so learning a is worth twice the density at 1. A line would find nothing. */
    @Test
    void theValueOfInformationFollowsACurve() {
        Path out = results(
                folder,
                NORMAL_GAINS.replace("mean: 1, sd: 3", "mean: 0, sd: 1").replace("(a + b)", "(a^2 - 1 + b / 4)"));
        assertThat(column(jsonRows(decide(out, "--among", "plan", "--maximize", "gain", "--information")), "evppi")[0])
                .isCloseTo(2 * NORMAL.density(1), within(0.015));
    }

    @Test
    void tiesAreSharedAndEachRegionIsComparedAlone() {
        Folders.write(folder.resolve("draws.csv"), "x\n-1\n0\n1\n2\n3\n");
        Path out = results(folder, """
                solver: toy
                details: []
                rows:
                  - {region: north, plan: "01", level: 1}
                  - {region: north, plan: "1", level: 1}
                  - {region: south, plan: "01", level: 1}
                  - {region: south, plan: "1", level: 2}
                sample: {from: draws.csv}
                outputs: {gain: level * x}
                """);
        Finished decision = decide(out, "--among", "plan", "--maximize", "gain");
        assertThat(decision.err()).contains("Left out 2 of 10 draws");
        assertThat(jsonRows(decision))
                .map(row -> row.get("region") + row.get("plan"))
                .containsExactly("north01", "north1", "south01", "south1");
        assertThat(column(jsonRows(decision), "probability_best")).containsExactly(0.5, 0.5, 0.125, 0.875);
        assertThat(column(jsonRows(decision), "expected_loss")).containsExactly(0, 0, 1.5, 0);

        Finished undefined = decide(out, "--among", "plan", "--minimize", "sqrt(gain - 1) / (x - 2)^2");
        assertThat(undefined.err()).contains("Left out 2 more in which the formula is null");
        assertThat(decide(out, "--among", "x", "--maximize", "gain").refusal()).contains("do not share their draws");
    }

    @Test
    void anInfiniteCostLosesItsDraw() {
        Folders.write(folder.resolve("draws.csv"), "x\n0\n0.5\n2\n4\n");
        Path out = results(folder, "solver: toy\ndetails: []\nsample: {from: draws.csv}\nparameters: {terms: [0, 1]}");
        List<Map<String, String>> rows =
                jsonRows(decide(out, "--among", "terms", "--minimize", "if(terms = 1, 1 / x, 1)"));
        assertThat(column(rows, "probability_best")).containsExactly(0.5, 0.5);
        assertThat(column(rows.subList(0, 1), "expected_loss")).containsExactly((0.5 + 0.75) / 4);
    }

    /** Acting gains 3 or loses 1 with equal chances, so learning which saves half of the loss. */
    @Test
    void choicesAreValuedAndAStochasticSolverGetsAWarning() {
        Path out = results(folder, """
            solver: simulate
            model: sir
            details: []
            repeat: 2
            sample: {method: sobol, size: 64}
            parameters:
              acts: [0, 1]
              gain: {distribution: choice, values: [3, -1]}
              method: {distribution: choice, values: [gillespie, tau-leap]}
              time_step: 1
              end_time: 1
              replicates: 1
            outputs: {benefit: acts * gain}
            """);
        Finished decision = decide(out, "--among", "acts", "--maximize", "benefit", "--information");
        assertThat(decision.err()).contains("the solver is stochastic");
        assertThat(column(jsonRows(decision), "evppi")).containsExactly(new double[] {0.5, 0}, within(1e-6));
    }

    @Test
    void optionsThatWhereGivesDifferentDrawsAreRefused() {
        Path out = results(folder, NORMAL_GAINS.replace("8192", "16") + "where: (a > 1) == acts");
        assertThat(decide(out, "--among", "plan", "--maximize", "gain").refusal())
                .contains("do not share their draws", "where");
    }
}
