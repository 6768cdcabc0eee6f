package org.episweep.jobs.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Paint;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.stream.Stream;
import org.jfree.chart.axis.AxisLocation;
import org.jfree.chart.renderer.PaintScale;
import org.jfree.chart.text.TextUtils;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.chart.util.ShapeUtils;
import org.jspecify.annotations.Nullable;

/** The keys to colours and dashes, which all panels share, in a column on the right. */
final class Legend {
    private static final double LINE = 19;
    private static final double SAMPLE = 34;
    private static final double BAR = 92;

    private final Figure figure;
    private final @Nullable Extent barRange;

    Legend(Figure figure, Panels panels) {
        this.figure = figure;
        barRange = figure.request().mapping().z() != null
                ? panels.heatRange()
                : Palette.isGraded(figure.colors()) ? Palette.range(figure.colors()) : null;
    }

    double width(Graphics2D graphics) {
        double listed = 0;
        for (Figure.Key key : listedKeys()) {
            listed = Math.max(listed, graphics.getFontMetrics(Palette.TEXT).stringWidth(key.title()));
            for (Object value : key.values()) {
                listed = Math.max(
                        listed,
                        SAMPLE + graphics.getFontMetrics(Palette.SMALL_TEXT).stringWidth(Figure.text(value)));
            }
        }
        return (barRange == null ? 0 : BAR) + (listed == 0 ? 0 : listed + 12);
    }

    void draw(Graphics2D graphics, Rectangle2D area) {
        if (barRange != null) {
            drawBar(graphics, barRange, new Rectangle2D.Double(area.getX(), area.getY(), BAR, area.getHeight()));
        }
        double left = area.getX() + (barRange == null ? 0 : BAR);
        double y = area.getY() + LINE / 2;
        for (Figure.Key key : listedKeys()) {
            if (!key.title().isEmpty()) {
                write(graphics, key.title(), Palette.TEXT, left, y);
                y += LINE;
            }
            boolean colors = key.equals(figure.colors());
            for (int i = 0; i < key.values().size(); i++, y += LINE) {
                // One column may set both, and then one key shows both.
                int dash = key.equals(figure.dashes()) ? i : 0;
                graphics.setPaint(colors ? Palette.color(key, i) : Palette.INK);
                if (figure.request().mapping().points()) {
                    graphics.fill(ShapeUtils.createTranslatedShape(Palette.point(dash, 3.2f), left + SAMPLE / 2, y));
                } else {
                    graphics.setStroke(Palette.stroke(dash, 2));
                    graphics.draw(new Line2D.Double(left, y, left + SAMPLE - 6, y));
                }
                write(graphics, Figure.text(key.values().get(i)), Palette.SMALL_TEXT, left + SAMPLE, y);
            }
            y += LINE / 2;
        }
    }

    private List<Figure.Key> listedKeys() {
        return (barRange == null ? Stream.of(figure.colors(), figure.dashes()) : Stream.of(figure.dashes()))
                .filter(Figure.Key::isShown)
                .distinct()
                .toList();
    }

    private void drawBar(Graphics2D graphics, Extent range, Rectangle2D area) {
        PaintScale shades = new PaintScale() {
            @Override
            public double getLowerBound() {
                return range.low();
            }

            @Override
            public double getUpperBound() {
                return range.high();
            }

            @Override
            public Paint getPaint(double value) {
                return Palette.shade(range, value);
            }
        };
        PaintScaleLegend bar = new PaintScaleLegend(
                shades, new RoundAxis(range, figure.request().look().z().logarithmic()));
        bar.setPosition(RectangleEdge.RIGHT);
        bar.setAxisLocation(AxisLocation.TOP_OR_RIGHT);
        bar.setBackgroundPaint(Color.WHITE);
        bar.setStripWidth(14);
        bar.setAxisOffset(0);
        bar.setSubdivisionCount(200);
        graphics.setRenderingHint(
                java.awt.RenderingHints.KEY_ANTIALIASING, java.awt.RenderingHints.VALUE_ANTIALIAS_OFF);
        bar.draw(graphics, area);
        Page.write(
                graphics,
                figure.colors().title(),
                Palette.TEXT,
                area.getMaxX() - 12,
                area.getCenterY(),
                -Math.PI / 2,
                area.getHeight());
        graphics.setRenderingHint(java.awt.RenderingHints.KEY_ANTIALIASING, java.awt.RenderingHints.VALUE_ANTIALIAS_ON);
    }

    private static void write(Graphics2D graphics, String text, java.awt.Font font, double x, double y) {
        graphics.setFont(font);
        graphics.setPaint(Palette.INK);
        TextUtils.drawAlignedString(text, graphics, (float) x, (float) y, TextAnchor.CENTER_LEFT);
    }
}
