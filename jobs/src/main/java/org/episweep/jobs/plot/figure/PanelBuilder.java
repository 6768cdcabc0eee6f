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

/** Builds each of a figure's panels as a JFreeChart plot. */
final class PanelBuilder {
    private static final Color GRID = new Color(0xe8e8e8);
    /** The share of the data's range that is left empty at each end of an axis. */
    private static final double MARGIN = 0.035;

    private final Figure figure;
    private final PlotRequest.Look look;

    PanelBuilder(Figure figure) {
        this.figure = figure;
        look = figure.request().look();
    }

    /** The range of a heat map's colours, which all panels share. */
    Extent heatRange() {
        return Extent.around(figure.panels().stream()
                .map(Figure.Panel::heat)
                .filter(Objects::nonNull)
                .flatMapToDouble(HeatGrid::values));
    }

    RoundAxis yAxis(Figure.Panel panel) {
        return new RoundAxis(axisRange(panel, look.y(), Figure.Series::y, HeatGrid::yEdges), look.y());
    }

    /**
     * Builds one panel. {@code left} and {@code bottom} are the room for tick labels, the same in all panels so that
     * they line up.
     */
    XYPlot plot(Figure.Panel panel, double left, double bottom) {
        DefaultXYDataset data = new DefaultXYDataset();
        XYLineAndShapeRenderer renderer = renderer(panel, data);
        RoundAxis xAxis = new RoundAxis(axisRange(panel, look.x(), Figure.Series::x, HeatGrid::xEdges), look.x());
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
        panel.bands()
                .forEach(band -> renderer.addAnnotation(
                        new BandAnnotation(
                                band, Palette.color(figure.colors(), band.low().color())),
                        Layer.BACKGROUND));
        if (panel.heat() != null) {
            renderer.addAnnotation(new HeatMapAnnotation(panel.heat(), heatRange(), look.z()), Layer.BACKGROUND);
        }
        return plot;
    }

    /** Adds the panel's series and observed points to the dataset, and returns a renderer that styles them. */
    private XYLineAndShapeRenderer renderer(Figure.Panel panel, DefaultXYDataset data) {
        boolean points = figure.request().mapping().points();
        XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(!points, points);
        renderer.setDrawSeriesLineAsPath(true); // or dashes would start afresh at every point
        renderer.setDrawOutlines(false);
        for (Figure.Series series : panel.series()) {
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
        for (Figure.Series seen : panel.observed()) {
            int index = data.getSeriesCount();
            data.addSeries(index, new double[][] {seen.x(), seen.y()});
            renderer.setSeriesPaint(
                    index,
                    figure.colors().isShown() ? Palette.color(figure.colors(), seen.color()) : Palette.FOREGROUND);
            renderer.setSeriesShape(index, Palette.point(seen.dash(), 2.4f));
            renderer.setSeriesShapesVisible(index, true);
            renderer.setSeriesLinesVisible(index, false);
        }
        return renderer;
    }

    /** The range of one of a panel's axes: the user's, or else wide enough for all the panels that share the scale. */
    private Extent axisRange(
            Figure.Panel panel,
            PlotRequest.Scale scale,
            Function<Figure.Series, double[]> ofSeries,
            Function<HeatGrid, double[]> ofGrid) {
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
        return Extent.around(DoubleStream.concat(drawn, lines)).padded(MARGIN);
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
