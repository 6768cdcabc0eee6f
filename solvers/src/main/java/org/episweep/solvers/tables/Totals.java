package org.episweep.solvers.tables;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Numerals;

/**
 * Finds the rows and columns of a published table that are totals of the others, such as "Total" or "00+" among age
 * groups. They would count everybody twice, so they are left out, with a warning.
 */
public final class Totals {
    /** Words that can mean nothing but a summary of the other rows. */
    private static final Pattern TOTAL = Pattern.compile(
            "(?i)((grand|sub) ?)?(total[es]?|totaal)( .*)?:?|.* total|(sum|summe|mean|average|overall|gesamt\\p{L}*|insgesamt|ensemble):?|all[ _]?(ages|persons|groups)");

    /** Words that mean a total in some files, and a group of their own in others. */
    private static final Pattern MAYBE_TOTAL = Pattern.compile("(?i)all( .*)?|alle|both( sexes)?|tous|todos|everyone");

    /** A published total may differ from the sum of its rounded parts by this share. */
    private static final double ROUNDING = 0.005;

    private Totals() {}

    /** Whether a label can only be a summary of the other rows, such as "Total" or "Mean". */
    public static boolean isTotal(String label) {
        return TOTAL.matcher(label).matches();
    }

    /** Leaves out each row that has a total's label where it should have a time or one of these groups' own labels. */
    public static Grid withoutRows(Grid grid, List<GroupLabels> groups) {
        Grid kept = grid;
        for (int column = 0; column < grid.rows().get(0).size(); column++) {
            // A number ends in a digit, and so does a range, but only a range that starts from 0 can be a total.
            Set<String> words = kept.column(column, 1).stream()
                    .filter(text -> !text.isEmpty()
                            && (!Character.isDigit(text.charAt(text.length() - 1))
                                    || text.startsWith("0-")
                                    || text.startsWith("00-")))
                    .collect(Collectors.toCollection(LinkedHashSet::new));
            words.removeIf(text -> groups.stream().anyMatch(group -> group.recognises(text))
                    || !(isTotal(text)
                            || MAYBE_TOTAL.matcher(text).matches()
                            || groups.stream().anyMatch(group -> coversAll(text, group.all()))));
            if (!words.isEmpty()
                    && kept.column(column, 1).stream()
                            .anyMatch(text -> CellTexts.isNumber(text)
                                    || Dates.isDate(text)
                                    || groups.stream().anyMatch(group -> group.recognises(text)))) {
                kept = without(kept, column, 1, words);
            }
        }
        return kept;
    }

    /**
     * Leaves out the rows of totals from a column whose labels are not known beforehand. A label that may be a total,
     * but is not certainly one, is kept with a warning.
     */
    static Grid withoutInferredRows(Grid grid, int column, int firstRow) {
        List<String> texts = grid.column(column, firstRow);
        List<String> labels = texts.stream().distinct().toList();
        Set<String> totals =
                labels.stream().filter(Totals::isTotal).collect(Collectors.toCollection(LinkedHashSet::new));
        List<String> others =
                labels.stream().filter(label -> !totals.contains(label)).toList();
        Map<String, Double> mismatches = mismatches(grid, column, firstRow, others);
        Map<String, String> overlaps = LabelRange.overlaps(others);
        for (String label : others.size() > 1 ? others : List.<String>of()) {
            double mismatch = mismatches.getOrDefault(label, 1.0);
            boolean namesAll =
                    MAYBE_TOTAL.matcher(label).matches() || (overlaps.containsKey(label) && coversAll(label, others));
            String doubt = overlaps.containsKey(label)
                    ? "includes " + Words.quote(overlaps.get(label))
                    : namesAll
                            ? "may stand for all the others"
                            : mismatch == 0 && others.size() > 3 ? "has the sum of the others' values" : null;
            if (namesAll && mismatch <= ROUNDING) {
                totals.add(label);
            } else if (doubt != null) {
                grid.report()
                        .warn(
                                grid.line(firstRow + texts.indexOf(label)),
                                "the label " + Words.quote(label) + " " + doubt
                                        + ", and is read as a group of its own; if it is a total, delete its rows");
            }
        }
        return totals.isEmpty() || totals.size() == labels.size() ? grid : without(grid, column, firstRow, totals);
    }

