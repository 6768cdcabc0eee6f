package org.episweep.solvers.formula;

import java.util.Collection;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.episweep.schemas.Words;

/** Recognises the spellings of R, Python and C, so that an error message can say what to write in a formula instead. */
public final class Spellings {
    private static final Set<String> TRUTHS = Set.of("true", "True", "TRUE");
    private static final Set<String> FALSEHOODS = Set.of("false", "False", "FALSE");

    private Spellings() {}

    /**
     * Returns 1 or 0 if the word is true or false as YAML, R, Python or a spreadsheet writes it, and otherwise nothing.
     */
    public static OptionalDouble truth(String word) {
        return TRUTHS.contains(word)
                ? OptionalDouble.of(1)
                : FALSEHOODS.contains(word) ? OptionalDouble.of(0) : OptionalDouble.empty();
    }

    /** The message for an unknown name in a formula, with a suggestion of what may have been meant. */
    public static String unknownName(String name, Collection<String> known) {
        String advice = switch (name) {
            case "e" -> "write exp(x) for e^x";
            case "M_PI", "PI" -> "write pi";
            case "time" -> known.contains(Formula.TIME) ? "write t for the time" : "";
            default -> "";
        };
        return advice.isEmpty()
                ? Words.unknown("name", name, known)
                : "unknown name " + Words.quote(name) + "; " + advice;
    }

    /** Whether the name is another language's mathematics module, such as {@code np} in {@code np.exp(x)}. */
    static boolean isModule(String name) {
        return Set.of("np", "numpy", "math", "Math").contains(name);
    }

    /**
     * Advice on what to write in place of another language's function, such as {@code ifelse}, if it is one that we
     * know.
     */
    static Optional<String> adviceOnFunction(String name) {
        return Optional.ofNullable(
                        switch (name) {
                            case "ifelse", "if_else", "where", "iif", "IF" -> "if(test, a, b)";
                            case "ln", "LN" -> "log(x)";
                            case "log2" -> "log(x) / log(2)";
                            case "log1p" -> "log(1 + x)";
                            case "expm1" -> "exp(x) - 1";
                            case "pow", "power" -> "a^b";
                            case "pmin", "fmin", "minimum" -> "min(a, b)";
                            case "pmax", "fmax", "maximum" -> "max(a, b)";
                            case "fabs" -> "abs(x)";
                            case "fmod" -> "mod(a, b)";
                            case "ceil", "ceiling" -> "-floor(-x)";
                            case "plogis", "expit" -> "1 / (1 + exp(-x))";
                            case "c" -> "a list as [a, b]";
                            case "t" -> "transpose(m)";
                            default -> null;
                        })
                .map(spelling -> "write " + spelling + " for " + name);
    }

    /**
     * Advice on what to write in place of a sign or keyword that formulas lack, such as {@code %}, if it is one that we
     * know.
     */
    static Optional<String> adviceOnSign(String sign) {
        return Optional.ofNullable(
                switch (sign) {
                    case "," -> "write numbers with a decimal point and no commas, and lists in [ ]";
                    case "&", "|", "!" -> "write and, or, not";
                    case "%" -> "write a share such as 0.05, or mod(a, b), or mix(m, x) for a matrix's product";
                    case "@" -> "write mix(m, x) for a matrix's product";
                    case "?", "if", "else" -> "write if(test, a, b) for a choice";
                    case "[" -> "formulas have no indices; pick a group as in sum(I * (age = \"child\"))";
                    case ":" -> "write a range as {from: 1, to: 10, step: 1}";
                    case "\u201c", "\u201d", "\u2018", "\u2019" -> "use straight quotes";
                    default -> null;
                });
    }
}
