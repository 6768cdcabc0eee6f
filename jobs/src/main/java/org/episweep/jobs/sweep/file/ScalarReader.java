package org.episweep.jobs.sweep.file;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;

/** Reads the single numbers, formulas and choices of a sweep file or a command line. */
public final class ScalarReader {
    private ScalarReader() {}

    /**
     * Parses a formula that a sweep can evaluate, and refuses the functions of time and of groups, which need a model.
     */
    public static Formula formula(Node node, String what) {
        Formula formula = Formula.parse(node, what);
        requireNoModelFunction(formula, node);
        return formula;
    }

    static void requireNoModelFunction(Formula formula, Node node) {
        Optional<String> function = formula.modelFunction();
        if (function.equals(Optional.of(SweepOutputs.BASELINE))) {
            throw node.error(
                    "baseline() can be read only under the sweep's outputs; give the comparison a name there, and use that name");
        }
        if (function.isPresent()) {
            throw node.error(
                    Set.of("steps", "interpolate").contains(function.get())
                            ? "steps and interpolate are functions of time, so they belong in a model"
                            : Words.cut(function.get())
                                    + " means something only in a model; write it there, under define or outputs");
        }
    }

    /** Reads a number, which may be written as a formula that has no names. */
    public static double number(Node node, String what) {
        double value = formula(node, what).constant();
        if (Double.isNaN(value)) {
            throw node.mismatch(what, "a number");
        }
        return value;
    }

    /** Reads a whole number from {@code least} to {@code most}. */
    public static long count(Node node, String what, long least, long most) {
        double value = snapToWhole(number(node, what));
        if (value != Math.rint(value) || value < (double) least || value > (double) most) {
            throw node.mismatch(what, "a whole number from " + Words.count(least) + " to " + Words.count(most));
        }
        return (long) value;
    }

    /** Reads a whole number from the command line, where 1e6 is as good as 1000000. */
    public static long count(String text, String option, long least, long most) {
        return count(new Node.Scalar(text, true, Location.of(option)), "it", least, most);
    }

    /** Reads a seed, which may be any 64-bit integer, without passing it through a double. */
    public static long seed(Node node) {
        try {
            return Long.parseLong(node.asText("seed").strip());
        } catch (NumberFormatException e) {
            return count(node, "seed", -(1L << 53), 1L << 53);
        }
    }

    /** Reads a word that must be one of the choices. */
    public static String choice(Node node, String what, List<String> choices) {
        String text = node.asText(what);
        if (!choices.contains(text)) {
            throw node.error(Words.unknown(what, text, choices));
        }
        return text;
    }

    /**
     * Rounds a value that is within 4 ulps of a whole number, as {@code 0.07 * 100} is, and returns any other
     * unchanged.
     */
    public static double snapToWhole(double value) {
        double whole = Math.rint(value);
        return Math.abs(value - whole) <= 4 * Math.ulp(whole) ? whole : value;
    }
}
