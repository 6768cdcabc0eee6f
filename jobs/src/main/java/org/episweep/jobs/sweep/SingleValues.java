package org.episweep.jobs.sweep;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;

/** Reads the single values of a sweep file or a command. */
public final class SingleValues {
    private SingleValues() {}

    /** A formula that a sweep can evaluate, which rules out those of time and of groups. */
    static Formula formula(Node node, String what) {
        Formula formula = Formula.parse(node, what);
        Optional<String> function = formula.modelFunction();
        if (function.isPresent()) {
            throw node.error(
                    Set.of("steps", "interpolate").contains(function.get())
                            ? "steps and interpolate are functions of time, so they belong in a model"
                            : Words.cut(function.get())
                                    + " means something only in a model; write it there, under define or outputs");
        }
        return formula;
    }

    /** A number, or a formula without names. */
    static double number(Node node, String what) {
        double value = formula(node, what).constant();
        if (Double.isNaN(value)) {
            throw node.mismatch(what, "a number");
        }
        return value;
    }

    public static long count(Node node, String what, long least, long most) {
        double value = snapped(number(node, what));
        if (value != Math.rint(value) || value < (double) least || value > (double) most) {
            throw node.mismatch(what, "a whole number from " + Words.count(least) + " to " + Words.count(most));
        }
        return (long) value;
    }

    /** A whole number from the command line, where 1e6 is as good as 1000000. */
    public static long count(String text, String option, long least, long most) {
        return count(new Node.Scalar(text, true, Location.of(option)), "it", least, most);
    }

    /** Any 64-bit integer, read without passing through a double. */
    static long seed(Node node) {
        try {
            return Long.parseLong(node.asText("seed").strip());
        } catch (NumberFormatException e) {
            return count(node, "seed", -(1L << 53), 1L << 53);
        }
    }

    static String choice(Node node, String what, List<String> choices) {
        String text = node.asText(what);
        if (!choices.contains(text)) {
            throw node.error(Words.unknown(what, text, choices));
        }
        return text;
    }

    /** The whole number that a count such as {@code 0.07 * 100} is meant to be, or else the value itself. */
    static double snapped(double value) {
        double whole = Math.rint(value);
        return Math.abs(value - whole) <= 4 * Math.ulp(whole) ? whole : value;
    }
}
