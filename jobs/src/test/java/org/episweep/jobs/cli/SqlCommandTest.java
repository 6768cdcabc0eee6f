package org.episweep.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.episweep.jobs.Commands.episweep;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.episweep.jobs.Commands;
import org.episweep.jobs.analysis.Statements;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SqlCommandTest {
    @TempDir
    static Path folder;

    private static Path out;

    @BeforeAll
    static void runOnce() {
        out = Commands.results(
                folder, "solver: toy\nrows: [{'${name}': '${year}'}, {'${name}': plain}]\nparameters: {x: [1, 2, 3]}");
    }

    private static List<String> csv(Path results, String query) {
        return episweep("sql", results, query, "--format", "csv")
                .ok()
                .out()
                .lines()
                .toList();
    }

    @Test
    void aPartialRunAtAPathLikeAPatternIsReadOnce() throws IOException {
        Path odd = Commands.results(
                folder.resolve("r0=9 [a] {b,c}: *?"),
                "solver: toy\nparameters: {x: {from: 1, to: 40, step: 1}}",
                "--chunk-size",
                10);
        Folders.write(odd.resolve("points/notes.txt"), "a stray file");
        Folders.copy(odd.resolve("multiples"), odd.resolve("points/x=0"));
        String query = "SELECT count(*) AS n, sum(x) AS total, (SELECT count(*) FROM multiples) AS details FROM points";
        assertThat(csv(odd, query)).endsWith("40,820,80");
        Files.delete(odd.resolve("points/part-30.parquet"));
        assertThat(csv(odd, query)).endsWith("30,465,60");
    }

    @Test
    void dollarsAndBracesAreJustText() throws IOException {
        assertThat(csv(out, "SELECT `${name}`, count(*) AS n FROM points WHERE `${name}` = '${year}' GROUP BY 1"))
                .containsExactly("${name},n", "${year},3");
        Path picture = folder.resolve("dollars.svg");
        episweep("plot", out, "--x", "x", "--y", "square", "--color", "${name}", "--out", picture)
                .ok();
        assertThat(picture).content().contains("${name}", "${year}");
    }

    @Test
    void csvOfOneColumnHasNoBlankLines() {
        assertThat(csv(out, "SELECT * FROM VALUES ('a'), (NULL), (''), (' ') t(v); SELECT NULL AS a, NULL AS b"))
                .containsExactly("v", "a", "NA", "NA", "\" \"", "a,b", ",");
    }

    @Test
    void aQueryMayOpenWithAComment() {
        assertThat(csv(out, "--format=json; a comment\nSELECT /* a /* b; */ c; */ 1 AS n"))
                .containsExactly("n", "1");
        assertThat(episweep("sql", out, "--fromat", "csv").refusal()).contains("did you mean \"--format\"?");
        assertThat(episweep("sql", out, "/* a /* b */ SELECT 1;").refusal()).contains("UNCLOSED_BRACKETED_COMMENT");
    }

    @Test
    void statementsEndWhereSparkEndsThem() {
        List<String> expected = List.of(
                "SELECT /* a /* b\n; */ ; */ 1 AS n",
                "SELECT /* a /*+ b */ 2 AS n",
                "SELECT length(r'C:\\') AS n",
                "-- a \\\n; b\nSELECT length('a\\';b') AS n");
        String script = String.join(";\n", expected) + ";";
        Statements statements = new Statements();
        assertThat(script.lines().flatMap(line -> statements.add(line).stream()))
                .containsExactlyElementsOf(expected);
        assertThat(csv(out, script)).containsExactly("n", "1", "n", "2", "n", "3", "n", "4");
    }

    @Test
    void thePromptSurvivesErrorsOfEveryKind() {
        List<String> mistakes = List.of(
                "SELECT (SELECT x FROM points)",
                "SELECT raise_error('on purpose')",
                "SET spark.sql.shuffle.partitions = many",
                "SELECT regexp_extract(mode, '(', 1) FROM points",
                "CREATE TABLE broken AS SELECT 1 / (x - 1) AS y FROM points");
        Finished session =
                Commands.withInput(String.join(";\n", mistakes) + ";\nSELECT 42 AS n;", "sql", out, "--format", "csv");
        assertThat(session.out().lines()).endsWith("n", "42");
        assertThat(session.err())
                .hasLineCount(mistakes.size())
                .contains("SQL: [SCALAR_SUBQUERY_TOO_MANY_ROWS]", "on purpose", "Division by zero");
        assertThat(session.code()).isEqualTo(2);
    }

    @Test
    void aCreatedTableLastsForOneCommand() {
        for (int rows : new int[] {1, 2}) {
            assertThat(csv(
                            out,
                            "CREATE TABLE few AS SELECT x FROM points LIMIT " + rows
                                    + "; SELECT count(*) AS n FROM few"))
                    .containsExactly("n", String.valueOf(rows));
        }
    }

    @Test
    void timestampsFollowTheSessionsTimeZone() {
        String query =
                "SELECT timestamp_seconds(0) AS t, array(timestamp_seconds(0)) AS a, TIMESTAMP '1347-10-01 12:00:00' AS old;";
        assertThat(csv(out, "SET TIME ZONE 'Asia/Tokyo';" + query + "SET TIME ZONE '-05:00';" + query))
                .containsSubsequence(
                        "1970-01-01 09:00:00.0,\"[\"\"1970-01-01 09:00:00.0\"\"]\",1347-10-01 12:00:00.0",
                        "1969-12-31 19:00:00.0,\"[\"\"1969-12-31 19:00:00.0\"\"]\",1347-10-01 12:00:00.0");
    }

    private static Finished printingTo(OutputStream stream, String... arguments) {
        StringWriter err = new StringWriter();
        int code = Main.execute(
                arguments, InputStream.nullInputStream(), new StandardOutput(stream), new PrintWriter(err));
        return new Finished(code, "", err.toString());
    }

    @Test
    void lostOutputIsAFailureUnlessItsReaderHasLeft() throws IOException {
        OutputStream fullDisk = new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                throw new IOException("No space left on device");
            }
        };
        for (Finished lost : List.of(
                printingTo(fullDisk, "sql", out.toString(), "SELECT * FROM points"),
                printingTo(fullDisk, "status", out.toString()),
                printingTo(fullDisk, "--help"))) {
            assertThat(lost.code()).isOne();
            assertThat(lost.err())
                    .hasLineCount(1)
                    .contains("output could not be written", "No space left", "Make room");
        }
        Pipe pipe = Pipe.open();
        pipe.source().close();
        try (OutputStream toHead = Channels.newOutputStream(pipe.sink())) {
            assertThat(printingTo(toHead, "status", out.toString()).ok().err()).isEmpty();
        }
    }
}
