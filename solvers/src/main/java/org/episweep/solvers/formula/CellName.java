package org.episweep.solvers.formula;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The name of one cell of a value that varies by groups, such as {@code arrival.york} or {@code deaths."65+"}. A label needs
 * quotes unless it is a name or a whole number.
 */
public record CellName(String value, List<String> labels) {
    private static final Pattern LABEL = Pattern.compile("\\.(?:\"([^\"]*)\"|'([^']*)'|([^.]+))");

    /** Splits a name that the parser has made. The result is empty for a plain name. */
    public static Optional<CellName> of(String name) {
        int dot = name.indexOf('.');
        return dot < 0
                ? Optional.empty()
                : Optional.of(new CellName(
                        name.substring(0, dot),
                        LABEL.matcher(name.substring(dot))
                                .results()
                                .map(label -> label.group(label.group(1) != null ? 1 : label.group(2) != null ? 2 : 3))
                                .toList()));
    }

    /** The cells that the text of a formula names. The text need not be a valid formula. */
    public static List<CellName> allIn(String text) {
        return FormulaLexer.tokens(text).stream()
                .filter(token -> token.kind() == FormulaLexer.Kind.NAME)
                .flatMap(token -> of(token.text()).stream())
                .toList();
    }

    /** The name of the value that a name reads, whether or not it picks a cell. */
    public static String valueOf(String name) {
        return of(name).map(CellName::value).orElse(name);
    }

    /** The one spelling that formulas know the cell by. */
    @Override
    public String toString() {
        return value
                + labels.stream()
                        .map(label -> Formula.isName(label) || label.matches("[0-9]+")
                                ? "." + label
                                : label.contains("\"") ? ".'" + label + "'" : ".\"" + label + "\"")
                        .collect(Collectors.joining());
    }
}
