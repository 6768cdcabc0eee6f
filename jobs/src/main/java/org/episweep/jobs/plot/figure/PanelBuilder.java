package org.episweep.jobs.plot.figure;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jfree.chart.axis.AxisSpace;
import org.jfree.chart.plot.SeriesRenderingOrder;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.Layer;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.xy.DefaultXYDataset;
import org.jspecify.annotations.Nullable;

/** Builds each of a figure's panels as a JFreeChart plot. */
final class PanelBuilder {
    private static final Color GRID = new Color(0xe8e8e8);
    /** The share of the data's range that is left empty at each end of an axis. */
    private static final double MARGIN = 0.035;

    private final Figure figure;
    private final PlotRequest.Look look;
    private final Marks.Style style;

    /** Null unless the figure is of bars or intervals. */
    private final @Nullable SideBySide sideBySide;

    PanelBuilder(Figure figure) {
        this.figure = figure;
        look = figure.request().look();
        style = figure.request().mapping().marks().style();
        sideBySide = SideBySide.suits(figure) ? new SideBySide(figure) : null;
    }

    /** The range of a heat map's colours, which all panels share. */
    Extent heatRange() {
        return Extent.around(figure.panels().stream()
                .map(Figure.Panel::heat)
                .filter(Objects::nonNull)
                .flatMapToDouble(HeatGrid::values));
    }

    RoundAxis yAxis(Figure.Panel panel) {
        return new RoundAxis(axisRange(panel, false), look.y());
    }

    /**
     * Builds one panel. {@code left} and {@code bottom} are the room for tick labels, the same in all panels so that
     * they line up.
     */
    XYPlot plot(Figure.Panel panel, double left, double bottom) {
        DefaultXYDataset data = new DefaultXYDataset();
        XYLineAndShapeRenderer renderer = renderer(panel, data);
        RoundAxis xAxis = new RoundAxis(axisRange(panel, true), look.x());
        if (sideBySide != null
                && !sideBySide.isHorizontal()
                && panel.allSeries()
                        .flatMapToDouble(series -> Arrays.stream(series.x()))
                        .allMatch(x -> x % 1 == 0)) {
            xAxis.keepToWholeNumbers();
        }
        if (bottom > FigurePainter.TICKS_BELOW) {
            xAxis.slantLabels();
        }
        XYPlot plot = new XYPlot(data, xAxis, yAxis(panel), renderer);
        plot.setInsets(RectangleInsets.ZERO_INSETS);
        plot.setAxisOffset(RectangleInsets.ZERO_INSETS);
        plot.setSeriesRenderingOrder(SeriesRenderingOrder.FORWARD);
        plot.setBackgroundPaint(Color.WHITE);
        plot.setOutlinePaint(Palette.FOREGROUND);
        plot.setOutlineStroke(new BasicStroke(0.8f));
        plot.setDomainGridlinePaint(GRID);
        plot.setRangeGridlinePaint(GRID);
        plot.setDomainGridlineStroke(new BasicStroke(0.6f));
        plot.setRangeGridlineStroke(new BasicStroke(0.6f));
        AxisSpace leftSpace = new AxisSpace();
        leftSpace.setLeft(left);
        plot.setFixedRangeAxisSpace(leftSpace);
        AxisSpace bottomSpace = new AxisSpace();
        bottomSpace.setBottom(bottom);
        plot.setFixedDomainAxisSpace(bottomSpace);
        look.x()
                .referenceValues()
                .forEach(value -> plot.addDomainMarker(marker(look.x().coordinate(value))));
        look.y()
                .referenceValues()
                .forEach(value -> plot.addRangeMarker(marker(look.y().coordinate(value))));
        if (sideBySide == null) {
            panel.bands()
                    .forEach(band -> renderer.addAnnotation(
                            new BandAnnotation(
                                    band,
                                    Palette.color(figure.colors(), band.low().color())),
                            Layer.BACKGROUND));
        } else {
            addSideBySide(panel, sideBySide, renderer);
        }
        if (!panel.labels().isEmpty()) {
            renderer.addAnnotation(
                    new LabelAnnotation(
                            sideBySide == null
                                    ? panel.labels()
                                    : panel.labels().stream()
                                            .map(sideBySide::moved)
                                            .toList(),
                            style == Marks.Style.BARS && look.y().categories().isEmpty()),
                    Layer.FOREGROUND);
        }
        if (panel.heat() != null) {
            renderer.addAnnotation(new HeatMapAnnotation(panel.heat(), heatRange(), look.z()), Layer.BACKGROUND);
        }
        return plot;
    }

    private void addSideBySide(Figure.Panel panel, SideBySide layout, XYLineAndShapeRenderer renderer) {
        for (Figure.Series series : panel.series()) {
            if (style == Marks.Style.BARS) {
                renderer.addAnnotation(layout.bars(series), Layer.BACKGROUND);
            } else if (!drawsPoints()) {
                renderer.addAnnotation(layout.crossLines(series), Layer.BACKGROUND);
            }
        }
        panel.bands().forEach(band -> renderer.addAnnotation(layout.intervals(band), Layer.BACKGROUND));
    }

