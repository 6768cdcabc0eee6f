package org.episweep.jobs.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.episweep.jobs.Commands;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.episweep.schemas.Column;
import org.episweep.schemas.Table;
import org.episweep.schemas.ValueType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Dates in place of times, and the column {@code date}. The model starts two days before a leap day. */
class DatesTest {
    private static final String SWEEP = """
            solver: trajectory
            model:
              start_date: 2020-02-27
              compartments: [I]
              infected: [I]
              parameters: {when: 2020-02-28}
              flows: [{to: I, rate: t >= when}]
              events: [{at: 2020-03-02, to: I, amount: 100}]
            """;

    @TempDir
    java.nio.file.Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            parameters: {end_time: 2020-03-08, when: [2020-02-29, 2020-03-01 + 1]}               | ''
            parameters: {end_time: 10, when: {from: 2020-02-29, to: 2020-03-02, step: 2}}        | ''
            rows: [{end_time: 10, when: 2020-02-29}, {end_time: 2020-03-08, when: 2020-03-02}]   | ''
            rows: rows.csv                                                                       | end_time,when~10,2020-02-29~2020-03-08,2020-03-02
            rows: rows.csv                                                                       | end_time;when~10;29.02.2020~10;02.03.2020
            rows: rows.csv                                                                       | end_time,when~10,2/29/2020~10,3/2/2020
            """)
    void aDateMayStandWhereverATimeIsMeant(String keys, String rows) {
        Folders.write(folder.resolve("rows.csv"), rows.replace('~', '\n'));
        Sweep sweep = Sweeps.load(Folders.write(folder.resolve("sweep.yaml"), SWEEP + keys), warning -> {});
        assertThat(Sweeps.numbers(sweep, "when")).containsExactly(2, 4);
        assertThat(Sweeps.numbers(sweep, "peak_infected")).containsExactly(new double[] {108, 106}, within(1e-9));
    }

    @Test
    void aDetailTableHasAParquetDateAtWholeDaysAndCanBePlottedByIt() throws IOException {
        java.nio.file.Path out = Commands.results(
                folder,
                SWEEP + "parameters: {end_time: 400}",
                "--set",
                "output_times=[2020-02-29, 2.5, 2020-03-01, 2021-03-01]");
        assertThat(Commands.jsonRows(Commands.episweep(
                        "sql",
                        out,
                        "SELECT time, typeof(date) AS type, string(date) AS day FROM trajectory ORDER BY time",
                        "--format",
                        "json")))
                .extracting(row -> row.get("type") + " " + row.get("day"))
                .containsExactly("date 2020-02-29", "date null", "date 2020-03-01", "date 2021-03-01");
        assertThat(Commands.episweep(
                                "eval",
                                folder.resolve("sweep.yaml"),
                                "--point",
                                0,
                                "--set",
                                "output_step=2",
                                "--table",
                                "trajectory",
                                "--format",
                                "csv")
                        .ok()
                        .out())
                .contains("point_id,time,I,date", ",2020-02-29");

        java.nio.file.Path picture = folder.resolve("plot.svg");
        Finished plot = Commands.episweep(
                "plot",
                out,
                "--table",
                "trajectory",
                "--x",
                "date",
                "--y",
                "I",
                "--vline",
                "2020-06-01",
                "--out",
                picture);
        assertThat(plot.ok().err()).doesNotContain("Left out");
        assertThat(Files.readString(picture)).contains("2020<", "Jan 2021<");
        Commands.episweep(
                        "plot",
                        out,
                        "--query",
                        "SELECT date, I FROM trajectory",
                        "--x",
                        "date",
                        "--y",
                        "I",
                        "--x-range",
                        "2020-02-27,2020-03-02",
                        "--out",
                        picture)
                .ok();
        assertThat(Files.readString(picture)).contains("27 Feb 2020<", ">29 Feb<", ">1 Mar<");
        assertThat(Commands.episweep(
                                "plot",
                                out,
                                "--table",
                                "trajectory",
                                "--x",
                                "date",
                                "--y",
                                "I",
                                "--vline",
                                "30",
                                "--out",
                                picture)
                        .err())
                .contains("take dates");
    }

    @ParameterizedTest
    @CsvSource({"series: {date: 2 * t}, 4", "outputs: {date: final(t)}, 3"})
    void aModelsOwnNameDateKeepsItsMeaning(String own, int columns) {
        List<Table> tables =
                Sweeps.load(SWEEP + "  " + own + "\nparameters: {end_time: 1}").tables();
        assertThat(tables.get(1).columns()).hasSize(columns);
        assertThat(tables.stream().flatMap(table -> table.column("date").stream()))
                .extracting(Column::type)
                .containsExactly(ValueType.NUMBER);
    }
}
