package org.episweep.jobs.plot.figure;

import java.awt.Color;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jfree.chart.annotations.XYAnnotation;

/** Lays out a figure of bars or intervals, in which the series that share a place on the axis stand side by side. */
final class SideBySide {
    /** The share of the distance between neighbouring places that one place's marks fill. */
    private static final double FILLED = 0.8;

    private final Figure figure;
    private final boolean horizontal;

    /** The least distance between two places. */
    private final double spacing;

    private final int slots;

    SideBySide(Figure figure) {
        this.figure = figure;
        PlotRequest.Look look = figure.request().look();
        horizontal = !look.y().categories().isEmpty();
        double[] places = figure.panels().stream()
                .flatMap(Figure.Panel::allSeries)
                .flatMapToDouble(series -> Arrays.stream(places(series)))
                .filter(Double::isFinite)
                .distinct()
                .sorted()
                .toArray();
        spacing = horizontal || !look.x().categories().isEmpty()
                ? 1
                : IntStream.range(1, places.length)
                        .mapToDouble(i -> places[i] - places[i - 1])
                        .min()
                        .orElse(1);
        PlotRequest.Mapping mapping = figure.request().mapping();
        String placing = horizontal ? mapping.y().get(0) : mapping.x();
        // Colours that only repeat the axis would leave each bar among empty slots.
        slots = placing.equalsIgnoreCase(mapping.color()) && !mapping.usesDashes()
                ? 1
                : figure.colors().values().size() * figure.dashes().values().size();
    }

    /** Whether a figure is laid out by this class. */
    static boolean suits(Figure figure) {
        return switch (figure.request().mapping().marks().style()) {
            case BARS, INTERVALS -> true;
            case POINTS ->
                !figure.request().look().x().categories().isEmpty()
                        && figure.request().look().y().categories().isEmpty();
            case AUTOMATIC, LINES -> false;
        };
    }

    boolean isHorizontal() {
        return horizontal;
    }

    /** The room that the axis needs beyond the first and the last place. */
    double margin() {
        return 0.6 * spacing;
    }

    /** A series with its values moved to its own slot. */
    Figure.Series moved(Figure.Series series) {
        double[] places = Arrays.stream(places(series))
                .map(place -> place + offset(series.color(), series.dash()))
                .toArray();
        return new Figure.Series(
                series.color(), series.dash(), horizontal ? series.x() : places, horizontal ? places : series.y());
    }

    Figure.Label moved(Figure.Label label) {
        double offset = offset(label.color(), label.dash());
        return new Figure.Label(
                label.color(),
                label.dash(),
                label.x() + (horizontal ? 0 : offset),
                label.y() + (horizontal ? offset : 0),
                label.text());
    }

    /** A series as bars, which start at 0, or at the panel's edge on a log scale. */
    XYAnnotation bars(Figure.Series series) {
        PlotRequest.Look look = figure.request().look();
        double[] ends = horizontal ? series.x() : series.y();
        double[] starts = new double[ends.length];
        Arrays.fill(starts, (horizontal ? look.x() : look.y()).logarithmic() ? Double.NEGATIVE_INFINITY : 0);
        return new BarAnnotation(places(moved(series)), starts, ends, 0.94 * slotWidth(), horizontal, color(series));
    }

    /** A series as short lines across its intervals, which leaves the points to the observations. */
    XYAnnotation crossLines(Figure.Series series) {
        return new BarAnnotation(
                places(moved(series)), series.y(), series.y(), 0.6 * slotWidth(), false, color(series));
    }

    /** A band as an interval at each place: a thin dark line on a bar, and otherwise a faint box, so that nested intervals show. */
    XYAnnotation intervals(Figure.Band band) {
        boolean onBars = figure.request().mapping().marks().style() == Marks.Style.BARS;
        Color color = color(band.low());
        return new BarAnnotation(
                places(moved(band.low())),
                band.low().y(),
                band.high().y(),
                onBars ? 0 : 0.6 * slotWidth(),
                false,
                onBars
                        ? Palette.FOREGROUND
                        : new Color(color.getRed(), color.getGreen(), color.getBlue(), BandAnnotation.OPACITY));
    }

    private Color color(Figure.Series series) {
        return Palette.color(figure.colors(), series.color());
    }

    private double[] places(Figure.Series series) {
        return horizontal ? series.y() : series.x();
    }

    private double slotWidth() {
        return FILLED * spacing / slots;
    }

    private double offset(int color, int dash) {
        int slot = slots == 1 ? 0 : color * figure.dashes().values().size() + dash;
        return (horizontal ? -1 : 1) * (slot - (slots - 1) / 2.0) * slotWidth();
    }
}
