package org.episweep.jobs.plot.figure;

import java.awt.Dimension;
import java.awt.Graphics2D;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.episweep.schemas.Json;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/**
 * Everything that is to be drawn, with no more need of Spark. Positions on a log scale are base-10 logarithms.
 *
 * @param colors what the colours stand for; a heat map uses only the title
 * @param columns how many panels stand side by side
 * @param panels row by row
 */
public record Figure(
        PlotRequest request, String xLabel, String yLabel, Key colors, Key dashes, int columns, List<Panel> panels)
        implements Drawing {

    /**
     * One part of the legend: the values that the colours or the dashes stand for. A single null means that none is
     * shown.
     */
    public record Key(String title, List<@Nullable Object> values) {
        public static final Key NONE = new Key("", Collections.singletonList(null));

        boolean isShown() {
            return values.size() > 1 || values.get(0) != null;
        }
    }

    /**
     * One pair of axes, with either lines or a heat map.
     *
     * @param observed points that are drawn over the series
     */
    public record Panel(
            String title,
            List<Series> series,
            List<Band> bands,
            List<Series> observed,
            List<Label> labels,
            @Nullable HeatGrid heat) {
        public Panel(
                String title, List<Series> series, List<Band> bands, List<Series> observed, @Nullable HeatGrid heat) {
            this(title, series, bands, observed, List.of(), heat);
        }

        /** The lines, the observed points and the edges of the bands, all of which the axes must cover. */
        Stream<Series> allSeries() {
            return Stream.of(
                            series.stream(),
                            observed.stream(),
                            bands.stream().flatMap(band -> Stream.of(band.low(), band.high())))
                    .flatMap(each -> each);
        }
    }

    /** The text beside one value of a series. */
    public record Label(int color, int dash, double x, double y, String text) {}

    /** The lower and upper edges of a shaded area. They have the same x, and their y may be infinite. */
    public record Band(Series low, Series high) {}

    /**
     * A line or a set of points, in which NaN breaks a line. {@code color} and {@code dash} are indices in the figure's
     * keys.
     */
    @SuppressWarnings("ArrayRecordComponent") // JFreeChart takes arrays, and a series is never compared
    public record Series(int color, int dash, double[] x, double[] y) {}

    @Override
    public Dimension naturalSize() {
        return FigurePainter.naturalSize(this);
    }

    @Override
    public void draw(Graphics2D graphics, Dimension size) {
        FigurePainter.draw(this, graphics, size);
    }

    /** How many of so many panels stand side by side, unless their facets decide that. */
    public static int columnsFor(int panels) {
        return panels <= 3 ? panels : (int) Math.ceil(Math.sqrt(panels));
    }

    /** The number of rows of panels. */
    int rows() {
        return (panels.size() + columns - 1) / columns;
    }

    /** A value as a legend or a panel's title shows it. Numbers have six significant digits. */
    public static String text(@Nullable Object value) {
        if (value instanceof Double number) {
            return Words.number(number, 6).replace("inf", "∞");
        }
        return Words.cut(value instanceof Collection ? Json.line(value) : String.valueOf(value));
    }
}
