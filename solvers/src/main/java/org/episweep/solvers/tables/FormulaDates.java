package org.episweep.solvers.tables;

import java.time.LocalDate;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/** Turns the dates in a document's formulas into numbers of days from a model's start date. */
public final class FormulaDates {
    /** A call such as {@code date("2020-03-23")}. One of the three groups holds the date. */
    private static final Pattern DATE_CALL = Pattern.compile(
            "(?<![\\p{L}\\p{Nd}_])date\\s*\\(\\s*(?:\"([^\"]*)\"|'([^']*)'|([0-9]{4}-[0-9]+-[0-9]+))\\s*\\)");

    /** A bare ISO date in group 1. The other alternatives pass over calls of {@code date} and quoted labels. */
    private static final Pattern BARE_DATE =
            Pattern.compile("date\\s*\\([^)]*\\)|\"[^\"]*\"|'[^']*'|(?<![\\w.])([0-9]{4}-[0-9]{2}-[0-9]{2})(?![\\w.])");

    /** The keys of sweeps and models whose values are names, labels or lists of dates, and never formulas. */
    private static final Set<String> TEXT_KEYS =
            Set.of("start_date", "groups", "into", "file", "column", "times", "rows");

    private FormulaDates() {}

    /** A copy of a document in which each {@code date("...")} is replaced by its number of days. */
    public static Node asDays(Node node, @Nullable LocalDate start) {
        return withScalars(
                node,
                Set.of(),
                scalar -> !scalar.text().contains("date")
                        ? scalar.text()
                        : DATE_CALL.matcher(scalar.text()).replaceAll(call -> {
                            String date = Stream.of(1, 2, 3)
                                    .map(call::group)
                                    .filter(Objects::nonNull)
                                    .findFirst()
                                    .orElseThrow();
                            return "(" + Words.number(Dates.days(List.of(date), index -> scalar.location(), start)[0])
                                    + ")";
                        }));
    }

    /**
     * A copy of a document in which each bare date in a formula, such as 2020-03-23, is written as a call of {@code
     * date}.
     *
     * @param labels the further keys whose values are texts
     */
    public static Node withCalls(Node node, Set<String> labels) {
        Set<String> skipped = new HashSet<>(TEXT_KEYS);
        skipped.addAll(labels);
        return withScalars(
                node,
                skipped,
                scalar -> scalar.text().indexOf('-') < 0
                        ? scalar.text()
                        : BARE_DATE
                                .matcher(scalar.text())
                                .replaceAll(found -> found.group(1) == null ? "$0" : "date(\"$1\")"));
    }

    /** A copy of a document with new text for each single value, except under the skipped keys. */
    private static Node withScalars(Node node, Set<String> skipped, Function<Node.Scalar, String> text) {
        if (node instanceof Node.Mapping mapping) {
            Map<String, Node> entries = new LinkedHashMap<>(mapping.entries());
            entries.replaceAll((key, value) -> skipped.contains(key) ? value : withScalars(value, skipped, text));
            return new Node.Mapping(entries, mapping.keyLines(), node.location());
        }
        if (node instanceof Node.Sequence list) {
            return new Node.Sequence(
                    list.items().stream()
                            .map(item -> withScalars(item, skipped, text))
                            .toList(),
                    node.location());
        }
        Node.Scalar scalar = (Node.Scalar) node;
        return new Node.Scalar(text.apply(scalar), scalar.quoted(), node.location());
    }
}
