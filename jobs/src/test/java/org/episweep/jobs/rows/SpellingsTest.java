package org.episweep.jobs.rows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Folders;
import org.episweep.schemas.InputException;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One table, saved in many ways, must give one result or a message that names the doubt. A slash stands for a line end. */
class SpellingsTest {
    /** Doses are 800 a day from day 0, 1,200 from day 14 and none from day 21, which makes 19,600. */
    private static final String CURVE = """
            solver: trajectory
            model:
              start_date: 2024-01-01
              compartments: [S, I]
              infected: [I]
              parameters: {doses: {by: time, between: steps, file: table}}
              flows: [{from: S, to: I, rate: S * I}, {from: S, rate: doses, name: jabs}]
              initial: {S: 1e6}
              outputs: {result: final(jabs)}
            parameters: {end_time: 30}
            """;

    /** The result is 1, 10 and 100 times the people in the three groups. */
    private static final String BY_AGE = """
            solver: trajectory
            model:
              groups: {age: %s}
              compartments: [S, I]
              infected: [I]
              parameters: {people: {by: age, file: table}}
              flows: [{from: S, to: I, rate: S * I}]
              initial: {S: people}
              outputs: {result: 'final(sum(S * ((age = "0-4") + 10 * (age = "5-64") + 100 * (age = "65+"))))'}
            parameters: {end_time: 1}
            """;

    private static final String MATRIX = "solver: attack-rate\nparameters: {contacts: %s, people: [1, 3], r0: 2}";

    /** Five people leave each day, so the data's counts are Poisson with a mean of 35 a week. */
    private static final String DATA = """
            solver: trajectory
            model:
              start_date: 2024-01-01
              compartments: [S, I]
              infected: [I]
              flows: [{from: S, to: I, rate: 5, name: onsets}]
              initial: {S: 1000}
            data: {rows: table, observe: {cases: {distribution: poisson, mean: new(onsets)}}}
            """;

    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    private double solve(String sweep, String column) {
        Map<String, Object> row = Sweeps.rows(
                        Sweeps.load(Folders.write(folder.resolve("sweep.yaml"), sweep), warnings::add))
                .get(0);
        assertThat(row.get("message")).isNull();
        return ((Number) row.get(column)).doubleValue();
    }

    private void csv(String lines) {
        Folders.write(folder.resolve("table"), lines.replace(" / ", "\n").replace("\\t", "\t") + "\n");
    }

    private void parquet(String query, String options) {
        Duck.query("COPY (" + query + ") TO '" + folder.resolve("table") + "' (FORMAT parquet" + options + ")");
    }

