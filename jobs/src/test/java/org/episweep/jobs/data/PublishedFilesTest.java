package org.episweep.jobs.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.episweep.jobs.Commands;
import org.episweep.jobs.Sweeps;
import org.episweep.schemas.InputException;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small inputs laid out as health agencies, R and pandas write them. The values come from independent solvers. */
class PublishedFilesTest {
    private static final Path FOLDER = Path.of("src/test/resources/published");

    private final List<String> warnings = new ArrayList<>();

    private Map<String, Object> firstRow(String name) {
        return Sweeps.rows(Sweeps.load(FOLDER.resolve(name + ".yaml"), warnings::add))
                .get(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            bare-event          | given                | 1000        |
            mass-action         | log_likelihood       | -44.1993839 |
            mass-action         | beta                 | 7.86199e-9  |
            first-share         | first                | 6.77076e-7  |
            record-number       | given                | 3000        |
            day-of-month        | given                | 4200        |
            year-first          | given                | 3380        |
            clock-column        | log_likelihood       | -36.4525834 |
            numbered-ages       | counted              | 22950       |
            chain-list          | log_likelihood       | -7.30816147 |
            long-chain          | log_likelihood       | -61.5826063 |
            births-equal-deaths | cases                | 945.578231  |
            late-start          | log_likelihood       | -27.2430739 |
            small-times         | infections           | 593.449855  |
            escape              | infections           | 1485382.658 |
            indexed-curve       | got                  | 0.4         |
            single-precision    | log_likelihood       | -4.64658388 |
            ramp                | outbreak_fraction    | 0           |
            region-case         | log_likelihood       | -8.87355314 |
            numpy-header        | population           | 12500       |
            midnight-am         | given                | 18400       |
            wrapped-label       | population           | 12500       |
            all-ages            | counted              | 9200        | "00+" is taken for a total
            long-matrix         | attack_rate          | 0.698528416 | taken from "participant"
            high-threshold      | outbreak_probability | 0           | outbreak_threshold is too high
            """)
    void anInputWithOneMeaningGivesItsValue(String name, String column, double expected, @Nullable String warning) {
        Map<String, Object> row = firstRow(name);
        assertThat(row.get("message")).isNull();
        assertThat(((Number) row.get(column)).doubleValue()).isCloseTo(expected, withinPercentage(2e-4));
        assertThat(warnings).hasSize(warning == null ? 0 : 1).allMatch(text -> text.contains(warning));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            two-index       | two-index.csv:5: this row has initial_cases 2
            revised-census  | so 4 rows of the data are left out
            other-census    | the sweep's population is 10000, so all of the data
            campaigns       | the column "end" is not read
            two-streams     | the values of cases are 7 apart
            text-sorted     | "5-9" comes after "15-64"
            unread-shape    | reads shape and household-standard does not
            found-by-a-case | no row of the data has cases 0
            """)
    void anInputWithTwoMeaningsGetsAWarningThatNamesTheCause(String name, String warning) {
        firstRow(name);
        assertThat(warnings).singleElement().asString().contains(warning);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            all-missing   | cases is empty or NA in every row
            tab-thousands | tab-thousands.csv:3: doses is "1.200"
            """)
    void anInputThatCannotBeReadIsRefused(String name, String message) {
        assertThatThrownBy(() -> firstRow(name))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            other-census | no row of the data has population 10000
            failed-fit   | transmission_rate is empty, because this row comes from a point whose status is failed
            """)
    void aPointWithoutItsInputIsInvalid(String name, String message) {
        assertThat(firstRow(name))
                .containsEntry("status", "invalid")
                .extractingByKey("message")
                .asString()
                .contains(message);
    }

    @Test
    void planAndRunSayHowEachFileWasRead(@TempDir Path out) {
        assertThat(Commands.episweep("plan", FOLDER.resolve("clock-column.yaml"))
                        .ok()
                        .out())
                .contains(
                        "clock-column.csv: 8 rows, with cases as observations; date as the time. Not used: time, canton. No row is left out.");
        assertThat(Commands.episweep("run", FOLDER.resolve("two-index.yaml"), "--out", out)
                        .ok()
                        .err())
                .contains(
                        "two-index.csv: 3 rows, with chains as observations; size as keys; initial_cases as the choice of each point's rows. Left out: 2 rows that no point selects (initial_cases 2).");
    }
}
