package org.episweep.jobs.plot.figure;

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

    // The distances between ticks to aim for, in points. Labels side by side need more room than stacked ones.
    private static final double HORIZONTAL_TICK_SPACING = 62;
    private static final double VERTICAL_TICK_SPACING = 42;

    private final boolean logarithmic;
    private final boolean calendar;

    private final transient List<String> categories;
    private boolean wholeNumbers;
    private boolean slanted;

    RoundAxis(Extent range, PlotRequest.Scale scale) {
        logarithmic = scale.logarithmic();
        categories = scale.categories();
        calendar = scale.calendar();
        setRange(range.low(), range.high());

        setTickLabelFont(Palette.SMALL_TEXT);
        setTickLabelPaint(Palette.FOREGROUND);
        setTickMarkPaint(Palette.FOREGROUND);
        setTickMarkOutsideLength(4);
        setAxisLineVisible(false);
    }

    void keepToWholeNumbers() {
        wholeNumbers = true;
    }

    /** Writes the labels of a text axis at an angle, because they would overlap. */
    void slantLabels() {
        slanted = true;
    }

    @Override
    public List<NumberTick> refreshTicks(Graphics2D graphics, AxisState state, Rectangle2D area, RectangleEdge edge) {
        boolean horizontal = RectangleEdge.isTopOrBottom(edge);
        TextAnchor anchor = horizontal
                ? TextAnchor.TOP_CENTER
                : edge.equals(RectangleEdge.LEFT) ? TextAnchor.CENTER_RIGHT : TextAnchor.CENTER_LEFT;
        if (!categories.isEmpty()) {
            return IntStream.range(0, categories.size())
                    .mapToObj(i -> slanted
                            ? new NumberTick(
                                    i,
                                    shown(categories.get(i)),
                                    TextAnchor.CENTER_RIGHT,
                                    TextAnchor.CENTER_RIGHT,
                                    -Math.PI / 4)
                            : new NumberTick(i, shown(categories.get(i)), anchor, anchor, 0))
                    .toList();
        }
        double tickCount = Math.max(
                3, horizontal ? area.getWidth() / HORIZONTAL_TICK_SPACING : area.getHeight() / VERTICAL_TICK_SPACING);
        if (calendar) {
            return CalendarTicks.between(getLowerBound(), getUpperBound(), tickCount).entrySet().stream()
                    .map(tick -> new NumberTick(tick.getKey(), tick.getValue(), anchor, anchor, 0))
                    .toList();
        }
        double[] values = logarithmic
                ? logTicks(tickCount)
                : linearTicks(
                        getLowerBound(),
                        getUpperBound(),
                        wholeNumbers ? Math.min(2 * tickCount, getRange().getLength()) : tickCount);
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

    /** A text axis's label as it is drawn. */
    static String shown(String category) {
        return Words.oneLine(Words.cut(category));
    }

    /**
     * The tick values of a log scale: powers of ten, with 2 and 5 times each if there is room for about {@code tickCount}
     * ticks. A range of less than a factor of five gets evenly spaced values.
     */
    private double[] logTicks(double tickCount) {
        double low = getLowerBound();
        double high = getUpperBound();
        if (high - low < 0.7) {
            return linearTicks(StrictMath.pow(10, low), StrictMath.pow(10, high), tickCount);
        }
        int[] multiples = 3 * (high - low) <= tickCount + 1 || high - low < 1.5 ? new int[] {1, 2, 5} : new int[] {1};
        int every = (int) Math.max(1, Math.ceil((high - low) / tickCount));
        return IntStream.rangeClosed((int) Math.floor(low), (int) Math.ceil(high))
                .filter(power -> power % every == 0)
                .boxed()
                .flatMapToDouble(power -> Arrays.stream(multiples)
                        .mapToDouble(
                                multiple -> BigDecimal.valueOf(multiple, -power).doubleValue()))
                .filter(value -> StrictMath.log10(value) >= low - 1e-9 && StrictMath.log10(value) <= high + 1e-9)
                .toArray();
    }

    /** About {@code tickCount} tick values from low to high, whose spacing is 1, 2 or 5 times a power of ten. */
    private static double[] linearTicks(double low, double high, double tickCount) {
        double rough = (high - low) / tickCount;
        int power = (int) Math.floor(StrictMath.log10(rough));
        double leading = rough / StrictMath.pow(10, power);
        BigDecimal step = BigDecimal.valueOf(leading <= 1.2 ? 1 : leading <= 2.6 ? 2 : leading <= 6.5 ? 5 : 10, -power);
        return LongStream.rangeClosed((long) Math.ceil(low / step.doubleValue() - 1e-9), (long)
                        Math.floor(high / step.doubleValue() + 1e-9))
                .mapToDouble(
                        multiple -> step.multiply(BigDecimal.valueOf(multiple)).doubleValue())
                .toArray();
    }

    /** A tick's text, such as "0.50" or "20,000", or with {@code powers} such as "2×10⁶". */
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
