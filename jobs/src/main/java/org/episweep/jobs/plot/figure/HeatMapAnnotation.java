package org.episweep.jobs.plot.figure;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jfree.chart.annotations.AbstractXYAnnotation;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.PlotRenderingInfo;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.text.TextUtils;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;

/** Draws a heat map's cells and contours. JFreeChart's own blocks must all be of one size, and it has no contours. */
@SuppressWarnings("serial") // it is drawn where it is made, and never serialized
final class HeatMapAnnotation extends AbstractXYAnnotation {
    private final HeatGrid grid;
    private final Extent range;
    private final PlotRequest.Scale scale;

    HeatMapAnnotation(HeatGrid grid, Extent range, PlotRequest.Scale scale) {
        this.grid = grid;
        this.range = range;
        this.scale = scale;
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
        DoubleUnaryOperator toScreenX = x -> xAxis.valueToJava2D(x, area, RectangleEdge.BOTTOM);
        DoubleUnaryOperator toScreenY = y -> yAxis.valueToJava2D(y, area, RectangleEdge.LEFT);
        double[] x = Arrays.stream(grid.xEdges()).map(toScreenX).toArray();
        double[] y = Arrays.stream(grid.yEdges()).map(toScreenY).toArray();
        // Smoothed edges would show as a lattice between the cells.
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_OFF);
        for (int i = 0; i + 1 < x.length; i++) {
            for (int j = 0; j + 1 < y.length; j++) {
                if (!Double.isNaN(grid.at(i, j))) {
                    graphics.setPaint(Palette.shade(range, grid.at(i, j)));
                    graphics.fill(new Rectangle2D.Double(x[i], y[j + 1], x[i + 1] - x[i] + 0.3, y[j] - y[j + 1] + 0.3));
                }
            }
        }
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        for (double level : scale.referenceValues()) {
            List<Line2D> pieces = grid.contour(scale.coordinate(level)).stream()
                    .<Line2D>map(piece -> new Line2D.Double(
                            toScreenX.applyAsDouble(piece.getX1()), toScreenY.applyAsDouble(piece.getY1()),
                            toScreenX.applyAsDouble(piece.getX2()), toScreenY.applyAsDouble(piece.getY2())))
                    .filter(area::intersectsLine)
                    .toList();
            if (!pieces.isEmpty()) {
                drawContour(graphics, pieces, Figure.text(level), area);
            }
        }
    }

    /** Draws one contour, and puts its label on the middle segment. */
    private static void drawContour(Graphics2D graphics, List<Line2D> pieces, String label, Rectangle2D area) {
        Path2D path = new Path2D.Double();
        pieces.forEach(piece -> path.append(piece, false));
        // A white line with a dark outline shows on every colour of the scale.
        for (Color color : List.of(Palette.FOREGROUND, Color.WHITE)) {
            graphics.setPaint(color);
            graphics.setStroke(new BasicStroke(
                    color.equals(Color.WHITE) ? 1.8f : 3.2f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
            graphics.draw(path);
        }
        graphics.setFont(Palette.SMALL_TEXT);
        double width = graphics.getFontMetrics().stringWidth(label) + 8;
        Line2D middle = pieces.get(pieces.size() / 2);
        double x = Math.max(area.getMinX() + width / 2, Math.min(area.getMaxX() - width / 2, middle.getX1()));
        double y = Math.max(area.getMinY() + 8, Math.min(area.getMaxY() - 8, middle.getY1()));
        graphics.fill(new Rectangle2D.Double(x - width / 2, y - 8, width, 16));
        graphics.setPaint(Palette.FOREGROUND);
        TextUtils.drawAlignedString(label, graphics, (float) x, (float) y, TextAnchor.CENTER);
    }
}
