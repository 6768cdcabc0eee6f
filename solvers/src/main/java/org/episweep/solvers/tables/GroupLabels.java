package org.episweep.solvers.tables;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Numerals;

/** The labels of one group, such as the age bands. Files may spell them in another case or spacing, or as R does. */
public final class GroupLabels {
    /** A comment mark before a header, as NumPy and MATLAB write it, or quotes and stars around one. */
    private static final Pattern DECORATION = Pattern.compile("^(?:#+\\s*|%\\s+|['`*]+)|['`*:]+$");

    private static final Pattern LEADING_ZEROS = Pattern.compile("(?<![0-9.,])0+(?=[0-9])");

    private final String group;
    private final List<String> labels;
    private final Map<String, Integer> byExactSpelling = new HashMap<>();

    /** The position of each label by its normalised spellings, or -1 where a spelling would fit several labels. */
    private final Map<String, Integer> byNormalisedSpelling = new HashMap<>();

    public GroupLabels(String group, List<String> labels) {
        this.group = group;
        this.labels = List.copyOf(labels);
        for (int i = 0; i < labels.size(); i++) {
            byExactSpelling.put(labels.get(i), i);
            for (String spelling :
                    new HashSet<>(List.of(normalised(labels.get(i)), normalised(asInR(labels.get(i)))))) {
                byNormalisedSpelling.merge(spelling, i, (earlier, later) -> -1);
            }
        }
    }

    public String group() {
        return group;
    }

    public List<String> all() {
        return labels;
    }

    public int size() {
        return labels.size();
    }

    /** The position of the label that has exactly this spelling, or -1. */
    public int exactly(String text) {
        return byExactSpelling.getOrDefault(text, -1);
    }

    /** The position of the label that a file's text means, as "X0.4" means "0-4", or -1 if it means none or several. */
    public int find(String text) {
        return byExactSpelling.containsKey(text)
                ? exactly(text)
                : byNormalisedSpelling.getOrDefault(normalised(text), -1);
    }

    /** Whether a file's text means exactly one of the labels. */
    boolean recognises(String text) {
        return find(text) >= 0;
    }

    /** A message that says that the text is not one of the labels, with a suggestion. */
    public String unknown(String text) {
        boolean date = text.matches("\\d{1,2}[-. ]+\\p{L}{3}\\.?|\\p{L}{3}[-. ]\\d{1,2}");
        return Words.unknown(group + " label", text, labels)
                + (date ? "; a spreadsheet may have turned a range such as 5-9 into this date" : "");
    }

    /**
     * The position of each text's label. The texts must name no label twice.
     *
     * @param lines gives the place of the text at each index, for messages
     * @param what names the table in messages
     */
    public int[] atMostOnce(List<String> texts, IntFunction<Location> lines, String what) {
        int[] positions = new int[texts.size()];
        BitSet seen = new BitSet();
        for (int i = 0; i < positions.length; i++) {
            positions[i] = find(texts.get(i));
            if (positions[i] < 0) {
                throw lines.apply(i).error("in " + what + ", " + unknown(texts.get(i)));
            }
            if (seen.get(positions[i])) {
                throw lines.apply(i)
                        .error(what + " has " + group + " " + Words.quote(texts.get(i)) + " twice; keep one");
            }
            seen.set(positions[i]);
        }
        return positions;
    }

    /** The positions that {@link #atMostOnce} gives, for texts that must name every label. */
    public int[] eachOnce(List<String> texts, IntFunction<Location> lines, String what) {
        int[] positions = atMostOnce(texts, lines, what);
        if (positions.length < size()) {
            BitSet seen = new BitSet();
            Arrays.stream(positions).forEach(seen::set);
            throw lines.apply(0)
                    .error(what + " has no value for " + group + " "
                            + Words.list(IntStream.range(0, size())
                                    .filter(i -> !seen.get(i))
                                    .mapToObj(labels::get)
                                    .toList()));
        }
        return positions;
    }

    /** A key for comparing column names, which is the same for "Scale Factor", R's "scale.factor", NumPy's "# scale_factor" and "scale_factor". */
    public static String headerKey(String header) {
        String bare = DECORATION.matcher(header.strip()).replaceAll("");
        return (bare.isEmpty() ? header.strip() : bare).toLowerCase(Locale.ROOT).replaceAll("[\\s\\p{Z}._-]+", "_");
    }

    /** The label as R's {@code read.csv} renames it in a header, where "0-4" becomes "X0.4". */
    private static String asInR(String label) {
        return (label.matches("(?s)(\\p{L}|\\.(?![0-9])).*") ? "" : "X") + label.replaceAll("[^\\p{L}\\p{Nd}._]", ".");
    }

    /**
     * The text in lower case, without spaces or leading zeros, and with a hyphen for every kind of dash. A number gets its
     * shortest spelling, so that 1.000 means the label 1.
     */
    private static String normalised(String text) {
        OptionalDouble number = Numerals.parse(text.replaceFirst(",0{1,2}$", ""));
        if (number.isPresent()) {
            return Words.number(number.getAsDouble() + 0.0);
        }
        String plain = Normalizer.normalize(text, Normalizer.Form.NFC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("\\p{Pd}|\\u2212", "-")
                .replaceAll("[\\s\\p{Z}]", "");
        return LEADING_ZEROS.matcher(plain).replaceAll("");
    }
}
