package org.episweep.jobs.plot.figure;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.util.List;
import org.episweep.schemas.Words;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.text.TextUtils;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;

/** Lays out a figure: its title, its panels, the axis labels that they share, and its legend. */
final class FigurePainter {
    /** The room for the title or for an axis label, in points. */
    private static final double LABEL_HEIGHT = 28;
    /** The room for the tick labels under a panel, in points. */
    static final double TICKS_BELOW = 24;
    /** The gap between two panels side by side, in points. */
    private static final double GAP = 16;

    /** About the width of a letter in a tick label, and the height that each label of a text axis needs, in points. */
    private static final int LETTER_WIDTH = 6;

    private static final int CATEGORY_HEIGHT = 20;

    private FigurePainter() {}

    /** The size in points of a figure for which {@code --size} is not given. It grows with the number of panels. */
    static Dimension naturalSize(Figure figure) {
        List<String> categories = figure.request().look().y().categories();
        int labelWidth = LETTER_WIDTH
                * categories.stream().mapToInt(String::length).max().orElse(0);
        int labelsHeight = CATEGORY_HEIGHT * categories.size() + 50;
        return figure.panels().size() == 1
                ? new Dimension(720, Math.max(categories.isEmpty() ? 460 : 290, 70 + labelsHeight))
                : new Dimension(
                        170 + (290 + labelWidth) * figure.columns(),
                        70
                                + Math.max(labelsHeight, figure.rows() == 1 && categories.isEmpty() ? 290 : 230)
                                        * figure.rows());
    }

    /** Prepares a canvas for smooth drawing, and paints it white. */
    static void clear(Graphics2D graphics, Dimension size) {
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        graphics.setPaint(Color.WHITE);
        graphics.fillRect(0, 0, size.width, size.height);
    }

    static void draw(Figure figure, Graphics2D graphics, Dimension size) {
        clear(graphics, size);

        PanelBuilder panels = new PanelBuilder(figure);
        Legend legend = new Legend(figure, panels);
        String title = Words.oneLine(figure.request().look().title());
        double legendWidth = Math.min(legend.width(graphics), size.width / 2.0);
        double top = title.isEmpty() ? 10 : 10 + LABEL_HEIGHT;
        double headingHeight =
                figure.panels().stream().allMatch(panel -> panel.title().isEmpty()) ? 0 : 22;
        double width = (size.width - LABEL_HEIGHT - legendWidth - 6) / figure.columns();
        double height = (size.height - top - LABEL_HEIGHT) / figure.rows();
        double ticksBelow = ticksBelow(figure, graphics, width, height);
        Rectangle2D inner = new Rectangle2D.Double(0, 0, width, height - headingHeight - ticksBelow);
        double tickLabelWidth =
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
            double x = LABEL_HEIGHT + (i % figure.columns()) * width;
            double y = top + row * height;
            writeCentred(
                    graphics,
                    panel.title(),
                    Palette.TEXT,
                    x + (tickLabelWidth + width - GAP) / 2,
                    y + headingHeight / 2,
                    0,
                    width - GAP);
            panels.plot(panel, tickLabelWidth, ticksBelow)
                    .draw(
                            graphics,
                            new Rectangle2D.Double(x, y + headingHeight, width - GAP, height - headingHeight),
                            null,
                            null,
                            null);
        }
        double panelsWidth = figure.columns() * width;
        double middle = LABEL_HEIGHT + (tickLabelWidth + panelsWidth - GAP) / 2;
        Rectangle2D legendArea = new Rectangle2D.Double(
                LABEL_HEIGHT + panelsWidth,
                top + headingHeight,
                legendWidth,
                figure.rows() * height - headingHeight - ticksBelow);
        writeCentred(
                graphics, title, Palette.TEXT.deriveFont(Font.BOLD, 14), middle, 4 + LABEL_HEIGHT / 2, 0, panelsWidth);
        writeCentred(
                graphics, figure.xLabel(), Palette.TEXT, middle, size.height - LABEL_HEIGHT / 2 - 3, 0, panelsWidth);
        writeCentred(
                graphics,
                figure.yLabel(),
                Palette.TEXT,
                LABEL_HEIGHT / 2,
                legendArea.getCenterY(),
                -Math.PI / 2,
                legendArea.getHeight() + ticksBelow);
        legend.draw(graphics, legendArea);
    }

    /** The room under a panel of this size. It is more if the labels of a text axis do not fit side by side, and must be slanted. */
    private static double ticksBelow(Figure figure, Graphics2D graphics, double width, double height) {
        List<String> categories = figure.request().look().x().categories();
        int longest = categories.stream()
                .mapToInt(label -> graphics.getFontMetrics(Palette.SMALL_TEXT).stringWidth(RoundAxis.shown(label)))
                .max()
                .orElse(0);
        return (longest + LETTER_WIDTH) * categories.size() < 0.8 * width
                ? TICKS_BELOW
                : TICKS_BELOW + Math.min(0.7 * longest, height / 3);
    }

    /**
     * Writes text centred on a point and turned by an angle in radians. The font shrinks if the text is longer than
     * {@code room}.
     */
    static void writeCentred(
            Graphics2D graphics, String text, Font font, double x, double y, double angle, double room) {
        if (!text.isEmpty()) {
            double shrink = Math.min(1, room / graphics.getFontMetrics(font).stringWidth(text));
            graphics.setFont(font.deriveFont((float) (font.getSize2D() * shrink)));
            graphics.setPaint(Palette.FOREGROUND);
            // The canvas is rotated here, since JFreeChart would draw rotated text as outlines.
            AffineTransform upright = graphics.getTransform();
            graphics.translate(x, y);
            graphics.rotate(angle);
            TextUtils.drawAlignedString(text, graphics, 0, 0, TextAnchor.CENTER);
            graphics.setTransform(upright);
        }
    }
}
