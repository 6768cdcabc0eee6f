package org.episweep.jobs.plot.figure;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import org.jfree.chart.annotations.AbstractXYAnnotation;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.PlotRenderingInfo;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.ui.RectangleEdge;

/** Draws one rectangle for each value of a series: a bar, an interval, or a short line across an interval. */
@SuppressWarnings("serial") // it is drawn where it is made, and never serialized
final class BarAnnotation extends AbstractXYAnnotation {
    /** The least length of a side, in points, which makes a line of a rectangle with no width or height. */
    private static final double THINNEST = 1.5;

    private final double[] places;
    private final double[] from;
    private final double[] to;
    private final double width;
    private final boolean horizontal;
    private final Color color;

    /**
     * Describes the rectangles in the axes' coordinates. An end may be infinite, and NaN leaves a rectangle out.
     *
     * @param places the middle of each rectangle along x, or along y if they are horizontal
     */
    BarAnnotation(double[] places, double[] from, double[] to, double width, boolean horizontal, Color color) {
        this.places = places;
        this.from = from;
        this.to = to;
        this.width = width;
        this.horizontal = horizontal;
        this.color = color;
    }

    @Override
    public void draw(
            Graphics2D graphics,
            XYPlot plot,
            Rectangle2D area,
            ValueAxis xAxis,
            ValueAxis yAxis,
            int index,
            PlotRenderingInfo info) {
        graphics.setPaint(color);
        for (int i = 0; i < places.length; i++) {
            if (Double.isNaN(places[i]) || Double.isNaN(from[i]) || Double.isNaN(to[i])) {
                continue;
            }
            double[] across = {places[i] - width / 2, places[i] + width / 2};
            double[] along = {from[i], to[i]};
            Extent x = onScreen(horizontal ? along : across, xAxis, area, RectangleEdge.BOTTOM);
            Extent y = onScreen(horizontal ? across : along, yAxis, area, RectangleEdge.LEFT);
            graphics.fill(new Rectangle2D.Double(x.low(), y.low(), x.length(), y.length()));
        }
    }

    private static Extent onScreen(double[] ends, ValueAxis axis, Rectangle2D area, RectangleEdge edge) {
        double room = axis.getRange().getLength();
        double[] screen = Arrays.stream(ends)
                .map(end -> axis.valueToJava2D(
                        Math.max(axis.getLowerBound() - room, Math.min(axis.getUpperBound() + room, end)), area, edge))
                .sorted()
                .toArray();
        double extra = Math.max(0, THINNEST - (screen[1] - screen[0])) / 2;
        return new Extent(screen[0] - extra, screen[1] + extra);
    }
}
