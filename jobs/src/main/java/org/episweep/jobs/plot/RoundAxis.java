package org.episweep.jobs.plot;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.episweep.schemas.Words;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;

/** An axis with a few ticks at round values. On a log scale its coordinates are logarithms, and its labels are not. */
final class RoundAxis extends NumberAxis {
    private static final long serialVersionUID = 1;
    private static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    private final boolean logarithmic;

    RoundAxis(Extent range, boolean logarithmic) {
        this.logarithmic = logarithmic;
        setRange(range.low(), range.high());

        setTickLabelFont(Palette.SMALL_TEXT);
        setTickLabelPaint(Palette.INK);
        setTickMarkPaint(Palette.INK);
        setTickMarkOutsideLength(4);
        setAxisLineVisible(false);
    }

    @Override
    public List<NumberTick> refreshTicks(Graphics2D graphics, AxisState state, Rectangle2D area, RectangleEdge edge) {
        boolean horizontal = RectangleEdge.isTopOrBottom(edge);
        TextAnchor anchor = horizontal
                ? TextAnchor.TOP_CENTER
                : edge.equals(RectangleEdge.LEFT) ? TextAnchor.CENTER_RIGHT : TextAnchor.CENTER_LEFT;
        double room = Math.max(2, horizontal ? area.getWidth() / 62 : area.getHeight() / 42);
        double[] values = logarithmic ? logTicks(room) : steps(getLowerBound(), getUpperBound(), room);
        double largest = Arrays.stream(values).map(Math::abs).max().orElse(0);
        boolean powers = largest >= 1e6
                || Arrays.stream(values).anyMatch(value -> value != 0 && Math.abs(value) < (logarithmic ? 1e-3 : 1e-4));
        int decimals = logarithmic
                ? 0
                : Arrays.stream(values)
                        .mapToInt(value ->
                                Words.decimal(value).stripTrailingZeros().scale())
                        .max()
                        .orElse(0);
        return Arrays.stream(values)
                .mapToObj(value -> new NumberTick(
                        logarithmic ? StrictMath.log10(value) : value,
                        label(value, powers, decimals),
                        anchor,
                        anchor,
                        0))
                .toList();
    }

    private double[] logTicks(double room) {
        double low = getLowerBound();
        double high = getUpperBound();
        if (high - low < 0.7) {
            return steps(StrictMath.pow(10, low), StrictMath.pow(10, high), room);
        }
        int[] multiples = 3 * (high - low) <= room + 1 || high - low < 1.5 ? new int[] {1, 2, 5} : new int[] {1};
        int every = (int) Math.max(1, Math.ceil((high - low) / room));
        return IntStream.rangeClosed((int) Math.floor(low), (int) Math.ceil(high))
                .filter(power -> power % every == 0)
                .boxed()
                .flatMapToDouble(power -> Arrays.stream(multiples)
                        .mapToDouble(
                                multiple -> BigDecimal.valueOf(multiple, -power).doubleValue()))
                .filter(value -> StrictMath.log10(value) >= low - 1e-9 && StrictMath.log10(value) <= high + 1e-9)
                .toArray();
    }

    /** Multiples of 1, 2 or 5 times a power of ten. */
    private static double[] steps(double low, double high, double room) {
        double rough = (high - low) / room;
        int power = (int) Math.floor(StrictMath.log10(rough));
        double leading = rough / StrictMath.pow(10, power);
        BigDecimal step = BigDecimal.valueOf(leading <= 1.2 ? 1 : leading <= 2.6 ? 2 : leading <= 6.5 ? 5 : 10, -power);
        return LongStream.rangeClosed((long) Math.ceil(low / step.doubleValue() - 1e-9), (long)
                        Math.floor(high / step.doubleValue() + 1e-9))
                .mapToDouble(
                        multiple -> step.multiply(BigDecimal.valueOf(multiple)).doubleValue())
                .toArray();
    }

    private static String label(double value, boolean powers, int decimals) {
        BigDecimal exact = Words.decimal(value).stripTrailingZeros();
        if (!powers || value == 0 || value == 1) {
            String plain = Math.abs(value) >= 1e4 && value == Math.rint(value)
                    ? Words.count((long) value)
                    : exact.setScale(Math.max(exact.scale(), powers ? 0 : decimals), RoundingMode.UNNECESSARY)
                            .toPlainString();
            return plain.replace('-', '−');
        }
        int power = exact.precision() - exact.scale() - 1;
        String digits = exact.movePointLeft(power).stripTrailingZeros().toPlainString();
        String exponent = String.valueOf(power)
                .chars()
                .mapToObj(c -> c == '-' ? "⁻" : String.valueOf(SUPERSCRIPTS.charAt(c - '0')))
                .collect(Collectors.joining());
        return (digits.equals("1") ? "" : digits.replace('-', '−') + "×") + "10" + exponent;
    }
}
