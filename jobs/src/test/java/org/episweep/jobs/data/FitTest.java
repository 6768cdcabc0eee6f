package org.episweep.jobs.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.jobs.Commands.episweep;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.episweep.jobs.Commands;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Folders;
import org.episweep.schemas.Fingerprint;
import org.episweep.schemas.InputException;
import org.hipparchus.distribution.IntegerDistribution;
import org.hipparchus.distribution.RealDistribution;
import org.hipparchus.distribution.continuous.LogNormalDistribution;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.hipparchus.distribution.discrete.PascalDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.hipparchus.random.RandomDataGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FitTest {
    /** Its row k has the value k x. */
    private static final String TOY =
            "solver: toy\nparameters: {terms: 50%s}\ndata:\n  rows: %s\n  observe: {seen: {%s}}\n";

    private static final String DECAY = """
        solver: trajectory
        model:
          start_date: 2022-01-01
          groups: {age: [child, adult]}
          compartments: [S, I]
          infected: [I]
          parameters: {pace: 0.1, first: {by: age, values: [100, 300]}}
          flows: [{from: S, to: I, rate: 0 * S}, {from: I, per_head: pace, name: gone}]
          initial: {I: first}
        data:
          rows: data.csv
          observe:
        """;

    @TempDir
    Path folder;

    private static Map<String, Object> toy(String parameters, String rows, String density, String rest) {
        return Sweeps.rows(Sweeps.load(TOY.formatted(parameters, rows, density) + rest))
                .get(0);
    }

    private static double number(Map<String, Object> row, String name) {
        assertThat(row.get("message")).isNull();
        return ((Number) row.get(name)).doubleValue();
    }

    private List<Double> fitRow(double seen, String density) {
        Path file = Folders.write(
                folder.resolve("one.yaml"), TOY.formatted(", x: 3.5", "[{k: 2, seen: " + seen + "}]", density));
        Map<String, String> row = Commands.jsonRows(
                        episweep("eval", file, "--point", 0, "--table", "fit", "--format", "json"))
                .get(0);
        return Stream.of("log_density", "expected", "low", "high")
                .map(name -> Double.parseDouble(row.get(name)))
                .toList();
    }

    private static void assertClose(List<Double> actual, double... expected) {
        assertThat(actual.stream().mapToDouble(x -> x).toArray()).containsExactly(expected, within(1e-7));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 7, 20})
    void countsHaveHipparchussDensities(int seen) {
        Map.<String, IntegerDistribution>of(
                        "poisson, mean: value",
                        new PoissonDistribution(7),
                        "negative-binomial, mean: value, dispersion: 3",
                        new PascalDistribution(3, 0.3),
                        "binomial, size: 20, probability: value / 10",
                        new BinomialDistribution(20, 0.7))
                .forEach((text, law) -> assertClose(
                        fitRow(seen, "distribution: " + text),
                        law.logProbability(seen),
                        law.getNumericalMean(),
                        law.inverseCumulativeProbability(0.025),
                        law.inverseCumulativeProbability(0.975)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.01, 6.5, 40})
    void measurementsHaveHipparchussDensities(double seen) {
        Map.<String, RealDistribution>of(
                        "normal, mean: value, sd: 2",
                        new NormalDistribution(7, 2),
                        "lognormal, meanlog: log(value), sdlog: 0.4",
                        new LogNormalDistribution(Math.log(7), 0.4))
                .forEach((text, law) -> assertClose(
                        fitRow(seen, "distribution: " + text),
                        law.logDensity(seen),
                        law.getNumericalMean(),
                        law.inverseCumulativeProbability(0.025),
                        law.inverseCumulativeProbability(0.975)));
    }

    @Test
    void aPoissonRateHasItsClosedFormAndStandardError() {
        Map<String, Object> fit = toy(
                "",
                "[{k: 1, seen: 0}, {k: 2, seen: 9}, {k: 4, seen: NA}, {k: 7, seen: 21}]",
                "distribution: poisson, mean: value",
                "optimize: {maximize: log_likelihood, over: {x: [0, 100]}}");
        assertThat(number(fit, "x")).isCloseTo(3, within(1e-5));
        assertThat(number(fit, "x_se")).isCloseTo(Math.sqrt(30) / 10, within(1e-5));
        assertThat(fit).containsEntry("at_bound", null).containsEntry("starts_agreeing", 8L);
    }

    @Test
    void chainSizesGiveTheKnownEstimate() {
        Map<String, Object> fit = Sweeps.rows(Sweeps.load("""
        solver: branching
        data:
          rows: [{size: 1, chains: 60}, {size: 2, chains: 20}, {size: 5, chains: 20}]
          observe: {chains: {distribution: frequency, probability: probability}}
        optimize: {maximize: log_likelihood, over: {r0: [0.01, 3]}}
        """)).get(0);
        assertThat(number(fit, "r0")).as("1 less 1 over the mean size").isCloseTo(0.5, within(1e-5));
    }

    @Test
    void intervalsCoverTheTruth95TimesIn100() {
        RandomDataGenerator random = new RandomDataGenerator(3);
        StringBuilder data = new StringBuilder("study,time,age,seen\n");
        for (int study = 0; study < 300; study++) {
            for (int time = 2; time <= 20; time += 2) {
                data.append(study + "," + time + ",adult,"
                        + random.nextPoisson(0.6 * 300 * Math.exp(-0.1 * time) * Math.expm1(0.2)) + "\n");
            }
        }
        List<Map<String, Object>> fits = Sweeps.rows(
                decay(
                        data.toString(),
                        "    seen: {distribution: poisson, mean: reported * new(gone)}\nparameters: {study: {from: 0, to: 299, step: 1}}\noptimize: {maximize: log_likelihood, starts: 1, over: {pace: [0.01, 1], reported: [0.1, 2]}}"));
        Map.of("pace", 0.1, "reported", 0.6)
                .forEach((name, truth) -> assertThat(fits.stream()
                                .filter(fit -> Math.abs(number(fit, name) - truth) < 1.96 * number(fit, name + "_se"))
                                .count())
                        .as(name)
                        .isBetween(274L, 295L));
    }

    private Sweep decay(String data, String rest) {
        Folders.write(folder.resolve("data.csv"), data);
        return Sweeps.load(Folders.write(folder.resolve("sweep.yaml"), DECAY + rest), warning -> {});
    }

    @Test
    void datesGapsAgesAndSeveralMeasuresAddUp() {
        Sweep sweep = decay(
                "date,age,left,ill\n2022-01-03,child,20,\n2022-01-04,child,,70\n2022-01-09,child,25,\n2022-01-09,adult,160,140\n",
                "    left: {distribution: poisson, mean: new(gone)}\n    ill: {distribution: normal, mean: I, sd: 5}");
        double expected = new PoissonDistribution(100 * (1 - Math.exp(-0.2))).logProbability(20)
                + new PoissonDistribution(100 * (Math.exp(-0.3) - Math.exp(-0.8))).logProbability(25)
                + new PoissonDistribution(300 * (1 - Math.exp(-0.8))).logProbability(160)
                + new NormalDistribution(100 * Math.exp(-0.3), 5).logDensity(70)
                + new NormalDistribution(300 * Math.exp(-0.8), 5).logDensity(140);
        assertThat(number(Sweeps.rows(sweep).get(0), "log_likelihood")).isCloseTo(expected, within(1e-7));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        time,age,seen/1,child,-1           | data.csv:2
        time,age,seen/1,child,1/2,child,2.5 | data.csv:3
        time,age,seen/1,child,1/1,child,2  | data.csv:3
        time,age,seen/1,teen,1             | data.csv:2
        time,age,seen/0,child,1            | data.csv:2
        time,seen/1,1                      | sum
            time;age;seen/1;child;1.250        | thousands
        """)
    void badDataAreRefusedWithTheirLine(String lines, String part) {
        assertThatThrownBy(() -> decay(lines.replace('/', '\n'), "    seen: {distribution: poisson, mean: new(gone)}"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(part);
    }

    @Test
    void dataAreComparedWithTheCycleOfPeriodicOrbit() {
        // With I' = 10 + 5 cos(w t) - 2 I, the cycle is I = 5 + 5 (2 cos(w t) + w sin(w t)) / (4 + w^2).
        Map<String, Object> row = Sweeps.rows(Sweeps.load("""
                solver: periodic-orbit
                model:
                  compartments: [I]
                  infected: [I]
                  period: 1
                  flows: [{to: I, rate: 10 + 5 * cos(2 * pi * t)}, {from: I, per_head: 2, name: gone}]
                  initial: {I: 100}
                data:
                  table: orbit
                  rows: [{time: 0.25, ill: 5.5, left: NA}, {time: 1.25, ill: 6, left: 12}]
                  observe:
                    ill: {distribution: normal, mean: I, sd: 0.1}
                    left: {distribution: poisson, mean: new(gone)}
                """)).get(0);
        double w = 2 * Math.PI;
        NormalDistribution atAQuarter = new NormalDistribution(5 + 5 * w / (4 + w * w), 0.1);
        assertThat(number(row, "log_likelihood"))
                .isCloseTo(
                        atAQuarter.logDensity(5.5)
                                + atAQuarter.logDensity(6)
                                + new PoissonDistribution(10).logProbability(12),
                        within(1e-5));
    }

    @Test
    void changedDataAreAChangedSweep() {
        String observe = "    seen: {distribution: poisson, mean: sum(I)}";
        Fingerprint before = decay("time,seen\n1,300\n", observe).fingerprint();
        assertThat(decay("time;seen\r\n1;300\r\n", observe).fingerprint()).isEqualTo(before);
        assertThat(decay("time,seen\n1,301\n", observe).fingerprint().changesFrom(before))
                .containsExactly("data");
    }

    @Test
    void impossibleDataAreOkAndSimulateTakesNone() {
        assertThat(toy(", x: 0", "[{k: 1, seen: 2}]", "distribution: poisson, mean: value", ""))
                .containsEntry("status", "ok")
                .containsEntry("log_likelihood", Double.NEGATIVE_INFINITY);
        assertThatThrownBy(
                        () -> Sweeps.load(
                                "solver: simulate\nmodel: sir\ndata: {rows: [{time: 1, seen: 1}], observe: {seen: {distribution: poisson, mean: I}}}"))
                .hasMessageContaining("simulate");
    }

    @Test
    void aDispersionMayRunToItsBound() {
        Map<String, Object> fit = toy(
                "",
                "[{k: 1, seen: 10}, {k: 2, seen: 20}, {k: 3, seen: 30}]",
                "distribution: negative-binomial, mean: value, dispersion: size",
                "optimize: {maximize: log_likelihood, over: {x: [1, 50], size: {between: [0.1, 1e4], scale: log}}}");
        assertThat(fit)
                .containsEntry("at_bound", "size")
                .containsEntry("size", 1e4)
                .containsEntry("size_se", null);
        assertThat(number(fit, "x_se")).isCloseTo(Math.sqrt(60) / 6, within(0.01));
    }

    @Test
    void unknownsThatTheDataCannotTellApartHaveNoStandardError() {
        Map<String, Object> fit = toy(
                "",
                "[{k: 1, seen: 9}, {k: 2, seen: 21}]",
                "distribution: normal, mean: share * value, sd: noise_sd",
                "optimize: {maximize: log_likelihood, over: {x: [1, 100], share: [0.01, 1], noise_sd: [0.1, 10]}}");
        assertThat(number(fit, "x") * number(fit, "share")).isCloseTo(10.2, within(1e-4));
        assertThat(fit).containsEntry("x_se", null).containsEntry("share_se", null);
        assertThat(number(fit, "noise_sd")).isCloseTo(Math.sqrt(0.9), within(1e-4));
    }

    @Test
    void halfTheTrialsMayFailOrBeImpossible() {
        assertThat(number(
                        toy(
                                ", x: y",
                                "[{k: 1, seen: 12}]",
                                "distribution: poisson, mean: 'max(0, value - 10)'",
                                "optimize: {maximize: log_likelihood, over: {y: [-20, 40]}}"),
                        "x"))
                .isCloseTo(22, within(1e-4));
    }

    @Test
    void theHigherOfTwoPeaksIsKept() {
        Map<String, Object> best = Sweeps.rows(
                        Sweeps.toy(
                                "optimize: {maximize: exp(-(x - 2)^2) + 1.1 * exp(-(square - 64)^2 / 200), over: {x: [0, 10]}}"))
                .get(0);
        assertThat(number(best, "x")).isCloseTo(8, within(1e-5));
        assertThat(number(best, "starts_agreeing")).isBetween(1.0, 7.0);
        assertThat(Sweeps.column(
                        Sweeps.toy("parameters: {mode: fail}", "optimize: {minimize: square, over: {x: [0, 10]}}"),
                        "status"))
                .containsExactly("failed");
    }

    @Test
    void aSolveRunsInsideEachTrial() {
        Map<String, Object> best = Sweeps.rows(Sweeps.toy(
                        "solve: {for: scale_factor, until: square = 4, between: [0, 1000]}",
                        "optimize: {minimize: x + scale_factor, over: {x: [0.5, 10]}}"))
                .get(0);
        assertThat(number(best, "x")).isCloseTo(2, within(1e-4));
    }

    @Test
    void aFitIsTheSameOnAnyCoresAndCanBeDrawn() {
        Folders.write(
                folder.resolve("data.csv"),
                "region,time,age,seen\nb,2,child,80\nb,5,child,66\na,2,child,70\na,6,child,31\na,2,adult,200\na,6,adult,99\n");
        String sweep = DECAY
                + "    seen: {distribution: poisson, mean: I}\nparameters: {region: [b, a, nowhere]}\noptimize: {maximize: log_likelihood, over: {pace: [0.01, 1]}}";
        Path out = Commands.results(folder, sweep, "--master", "local[1]");
        List<List<Object>> alone = Duck.all(out, "points");
        assertThat(Duck.column(out, "status")).containsExactly("ok", "ok", "invalid");
        assertThat(Duck.all(
                        Commands.results(folder, sweep, "--overwrite", "--master", "local[3]", "--chunk-size", 1),
                        "points"))
                .isEqualTo(alone);
        episweep("plot", out, "--table", "fit", "--out", folder.resolve("fit.svg"))
                .ok();
        assertThat(folder.resolve("fit.svg")).content().contains("child", "adult", "observed", "95% range");
        episweep("plot", out, "--table", "fit", "--spread", "--out", folder.resolve("spread.svg"))
                .ok();
        assertThat(folder.resolve("spread.svg"))
                .content()
                .contains("no observation noise")
                .doesNotContain("95% range");
    }
}
