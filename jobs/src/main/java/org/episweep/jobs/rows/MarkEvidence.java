package org.episweep.jobs.rows;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.episweep.solvers.formula.Numerals;
import org.jspecify.annotations.Nullable;

/**
 * What a whole file shows about the points and commas in its numbers, for a number such as 1,200 that does not show it.
 *
 * @param thousandsExamples for each mark that separates thousands in the file, a cell that shows that it does
 * @param besideWholeNumbers the marks that stand before three digits in a column that also has a whole number such as 800
 * @param dottedDate a date such as 15.01.2024, as written where a point separates thousands, or null if there is none
 */
record MarkEvidence(
        Map<Character, String> thousandsExamples,
        Set<Character> besideWholeNumbers,
        @Nullable String dottedDate) {
    private static final Pattern WHOLE = Pattern.compile("[-+]?[1-9][0-9]{1,2}");
    private static final Pattern DOTTED_DATE = Pattern.compile("[0-9]{1,2}\\.[0-9]{1,2}\\.[0-9]{2}([0-9]{2})?");
    private static final Pattern DECIMAL_COMMA = Pattern.compile("[-+\u2212]?[0-9]*,[0-9]+([eE][-+]?[0-9]+)?");

    /** Searches every cell of a file that has this delimiter. */
    static MarkEvidence in(NumberParser.LookAhead cells, char delimiter) {
        Map<Character, String> thousands = new HashMap<>();
        Map<Character, BitSet> ambiguousColumns = Map.of(',', new BitSet(), '.', new BitSet());
        BitSet wholeColumns = new BitSet();
        List<String> dottedDates = new ArrayList<>();
        List<String> decimalCommas = new ArrayList<>();
        cells.forEach((text, column) -> {
            Matcher grouped = CsvNumbers.GROUPED.matcher(text);
            if (grouped.matches() && CsvNumbers.AMBIGUOUS_MARK.matcher(text).matches()) {
                Objects.requireNonNull(ambiguousColumns.get(grouped.group(1).charAt(0)))
                        .set(column);
            } else if (grouped.matches()) {
                thousands.putIfAbsent(grouped.group(1).charAt(0), text);
            } else if (WHOLE.matcher(text).matches()) {
                wholeColumns.set(column);
            } else if (delimiter == ','
                    && text.indexOf('.') >= 0
                    && Numerals.parse(text).isPresent()) {
                // A file with commas between its cells and a decimal point somewhere has no decimal commas.
                thousands.putIfAbsent(',', text);
            } else if (dottedDates.isEmpty() && DOTTED_DATE.matcher(text).matches()) {
                dottedDates.add(text);
            } else if (decimalCommas.isEmpty() && DECIMAL_COMMA.matcher(text).matches()) {
                decimalCommas.add(text);
            }
        });
        Set<Character> besideWhole = ambiguousColumns.entrySet().stream()
                .filter(mark -> mark.getValue().intersects(wholeColumns))
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
        // A program that wrote 1.2 as "1,200" would have written 800 as "800,000".
        if (delimiter == ',' && besideWhole.contains(',') && decimalCommas.isEmpty() && dottedDates.isEmpty()) {
            thousands.putIfAbsent(',', "1,000");
        }
        return new MarkEvidence(thousands, besideWhole, dottedDates.isEmpty() ? null : dottedDates.get(0));
    }
}