    /** Leaves out the columns of a wide table whose headers show them to be totals of the other columns. */
    static Grid withoutColumns(Grid grid) {
        List<String> header = grid.rows().get(0);
        return header.size() < 3
                ? grid
                : new PartialGrid(
                        grid, row -> true, column -> column == 0 || !isLeftOutAsColumn(grid, header.get(column)));
    }

    /** Whether a wide table's column is a total, given that its header is not a label. If so, this warns. */
    static boolean isLeftOutAsColumn(Grid grid, String header) {
        boolean total = isTotal(header) || MAYBE_TOTAL.matcher(header).matches();
        if (total) {
            grid.report()
                    .warn(
                            grid.line(0),
                            "the column " + Words.quote(header) + " is taken for a total of the others, and left out");
        }
        return total;
    }

    private static Grid without(Grid grid, int column, int firstRow, Set<String> totals) {
        List<String> texts = grid.column(column, 0);
        IntPredicate isTotal = row -> row >= firstRow && totals.contains(texts.get(row));
        int[] rows = IntStream.range(0, texts.size()).filter(isTotal).toArray();
        grid.report()
                .warn(
                        grid.line(rows[0]),
                        Words.quote(texts.get(rows[0])) + " is taken for a total of the other rows, and left out");
        grid.report().skip(rows.length, "labelled " + Words.list(totals));
        return new PartialGrid(grid, isTotal.negate(), any -> true);
    }

    /** Whether a label is a range, such as "0+", that holds each of the other labels' ranges. */
    private static boolean coversAll(String label, List<String> labels) {
        Optional<LabelRange> whole = LabelRange.of(label).filter(range -> range.low() == 0 && range.high() > 0);
        List<LabelRange> parts = whole.isEmpty()
                ? List.of()
                : labels.stream()
                        .filter(other -> !other.equals(label))
                        .flatMap(other -> LabelRange.of(other).stream())
                        .toList();
        return parts.size() > 1
                && parts.stream()
                        .allMatch(part -> part.low() < whole.orElseThrow().high());
    }

    /**
     * For each label, how far its rows' values are from the sum of the other labels' values, as a share of that sum, in
     * the column where they come closest. Made-up round numbers often add up by chance, so they never match exactly.
     */
    private static Map<String, Double> mismatches(Grid grid, int labelColumn, int firstRow, List<String> labels) {
        Map<String, Double> mismatches = new HashMap<>();
        for (int column = 0; column < grid.rows().get(0).size(); column++) {
            Map<String, Double> sums = new LinkedHashMap<>();
            labels.forEach(label -> sums.put(label, 0.0));
            for (List<String> row : grid.rows()
                    .subList(
                            firstRow,
                            column == labelColumn ? firstRow : grid.rows().size())) {
                double value = roughNumber(row.get(column));
                sums.computeIfPresent(row.get(labelColumn), (label, sum) -> sum + value);
            }
            double all = sums.values().stream().mapToDouble(sum -> sum).sum();
            sums.forEach((label, sum) -> {
                if (sum > 0 && all > sum) {
                    boolean round = sum < 100 || sum % 100 == 0;
                    mismatches.merge(
                            label, Math.abs(2 * sum - all) / (all - sum) + (round ? Double.MIN_NORMAL : 0), Math::min);
                }
            });
        }
        return mismatches;
    }

    /** A cell's number with any marks between thousands removed, or 0 if it has none. */
    private static double roughNumber(String text) {
        return Numerals.parse(text)
                .orElseGet(() -> Numerals.parse(text.replaceAll("[,.'\\p{Z}](?=[0-9]{3})", ""))
                        .orElse(0));
    }
}
