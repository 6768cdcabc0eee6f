package org.episweep.jobs.rows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.point.PointSolver;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Folders;
import org.episweep.schemas.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RowsFileTest {
    private static final String CLEAN = "site,x,scale_factor,code\nZürich,0.5,2,007\nSão Paulo,1500,,010\n";

    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    private Sweep sweepOver(byte[] rows) throws IOException {
        Files.write(folder.resolve("my rows.dat"), rows);
        return sweepOverFile();
    }

    private Sweep sweepOverFile() {
        return Sweeps.load(
                Folders.write(folder.resolve("sweep.yaml"), "solver: toy\nrows: my rows.dat\n"), warnings::add);
    }

    private Sweep sweepOver(String rows) throws IOException {
        return sweepOver(rows.getBytes(StandardCharsets.UTF_8));
    }

    private static void assertIsTheCleanTable(Sweep sweep) {
        assertThat(Sweeps.rows(sweep))
                .map(row -> Stream.of("site", "x", "scale_factor", "code")
                        .map(row::get)
                        .toList())
                .containsExactly(List.of("Zürich", 0.5, 2.0, "007"), List.of("São Paulo", 1500.0, 1.0, "010"));
    }

    static Stream<String> ordinaryForms() {
        String semicolons = CLEAN.replace(',', ';').replace('.', ',');
        return Stream.of(
                CLEAN,
                CLEAN.strip(),
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace('\n', '\r'),
                CLEAN.replace(',', '\t'),
                CLEAN.replace(",", " , "),
                semicolons,
                semicolons.replace(';', '\t'),
                "sep=;\r\n" + semicolons,
                CLEAN + "\nSource: the census\n",
                "Sites, \"final\n\n" + CLEAN,
                "Table 1;;;\n;;;\n" + semicolons,
                CLEAN.replace("\n", ",,\n,,,,,\n\n"),
                CLEAN.replace("x,scale_factor", "X,Scale Factor"),
                CLEAN.replace("1500", "1.5E+03").replace("0.5", "1/2"),
                "\"\",\"site\",\"x\",\"scale.factor\",\"code\"\n\"1\",\"Zürich\",0.5,2,\"007\"\n\"2\",\"São Paulo\",1500,NA,\"010\"\n",
                "\"site\"\t\"x\"\t\"scale_factor\"\t\"code\"\n\"1\"\t\"Zürich\"\t0.5\t2\t\"007\"\n\"2\"\t\"São Paulo\"\t1500\tNA\t\"010\"\n");
    }

    @ParameterizedTest
    @MethodSource("ordinaryForms")
    void anOrdinaryFormGivesTheSameRowsAndFingerprint(String text) throws IOException {
        Sweep sweep = sweepOver(text);
        assertIsTheCleanTable(sweep);
        assertThat(sweep.fingerprint()).isEqualTo(sweepOver(CLEAN).fingerprint());
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true",
        "UTF-16LE, true",
        "UTF-16BE, true",
        "UTF-16LE, false",
        "UTF-16BE, false",
        "UTF-32LE, true",
        "windows-1252, false"
    })
    void theEncodingIsFound(String charset, boolean marked) throws IOException {
        assertIsTheCleanTable(sweepOver(((marked ? "\ufeff" : "") + CLEAN).getBytes(charset)));
        assertThat(warnings)
                .filteredOn(warning -> warning.contains("read as Windows-1252"))
                .hasSize(charset.startsWith("UTF") ? 0 : 1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            x,a~0,5,b                  | 2: this row has 3 cells and the header has 2
            x,a~1,b~2                  | 3: this row has 1 cell and the header has 2
            x,a~1,b~New York~2,c       | 3: this row has 1 cell and the header has 2
            a,x~Paris, France,1        | 2: this row has 3 cells and the header has 2
            x,a~"1,500",b              | 2: x is "1,500", where the mark could be a decimal mark or a thousands separator
            x;a~1.500;b~20;c           | 2: x is "1.500", where the mark could be a decimal mark or a thousands separator
            x;a~0,5;b~1.500;c          | 3: x is "1.500", but line 2 has "0,5"
            x,a~5%,b                   | 2: x is "5%"; it must be a plain number
            x,a~1,"two~lines"~z,c      | 4: x is "z"
            x,a~1,"open~2,b~           | 2: a quote opens in this row and is never closed
            x,X~1,2                    | 1: two columns are named "x"
            x,,a~1,2,3                 | 2: column 2 holds "2" but has no name
            x,weights~1,2              | 2: weights is "2"; it must be a list of numbers
            """)
    void anAmbiguousOrBrokenFileIsRefusedAtItsLine(String text, String message) {
        assertThatThrownBy(() -> sweepOver(text.replace('~', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("rows.dat:" + message);
    }

    @Test
    void mixedEncodingsAndWorkbooksAreRefused() {
        assertThatThrownBy(() -> sweepOver(HexFormat.of().parseHex("782c610a312cc3bc0a322cfc0a")))
                .hasMessageContaining(":3: this line is not valid UTF-8");
        assertThatThrownBy(() -> sweepOver("PK\3\4rest")).hasMessageContaining("workbook");
    }

    @Test
    void aHeaderOneSlipAwayGetsAWarning() throws IOException {
        assertThat(Sweeps.column(sweepOver("x,scale_fatcor\n1,5\n"), "scale_factor"))
                .containsExactly(1.0);
        assertThat(warnings)
                .singleElement()
                .asString()
                .contains(":1: ", "\"scale_fatcor\"", "did you mean \"scale_factor\"?");
    }

    @Test
    void aTotalRowGetsAWarning() throws IOException {
        assertThat(sweepOver("site,x\na,1\nb,2\nTotal,3\n").points()).isEqualTo(3);
        assertThat(warnings).singleElement().asString().contains(":4: this row looks like a spreadsheet's total");
    }

    @Test
    void labelsBecomeNumbersOnlyIfNothingIsLost() throws IOException {
        Sweep sweep = sweepOver(
                "x,year,share,version,id,country\n1,2020,0.50,1.1,12345678901234567890,NA\n1,NA,2,1.10,1,日本\n");
        assertThat(Sweeps.rows(sweep))
                .map(row -> Stream.of("year", "share", "version", "id", "country")
                        .map(row::get)
                        .toList())
                .containsExactly(
                        List.of(2020L, 0.5, "1.1", "12345678901234567890", "NA"),
                        Arrays.asList(null, 2.0, "1.10", "1", "日本"));
    }

    @Test
    void whatRWritesForMissingAndInfiniteIsUnderstood() throws IOException {
        Sweep sweep = sweepOver("\"x\",\"country\"\nInf,\"NA\"\nNA,NA\n");
        assertThat(Sweeps.column(sweep, "x")).containsExactly(Double.POSITIVE_INFINITY, null);
        assertThat(Sweeps.column(sweep, "country")).containsExactly("NA", null);
    }

    @Test
    void aSingleColumnMayHaveDecimalCommas() throws IOException {
        assertThat(Sweeps.column(sweepOver("x\n0,25\n3\n"), "x")).containsExactly(0.25, 3.0);
    }

    @Test
    void parquetKeepsItsTypes() {
        Duck.query(
                "COPY (SELECT * FROM (VALUES ('Zürich', 0.5, 2, '007', [1, 2], DATE '2024-02-29'), ('São Paulo', 1500, NULL, '010', NULL, NULL))"
                        + " t(site, x, scale_factor, code, weights, day)) TO '" + folder.resolve("my rows.dat")
                        + "' (FORMAT parquet)");
        Sweep sweep = sweepOverFile();
        assertIsTheCleanTable(sweep);
        assertThat(Sweeps.column(sweep, "total")).containsExactly(3.0, null);
        assertThat(Sweeps.column(sweep, "day")).containsExactly("2024-02-29", null);
    }

    @Test
    void aClosingNoteIsSkippedButALabelWithEmptyCellsIsARow() throws IOException {
        Sweep sweep = sweepOver("site,x\nBern,2\nNew York,\nSource: the census\n");
        assertThat(Sweeps.column(sweep, "site")).containsExactly("Bern", "New York");
        assertThat(warnings).singleElement().asString().contains(":4: the text from here on is taken for notes");
    }

    @Test
    void cellsMayBeSeparatedBySpaces() throws IOException {
        Sweep sweep = sweepOver("x    scale_factor\n0.5  2\n10   3\n");
        assertThat(Sweeps.column(sweep, "square")).containsExactly(0.5, 300.0);
        assertIsTheCleanTable(sweepOver("""
                "site" "code" "scale_factor" "x"
                "1" "Zürich" "007" 2 0.5
                "2" "São Paulo" "010" NA 1500
                """));
    }

    @Test
    void aCommaInQuotesDoesNotMakeAHeader() throws IOException {
        Path file = Folders.write(folder.resolve("sweep.yaml"), "solver: toy\nparameters: {x: 1}\nrows: sites.csv");
        Folders.write(folder.resolve("sites.csv"), "site\nBern\n\"Paris, France\"\nRome\n");
        assertThat(Sweeps.column(Sweeps.load(file, warnings::add), "site"))
                .containsExactly("Bern", "Paris, France", "Rome");
    }

    @Test
    void aQuoteInsideAWordDoesNotHideTheDelimiters() throws IOException {
        assertThat(Sweeps.column(sweepOver("over 5\",x,over 9\"\na,3,b\n"), "x"))
                .containsExactly(3.0);
    }

    /** The stored run has three parts. Its sweep left out one point, and its last two points are invalid. */
    @Test
    void oneRunsResultsAreAnothersRows() {
        Path points = Path.of("src/test/resources/format-1/results/points").toAbsolutePath();
        Path file = Folders.write(
                folder.resolve("sweep.yaml"),
                "solver: toy\nrows: '" + points + "'\nparameters: {x: r0, scale_factor: mean_final_size}");
        Sweep sweep = Sweeps.load(file, warnings::add);
        assertThat(Sweeps.column(sweep, "town")).containsExactly("Åre", "Åre", "007", "nowhere", "nowhere");
        assertThat(Sweeps.column(sweep, "population")).containsExactly(20L, 20L, 100L, 0L, 0L);
        assertThat(Sweeps.column(sweep, "status")).containsExactly("ok", "ok", "ok", "invalid", "invalid");
        List<Object> squares =
                Duck.query("SELECT mean_final_size * r0 * r0 FROM '" + points + "/*.parquet' ORDER BY point_id")
                        .stream()
                        .map(row -> row.get(0))
                        .toList();
        assertThat(Sweeps.column(sweep, "square")).isEqualTo(squares);
    }

    @Test
    void aPartThatLacksAColumnLeavesItsCellsEmpty() throws IOException {
        Path parts = Files.createDirectory(folder.resolve("my rows.dat"));
        Duck.query("COPY (SELECT 1 AS x, 'Bern' AS site) TO '" + parts.resolve("part-0.parquet") + "'");
        Duck.query("COPY (SELECT 5 AS scale_factor, 2 AS x) TO '" + parts.resolve("part-1.parquet") + "'");
        Files.createFile(parts.resolve("_SUCCESS"));
        assertThat(Sweeps.rows(sweepOverFile()))
                .map(row -> Stream.of("x", "site", "scale_factor").map(row::get).toList())
                .containsExactly(List.of(1.0, "Bern", 1.0), Arrays.asList(2.0, null, 5.0));
    }

    @Test
    void aDamagedParquetFileIsRefused() {
        assertThatThrownBy(() -> sweepOver("PAR1 and then nothing"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("cannot be read");
    }

    @Test
    void aMillionRowsAreRead() throws IOException {
        Sweep sweep = sweepOver(IntStream.range(0, 1_000_000)
                .mapToObj(i -> i + ",site " + i)
                .collect(Collectors.joining("\n", "x,site\n", "")));
        PointSolver last = new PointSolver(sweep);
        last.solve(999_999);
        assertThat(last.object(last.slot("site"))).isEqualTo("site 999999");
    }
}
