package org.episweep.jobs;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.file.SweepFile;
import org.episweep.jobs.sweep.point.PointSolver;
import org.episweep.jobs.sweep.point.SweepChecks;
import org.episweep.schemas.Column;
import org.episweep.schemas.Yaml;
import org.episweep.solvers.Catalogue;

/** Loads and solves sweeps without Spark. */
public final class Sweeps {
    private static final Catalogue CATALOGUE = Catalogue.load();

    private Sweeps() {}

    public static Sweep load(String yaml) {
        return SweepChecks.loadChecked(
                SweepFile.of(Yaml.parse(yaml, "sweep.yaml"), new Place.Local(Path.of("sweep.yaml"))),
                CATALOGUE,
                warning -> {});
    }

    public static Sweep load(Path file, Consumer<String> warnings) {
        return SweepChecks.loadChecked(SweepFile.read(new Place.Local(file), warnings), CATALOGUE, warnings);
    }

    /** A sweep of the toy solver, with these lines after its first. */
    public static Sweep toy(String... lines) {
        return load("solver: toy\n" + String.join("\n", lines));
    }

    public static List<Map<String, Object>> rows(Sweep sweep) {
        PointSolver points = new PointSolver(sweep);
        List<Column> columns = sweep.tables().get(0).columns();
        List<Map<String, Object>> rows = new ArrayList<>();
        for (long id = 0; id < sweep.points(); id++) {
            if (points.solve(id)) {
                Map<String, Object> row = new LinkedHashMap<>();
                columns.forEach(column -> row.put(column.name(), points.cell(column)));
                rows.add(row);
            }
        }
        return rows;
    }

    public static List<Object> column(Sweep sweep, String name) {
        return rows(sweep).stream().map(row -> row.get(name)).toList();
    }

    public static double[] numbers(Sweep sweep, String name) {
        return column(sweep, name).stream()
                .mapToDouble(cell -> ((Number) cell).doubleValue())
                .toArray();
    }
}
