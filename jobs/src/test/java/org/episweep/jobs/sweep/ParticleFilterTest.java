package org.episweep.jobs.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.jobs.Commands;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.point.PointSolver;
import org.episweep.jobs.testing.Folders;
import org.episweep.schemas.Column;
import org.episweep.schemas.Status;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.numerics.random.Moments;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The particle filter, against chains that are small enough for their likelihood to be summed exactly. */
class ParticleFilterTest {
    /** Each of 6 cases recovers at the rate 0.3. The binomial scheme is exact for this, so every exact method has one likelihood. */
    private static final String MODEL = """
            solver: simulate
            model:
              compartments: [I, R]
              infected: [I]
              parameters: {rate: 0.3, first: 6}
              flows: [{from: I, to: R, per_head: rate, name: recovered}, {to: I, rate: 0 * I}]
              initial: {I: first}
            """;

    private static final String DATA = """
            data:
              rows: [{time: 1, seen: 0, ill: 5}, {time: 1.7}, {time: 4, seen: 2}, {time: 9, seen: 1, ill: 0}]
              observe:
                seen: {distribution: poisson, mean: 0.1 + new(recovered)}
                ill: {distribution: binomial, size: I, probability: 0.8}
            """;

    @TempDir
    java.nio.file.Path folder;

    /** The forward equations for {@link #DATA}. Returns the likelihood, and then the mean of I at times 4 and 9 given the data so far. */
    private static double[] exact(double rate, double shareAtFour) {
        double[] times = {0, 1, 1.7, 4, 9};
        int[] seen = {-1, 0, -1, 2, 1};
        int[] ill = {-1, 5, -1, -1, 0};
        double[] chances = {0, 0, 0, 0, 0, 0, 1};
        double[] result = new double[3];
        for (int k = 1; k < times.length; k++) {
            double stays = Math.exp(-rate * (times[k] - times[k - 1])) * (k == 3 ? 1 - shareAtFour : 1);
            double[] next = new double[7];
            for (int before = 0; before <= 6; before++) {
                for (int after = 0; after <= before; after++) {
                    next[after] += chances[before]
                            * new BinomialDistribution(before, stays).probability(after)
                            * (seen[k] < 0 ? 1 : new PoissonDistribution(0.1 + before - after).probability(seen[k]))
                            * (ill[k] < 0 ? 1 : new BinomialDistribution(after, 0.8).probability(ill[k]));
                }
            }
            chances = next;
            result[0] = Arrays.stream(next).sum();
            result[k == 3 ? 1 : 2] =
                    IntStream.rangeClosed(0, 6).mapToDouble(i -> i * next[i]).sum() / result[0];
        }
        return result;
    }

    private static PointSolver solved(String sweep) {
        PointSolver point = new PointSolver(Sweeps.load(sweep));
        point.solve(0);
        return point;
    }

    private static double number(PointSolver point, String column) {
        return point.number(point.slot(column));
    }

    private static double[] column(PointSolver point, String table, String name) {
        DetailRows rows = point.details(table);
        int index = rows.table().columns().stream().map(Column::name).toList().indexOf(name);
        return IntStream.range(0, rows.size())
                .mapToDouble(row -> rows.number(row, index))
                .toArray();
    }

