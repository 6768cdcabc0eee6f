package org.episweep.solvers.tables;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;

/** The labels of a group, which it recognises as files spell them. */
public final class GroupLabels {
    private final String group;
    private final List<String> labels;
    private final Map<String, Integer> exact = new HashMap<>();

    /** By other spellings, with -1 for one that would fit several labels. */
    private final Map<String, Integer> respelt = new HashMap<>();

    public GroupLabels(String group, List<String> labels) {
        this.group = group;
        this.labels = List.copyOf(labels);
        for (int i = 0; i < labels.size(); i++) {
            exact.put(labels.get(i), i);
            for (String spelling : new HashSet<>(List.of(plain(labels.get(i)), plain(asInR(labels.get(i)))))) {
                respelt.merge(spelling, i, (first, second) -> -1);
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

    /** The position of a label that is spelt exactly so, or -1. */
    public int exactly(String text) {
        return exact.getOrDefault(text, -1);
    }

    /** The position of the label that a file means, or -1. */
    public int find(String text) {
        return exact.containsKey(text) ? exactly(text) : respelt.getOrDefault(plain(text), -1);
    }

    public String unknown(String text) {
        boolean date = text.matches("\\d{1,2}[-. ]+\\p{L}{3}\\.?|\\p{L}{3}[-. ]\\d{1,2}");
        return Words.unknown(group + " label", text, labels)
                + (date ? "; a spreadsheet may have turned a range such as 5-9 into this date" : "");
    }

    /** The position that each text means, if they name every label once. Otherwise it is an error at a text's line. */
    public int[] eachOnce(List<String> texts, IntFunction<Location> lines, String what) {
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
        if (positions.length < size()) {
            throw lines.apply(0)
                    .error(what + " has no value for " + group + " "
                            + Words.list(IntStream.range(0, size())
                                    .filter(i -> !seen.get(i))
                                    .mapToObj(labels::get)
                                    .toList()));
        }
        return positions;
    }

    /** What a header has in common with its other spellings. R writes dots where a header had spaces. */
    public static String headerKey(String header) {
        return header.strip().toLowerCase(Locale.ROOT).replaceAll("[\\s\\p{Z}._-]+", "_");
    }

    /** As read.csv renames a column. */
    private static String asInR(String label) {
        return (label.matches("(?s)(\\p{L}|\\.(?![0-9])).*") ? "" : "X") + label.replaceAll("[^\\p{L}\\p{Nd}._]", ".");
    }

    private static String plain(String text) {
        return text.toLowerCase(Locale.ROOT).replaceAll("\\p{Pd}|\\u2212", "-").replaceAll("[\\s\\p{Z}]", "");
    }
}
