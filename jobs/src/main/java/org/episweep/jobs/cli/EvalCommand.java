package org.episweep.jobs.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.sweep.design.StoredDetails;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.file.ScalarReader;
import org.episweep.jobs.sweep.file.SweepFile;
import org.episweep.jobs.sweep.point.PointSolver;
import org.episweep.jobs.sweep.point.SweepChecks;
import org.episweep.schemas.Column;
import org.episweep.schemas.Location;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Status;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;
import org.episweep.solvers.Catalogue;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code eval} command, which solves one point in this process and prints its row or a detail table. */
@Command(
        name = "eval",
        description = "Solve one point and print its results, without starting Spark.",
        customSynopsis = {
            "episweep eval SOLVER [NAME=VALUE]... [OPTIONS]",
            "       episweep eval SWEEP --point ID [OPTIONS]"
        })
final class EvalCommand implements Action {
    @Parameters(
            index = "0",
            paramLabel = "SOLVER|SWEEP",
            description =
                    "The name of a solver, or the path of a sweep file. A sweep file needs --point, unless it is - for standard input.")
    String subject = "";

    @Parameters(
            index = "1..*",
            paramLabel = "NAME=VALUE",
            description = "The value of a parameter, such as r0=2 or 'members=[2, 2]'.")
    List<String> values = new ArrayList<>();

    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            description = "Another way to give a parameter, which run accepts too.")
    List<String> settings = new ArrayList<>();

    @Option(names = "--point", paramLabel = "ID", description = "The point_id of the sweep's row to repeat.")
    @Nullable
    String point;

    @Option(names = "--model", paramLabel = "MODEL", description = "A bundled model's name, or a model file.")
    @Nullable
    String model;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of a stochastic solver. Default: 0.")
    @Nullable
    String seed;

    @Option(
            names = "--table",
            paramLabel = "DETAIL",
            description = "Print this detail table instead of the point's row.")
    String table = PointsTable.NAME;

    @Option(names = "--format", paramLabel = "FORMAT", description = "table, csv or json.")
    Format format = Format.TABLE;

    @Option(names = "--strict", description = "Exit with 3 if the point is not ok.")
    boolean strict;

    @Override
    public int run(Console console) {
        Sweep sweep = console.readWithWarnings(warnings -> {
            Catalogue catalogue = Catalogue.load();
            return SweepChecks.loadChecked(sweepFile(catalogue, warnings), catalogue, warnings);
        });
        if (point == null && sweep.points() > 1) {
            throw Location.of("eval")
                    .error("these values give " + Words.count(sweep.points(), "point")
                            + "; give one value for each parameter, or write a sweep file and use run");
        }
        long id = point == null ? 0 : ScalarReader.count(point, "--point", 0, sweep.points() - 1);
        PointSolver solved = new PointSolver(sweep);
        if (!solved.solve(id)) {
            throw Location.of("--point").error("where leaves out point " + id + ", so it has no row");
        }
        if (table.equals(PointsTable.NAME)) {
            List<Column> columns = sweep.tables().get(0).columns();
            format.printOne(
                    columns.stream().map(Column::name).toList(),
                    columns.stream().map(solved::cell).toList(),
                    console.out());
            if (format == Format.TABLE) {
                explainNullTables(sweep, solved, console);
            }
        } else {
            Table stored = sweep.tables().get(1);
            printDetails(
                    id,
                    stored,
                    new StoredDetails(sweep, stored, solved.details().get(0)),
                    console.out());
        }
        if (solved.status() == Status.OK) {
            Optional.ofNullable(solved.message()).ifPresent(console::printMessage);
            return ExitCode.DONE;
        }
        console.printMessage(solved.status().label() + ": " + solved.message());
        return strict ? ExitCode.NOT_ALL_OK : ExitCode.DONE;
    }

    /** Says why a model's tables show as null, which could be taken to mean that they were not read. */
    private static void explainNullTables(Sweep sweep, PointSolver solved, Console console) {
        List<String> names = sweep.tables().get(0).columns().stream()
                .filter(column -> solved.cell(column) == null
                        && sweep.solvers().shape(column.name()).isPresent())
                .map(Column::name)
                .toList();
        if (!names.isEmpty()) {
            console.printMessage(
                    "A table shows as null when it has the model's own values: " + String.join(", ", names) + ".");
        }
    }

    /** Builds the sweep to evaluate from a solver's name or a sweep file, and applies the options to it. */
    private SweepFile sweepFile(Catalogue catalogue, Consumer<String> warnings) {
        if (point == null && catalogue.find(subject).isEmpty() && subject.matches("(?i).*\\.(ya?ml|json)")) {
            throw Location.of("eval").error("say which row of " + Words.quote(subject) + " to solve, with --point ID");
        }
        SweepFile file = point == null && !subject.equals(Place.STANDARD_INPUT)
                ? SweepFile.ofSolver(subject, "eval")
                : SweepFile.read(Place.ofInput(subject, warnings), warnings);
        file = model == null ? file : file.with("model", model, "--model");
        file = seed == null ? file : file.with("seed", seed, "--seed");
        file = table.equals(PointsTable.NAME) ? file : file.withOnlyDetail(table, "--table");
        return file.withSettings(values, "eval").withSettings(settings, "--set");
    }

    /** Prints one point's detail rows with the columns that a run would store, {@code point_id} first. */
    private void printDetails(long id, Table stored, StoredDetails rows, PrintWriter out) {
        IntFunction<List<@Nullable Object>> cells = row -> {
            List<@Nullable Object> line = new ArrayList<>(List.of(id));
            for (int i = 0; i < rows.columns(); i++) {
                line.add(rows.boxed(row, i));
            }
            return line;
        };
        format.print(
                stored.columns().stream().map(Column::name).toList(),
                IntStream.range(0, rows.rows()).mapToObj(cells).iterator(),
                out);
    }
}