    /** A switch that changes nothing, and a summary, each make the particles separate runs. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gillespie | 2  | 0   | ''
            binomial  | 1  | 0   | ''
            binomial  | 3  | 0   | ''
            binomial  | 12 | 0.5 | 'events: [{at: 4, from: I, to: R, share: 0.5, name: recovered}]'
            gillespie | 3  | 0.5 | 'events: [{at: 3, from: I, to: R, share: 0.5, name: recovered}]'
            binomial  | 3  | 0   | 'switches: {late: {starts: I < 4, lasts: 0.3}}'
            """)
    void theEstimateIsUnbiasedWithVeryFewParticles(String method, int particles, double share, String more) {
        Moments estimates = Moments.of(Arrays.stream(Sweeps.numbers(
                        Sweeps.load(MODEL + "  " + more + "\n" + DATA
                                + "details: []\nrepeat: 6000\nparameters: {method: %s, time_step: 0.75, replicates: %d}"
                                        .formatted(method, particles)),
                        "log_likelihood"))
                .map(Math::exp)
                .toArray());
        double expected = exact(0.3, share)[0];
        assertThat(estimates.standardError()).isLessThan(0.04 * expected);
        assertThat(estimates.mean()).isCloseTo(expected, within(4 * estimates.standardError()));
    }

    @ParameterizedTest
    @CsvSource({"gillespie, 1", "binomial, 0.75", "tau-leap, 0.02", "dtmc, 0.01"})
    void bandsFollowTheDataSoFarAndPathsAllOfThem(String method, double step) {
        String sweep = MODEL + "  outputs: {left: final(I)}\n" + DATA
                + "parameters: {method: %s, time_step: %s, replicates: 10000, end_time: 12, output_step: 1}\n"
                        .formatted(method, step);
        PointSolver point = solved(sweep + "details: [bands, paths, fit, replicates]");
        double[] expected = exact(0.3, 0);
        assertThat(number(point, "log_likelihood")).isCloseTo(Math.log(expected[0]), within(0.1));
        double[] means = column(point, "bands", "mean");
        assertThat(means[2 * 4]).isCloseTo(expected[1], within(0.07));
        assertThat(means[2 * 9]).isCloseTo(expected[2], within(0.04));
        assertThat(number(point, "mean_left"))
                .isCloseTo(expected[2] * Math.exp(-0.9), within(0.025))
                .isCloseTo(means[2 * 12], within(1e-12));

        // Every history has the five cases that were seen at time 1, and only falls.
        double[] ill = column(point, "paths", "I");
        assertThat(ill).hasSize(13 * 10000);
        assertThat(IntStream.range(0, ill.length).allMatch(row -> row % 13 == 0 || ill[row] <= ill[row - 1]))
                .isTrue();
        assertThat(IntStream.range(0, 10000).allMatch(run -> ill[13 * run + 1] >= 5))
                .isTrue();
        double[] stops = column(point, "replicates", "stop_time");
        assertThat(IntStream.range(0, 10000).allMatch(run -> (ill[13 * run + 9] == 0) == (stops[run] <= 9 + 1e-9)))
                .isTrue();

        assertThat(Arrays.stream(column(point, "fit", "log_density"))
                        .filter(Double::isFinite)
                        .sum())
                .isCloseTo(number(point, "log_likelihood"), within(1e-9));
        assertThat(column(point, "fit", "observed")).hasSize(8).contains(Double.NaN);
        assertThat(column(point, "fit", "expected")[0]).isCloseTo(0.1 + 6 * (1 - Math.exp(-0.3)), within(0.05));

        PointSolver bare = solved(sweep + "details: []");
        for (String output : List.of("log_likelihood", "fewest_effective", "mean_left", "extinct_fraction")) {
            assertThat(number(bare, output)).isEqualTo(number(point, output));
        }
    }

    /** Arrivals are independent Poisson counts, so with exact observations the likelihood is their product. */
    @ParameterizedTest
    @CsvSource({"binomial, new(cases)", "gillespie, new(cases)", "binomial, 'new(cases) + 0 * new(cases, 2)'"})
    void eachAgeCountsFromItsOwnPreviousRow(String method, String count) {
        PointSolver point = solved("""
                solver: simulate
                model:
                  groups: {age: [child, adult]}
                  compartments: [I]
                  infected: [I]
                  parameters: {imports: {by: age, values: [1, 0.5]}}
                  flows: [{to: I, rate: imports, name: cases}, {from: I, per_head: 1, stages: 2}]
                data:
                  rows: [{time: 1, age: child, n: 2}, {time: 2, age: child, n: 0}, {time: 3, age: child, n: 1}, {time: 3, age: adult, n: 3}]
                  observe: {n: {distribution: binomial, size: '%s', probability: 1}}
                parameters: {method: %s, time_step: 0.4, replicates: 20000}
                """.formatted(count, method));
        PoissonDistribution child = new PoissonDistribution(1);
        assertThat(number(point, "log_likelihood"))
                .isCloseTo(
                        child.logProbability(2)
                                + child.logProbability(0)
                                + child.logProbability(1)
                                + new PoissonDistribution(1.5).logProbability(3),
                        within(0.15));
        assertThat(number(point, "mean_infections")).isEqualTo(6);
    }

    /** A walk that is observed with normal errors has the Kalman filter's likelihood. */
    @ParameterizedTest
    @CsvSource({"binomial, 1e9", "sde, 10"})
    void aSeriesOfAThousandTimesMatchesTheKalmanFilter(String method, double people) {
        java.util.Random random = new java.util.Random(1);
        StringBuilder rows = new StringBuilder("time,level\n");
        double[] state = {0, 0, 0};
        double expected = 0;
        for (int time = 1; time <= 1000; time++) {
            state[0] += 0.1 * random.nextGaussian();
            double seen = state[0] + random.nextGaussian();
            rows.append(time + "," + seen + "\n");
            double variance = state[2] + 0.01;
            expected += new NormalDistribution(state[1], Math.sqrt(variance + 1)).logDensity(seen);
            state[1] += variance / (variance + 1) * (seen - state[1]);
            state[2] = variance / (variance + 1);
        }
        Folders.write(folder.resolve("levels.csv"), rows.toString());
        Sweep sweep = Sweeps.load(
                Folders.write(folder.resolve("sweep.yaml"), MODEL + """
                  noise: {drift: {walk: 0.1}}
                data: {rows: levels.csv, observe: {level: {distribution: normal, mean: drift, sd: 1}}}
                parameters: {method: %s, time_step: 1, replicates: 1500, first: %s, rate: 0.001}
                details: []
                """.formatted(method, people)), warning -> {});
        assertThat(Sweeps.numbers(sweep, "log_likelihood")[0]).isCloseTo(expected, within(1.5));
    }

