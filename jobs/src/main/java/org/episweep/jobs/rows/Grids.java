package org.episweep.jobs.rows;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.episweep.jobs.files.Place;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Numerals;
import org.episweep.solvers.tables.Grid;

/** Reads the small tables of models and of data whole, from CSV, from Parquet or from a sweep's own text. */
public final class Grids {
    /** A long table has its labels beside each value. */
    private static final long MAX_CELLS = 4L * Limits.TABLE_VALUES;

    private Grids() {}

    /** The files that a document names, by paths that are relative to it. */
    public static Grid.Files beside(Place document, Consumer<String> warnings) {

        Set<String> said = new HashSet<>();
        return path -> {
            Place file = document.resolve(path.asText("file"));
            if (!file.exists()) {
                throw path.error("the file " + Words.quote(path.asText("file"))
                        + " does not exist; paths are relative to the file that names them");
            }
            return Rows.isParquet(file)
                    ? parquet(file)
                    : CsvGrid.read(
                            file,
                            warning -> Optional.of(warning).filter(said::add).ifPresent(warnings));
        };
    }

    /** A list of mappings, under a header of all their keys. */
    public static Grid inline(Node.Sequence items) {
        Written grid = new Written(items.location());
        for (Node item : items.items()) {
            Map<String, String> cells = new LinkedHashMap<>();
            item.asMapping("a row")
                    .entries()
                    .forEach((name, cell) -> cells.put(name, cell.isNull() ? "" : cell.asText(name)));
            grid.add(cells, item.location());
        }
        return grid.padded();
    }

    static void requireRoom(long cells, Location at) {
        if (cells > MAX_CELLS) {
            throw at.error("the table is past the limit of " + Words.count(MAX_CELLS) + " cells");
        }
    }

    private static Grid parquet(Place file) {
        Written grid = new Written(Location.of(file.name()));
        ParquetRows.forEach(
                file,
                (rows, columns) -> requireRoom(rows * columns.size(), Location.of(file.name())),
                (columns, row, at) -> {
                    Map<String, String> cells = new LinkedHashMap<>();
                    for (int i = 0; i < columns.size(); i++) {
                        Object cell = row.get(i);
                        // pandas stores its index under a name of its own.
                        cells.put(
                                columns.get(i).replaceFirst("^__index_level_0__$", ""),
                                cell == null
                                        ? ""
                                        : cell instanceof Double number
                                                ? (number.isNaN() ? "" : Words.number(number))
                                                : cell.toString());
                    }
                    grid.add(cells, at);
                });
        return grid.padded();
    }

    /** Cells whose numbers are written as formulas write them. */
    private static final class Written implements Grid {
        private final List<String> header = new ArrayList<>();
        private final List<List<String>> rows = new ArrayList<>(List.of(header));
        private final List<Location> lines = new ArrayList<>();

        Written(Location start) {
            lines.add(start);
        }

        void add(Map<String, String> cells, Location line) {
            cells.keySet().stream()
                    .filter(name -> !header.contains(name))
                    .toList()
                    .forEach(header::add);
            rows.add(new ArrayList<>(
                    header.stream().map(name -> cells.getOrDefault(name, "")).toList()));
            lines.add(line);
            requireRoom((long) rows.size() * header.size(), line);
        }

        Grid padded() {
            if (header.isEmpty()) {
                throw line(0).error("there are no rows");
            }
            rows.forEach(row -> row.addAll(Collections.nCopies(header.size() - row.size(), "")));
            return this;
        }

        @Override
        public List<List<String>> rows() {
            return rows;
        }

        @Override
        public Location line(int row) {
            return lines.get(row);
        }

        @Override
        public double number(int row, int column, String what) {
            Node cell = new Node.Scalar(rows.get(row).get(column), false, line(row));
            double value = Numerals.parse(rows.get(row).get(column))
                    .orElseGet(() -> Formula.parse(cell, what).constant());
            if (Double.isNaN(value)) {
                throw cell.mismatch(what, "a number");
            }
            return value;
        }

        @Override
        public void requireUnambiguous() {}
    }
}
