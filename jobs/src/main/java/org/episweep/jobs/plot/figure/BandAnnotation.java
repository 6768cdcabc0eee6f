package org.episweep.jobs.plot.figure;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jfree.chart.annotations.AbstractXYAnnotation;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.PlotRenderingInfo;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.ui.RectangleEdge;

/** Shades a band under the lines. A gap in either edge is a gap in the band. */
@SuppressWarnings("serial") // it is drawn where it is made, and never serialized
final class BandAnnotation extends AbstractXYAnnotation {
    /** The band's alpha, out of 255. It is faint enough for overlapping bands and the lines on them to show. */
    static final int OPACITY = 52;

    private final Figure.Band band;
    private final Color color;

    BandAnnotation(Figure.Band band, Color color) {
        this.band = band;
        this.color = new Color(color.getRed(), color.getGreen(), color.getBlue(), OPACITY);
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
        // An infinite edge is clamped to a little beyond the panel, where it can still be drawn.
        double axisLength = yAxis.getRange().getLength();
        DoubleUnaryOperator toScreenY = y -> yAxis.valueToJava2D(
                Math.max(yAxis.getLowerBound() - axisLength, Math.min(yAxis.getUpperBound() + axisLength, y)),
                area,
                RectangleEdge.LEFT);
        double[] x = Arrays.stream(band.low().x())
                .map(each -> xAxis.valueToJava2D(each, area, RectangleEdge.BOTTOM))
                .toArray();
        double[] low = Arrays.stream(band.low().y()).map(toScreenY).toArray();
        double[] high = Arrays.stream(band.high().y()).map(toScreenY).toArray();
        Path2D shape = new Path2D.Double();
        for (int first = 0, end = 0; first < x.length; first = ++end) {
            while (end < x.length && !Double.isNaN(low[end] + high[end])) {
                end++;
            }
            if (end == first + 1) {
                // A band that has only one x is drawn as a narrow bar.
                shape.append(
                        new Rectangle2D.Double(
                                x[first] - 3, Math.min(low[first], high[first]), 6, Math.abs(low[first] - high[first])),
                        false);
            } else if (end > first) {
                shape.moveTo(x[first], low[first]);
                IntStream.range(first + 1, end).forEach(i -> shape.lineTo(x[i], low[i]));
                for (int i = end - 1; i >= first; i--) {
                    shape.lineTo(x[i], high[i]);
                }
                shape.closePath();
            }
        }
        graphics.setPaint(color);
        graphics.fill(shape);
    }
}
