package org.episweep.jobs.rows;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.episweep.jobs.files.Place;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.tables.CellTexts;
import org.episweep.solvers.tables.FileReport;
import org.episweep.solvers.tables.Grid;

/** Reads data and the tables of models and solvers whole, from a table file or from a sweep's own YAML. */
public final class Grids {
    private Grids() {}

    /** Opens the files that a document names by paths relative to itself. */
    public static Grid.Files beside(Place document, FileLog log) {
        return path -> read(document, path, name -> false, log);
    }

    /**
     * Reads the file at a path that a document gives.
     *
     * @param isKnownColumn whether a text is the name of a column that the caller reads, which helps to find the header
     */
    public static Grid read(Place document, Node path, Predicate<String> isKnownColumn, FileLog log) {
        Place file = log.resolve(document, path.asText("file"));
        if (!file.exists()) {
            throw path.error("the file " + Words.quote(path.asText("file"))
                    + " does not exist; paths are relative to the file that names them");
        }
        return read(TableReader.open(file, TableKind.GRID, isKnownColumn, log::warn), log.reportOn(file));
    }

    /** The table that YAML writes as a list of mappings. Its header holds all their keys, in order of appearance. */
    public static Grid inline(Node.Sequence items, FileLog log) {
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
        return new TextGrid(rows, lines, NumberParser.FORMULA, true, log.inlineReport());
    }

    private static Grid read(TableReader table, FileReport report) {
        List<List<String>> rows = new ArrayList<>();
        List<Location> lines = new ArrayList<>();
        table.forEachRow(
                row -> {
                    rows.add(row.cells().stream()
                            .map(cell -> rows.isEmpty()
                                    ? headerText(cell)
                                    : cell.text().strip())
                            .toList());
                    lines.add(row.line());
                    TableKind.GRID.requireWithinLimits(
                            rows.size(), (long) rows.size() * row.cells().size(), row.line());
                },
                report);
        NumberParser.LookAhead cells = action -> rows.forEach(
                row -> IntStream.range(0, row.size()).forEach(column -> action.accept(row.get(column), column)));
        return new TextGrid(
                rows, lines, table.numberParser(cells, report), table instanceof ParquetTableReader, report);
    }

    private static String headerText(Cell cell) {
        return PandasIndex.isUnnamed(cell.text()) ? "" : cell.asName();
    }

    /** A grid that holds its cells as text, and parses a number when it is asked for one. */
    private record TextGrid(
            List<List<String>> rows,
            List<Location> lines,
            NumberParser numbers,
            boolean hasNamedColumns,
            FileReport report)
            implements Grid {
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
