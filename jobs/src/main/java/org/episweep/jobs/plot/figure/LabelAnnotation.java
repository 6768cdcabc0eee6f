package org.episweep.jobs.plot.figure;

import java.awt.FontMetrics;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jfree.chart.annotations.AbstractXYAnnotation;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.PlotRenderingInfo;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.ui.RectangleEdge;

/** Writes each point's label beside it, on the side where it stays in the panel and covers the fewest other labels and points. */
@SuppressWarnings("serial") // it is drawn where it is made, and never serialized
final class LabelAnnotation extends AbstractXYAnnotation {
    /** The gap between a point and its label, in points. */
    private static final double GAP = 5;

    private final List<Figure.Label> labels;
    private final boolean above;

    /**
     * Prepares to write some labels.
     *
     * @param above whether the first side to try is the top, as on upright bars, and not the right
     */
    LabelAnnotation(List<Figure.Label> labels, boolean above) {
        this.labels = labels;
        this.above = above;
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
        graphics.setFont(Palette.SMALL_TEXT);
        graphics.setPaint(Palette.FOREGROUND);
        FontMetrics font = graphics.getFontMetrics();
        List<Rectangle2D> taken = new ArrayList<>();
        for (Figure.Label label : labels) {
            double x = xAxis.valueToJava2D(label.x(), area, RectangleEdge.BOTTOM);
            double y = yAxis.valueToJava2D(label.y(), area, RectangleEdge.LEFT);
            taken.add(new Rectangle2D.Double(x - 2, y - 2, 4, 4));
        }
        for (int i = 0; i < labels.size(); i++) {
            Rectangle2D point = taken.get(i);
            if (area.intersects(point)) {
                String text = labels.get(i).text();
                Rectangle2D box = sides(
                                point.getCenterX(), point.getCenterY(), font.stringWidth(text), font.getAscent())
                        .min(Comparator.comparingLong(side -> (area.contains(side) ? 0 : taken.size())
                                + taken.stream().filter(side::intersects).count()))
                        .orElseThrow();
                taken.add(box);
                graphics.drawString(text, (float) box.getX(), (float) box.getMaxY() - 1);
            }
        }
    }

    private Stream<Rectangle2D> sides(double x, double y, double width, double height) {
        Rectangle2D top = new Rectangle2D.Double(x - width / 2, y - GAP - height, width, height);
        Rectangle2D right = new Rectangle2D.Double(x + GAP, y - height / 2, width, height);
        return Stream.of(
                above ? top : right,
                above ? right : top,
                new Rectangle2D.Double(x - GAP - width, y - height / 2, width, height),
                new Rectangle2D.Double(x - width / 2, y + GAP, width, height));
    }
}
