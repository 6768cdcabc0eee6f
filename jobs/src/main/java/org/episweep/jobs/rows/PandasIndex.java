package org.episweep.jobs.rows;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.episweep.jobs.files.ParquetRecords;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Json;
import org.episweep.schemas.Node;
import org.jspecify.annotations.Nullable;

/**
 * The index of a pandas data frame in a Parquet file. pandas stores it after the other columns, or for evenly spaced
 * numbers only describes it in the footer, whereas in CSV it comes first.
 *
 * @param stored the names of the index's columns in the file
 * @param range the index if it is only described and has a name or is not the row numbers, and otherwise null
 */
record PandasIndex(List<String> stored, @Nullable Range range) {
    private static final Pattern UNNAMED = Pattern.compile("__index_level_[0-9]+__");

    /** An index of evenly spaced whole numbers. */
    record Range(String name, long start, long step) {}

    /** Reads the index from a file's columns and footer. A footer that pandas did not write is ignored. */
    static PandasIndex of(ParquetRecords file) {
        List<String> stored = new ArrayList<>();
        Range range = null;
        try {
            for (Node entry : file.footer("pandas")
                    .map(text -> Json.parse(text, "pandas")
                            .asMapping("pandas")
                            .require("index_columns", "pandas")
                            .asList("index_columns"))
                    .orElse(List.of())) {
                if (entry instanceof Node.Mapping described) {
                    range = new Range(
                            described
                                    .find("name")
                                    .map(name -> name.asText("name"))
                                    .orElse(""),
                            Long.parseLong(described.require("start", "a range").asText("start")),
                            Long.parseLong(described.require("step", "a range").asText("step")));
                } else {
                    stored.add(entry.asText("an index"));
                }
            }
        } catch (InputException | NumberFormatException notFromPandas) {
            range = null;
        }
        file.columns().stream().filter(PandasIndex::isUnnamed).forEach(stored::add);
        boolean informative = range != null
                && !file.columns().contains(range.name())
                && (!range.name().isEmpty() || range.step() != 1);
        return new PandasIndex(
                stored.stream().distinct().filter(file.columns()::contains).toList(), informative ? range : null);
    }

    /** Whether this is the name under which pandas stores an unnamed index. In CSV that column's header is empty. */
    static boolean isUnnamed(String column) {
        return UNNAMED.matcher(column).matches();
    }
}
