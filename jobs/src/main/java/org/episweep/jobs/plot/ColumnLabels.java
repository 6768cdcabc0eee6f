package org.episweep.jobs.plot;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.episweep.schemas.Column;
import org.episweep.schemas.Words;

/**
 * Names columns on a figure's axes, legend and panels, as in "peak time (days)" for {@code peak_time}.
 *
 * @param userLabels the texts of {@code --label}, by column
 * @param columns the manifest's columns, by name
 * @param inShares whether the columns in people hold shares of a population, and so are shown without a unit
 */
record ColumnLabels(Map<String, String> userLabels, Map<String, Column> columns, boolean inShares) {
    static final String PEOPLE = "people";

    /** A column's name in words, with its unit. */
    String label(String name) {
        return userLabel(name).orElseGet(() -> withUnit(inWords(name), unit(name)));
    }

    /** The label of an axis that several columns share. */
    String label(List<String> names) {
        List<String> units = names.stream().map(this::unit).distinct().toList();
        if (names.size() == 1 || units.size() > 1) {
            return names.stream().map(this::label).collect(Collectors.joining(", "));
        }
        return withUnit(names.stream().map(this::shortLabel).collect(Collectors.joining(", ")), units.get(0));
    }

    /** A column's name in words, without its unit. */
    String shortLabel(String name) {
        return userLabel(name).orElseGet(() -> inWords(name));
    }

    /** What the user calls a column with {@code --label}, if anything. */
    private Optional<String> userLabel(String name) {
        return userLabels.entrySet().stream()
                .filter(each -> each.getKey().equalsIgnoreCase(name)
                        && Objects.equals(
                                PlotSource.findColumn(columns, each.getKey()), PlotSource.findColumn(columns, name)))
                .map(each -> Words.oneLine(each.getValue()))
                .findFirst();
    }

    private String unit(String name) {
        Column column = PlotSource.findColumn(columns, name);
        return column == null || column.isDate() || (inShares && column.unit().equals(PEOPLE)) ? "" : column.unit();
    }

    private static String withUnit(String label, String unit) {
        return unit.isEmpty() || unit.equals(label) ? label : label + " (" + unit + ")";
    }

    private static String inWords(String name) {
        return Words.cut(name).replace('_', ' ').replaceFirst("^r0\\b", "R₀");
    }
}