    /** Whether the series themselves are points. In intervals they are, unless the points are needed for observations. */
    private boolean drawsPoints() {
        return style == Marks.Style.POINTS
                || (style == Marks.Style.INTERVALS
                        && figure.request().mapping().layers().observed() == null);
    }

    private List<Figure.Series> placed(List<Figure.Series> series) {
        return sideBySide == null
                ? series
                : series.stream().map(sideBySide::moved).toList();
    }

    /** Adds the panel's series and observed points to the dataset, and returns a renderer that styles them. */
    private XYLineAndShapeRenderer renderer(Figure.Panel panel, DefaultXYDataset data) {
        boolean points = drawsPoints();
        XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(!points, points);
        renderer.setDrawSeriesLineAsPath(true); // or dashes would start afresh at every point
        renderer.setDrawOutlines(false);
        for (Figure.Series series : points || sideBySide == null ? placed(panel.series()) : List.<Figure.Series>of()) {
            int index = data.getSeriesCount();
            data.addSeries(index, new double[][] {series.x(), series.y()});
            renderer.setSeriesPaint(index, Palette.color(figure.colors(), series.color()));
            renderer.setSeriesStroke(
                    index, Palette.stroke(series.dash(), panel.series().size() > 20 ? 1 : 1.7f));
            renderer.setSeriesShape(index, Palette.point(series.dash(), series.x().length > 1000 ? 1.3f : 2.4f));
            // A line of one point is drawn as a point, or it would not show at all.
            renderer.setSeriesShapesVisible(
                    index,
                    points || Arrays.stream(series.y()).filter(Double::isFinite).count() == 1);
        }
        for (Figure.Series seen : placed(panel.observed())) {
            int index = data.getSeriesCount();
            data.addSeries(index, new double[][] {seen.x(), seen.y()});
            renderer.setSeriesPaint(
                    index,
                    figure.colors().isShown() && style != Marks.Style.BARS
                            ? Palette.color(figure.colors(), seen.color())
                            : Palette.FOREGROUND);
            renderer.setSeriesShape(index, Palette.point(seen.dash(), 2.4f));
            renderer.setSeriesShapesVisible(index, true);
            renderer.setSeriesLinesVisible(index, false);
        }
        return renderer;
    }

    /** The range of one of a panel's axes: the user's, or else wide enough for all the panels that share the scale. */
    private Extent axisRange(Figure.Panel panel, boolean horizontalAxis) {
        PlotRequest.Scale scale = horizontalAxis ? look.x() : look.y();
        Function<Figure.Series, double[]> ofSeries = horizontalAxis ? Figure.Series::x : Figure.Series::y;
        Function<HeatGrid, double[]> ofGrid = horizontalAxis ? HeatGrid::xEdges : HeatGrid::yEdges;
        if (scale.range() != null) {
            return scale.range();
        }
        List<Figure.Panel> sharing = scale.free() ? List.of(panel) : figure.panels();
        if (figure.request().mapping().z() != null) {
            return Extent.around(sharing.stream()
                    .map(Figure.Panel::heat)
                    .filter(Objects::nonNull)
                    .map(ofGrid)
                    .flatMapToDouble(Arrays::stream));
        }
        DoubleStream drawn = sharing.stream()
                .flatMap(Figure.Panel::allSeries)
                .flatMapToDouble(series -> visibleCoordinates(series, ofSeries.apply(series)));
        DoubleStream lines = scale.free()
                ? DoubleStream.empty()
                : scale.referenceValues().stream().mapToDouble(scale::coordinate);
        DoubleStream all = DoubleStream.concat(drawn, lines);
        if (sideBySide == null) {
            return Extent.around(all).padded(MARGIN);
        }
        double margin = sideBySide.margin();
        if (horizontalAxis && !sideBySide.isHorizontal()) {
            return Extent.around(all.flatMap(place -> DoubleStream.of(place - margin, place + margin)));
        }
        if (style != Marks.Style.BARS || scale.logarithmic()) {
            return Extent.around(all).padded(MARGIN);
        }
        // A bar's length means nothing unless the axis includes 0.
        Extent withZero = Extent.around(DoubleStream.concat(all, DoubleStream.of(0)));
        Extent padded = withZero.padded(panel.labels().isEmpty() ? MARGIN : 5 * MARGIN);
        return new Extent(withZero.low() == 0 ? 0 : padded.low(), padded.high());
    }

    /** Of a series' x or y coordinates, keeps the ones whose points have a y and lie within any {@code --x-range}. */
    private DoubleStream visibleCoordinates(Figure.Series series, double[] coordinates) {
        Extent window = Objects.requireNonNullElse(look.x().range(), new Extent(-Double.MAX_VALUE, Double.MAX_VALUE));
        return IntStream.range(0, coordinates.length)
                .filter(i ->
                        series.x()[i] >= window.low() && series.x()[i] <= window.high() && !Double.isNaN(series.y()[i]))
                .mapToDouble(i -> coordinates[i]);
    }

    /** A dotted reference line, for {@code --hline} or {@code --vline}. */
    private static ValueMarker marker(double coordinate) {
        ValueMarker marker = new ValueMarker(coordinate, Palette.FOREGROUND, Palette.stroke(2, 0.9f));
        marker.setAlpha(1);
        return marker;
    }
}
