package org.episweep.jobs.plot.figure;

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
    /** The height of one entry, in points. */
    private static final double ENTRY_HEIGHT = 19;
    /** The width of the sample line or point before an entry's text, in points. */
    private static final double SAMPLE_WIDTH = 34;
    /** The width of the colour bar with its ticks and title, in points. */
    private static final double BAR_WIDTH = 92;

    private final Figure figure;
    /** The range of the colour bar, or null if the colours are listed one by one. */
    private final @Nullable Extent barRange;

    Legend(Figure figure, PanelBuilder panels) {
        this.figure = figure;
        barRange = figure.request().mapping().z() != null
                ? panels.heatRange()
                : Palette.isGraded(figure.colors()) ? Palette.range(figure.colors()) : null;
    }

    /** The width that the legend needs, in points. */
    double width(Graphics2D graphics) {
        double listed = 0;
        for (Figure.Key key : listedKeys()) {
            listed = Math.max(listed, graphics.getFontMetrics(Palette.TEXT).stringWidth(key.title()));
            for (Object value : key.values()) {
                listed = Math.max(
                        listed,
                        SAMPLE_WIDTH
                                + graphics.getFontMetrics(Palette.SMALL_TEXT).stringWidth(Figure.text(value)));
            }
        }
        return (barRange == null ? 0 : BAR_WIDTH) + (listed == 0 ? 0 : listed + 12);
    }

    void draw(Graphics2D graphics, Rectangle2D area) {
        if (barRange != null) {
            drawBar(graphics, barRange, new Rectangle2D.Double(area.getX(), area.getY(), BAR_WIDTH, area.getHeight()));
        }
        double left = area.getX() + (barRange == null ? 0 : BAR_WIDTH);
        double y = area.getY() + ENTRY_HEIGHT / 2;
        for (Figure.Key key : listedKeys()) {
            if (!key.title().isEmpty()) {
                write(graphics, key.title(), Palette.TEXT, left, y);
                y += ENTRY_HEIGHT;
            }
            boolean colors = key.equals(figure.colors());
            for (int i = 0; i < key.values().size(); i++, y += ENTRY_HEIGHT) {
                // If one column sets both the colours and the dashes, a single key shows both.
                int dash = key.equals(figure.dashes()) ? i : 0;
                graphics.setPaint(colors ? Palette.color(key, i) : Palette.FOREGROUND);
                Marks.Style style = figure.request().mapping().marks().style();
                if (style == Marks.Style.BARS) {
                    graphics.fill(new Rectangle2D.Double(left + SAMPLE_WIDTH / 2 - 6, y - 6, 12, 12));
                } else if (style != Marks.Style.LINES) {
                    graphics.fill(
                            ShapeUtils.createTranslatedShape(Palette.point(dash, 3.2f), left + SAMPLE_WIDTH / 2, y));
                } else {
                    graphics.setStroke(Palette.stroke(dash, 2));
                    graphics.draw(new Line2D.Double(left, y, left + SAMPLE_WIDTH - 6, y));
                }
                write(graphics, Figure.text(key.values().get(i)), Palette.SMALL_TEXT, left + SAMPLE_WIDTH, y);
            }
            y += ENTRY_HEIGHT / 2;
        }
    }

    /** The keys that are shown as lists of entries, and not as a colour bar. */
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
                shades, new RoundAxis(range, figure.request().look().z()));
        bar.setPosition(RectangleEdge.RIGHT);
        bar.setAxisLocation(AxisLocation.TOP_OR_RIGHT);
        bar.setBackgroundPaint(Color.WHITE);
        bar.setStripWidth(14);
        bar.setAxisOffset(0);
        bar.setSubdivisionCount(200);
        graphics.setRenderingHint(
                java.awt.RenderingHints.KEY_ANTIALIASING, java.awt.RenderingHints.VALUE_ANTIALIAS_OFF);
        bar.draw(graphics, area);
        FigurePainter.writeCentred(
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
        graphics.setPaint(Palette.FOREGROUND);
        TextUtils.drawAlignedString(text, graphics, (float) x, (float) y, TextAnchor.CENTER_LEFT);
    }
}
