package org.episweep.jobs.sweep.file;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.episweep.schemas.Fingerprint;
import org.episweep.schemas.Json;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.inference.likelihood.DataRow;
import org.jspecify.annotations.Nullable;

/**
 * The draws of {@code sample: {from: ...}}. The values in one draw belong together, and are never mixed with another's.
 *
 * @param source the path as the sweep gives it, for messages
 * @param names the variable that each column of the draws sets
 * @param inputs those that were drawn in their own right, and not computed from others
 * @param selectors the sweep's variables that choose a point's draws, such as {@code region}
 * @param bySelection the draws for each combination of the selectors' values, in the form that {@link #key} gives
 * @param lists a fit's tables and lists whose items are drawn
 * @param modelTables what {@link #tablesOf} gives for the fit's sweep; empty for a file of draws
 */
public record JointDraws(
        String source,
        List<String> names,
        List<String> inputs,
        int size,
        List<String> selectors,
        Map<List<Object>, Draws> bySelection,
        Map<String, WrittenValue> lists,
        Map<String, String> modelTables,
        Location location)
        implements Serializable {
    /**
     * The draws for one combination of the selectors.
     *
     * @param columns for each name, {@code size} values, or one that every draw repeats; empty if there is a problem
     * @param problem why there are no draws
     * @param fixed what the fit held fixed there
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Draws(double[][] columns, @Nullable String problem, Map<String, Fixed> fixed)
            implements Serializable {
        public double value(int column, int draw) {
            return problem != null ? Double.NaN : columns[column][Math.min(draw, columns[column].length - 1)];
        }
    }

    /**
     * A parameter that a fit did not vary.
     *
     * @param value as {@link #describe} gives it
     * @param written whether the fit's sweep set it, and did not leave it to a default
     */
    public record Fixed(String value, boolean written) implements Serializable {}

    /** The form in which the values of selectors are matched: whatever a label's case, and a number's last digits. */
    public static List<Object> key(List<? extends @Nullable Object> values) {
        return values.stream()
                .<Object>map(value -> value instanceof Number number
                        ? Double.isNaN(number.doubleValue())
                                ? ""
                                : Words.number(DataRow.roundedForMatching(number.doubleValue()))
                        : value == null ? "" : value.toString().toLowerCase(Locale.ROOT))
                .toList();
    }

    /** A cell of {@code points} as a text that is equal for equal values. */
    public static String describe(@Nullable Object cell) {
        return cell instanceof Number number
                ? Words.number(number.doubleValue())
                : cell instanceof String text ? text : Json.line(cell);
    }

    /** A hash of each table and curve in a sweep's model, by name. The results do not hold a table that a sweep leaves as it is. */
    public static Map<String, String> tablesOf(Node.Mapping sweep) {
        Map<String, String> tables = new LinkedHashMap<>();
        if (sweep.find("model").orElse(null) instanceof Node.Mapping model
                && model.find("parameters").orElse(null) instanceof Node.Mapping parameters) {
            parameters.entries().forEach((name, value) -> {
                if (value instanceof Node.Mapping) {
                    tables.put(name, Fingerprint.hash(Json.line(value)));
                }
            });
        }
        return tables;
    }

    /** Says why these values of the selectors have no draws, or returns null if they have some. */
    public @Nullable String problemWith(List<Object> selection) {
        Draws draws = bySelection.get(key(selection));
        return draws != null ? draws.problem() : source + " has no draws for " + DataRow.describe(selectors, selection);
    }

    /** The text that stands for the draws in a sweep's fingerprint, whatever format they were saved in. */
    public String fingerprint() {
        MessageDigest digest = Fingerprint.newDigest();
        ByteBuffer bits = ByteBuffer.allocate(Double.BYTES);
        bySelection.forEach((selection, draws) -> {
            digest.update(Json.line(List.of(selection, draws.problem() == null)).getBytes(StandardCharsets.UTF_8));
            Arrays.stream(draws.columns())
                    .flatMapToDouble(Arrays::stream)
                    .forEach(value -> digest.update(bits.putDouble(0, value).array()));
        });
        return Json.line(List.of(names, selectors, Fingerprint.finish(digest)));
    }
}
