package org.episweep.jobs.sweep.file;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;

/**
 * Evenly spaced values that include both ends. Each is the double nearest to its exact decimal value, so steps of 0.1
 * give 0.3 and not 0.30000000000000004.
 */
public final class Range implements Serializable {
    private static final long serialVersionUID = 1;
    private static final BigDecimal EXACT_IN_DOUBLES = BigDecimal.valueOf(1L << 52);

    private final BigDecimal from;
    private final BigDecimal to;
    private final long size;
    private final boolean logarithmic;

    // Value i is (start + i * stride) / divisor, which rounds only once, since all three are whole numbers. If they are
    // too large for a double to hold exactly, the divisor is NaN, and BigDecimal does the work.
    private final double start;
    private final double stride;
    private final double divisor;

    private Range(BigDecimal from, BigDecimal to, long size, boolean logarithmic) {
        this.from = from;
        this.to = to;
        this.size = size;
        this.logarithmic = logarithmic;
        BigDecimal steps = BigDecimal.valueOf(Math.max(1, size - 1));
        BigDecimal scale = BigDecimal.TEN.pow(Math.max(0, Math.max(from.scale(), to.scale())));
        BigInteger first = from.multiply(scale).multiply(steps).toBigIntegerExact();
        BigInteger each = to.subtract(from).multiply(scale).toBigIntegerExact();
        BigInteger below = scale.multiply(steps).toBigIntegerExact();
        BigInteger common = first.gcd(each).gcd(below);
        BigDecimal largest =
                from.abs().max(to.abs()).max(BigDecimal.ONE).multiply(new BigDecimal(below.divide(common)));
        start = first.divide(common).doubleValue();
        stride = each.divide(common).doubleValue();
        divisor =
                largest.compareTo(EXACT_IN_DOUBLES) <= 0 ? below.divide(common).doubleValue() : Double.NaN;
    }

    /** Reads {@code {from, to, step}} or {@code {from, to, count, scale}}. */
    public static Range read(Node.Mapping range, String name) {
        range.allowing(List.of("from", "to", "step", "count", "scale"));
        String what = "the range of " + name;
        BigDecimal from = decimal(range.require("from", what), "from");
        BigDecimal to = decimal(range.require("to", what), "to");
        boolean logarithmic = hasLogScale(range);
        if (range.find("step").isPresent() == range.find("count").isPresent()) {
            throw range.error(what + " needs exactly one of \"step\" and \"count\"");
        }
        if (range.find("step").isPresent()) {
            if (logarithmic) {
                throw range.error(what + " has a log scale, so give \"count\" instead of \"step\"");
            }
            return stepped(from, to, range.require("step", what));
        }
        long count = ScalarReader.count(range.require("count", what), "count", 1, Limits.POINTS);
        if (count == 1 && from.compareTo(to) != 0) {
            throw range.error(what + " has a count of 1, but two ends; give a count of 2 or more, or a single value");
        }
        if (logarithmic && (from.signum() <= 0 || to.signum() <= 0)) {
            throw range.error(
                    what + " is from " + text(from) + " to " + text(to) + "; on a log scale both must be above 0");
        }
        return new Range(from, to, count, logarithmic);
    }

    /** Whether a mapping has {@code scale: log}. */
    static boolean hasLogScale(Node.Mapping keys) {
        return keys.find("scale")
                .filter(scale -> ScalarReader.choice(scale, "scale", List.of("linear", "log"))
                        .equals("log"))
                .isPresent();
    }

    /** The range that goes from one end in equal steps, as far as it can without passing the other. */
    private static Range stepped(BigDecimal from, BigDecimal to, Node stepNode) {
        BigDecimal step = decimal(stepNode, "step");
        if (step.signum() == 0 || step.signum() == -to.compareTo(from)) {
            throw stepNode.mismatch(
                    "step",
                    (to.compareTo(from) < 0 ? "below" : "above") + " 0 to lead from " + text(from) + " to " + text(to));
        }
        BigDecimal steps = to.subtract(from).divide(step, MathContext.DECIMAL128);
        if (steps.doubleValue() >= (double) Limits.POINTS) {
            throw stepNode.error("a step of " + text(step) + " gives more than the limit of "
                    + Words.count(Limits.POINTS) + " points");
        }
        // A step such as 1/3 has no exact decimal, and is still meant to reach the end.
        BigDecimal nearest = steps.setScale(0, RoundingMode.HALF_EVEN);
        if (steps.subtract(nearest).abs().doubleValue() <= 1e-15 * nearest.doubleValue()) {
            return new Range(from, to, nearest.longValue() + 1, false);
        }
        return new Range(
                from, from.add(step.multiply(BigDecimal.valueOf(steps.longValue()))), steps.longValue() + 1, false);
    }

    public long size() {
        return size;
    }

    public double end() {
        return to.doubleValue();
    }

    public boolean isLogarithmic() {
        return logarithmic;
    }

    public double at(long index) {
        if (logarithmic) {
            return logarithmicAt(index);
        }
        if (!Double.isNaN(divisor)) {
            return (start + (double) index * stride) / divisor;
        }
        BigDecimal steps = BigDecimal.valueOf(Math.max(1, size - 1));
        return from.multiply(steps)
                .add(to.subtract(from).multiply(BigDecimal.valueOf(index)))
                .divide(steps, MathContext.DECIMAL128)
                .doubleValue();
    }

    String describe() {
        return "from " + text(from) + " to " + text(to) + " in " + Words.count(size, "value")
                + (logarithmic ? " on a log scale" : "");
    }

    private double logarithmicAt(long index) {
        if (index == 0 || index == size - 1) {
            return (index == 0 ? from : to).doubleValue();
        }
        double low = StrictMath.log(from.doubleValue());
        double share = (double) index / (double) (size - 1);
        double value = StrictMath.exp(low + share * (StrictMath.log(to.doubleValue()) - low));
        // Thirteen digits are past the rounding errors above, so round values such as 0.01 and 64 come out exactly.
        return new BigDecimal(value).round(new MathContext(13)).doubleValue();
    }

    private static BigDecimal decimal(Node node, String what) {
        double value = ScalarReader.number(node, what);
        if (!Double.isFinite(value)) {
            throw node.mismatch(what, "a finite number");
        }
        return Words.decimal(value).stripTrailingZeros();
    }

    private static String text(BigDecimal value) {
        return Words.number(value.doubleValue());
    }
}
