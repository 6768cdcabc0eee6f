package org.episweep.jobs.plot;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import org.episweep.schemas.Words;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.text.TextUtils;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;

/** Lays out a figure: its title, its panels, the axis labels that they share, and its legend. */
final class Page {
    private static final double LABEL = 28;
    private static final double TICKS_BELOW = 24;
    private static final double GAP = 16;

    private Page() {}

    static Dimension naturalSize(Figure figure) {
        return figure.panels().size() == 1
                ? new Dimension(720, 460)
                : new Dimension(170 + 290 * figure.columns(), 70 + (figure.rows() == 1 ? 290 : 230) * figure.rows());
    }

    static void draw(Figure figure, Graphics2D graphics, Dimension size) {
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        graphics.setPaint(Color.WHITE);
        graphics.fillRect(0, 0, size.width, size.height);

        Panels panels = new Panels(figure);
        Legend legend = new Legend(figure, panels);
        String title = Words.oneLine(figure.request().look().title());
        double legendWidth = Math.min(legend.width(graphics), size.width / 2.0);
        double top = title.isEmpty() ? 10 : 10 + LABEL;
        double heading = figure.request().mapping().facets().isEmpty() ? 0 : 22;
        double width = (size.width - LABEL - legendWidth - 6) / figure.columns();
        double height = (size.height - top - LABEL) / figure.rows();
        Rectangle2D inner = new Rectangle2D.Double(0, 0, width, height - heading - TICKS_BELOW);
        double ticks =
                12
                        + figure.panels().stream()
                                .flatMap(panel -> panels
                                        .yAxis(panel)
                                        .refreshTicks(graphics, new AxisState(), inner, RectangleEdge.LEFT)
                                        .stream())
                                .mapToInt(tick -> graphics.getFontMetrics(Palette.SMALL_TEXT)
                                        .stringWidth(tick.getText()))
                                .max()
                                .orElse(0);

        for (int i = 0; i < figure.panels().size(); i++) {
            Figure.Panel panel = figure.panels().get(i);
            int row = i / figure.columns();
            double x = LABEL + (i % figure.columns()) * width;
            double y = top + row * height;
            write(
                    graphics,
                    panel.title(),
                    Palette.TEXT,
                    x + (ticks + width - GAP) / 2,
                    y + heading / 2,
                    0,
                    width - GAP);
            panels.plot(panel, ticks, TICKS_BELOW)
                    .draw(
                            graphics,
                            new Rectangle2D.Double(x, y + heading, width - GAP, height - heading),
                            null,
                            null,
                            null);
        }
        double across = figure.columns() * width;
        double middle = LABEL + (ticks + across - GAP) / 2;
        Rectangle2D side = new Rectangle2D.Double(
                LABEL + across, top + heading, legendWidth, figure.rows() * height - heading - TICKS_BELOW);
        write(graphics, title, Palette.TEXT.deriveFont(Font.BOLD, 14), middle, 4 + LABEL / 2, 0, across);
        write(graphics, figure.xLabel(), Palette.TEXT, middle, size.height - LABEL / 2 - 3, 0, across);
        write(
                graphics,
                figure.yLabel(),
                Palette.TEXT,
                LABEL / 2,
                side.getCenterY(),
                -Math.PI / 2,
                side.getHeight() + TICKS_BELOW);
        legend.draw(graphics, side);
    }

    /** Centres text on a point, smaller if it would not fit. */
    static void write(Graphics2D graphics, String text, Font font, double x, double y, double angle, double room) {
        if (!text.isEmpty()) {
            double shrink = Math.min(1, room / graphics.getFontMetrics(font).stringWidth(text));
            graphics.setFont(font.deriveFont((float) (font.getSize2D() * shrink)));
            graphics.setPaint(Palette.INK);
            // Turned here, since JFreeChart would turn the text into outlines.
            AffineTransform upright = graphics.getTransform();
            graphics.translate(x, y);
            graphics.rotate(angle);
            TextUtils.drawAlignedString(text, graphics, 0, 0, TextAnchor.CENTER);
            graphics.setTransform(upright);
        }
    }
}
