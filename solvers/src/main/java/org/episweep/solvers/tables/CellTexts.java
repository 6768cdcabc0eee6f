package org.episweep.solvers.tables;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Recognises what the text of a cell looks like: a number, a missing value, or a name that a program made up. */
public final class CellTexts {
    private static final Set<String> MISSING = Set.of("", "NA", "NaN", "nan", "N/A", "n/a", "#N/A", "NULL", "null");

    private static final Pattern NUMBER =
            Pattern.compile("[-+\u2212]?[.,]?[0-9][0-9.,'\u2019/\\p{Z}]*([eE][-+]?[0-9]+)?|(?i:-?inf)");

    /** What R, pandas and spreadsheets call a column that has no name, such as "V1" or "Unnamed: 0". */
    private static final Pattern PLACEHOLDER =
            Pattern.compile("(?i)|(v|x|x\\.|\\.\\.\\.|column ?|col|unnamed: )[0-9]+|\\[,[0-9]+]");

    private CellTexts() {}

    /** Whether the text is one of the usual ways to write a missing value, such as "" or "NA". */
    public static boolean isMissing(String text) {
        return MISSING.contains(text);
    }

    /** Whether the text looks like a number in any country's spelling, or a fraction. "1/2/2020" does not. */
    public static boolean isNumber(String text) {
        return NUMBER.matcher(text).matches() && text.indexOf('/') == text.lastIndexOf('/');
    }

    /** Whether the names are those that programs give to unlabelled rows or columns, such as V1, V2 or 0, 1. */
    static boolean arePlaceholders(List<String> names) {
        return names.stream().allMatch(PLACEHOLDER.asMatchPredicate()) || areSerialNumbers(names);
    }

    /** Whether a header is one that programs and portals put above row numbers, such as "", "index" or "OBJECTID". */
    static boolean namesRowNumbers(String header) {
        return GroupLabels.headerKey(header)
                .matches("|_|#|_?id|[fo]id|objectid|index|no_?|nr|row(_?(id|n\\w*))?|record\\w*|x|_1|unnamed:_0");
    }

    /** Whether the texts count up from 0, as pandas numbers rows and columns, or from 1, as R does. */
    static boolean areSerialNumbers(List<String> texts) {
        return IntStream.of(0, 1)
                .anyMatch(from -> IntStream.range(0, texts.size())
                        .allMatch(i -> texts.get(i).equals(String.valueOf(from + i))));
    }
}
