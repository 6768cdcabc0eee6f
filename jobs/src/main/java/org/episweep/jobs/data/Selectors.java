package org.episweep.jobs.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.episweep.solvers.inference.likelihood.DataRow;
import org.episweep.solvers.tables.GroupLabels;
import org.jspecify.annotations.Nullable;

/**
 * The columns of the data that are also variables of the sweep, such as {@code region}. Each point uses only the rows in
 * which every such column has the point's own value.
 */
final class Selectors {
    /** A column, with the sweep's own labels for it if it holds texts, and otherwise null. */
    private record Selector(
            String name, int column, @Nullable GroupLabels labels) {}

    private final DataColumns columns;
    private final List<Selector> selectors = new ArrayList<>();

    /**
     * Pairs columns with variables.
     *
     * @param names the variable for each column's index, in ascending order
     * @param labels the values that the sweep gives to each variable that is a text
     */
    Selectors(DataColumns columns, Map<Integer, String> names, Map<String, List<String>> labels) {
        this.columns = columns;
        names.forEach((column, name) -> {
            List<String> own = labels.get(name);
            selectors.add(new Selector(name, column, own == null ? null : new GroupLabels(name, own)));
            columns.use(column, "the choice of each point's rows");
        });
    }

    List<String> names() {
        return selectors.stream().map(Selector::name).toList();
    }

    boolean has(int column) {
        return selectors.stream().anyMatch(selector -> selector.column() == column);
    }

    /** The values by which a row is selected. A label in another case or spacing takes the sweep's spelling. */
    List<Object> of(int row) {
        List<Object> selection = new ArrayList<>();
        for (Selector selector : selectors) {
            String text = columns.text(row, selector.column());
            GroupLabels labels = selector.labels();
            if (text.isEmpty()) {
                throw columns.emptyCellError(row, selector.column());
            }
            selection.add(
                    labels == null
                            ? DataRow.roundedForMatching(columns.key(row, selector.column()))
                            : labels.find(text) < 0 ? text : labels.all().get(labels.find(text)));
        }
        return List.copyOf(selection);
    }
}
