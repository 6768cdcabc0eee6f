package org.episweep.jobs.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.jobs.Commands;
import org.episweep.jobs.Episweep;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Folders;
import org.episweep.schemas.Fingerprint;
import org.episweep.schemas.InputException;
import org.episweep.solvers.compartment.CompartmentModel;
import org.episweep.solvers.compartment.Trajectory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables and curves from files, as R, Excel and statistics offices write them. */
class TableFilesTest {
    private static final String MODEL = """
        start_date: 2021-03-01
        groups: {age: [0-4, 5-64, 65+]}
        compartments: [S, I]
        infected: [I]
        parameters:
          contacts: {by: [age, age], file: contacts.csv}
          people: {by: age, file: people.csv}
          level: {by: time, file: level.csv, between: steps}
          weight: {by: age, values: [1, 10, 100]}
        switches: {busy: {starts: sum(I) > 3, lasts: 2}}
        flows: [{from: S, to: I, rate: "0 * mix(contacts, I) * S", name: cases}, {from: I, per_head: 0.1, stages: 2}]
        events: [{at: 'date("2021-03-05")', every: 7, from: I, into: {age: next}, share: 0.5}]
        initial: {S: people, I: each(1)}
        outputs:
          mixed: final(sum(weight * mix(contacts, weight)))
          weighed: final(sum(weight * S))
          area: integral(level)
        """;

    @TempDir
    Path folder;

    @BeforeEach
    void writeFiles() {
        write("model.yaml", MODEL);
        write("contacts.csv", "1,2,3\n4,5,6\n7,8,9.5\n");
        write("people.csv", "age,people\n0-4,1000\n5-64,2000000\n65+,3000\n");
        write("level.csv", "date,level\n2021-03-01,1\n2021-03-14,2\n");
    }

    private Path write(String name, String text) {
        return Folders.write(folder.resolve(name), text);
    }

    private Sweep load(String rest) {
        return Sweeps.load(write("sweep.yaml", "solver: trajectory\nmodel: model.yaml\n" + rest), warning -> {});
    }