    private void assertWarns(@Nullable String part) {
        assertThat(warnings).hasSize(part == null ? 0 : 1).allMatch(text -> text.contains(part));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            week,doses / 2024-W01,800 / 2024-W03,1200 / 2024-W04,0 |
            date,doses / 2024-01-01,800 / 2024-01-15,"1,200" / 2024-01-22,0 |
            doses,Datum / 800,01.01.2024 / 1200,15.01.2024 / 0,22.01.2024 |
            year,month,day,doses / 2024,1,1,800 / 2024,1,15,1200 / 2024,1,22,0 |
            day,date,doses / 0,2024-01-01,800 / 14,2024-01-15,1200 / 21,2024-01-22,0 |
            OBJECTID,elapsed,doses / 1,0,800 / 2,14,1200 / 3,21,0 |
            id,day_of_report,doses / 1,20240101,800 / 2,20240115,1200 / 3,20240122,0 |
            date,doses / 24-01-01,800 / 24-01-15,1200 / 24-01-22,0 |
            date,doses / 01/01/24,800 / 15/01/24,1200 / 22/01/24,0 |
            date,doses / 2024-01-01T00:00:00+01:00,800 / 2024-01-15T00:00:00+01:00,1200 / 2024-01-22T00:00:00+01:00,0 |
            date,doses / 01JAN2024:00:00:00,800 / 15JAN2024:00:00:00,1200 / 22JAN2024:00:00:00,0 |
            `# time doses / 0 800 / 14 1200 / 21 0` |
            published,date,given,source / 2024-02-01,2024-01-01,800,a / 2024-02-01,2024-01-15,1200,b / 2024-02-01,2024-01-22,0,c |
            time,doses / 0,800 / 14,1200 / 21,0 / Total,2000 | "Total" is taken for a total
            time,date,doses / 0,2024-01-02,800 / 14,2024-01-16,1200 / 21,2024-01-23,0 | "time" is not the number of days
            time,duration,doses / 0,14,800 / 14,7,1200 / 21,7,0 | the column "duration" is not read
            week,doses / 0,800 / 14,1200 / 21,0 | "week" is read as days
            """)
    void aCurveHasOneTotal(String lines, @Nullable String warning) {
        csv(lines);
        assertThat(solve(CURVE, "result")).isCloseTo(19_600, within(1e-6));
        assertWarns(warning);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            date,doses / 24/01/23,800 | the year could come first or last
            date,doses / 2024-01-01 18:00:00,800 | has a time of day
            month,day,doses / 1,1,800 / 1,15,0 | there is no year
            date,doses / 2024-W53,800 | is not a date
            time,doses / first,about 800 / 14,1200 | "first"
            time,doses / 0,"1,200" / 14,"2,500" | could be a decimal mark or a thousands separator
            """)
    void aDoubtfulCurveIsRefused(String lines, String message) {
        csv(lines);
        assertThatThrownBy(() -> solve(CURVE, "result"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aPointBeforeThreeDigitsBesideAWholeNumberGetsAWarning() {
        csv("time\\tdoses / 0\\t800 / 14\\t1.200");
        assertThat(solve(CURVE, "result")).isCloseTo(800 * 14 + 1.2 * 16, within(1e-6));
        assertWarns("\"1.200\", and the point is read as a decimal point");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SELECT DATE '2024-01-01' + day AS date, doses::FLOAT AS doses FROM t |
            SELECT TIMESTAMP '2024-01-01' + INTERVAL (day) DAY AS date, doses::DECIMAL(18, 2) AS doses FROM t |
            SELECT day AS time, format('{:,}', doses) AS doses FROM t UNION ALL SELECT NULL, NULL |
            SELECT doses AS given, day AS elapsed FROM t | , KV_METADATA {pandas: '{"index_columns": ["elapsed"]}'}
            SELECT * FROM (VALUES (800), (800), (1200), (0)) v(doses) | , KV_METADATA {pandas: '{"index_columns": [{"kind": "range", "name": "time", "start": 0, "stop": 28, "step": 7}]}'}
            """)
    void parquetGivesTheSameCurve(String query, @Nullable String options) {
        parquet(
                "WITH t(day, doses) AS (VALUES (0, 800), (14, 1200), (21, 0)) " + query,
                options == null ? "" : options);
        assertThat(solve(CURVE, "result")).isCloseTo(19_600, within(1e-6));
        assertWarns(null);
    }

    @Test
    void aCodecThatCannotBeReadIsNamed() {
        parquet("SELECT 0 AS time, 1 AS doses", ", COMPRESSION brotli");
        assertThatThrownBy(() -> solve(CURVE, "result")).hasMessageContainingAll("BROTLI", "Snappy");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {file: table}    | age,people / 0-4,1 / 5-64,2 / 65+,3 / Total,6 | "Total" is taken
            {file: table}    | age,people / All,6 / 0-4,1 / 5-64,2 / 65+,3 | "All" is taken
            {file: table}    | age,people / 0-4,1 / 5-64,2 / 65+,3 / 80+,1 | "65+" includes "80+"
            [0-4, 5-64, 65+] | age,people / 0-99,6 / 00-04,1 / 05-64,2 / 65+,3 | "0-99" is taken
            [0-4, 5-64, 65+] | 0-4,5-64,65+,Total / 1,2,3,6 | the column "Total" is taken
            """)
    void aTotalIsNeverCountedInSilence(String labels, String lines, String warning) {
        csv(lines);
        assertThat(solve(BY_AGE.formatted(labels), "result")).isCloseTo(321, within(1e-9));
        assertWarns(warning);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0,1 / 5,2 / 1,3 |
            0,20 / 5,2 / 1,3 |
            i,j,n / 1,1,5 / 1,2,2 / 2,1,1 / 2,2,3 |
            age,young,old / young,5,2 / old,1,3 / Total,6,5 | "Total" is taken
            age,young,old,Total / young,5,2,7 / old,1,3,4 | the column "Total"
            cnt_age,part_age,n / young,young,5 / young,old,1 / old,young,2 / old,old,3 | taken from "part_age"
            contact,young,old / young,5,2 / old,1,3 | a row must be the participant
            age,10-14,5-9 / 10-14,5,2 / 5-9,1,3 | "5-9" comes after "10-14"
            """)
    void aMatrixHasOneAttackRate(String lines, @Nullable String warning) {
        csv(lines);
        assertThat(solve(MATRIX.formatted("{file: table}"), "attack_rate"))
                .isEqualTo(solve(MATRIX.formatted("[[5, 2], [1, 3]]"), "attack_rate"));
        assertWarns(warning);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            week_ending,cases / 2024-01-08,30 / 2024-01-15,41 |
            day,cases / 7,30 / 14,41 |
            Year,Month,Day,Cases / 2024,1,8,30 / 2024,1,15,41 |
            week,cases / 2024-W02-1,30 / 2024-W03-1,41 |
            week,cases / 2024-W02,30 / 2024-W03,41 | is read as its Monday
            week_start,cases / 2024-01-08,30 / 2024-01-15,41 | the interval that ends then
            time,cases / 7,30 / 14,41 / Total,71 | "Total" is taken
            """)
    void dataHaveOneLikelihood(String lines, @Nullable String warning) {
        csv(lines);
        PoissonDistribution week = new PoissonDistribution(35);
        assertThat(solve(DATA, "log_likelihood"))
                .isCloseTo(week.logProbability(30) + week.logProbability(41), within(1e-8));
        assertWarns(warning);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"week_start,cases / 2024-01-01,30 / 2024-01-08,41", "week,cases / 2024-W01,30 / 2024-W02,41"})
    void aTimeShiftMovesTheStartOfAWeekToItsEnd(String lines) {
        csv(lines);
        assertThatThrownBy(() -> solve(DATA, "log_likelihood")).hasMessageContaining("add time_shift");
        warnings.clear();
        PoissonDistribution week = new PoissonDistribution(35);
        assertThat(solve(DATA.replace("observe:", "time_shift: 7, observe:"), "log_likelihood"))
                .isCloseTo(week.logProbability(30) + week.logProbability(41), within(1e-8));
        assertWarns(null);
        assertThatThrownBy(() -> solve(DATA.replace("observe:", "time_shift: inf, observe:"), "log_likelihood"))
                .hasMessageContaining("a finite number");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time,cases / 7,30 / 14,41 / 21,33 / 28,29 / 56,35 | add a row with an empty count at time 49
            time,cases / 7,30 / 14,41 / 21,33 / 28,29 / 49, / 56,35 |
            time,cases / 31,150 / 59,141 / 90,163 / 120,149 / 151,155 |
            time,cases / 2,9 / 5,14 / 12,33 / 13,4 / 30,85 |
            """)
    void aCountAfterAGapInRegularRowsGetsAWarning(String lines, @Nullable String warning) {
        csv(lines);
        assertThat(solve(DATA, "log_likelihood")).isFinite();
        assertWarns(warning);
    }

    @Test
    void aCensoredCountIsRefusedWithWhatToDo() {
        csv("time,cases / 7,<5 / 14,41");
        assertThatThrownBy(() -> solve(DATA, "log_likelihood")).hasMessageContainingAll("table:2", "censored", "NA");
    }

    @Test
    void largeDecimalLabelsStayApart() {
        parquet("SELECT (9007199254740992 + i)::DECIMAL(18, 0) AS id, 2 AS x FROM range(2) t(i)", "");
        assertThat(Sweeps.column(
                        Sweeps.load(
                                Folders.write(folder.resolve("sweep.yaml"), "solver: toy\nrows: table"), warnings::add),
                        "id"))
                .containsExactly("9007199254740992", "9007199254740993");
    }

    @Test
    void aWrappedOrCommentedHeaderStillNamesItsParameter() {
        for (String lines : List.of("\"scale / factor\",x / 3,2", "# x scale_factor / 2 3")) {
            csv(lines);
            assertThat(solve("solver: toy\nrows: table", "scale_factor")).isEqualTo(3);
        }
        assertWarns(null);
    }
}