    @Test
    void anObservationThatNoParticleExplainsIsNamedAndOneThatFewDoIsWarnedOf() {
        PointSolver none = solved(MODEL + DATA.replace("ill: 0", "ill: 7") + "parameters: {replicates: 50}");
        assertThat(none.status()).isEqualTo(Status.OK);
        assertThat(none.message()).contains("ill cannot be 7 at time 9");
        assertThat(number(none, "log_likelihood")).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(List.of(number(none, "mean_infections"), number(none, "fewest_effective")))
                .containsOnly(Double.NaN);
        assertThat(none.details("replicates").size()).isZero();

        assertThat(Commands.run(
                                folder,
                                MODEL + DATA.replace("seen: 2", "seen: 2, ill: 6") + "parameters: {replicates: 4000}")
                        .ok()
                        .toString())
                .containsPattern("only [0-9.]+ particles are effective at time 4");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {replicates: 9, outbreak_threshold: 5} | ''                                                         | outbreak_threshold cannot be used with data
            {replicates: 9}                        | 'optimize: {maximize: log_likelihood, over: {rate: [0, 1]}}' | use posterior
            {replicates: 9}                        | 'targets: {mean_infections: [0, 1]}'                       | targets cannot be combined
            """)
    void whatWouldMisleadIsRefused(String parameters, String more, String advice) {
        assertThatThrownBy(() -> Sweeps.load(MODEL + DATA + "parameters: " + parameters + "\n" + more))
                .hasMessageContaining(advice);
    }

    @Test
    void tooManyParticlesAreRefusedBeforeAnyWork() {
        assertThat(solved(MODEL + DATA + "details: []\nparameters: {replicates: 1e9}")
                        .message())
                .contains("lower replicates to");
    }

    /** With a uniform prior, the posterior is the exact likelihood on a grid. */
    @Test
    void thePosteriorIsExactWithFewParticlesAndTheSameOnAnyNumberOfCores() {
        double[] rates =
                IntStream.range(0, 200).mapToDouble(i -> (i + 0.5) / 200).toArray();
        double[] likelihoods =
                Arrays.stream(rates).map(rate -> exact(rate, 0)[0]).toArray();
        double total = Arrays.stream(likelihoods).sum();
        double mean = IntStream.range(0, 200)
                        .mapToDouble(i -> rates[i] * likelihoods[i])
                        .sum()
                / total;
        List<List<Map<String, String>>> results = Stream.of("local[1]", "local[2]")
                .map(master -> Commands.results(folder, MODEL + DATA + """
                        parameters: {replicates: 8}
                        posterior: {draws: 1000, priors: {rate: {distribution: uniform, min: 0, max: 1}}}
                        """, "--master", master, "--overwrite"))
                .map(out -> Commands.jsonRows(Commands.episweep(
                        "sql",
                        out,
                        "SELECT *, (SELECT min(expected) FROM fit WHERE time = 1 AND measure = 'ill') AS ill FROM points",
                        "--format",
                        "json")))
                .toList();
        assertThat(results.get(0)).isEqualTo(results.get(1));
        Map<String, String> row = results.get(0).get(0);
        assertThat(Double.parseDouble(row.get("rate_mean"))).isCloseTo(mean, within(0.015));
        assertThat(Double.parseDouble(row.get("log_evidence"))).isCloseTo(Math.log(total / 200), within(0.1));
        assertThat(Double.parseDouble(row.get("ill"))).isGreaterThanOrEqualTo(0.8 * 5);
    }

    @Test
    void aPosteriorThatFailsForWantOfParticlesSaysHowManyToTry() {
        String rows = IntStream.rangeClosed(1, 30)
                .mapToObj(day -> "{time: %d, seen: %d}".formatted(day, day % 2 * 12))
                .collect(Collectors.joining(", "));
        assertThat(solved(MODEL + """
                        data: {rows: [%s], observe: {seen: {distribution: poisson, mean: 0.1 + new(recovered)}}}
                        parameters: {method: binomial, time_step: 1, replicates: 2, first: 1000}
                        posterior: {draws: 100, max_evaluations: 10000, priors: {rate: {distribution: uniform, min: 0.001, max: 0.02}}}
                        """.formatted(rows)).message())
                .containsPattern(
                        "with 2 particles, log_likelihood has a standard deviation of [0-9.]+, where about 1 is best; try replicates: [0-9]+");
    }
}
