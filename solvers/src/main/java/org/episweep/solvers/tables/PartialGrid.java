package org.episweep.solvers.tables;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.episweep.schemas.Location;

/** A grid with only some of another grid's rows and columns. */
final class PartialGrid implements Grid {
    private final Grid whole;
    private final int[] keptRows;
    private final int[] keptColumns;
    private final List<List<String>> rows;

    PartialGrid(Grid whole, IntPredicate keepsRow, IntPredicate keepsColumn) {
        this.whole = whole;
        keptRows = IntStream.range(0, whole.rows().size()).filter(keepsRow).toArray();
        keptColumns = IntStream.range(0, whole.rows().get(0).size())
                .filter(keepsColumn)
                .toArray();
        rows = IntStream.of(keptRows)
                .mapToObj(whole.rows()::get)
                .map(cells -> keptColumns.length == cells.size()
                        ? cells
                        : IntStream.of(keptColumns).mapToObj(cells::get).toList())
                .toList();
    }

    @Override
    public List<List<String>> rows() {
        return rows;
    }

    @Override
    public Location line(int row) {
        return whole.line(keptRows[row]);
    }

    @Override
    public double number(int row, int column, String what) {
        return whole.number(keptRows[row], keptColumns[column], what);
    }

    @Override
    public void requireUnambiguous() {
        whole.requireUnambiguous();
    }

    @Override
    public boolean hasNamedColumns() {
        return whole.hasNamedColumns();
    }

    @Override
    public FileReport report() {
        return whole.report();
    }
}
