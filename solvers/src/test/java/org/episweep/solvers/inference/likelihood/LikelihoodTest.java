package org.episweep.solvers.inference.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.episweep.schemas.Column;
import org.episweep.schemas.Location;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.schemas.Yaml;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.SolverOptions;
import org.episweep.solvers.capability.ModelBoundSolver;
import org.episweep.solvers.capability.ReadoutModel;
import org.episweep.solvers.compartment.TrajectorySolver;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compares data with a model and with a table, without a sweep. */
class LikelihoodTest {
    private static final Location LINE = Location.of("data");
    private static final double EMPTY = Double.NaN;

    /** Children and adults leave I at the rate 0.1, from 100 and 300 at time 1. */
    private static final String DECAY = """
            groups: {age: [child, adult]}
            compartments: [S, I]
            infected: [I]
            start: 1
            parameters: {first: {by: age, values: [100, 300]}}
            flows: [{from: S, to: I, rate: 0 * S}, {from: I, per_head: 0.1, name: gone}]
            initial: {I: first}
            series: {twice: 2 * I, fourfold: 2 * twice}
            outputs: {top: peak(sum(I))}
            """;

    private static final Table OUTCOMES = Table.of(
            "outcomes",
            "",
            Column.count("size", "", ""),
            Column.count("cases", "", ""),
            Column.number("chance", "", ""));

    private final ModelBoundSolver solver =
            (ModelBoundSolver) new TrajectorySolver().withModel(Yaml.parse(DECAY, "model"));
    private final Point point = Point.of(solver.descriptor(), Map.of("end_time", 20), 0);
    private final ReadoutModel model = solver.readoutModel("trajectory", LINE).orElseThrow();
    private final List<String> warnings = new ArrayList<>();

    private static DataRow row(Object first, Object second, double... cells) {
        return new DataRow(List.of(), List.of(first, second), cells, LINE);
    }

    private static double ill(double first, double time) {
        return first * Math.exp(-0.1 * (time - 1));
    }

    private record Read(ObservationModel observed, List<String> extraNames) {}

    private static Read read(PredictionSource source, List<String> keys, List<String> columns, String observe) {
        ReadoutExtractor extractor = new ReadoutExtractor(source, columns::contains);
        List<Measure> measures = new ArrayList<>();
        Yaml.parse(observe, "observe")
                .asMapping("observe")
                .entries()
                .forEach((name, node) -> measures.add(Measure.read(name, node, LINE, extractor)));
        return new Read(
                new ObservationModel(List.of(), keys, columns, measures, extractor.readouts(), null),
                extractor.extraNames());
    }

    private Read ofModel(String observe, String... columns) {
        return read(
                new PredictionSource(OUTCOMES, Optional.of(model), Optional.empty()),
                List.of("time", "age"),
                List.of(columns),
                observe);
    }

    private static Read ofTable(String observe) {
        return read(
                new PredictionSource(OUTCOMES, Optional.empty(), Optional.empty()),
                List.of("size", "cases"),
                List.of("seen"),
                observe);
    }

    private ReadoutPlan plan(Read read, List<DataRow> rows) {
        return ReadoutPlan.of(model, read.observed(), read.extraNames(), rows, warnings::add);
    }

    private double[][] predict(Read read, List<DataRow> rows, double... extraValues) {
        ReadoutPlan plan = plan(read, rows);
        double[][] predictions =
                new double[rows.size()][read.observed().readouts().size()];
        new ModelPredictions(read.observed(), plan, rows)
                .read(plan.readouts().open(SolverOptions.DEFAULT), point, extraValues, predictions, null);
        return predictions;
    }