    private Map<String, Object> row() {
        return Sweeps.rows(load("parameters: {end_time: 20}")).get(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        contacts.csv | "","X0.4","X5.64","X65."/"0-4",1,2,3/"5-64",4,5,6/"65+",7,8,9.5
        contacts.csv | "0-4" ,"5-64","65+"/"0-4",1,2,3/"5-64",4,5,6/"65+",7,8,9.5
        contacts.csv | "","V1","V2","V3"/"1",1,2,3/"2",4,5,6/"3",7,8,9.5
        contacts.csv | Mean contacts, 2008//;65+;0-4;5-64/5-64;6;4;5/65+;9,5;7;8/0-4;3;1;2
        contacts.csv | age,contact,value/0-4,0-4,1/0-4,5-64,2/0-4,65+,3/5-64,0-4,4/5-64,5-64,5/5-64,65+,6/65+,0-4,7/65+,5-64,8/65+,65+,9.5
        people.csv   | age,count/65+,"3,000"/5-64,"2,000,000"/0-4,"1,000"
        people.csv   | 0-4,5-64,65+/1000,2e6,3000
        people.csv   | 1000/2000000/3000
        level.csv    | date,level/1 Mar 2021,1/14 March 2021,2
        level.csv    | date;level/01.03.2021;1/14.03.2021;2
        level.csv    | date,level/03-01-2021,1/03-14-2021,2
        level.csv    | time,level/0,1/13,2
        """)
    void everyFormGivesTheSameTable(String file, String lines) {
        write(file, lines.replace('/', '\n').replace("\" ,", "\","));
        Map<String, Object> row = row();
        assertThat((Double) row.get("mixed")).isCloseTo(321 + 6540 + 103_700, within(1e-8));
        assertThat((Double) row.get("weighed")).isCloseTo(20_301_000, within(1e-6));
        assertThat((Double) row.get("area")).isCloseTo(27, within(1e-8));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        people.csv   | age,people/0-4,1/5-64,2                 | 65+
        people.csv   | age,people/0-4,1/5-64,2/65+,3/0-4,4     | people.csv:5
        people.csv   | age,people/0-4,1/5-46,2/65+,3           | 5-46
        people.csv   | age,people/0-4,1/5-64,NA/65+,3          | people.csv:3
        people.csv   | age,men,women/0-4,1,1/5-64,2,2/65+,3,3  | column
        contacts.csv | 1,2/3,4                                 | 3
        level.csv    | date,level/01-03-2021,1/02-04-2021,2    | month
        """)
    void aMistakeNamesTheFile(String file, String lines, String part) {
        write(file, lines.replace('/', '\n'));
        assertThatThrownBy(this::row).isInstanceOf(InputException.class).hasMessageContainingAll(file, part);
    }

    @Test
    void aBlankLineAboveASepLineIsNotATitle() {
        write("people.csv", "\nsep=;\npeople\n1000\n2000000\n3000\n");
        List<String> warnings = new ArrayList<>();
        Path sweep = write("sweep.yaml", "solver: trajectory\nmodel: model.yaml\nparameters: {end_time: 1}");
        assertThat(Sweeps.numbers(Sweeps.load(sweep, warnings::add), "weighed"))
                .containsExactly(new double[] {20_301_000}, within(1e-6));
        assertThat(warnings).noneMatch(warning -> warning.contains("people.csv"));
    }

    @Test
    void aMissingValueIsRefusedAlikeInCsvAndParquet() {
        Duck.query("COPY (FROM (VALUES ('0-4', 1), ('5-64', NULL), ('65+', 3)) t(age, people)) TO '"
                + folder.resolve("people.csv") + "' (FORMAT parquet)");
        String problem = "people is missing here; give it a number (people for age 5-64)";
        assertThatThrownBy(this::row).hasMessageEndingWith("people.csv:2: " + problem);
        write("people.csv", "age,people\n0-4,1\n5-64,\n65+,3\n");
        assertThatThrownBy(this::row).hasMessageEndingWith("people.csv:3: " + problem);
    }

    private Sweep attackRateOver(String contacts, String people) {
        write("contacts.csv", contacts.replace('/', '\n'));
        write("people.csv", people.replace('/', '\n'));
        String sweep =
                "solver: attack-rate\nparameters: {contacts: {file: contacts.csv}, people: {file: people.csv}, r0: 2}";
        return Sweeps.load(write("sweep.yaml", sweep), warning -> {});
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        10,6/2,7                                            | 100/300
        10,6/2,7                                            | 100,300
        ,V1,V2/1,10,6/2,2,7                                 | people/100/300
        0-19,20+/10,6/2,7                                   | age,people/20+,300/0-19,100
        age,20+,0-19/0-19,6,10/20+,7,2                      | 20+,0-19/300,100
        X0.19,X20./10,6/2,7                                 | age,people/20+,300/0-19,100
        from,to,n/a,a,10/b,a,2/a,b,6/b,b,7                  | ,age,people/1,b,300/2,a,100
        """)
    void aSolverWithoutAModelLinesUpItsFilesByTheirLabels(String contacts, String people) {
        double expected = Sweeps.numbers(
                Sweeps.load(
                        "solver: attack-rate\nparameters: {contacts: [[10, 6], [2, 7]], people: [100, 300], r0: 2}"),
                "attack_rate")[0];
        assertThat(Sweeps.numbers(attackRateOver(contacts, people), "attack_rate"))
                .containsExactly(new double[] {expected}, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        10,6/2,NA        | 100/300              | contacts.csv:2: contacts is missing here; give it a number (contacts for row 2, column 2)
        10,6/2,-7        | 100/300              | contacts.csv:2: contacts holds -7
        10,6/2,7         | 1,2/3,4              | people.csv:1: people is a list
        kid,old/10,6/2,7 | age,n/kid,1/eldest,3 | unknown group label "eldest"
        """)
    void aSolverWithoutAModelNamesTheMistakeInAFile(String contacts, String people, String message) {
        assertThatThrownBy(() -> attackRateOver(contacts, people))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aSweepRunsOverFilesWhoseValuesAreInTheFingerprint() {
        write("twice.csv", "2,4,6\n8,10,12\n14,16,19\n");
        String axis = "parameters: {end_time: 1, contacts: [{file: contacts.csv}, {file: twice.csv}]}";
        for (Sweep sweep : List.of(
                load(axis),
                load("parameters: {end_time: 1}\nrows: [{contacts: contacts.csv}, {contacts: twice.csv}]"))) {
            assertThat(Sweeps.column(sweep, "contacts")).containsExactly("contacts.csv", "twice.csv");
            assertThat(Sweeps.numbers(sweep, "mixed")).containsExactly(new double[] {110_561, 221_122}, within(1e-8));
        }
        Fingerprint before = load(axis).fingerprint();
        write("twice.csv", "2;4;6\n8;10;12\n14;16;19\n");
        assertThat(load(axis).fingerprint()).isEqualTo(before);
        write("twice.csv", "2,4,6\n8,10,12\n14,16,20\n");
        assertThat(load(axis).fingerprint()).isNotEqualTo(before);
    }

    @Test
    void detailTablesAreTidyAndTheJavaApiReadsTheSameFiles() {
        Path out = Commands.results(
                folder, "solver: trajectory\nmodel: model.yaml\nparameters: {end_time: 2, output_step: 1}");
        assertThat(Duck.query("SELECT age, S FROM " + Duck.table(out, "trajectory") + " WHERE time = 1 ORDER BY S"))
                .containsExactly(List.of("0-4", 1000.0), List.of("65+", 3000.0), List.of("5-64", 2e6));
        CompartmentModel model = CompartmentModel.of(
                Episweep.readModel(folder.resolve("model.yaml").toString()));
        assertThat(Trajectory.outputs(model.with(Map.of()), 20).get("area")).hasValueCloseTo(27.0, within(1e-8));
    }

    @Test
    void damagedFilesAreReadOrRefusedAndNeverCrash() throws IOException {
        Random random = new Random(13);
        List<String> pieces = List.of(
                "",
                ",",
                ";",
                "\n",
                "\"",
                "-",
                "0",
                "1e999",
                "NA",
                "[",
                "}",
                "age",
                "time",
                "next",
                ":",
                " ",
                "sum(",
                "2021-02-30",
                "\t",
                "I");
        int refused = 0;
        for (int round = 0; round < 600; round++) {
            Path file = folder.resolve(List.of("model.yaml", "model.yaml", "contacts.csv", "people.csv", "level.csv")
                    .get(round % 5));
            String whole = Files.readString(file);
            int place = random.nextInt(whole.length());
            String damaged = whole.substring(0, place)
                    + pieces.get(random.nextInt(pieces.size()))
                    + whole.substring(Math.min(whole.length(), place + random.nextInt(6)));
            Files.writeString(file, damaged);
            try {
                assertThat(String.valueOf(row().get("message"))).as(damaged).doesNotContain("Exception");
            } catch (InputException refusal) {
                refused++;
            } catch (RuntimeException crash) {
                throw new AssertionError(damaged, crash);
            }
            Files.writeString(file, whole);
        }
        assertThat(refused).isBetween(300, 590);
    }

    @Test
    void aLongTableWithADefaultMayLeaveOutRows() {
        write(
                "towns.csv",
                "town\n"
                        + IntStream.rangeClosed(1, 40)
                                .mapToObj(town -> town + "\n")
                                .collect(Collectors.joining()));
        write("trips.csv", "from,to,trips\n3,1,2\n1,40,5\n");
        write("other.csv", "from,to,trips\n2,7,3\n");
        write("imports.csv", "day,town,imports\n0,2,4\n5,3,6\n");
        write("model.yaml", """
        groups: {town: {file: towns.csv}}
        compartments: [I]
        infected: [I]
        parameters:
          trips: {by: [town, town], file: trips.csv, default: 0}
          imports: {by: [time, town], file: imports.csv, between: steps, default: 1}
        define: {number: "cumsum(each(1), town)"}
        flows: [{to: I, rate: imports}]
        outputs: {weighed: "sum(100 * number * mix(trips, number))"}
        """);
        Sweep sweep = load("parameters: {end_time: 7}");
        assertThat(Sweeps.numbers(sweep, "weighed")).containsExactly(100 * (3 * 2 * 1 + 1 * 5 * 40));
        assertThat(Sweeps.numbers(sweep, "infections")[0]).isCloseTo(5 * (39 + 4) + 2 * (39 + 6), within(1e-9));
        assertThat(Sweeps.numbers(load("parameters: {end_time: 1, trips: {file: other.csv}}"), "weighed"))
                .containsExactly(100 * 2 * 3 * 7);
        write("trips.csv", "from,to,trips\n3,1,2\n1,40,5\n3,1,2\n");
        assertThatThrownBy(() -> load("parameters: {end_time: 7}"))
                .hasMessageContaining("is given twice, here and on line 2");
    }
}
