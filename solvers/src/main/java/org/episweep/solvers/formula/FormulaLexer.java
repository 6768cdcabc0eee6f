package org.episweep.solvers.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Splits the text of a formula into tokens. Typeset signs, such as the multiplication cross, become their ASCII forms.
 */
final class FormulaLexer {
    private static final String NAME = "[\\p{L}_][\\p{L}\\p{M}\\p{Nd}_]*+";
    private static final Pattern WHOLE_NAME = Pattern.compile(NAME);
    /** The labels that may follow a name, as in a {@link CellName}. */
    private static final String LABELS = "(?:\\.(?:" + NAME + "|[0-9]++|\"[^\"]*+\"|'[^']*+'))*+";

    private static final Pattern TOKEN = Pattern.compile(
            "[\\s\\p{Z}]*+(?:(?<number>(?:[0-9]++\\.?+[0-9]*+|\\.[0-9]++)" + "(?:[eE][-+]?[0-9]++)?)|(?<name>" + NAME
                    + LABELS + "|\\.(?i:inf)\\b)|(?<label>\"[^\"]*+\"|'[^']*+')|(?<sign>\\*\\*|[<>=!]=|<>|.))",
            Pattern.DOTALL);
    /** Maps each alternative way to write a sign to the form that the parser knows. */
    private static final Map<String, String> SPELLINGS = Map.of(
            "**", "^", "==", "=", "<>", "!=", "\u00d7", "*", "\u00b7", "*", "\u2217", "*", "\u00f7", "/", "\u2264",
            "<=", "\u2265", ">=", "\u2260", "!=");

    enum Kind {
        NUMBER,
        NAME,
        LABEL,
        SIGN,
        END
    }

    record Token(Kind kind, String text) {}

    private FormulaLexer() {}

    static boolean isName(String text) {
        return WHOLE_NAME.matcher(text).matches();
    }

    /** Splits the text into tokens. The last token always has the kind {@link Kind#END}. */
    static List<Token> tokens(String text) {
        List<Token> tokens = new ArrayList<>();
        Matcher matcher = TOKEN.matcher(Numerals.plainMinus(text));
        while (matcher.lookingAt()) {
            if (matcher.group("number") != null) {
                tokens.add(new Token(Kind.NUMBER, matcher.group("number")));
            } else if (matcher.group("name") != null) {
                String name = matcher.group("name");
                tokens.add(new Token(
                        Kind.NAME,
                        name.startsWith(".")
                                ? "inf"
                                : CellName.of(name).map(CellName::toString).orElse(name)));
            } else if (matcher.group("label") != null) {
                tokens.add(new Token(Kind.LABEL, matcher.group("label")));
            } else {
                String sign = matcher.group("sign");
                tokens.add(new Token(Kind.SIGN, SPELLINGS.getOrDefault(sign, sign)));
            }
            matcher.region(matcher.end(), text.length());
        }
        tokens.add(new Token(Kind.END, ""));
        return tokens;
    }
}