    @Test
    void aReportingRateStaysOutsideTheModelAndEachSeriesCountsFromItsOwnLastTime() {
        Read read = ofModel("left: {distribution: poisson, mean: reporting * new(gone)}", "left");
        List<DataRow> rows =
                List.of(row(9.0, "child", 20), row(3.0, "child", 8), row(9.0, "adult", 90), row(4.0, "child", EMPTY));
        assertThat(read.observed().parameterNames()).containsExactly("reporting");
        double[][] predictions = predict(read, rows);
        Likelihood likelihood = new Likelihood(read.observed());
        for (double reporting : new double[] {0.5, 0.8}) {
            likelihood.setParameters(new double[] {reporting});
            assertThat(likelihood.logLikelihood(rows, predictions))
                    .isCloseTo(
                            new PoissonDistribution(reporting * (ill(100, 4) - ill(100, 9))).logProbability(20)
                                    + new PoissonDistribution(reporting * (100 - ill(100, 3))).logProbability(8)
                                    + new PoissonDistribution(reporting * (300 - ill(300, 9))).logProbability(90),
                            within(1e-7));
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void readoutsUseSeriesAndExtraNumbersAndFormulasUseOtherColumns() {
        // The model's output is also called top, and a read-out does not see it.
        Read read = ofModel("""
                level: {distribution: normal, mean: fourfold + top, sd: noise}
                positive: {distribution: binomial, size: tested, probability: I / 1000}
                """, "level", "positive", "tested");
        List<DataRow> rows = List.of(row(5.0, "adult", 800, 3, 12));
        assertThat(read.extraNames()).containsExactly("top");
        Likelihood likelihood = new Likelihood(read.observed());
        likelihood.setParameters(new double[] {20});
        assertThat(likelihood.logLikelihood(rows, predict(read, rows, 7)))
                .isCloseTo(
                        new NormalDistribution(4 * ill(300, 5) + 7, 20).logDensity(800)
                                + new BinomialDistribution(12, ill(300, 5) / 1000).logProbability(3),
                        within(1e-7));
    }

    @Test
    void rowsThatTheModelCannotPredictAreRefused() {
        Read read = ofModel("left: {distribution: poisson, mean: new(gone)}", "left");
        assertThatThrownBy(() -> predict(read, List.of(row(0.5, "child", 1))))
                .hasMessageContaining("before the model's start at time 1");
        assertThatThrownBy(() -> predict(read, List.of(row(1.0, "child", 1))))
                .hasMessageContaining("over no time at all");
        assertThatThrownBy(() -> predict(read, List.of(row(2.0, "", 1)))).hasMessageContaining("this row has no age");
        assertThat(predict(read, List.of(row(1.0, "child", EMPTY), row(2.0, "child", 1)))[1][0])
                .isCloseTo(100 - ill(100, 2), within(1e-8));
    }

    @Test
    void aLongFirstCountAndAGroupThatTheFormulaIgnoresGetWarnings() {
        Read read = ofModel("left: {distribution: poisson, mean: sum(new(gone))}", "left");
        List<DataRow> late = List.of(row(10.0, "child", 1), row(14.0, "child", 1));
        List<DataRow> prompt = List.of(row(9.0, "", 1), row(13.0, "", 1));
        assertThat(new ModelPredictions(read.observed(), plan(read, prompt), prompt).checkFirstRows(point))
                .isEmpty();
        assertThat(warnings).isEmpty();
        assertThat(new ModelPredictions(read.observed(), plan(read, late), late)
                        .checkFirstRows(point)
                        .orElseThrow())
                .contains("over the 9 units", "the next over 4", "at time 6", "new(FLOW, 4)");
        assertThat(warnings).singleElement().asString().contains("the same for every age");
    }

    @Test
    void frequenciesAreMultinomialWithinEachStratum() {
        Read read = ofTable("seen: {distribution: frequency, probability: chance}");
        List<DataRow> rows =
                List.of(row(2.0, 1.0, 30), row(2.0, 2.0, 10), row(1.0, 1.0, 5), row(7.0, 1.0, EMPTY), row(1.0, 0.0, 0));
        DetailRows table = rowsOf(OUTCOMES);
        table.add(1)
                .add(0)
                .add(0)
                .add(1)
                .add(1)
                .add(1)
                .add(2)
                .add(1)
                .add(0.6)
                .add(2)
                .add(2)
                .add(0.4);
        double[][] predictions = new double[rows.size()][1];
        new TablePredictions(read.observed(), rows, Optional.empty()).read(table, "outcomes", predictions);
        Likelihood likelihood = new Likelihood(read.observed());
        assertThat(likelihood.logLikelihood(rows, predictions))
                .isCloseTo(30 * Math.log(0.6) + 10 * Math.log(0.4), within(1e-12));

        FitTable fit = FitTable.of(PredictionSource.keysOf(OUTCOMES), null, false);
        DetailRows out = rowsOf(fit.table());
        fit.write(likelihood, rows, predictions, row -> {}, out);
        BinomialDistribution second = new BinomialDistribution(40, 0.4);
        assertThat(out.size()).isEqualTo(4);
        assertThat(out.text(1, 2)).isEqualTo("seen");
        assertThat(IntStream.of(0, 1, 3, 4, 5, 6, 7)
                        .mapToDouble(column -> out.number(1, column))
                        .toArray())
                .containsExactly(
                        new double[] {
                            2,
                            2,
                            10,
                            16,
                            second.inverseCumulativeProbability(0.025),
                            second.inverseCumulativeProbability(0.975),
                            10 * Math.log(0.4)
                        },
                        within(1e-12));
    }

    @Test
    void eachObservationNeedsExactlyOneRowOfTheTable() {
        TablePredictions predictions = new TablePredictions(
                ofTable("seen: {distribution: poisson, mean: chance}").observed(),
                List.of(row(2.0, 1.0, 3)),
                Optional.empty());
        DetailRows table = rowsOf(OUTCOMES);
        assertThatThrownBy(() -> predictions.read(table, "outcomes", new double[1][1]))
                .hasMessageContaining("has no such row");
        table.add(2).add(1).add(0.5).add(2).add(1).add(0.5);
        assertThatThrownBy(() -> predictions.read(table, "outcomes", new double[1][1]))
                .hasMessageContaining("several rows for size 2, cases 1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            poisson, mean: -1                            | mean is -1; it must be finite and at least 0
            negative-binomial, mean: 1, dispersion: 0    | dispersion is 0; it must be above 0
            negative-binomial, mean: inf, dispersion: 1  | mean is inf; it must be finite and at least 0
            binomial, size: 3, probability: 1.001        | probability is 1.001; it must be from 0 to 1
            binomial, size: -3, probability: 1           | size is -3; it must be finite and at least 0
            normal, mean: inf, sd: 1                     | mean is inf; it must be finite
            normal, mean: 0, sd: 0                       | sd is 0; it must be finite and above 0
            lognormal, meanlog: inf, sdlog: 1            | meanlog is inf; it must be finite
            lognormal, meanlog: 0, sdlog: -1             | sdlog is -1; it must be finite and above 0
            frequency, probability: -0.1                 | probability is -0.1; it must be from 0 to 1
            """)
    void argumentsOutsideTheirDomainMakeThePointInvalid(String distribution, String problem) {
        Likelihood likelihood = new Likelihood(
                ofTable("seen: {distribution: " + distribution + "}").observed());
        assertThatThrownBy(() -> likelihood.logDensity(row(2.0, 1.0, 1), 0, new double[0]))
                .isInstanceOf(InvalidPointException.class)
                .hasMessage("for seen at size 2, cases 1 (line 0 of the data), " + problem);
    }

    @Test
    void argumentsOnTheEdgeOfTheirDomainAreAllowed() {
        assertThat(logDensityOfOne("poisson, mean: 0")).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(logDensityOfOne("lognormal, meanlog: log(0), sdlog: 1")).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(logDensityOfOne("binomial, size: 1, probability: 0")).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(logDensityOfOne("binomial, size: 1 - 1e-13, probability: 1 + 1e-9"))
                .isZero();
        assertThat(logDensityOfOne("frequency, probability: 1 + 1e-9")).isZero();
    }

    private static double logDensityOfOne(String distribution) {
        return new Likelihood(ofTable("seen: {distribution: " + distribution + "}")
                                .observed())
                        .logDensity(row(2.0, 1.0, 1), 0, new double[0])
                + 0.0;
    }

    private static DetailRows rowsOf(Table table) {
        return new Results(SolverDescriptor.builder("test", "").details(table).build(), List.of(table.name()))
                .details(table.name())
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({
        "POISSON, 0, -1",
        "NEGATIVE_BINOMIAL, 3, 2.5",
        "BINOMIAL, 3, 1e16",
        "NORMAL, -2.5, Infinity",
        "LOGNORMAL, 0.5, 0"
    })
    void aValueThatNoArgumentsCouldGiveIsRefused(ObservationFamily family, double possible, double impossible) {
        assertThat(family.ruleBrokenBy(possible)).isEmpty();
        assertThat(family.ruleBrokenBy(impossible)).isPresent();
    }

    @Test
    void aComputedKeyMatchesAWrittenOne() {
        assertThat(DataRow.roundedForMatching(0.1 * 3)).isEqualTo(0.3);
        assertThat(DataRow.roundedForMatching(-0.0)).isEqualTo(Double.valueOf(0));
        assertThat(DataRow.roundedForMatching(1234567890123457.0)).isEqualTo(1234567890123457.0);
    }
}
