package org.episweep.jobs.rows;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.episweep.jobs.files.Place;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.tables.CellTexts;
import org.episweep.solvers.tables.Grid;

/** Reads data and the tables of models and solvers whole, from a table file or from a sweep's own YAML. */
public final class Grids {
    /** The name under which pandas stores an unnamed index in Parquet. In CSV that column's header is empty. */
    private static final Cell PANDAS_INDEX = new Cell.Typed("__index_level_0__");

    private Grids() {}

    /** Opens the files that a document names by paths relative to itself. Each warning is given only once. */
    public static Grid.Files beside(Place document, Consumer<String> warnings) {
        Set<String> given = new HashSet<>();
        Consumer<String> newWarnings = warning -> {
            if (given.add(warning)) {
                warnings.accept(warning);
            }
        };
        return path -> {
            Place file = document.resolve(path.asText("file"));
            if (!file.exists()) {
                throw path.error("the file " + Words.quote(path.asText("file"))
                        + " does not exist; paths are relative to the file that names them");
            }
            return read(TableReader.open(file, TableKind.GRID, name -> false, newWarnings), newWarnings);
        };
    }

    /** The table that YAML writes as a list of mappings. Its header holds all their keys, in order of appearance. */
    public static Grid inline(Node.Sequence items) {
        Set<String> header = new LinkedHashSet<>();
        List<Location> lines = new ArrayList<>(List.of(items.location()));
        for (Node item : items.items()) {
            header.addAll(item.asMapping("a row").entries().keySet());
            lines.add(item.location());
            TableKind.GRID.requireWithinLimits(lines.size(), (long) lines.size() * header.size(), item.location());
        }
        if (header.isEmpty()) {
            throw items.error("there are no rows");
        }
        List<List<String>> rows = new ArrayList<>(List.of(List.copyOf(header)));
        for (Node item : items.items()) {
            Node.Mapping cells = item.asMapping("a row");
            rows.add(header.stream()
                    .map(name -> {
                        Node cell = cells.entries().get(name);
                        return cell == null || cell.isNull() ? "" : cell.asText(name);
                    })
                    .toList());
        }
        return new TextGrid(rows, lines, NumberParser.FORMULA);
    }

    private static Grid read(TableReader table, Consumer<String> warnings) {
        List<List<String>> rows = new ArrayList<>();
        List<Location> lines = new ArrayList<>();
        table.forEachRow(
                row -> {
                    rows.add(row.cells().stream()
                            .map(cell -> rows.isEmpty() && cell.equals(PANDAS_INDEX) ? "" : cell.text())
                            .toList());
                    lines.add(row.line());
                    TableKind.GRID.requireWithinLimits(
                            rows.size(), (long) rows.size() * row.cells().size(), row.line());
                },
                warnings);
        return new TextGrid(rows, lines, table.numberParser(action -> rows.forEach(row -> row.forEach(action))));
    }

    /** A grid that holds its cells as text, and parses a number when it is asked for one. */
    private record TextGrid(List<List<String>> rows, List<Location> lines, NumberParser numbers) implements Grid {
        @Override
        public Location line(int row) {
            return lines.get(row);
        }

        @Override
        public double number(int row, int column, String what) {
            String text = rows.get(row).get(column);
            if (CellTexts.isMissing(text)) {
                throw line(row).error(what + " is missing here; give it a number");
            }
            return numbers.parse(text, what, line(row));
        }

        @Override
        public void requireUnambiguous() {
            numbers.requireUnambiguous();
        }
    }
}
