package org.episweep.jobs.plot.figure;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.episweep.schemas.Words;
import org.jfree.chart.plot.XYPlot;

/**
 * A triangle of panels, with a row and a column for each drawn quantity.
 *
 * @param labels the name of each quantity, and likewise its scale
 */
public record PairsFigure(
        PlotRequest request, List<String> labels, List<PlotRequest.Scale> scales, Figure.Key colors, List<Cell> cells)
        implements Drawing {
    /** The room in points for the labels and ticks on the left and below, for the title, and between panels. */
    private static final double LEFT = 84;

    private static final double BELOW = 52;
    private static final double TITLE = 28;
    private static final double GAP = 10;

    private static final int POINT_OPACITY = 90;
    private static final Figure.Key LINE_KINDS = new Figure.Key("", List.of("posterior", "prior"));

    /** One panel: lines of density on the diagonal, and points below it. */
    public record Cell(int row, int column, List<Figure.Series> series) {}

    @Override
    public Dimension naturalSize() {
        int side = labels.size() * (labels.size() == 1 ? 380 : labels.size() == 2 ? 250 : 170);
        return new Dimension(side + (labels.size() == 1 ? 260 : 110), side + 70);
    }

    @Override
    public void draw(Graphics2D graphics, Dimension size) {
        FigurePainter.clear(graphics, size);
        Figure first = figureOf(cells.get(0));
        Legend legend = new Legend(first, new PanelBuilder(first));
        double legendWidth = legend.width(graphics);
        String title = Words.oneLine(request.look().title());
        double top = GAP + (title.isEmpty() ? 0 : TITLE);
        // The legend stands in the empty upper corner, which a single panel does not have.
        double width = (size.width - LEFT - GAP - (labels.size() == 1 ? legendWidth : 0)) / labels.size();
        double height = (size.height - top - BELOW + GAP) / labels.size();
        for (Cell cell : cells) {
            draw(
                    cell,
                    graphics,
                    new Rectangle2D.Double(
                            LEFT + cell.column() * width, top + cell.row() * height, width - GAP, height - GAP));
        }
        for (int i = 0; i < labels.size(); i++) {
            FigurePainter.writeCentred(
                    graphics,
                    labels.get(i),
                    Palette.TEXT,
                    LEFT + (i + 0.5) * width - GAP / 2,
                    size.height - TITLE / 2,
                    0,
                    width - GAP);
            FigurePainter.writeCentred(
                    graphics,
                    i == 0 ? "density" : labels.get(i),
                    Palette.TEXT,
                    TITLE / 2,
                    top + (i + 0.5) * height - GAP / 2,
                    -Math.PI / 2,
                    height - GAP);
        }
        FigurePainter.writeCentred(
                graphics,
                title,
                Palette.TEXT.deriveFont(Font.BOLD, 14),
                size.width / 2.0,
                4 + TITLE / 2,
                0,
                size.width);
        legend.draw(graphics, new Rectangle2D.Double(size.width - legendWidth - GAP, top, legendWidth, height));
    }

    /** Draws a panel so that its data fill the area. Only the outer panels have tick labels. */
    private void draw(Cell cell, Graphics2D graphics, Rectangle2D area) {
        Figure figure = figureOf(cell);
        XYPlot plot = new PanelBuilder(figure).plot(figure.panels().get(0), LEFT, BELOW);
        plot.getDomainAxis().setTickLabelsVisible(cell.row() == labels.size() - 1);
        plot.getRangeAxis().setTickLabelsVisible(cell.column() == 0 && cell.row() > 0);
        plot.getRangeAxis().setTickMarksVisible(cell.column() < cell.row());
        plot.setRangeGridlinesVisible(cell.column() < cell.row());
        List<Figure.Series> priors =
                cell.series().stream().filter(series -> series.dash() > 0).toList();
        if (priors.stream()
                .allMatch(prior -> Arrays.equals(prior.y(), priors.get(0).y()))) {
            // A prior that all the points share has none of their colours.
            priors.forEach(
                    prior -> plot.getRenderer().setSeriesPaint(cell.series().indexOf(prior), Color.GRAY));
        }
        for (int i = 0; i < cell.series().size() && cell.column() < cell.row(); i++) {
            Color color = Palette.color(colors, cell.series().get(i).color());
            plot.getRenderer()
                    .setSeriesPaint(i, new Color(color.getRed(), color.getGreen(), color.getBlue(), POINT_OPACITY));
            plot.getRenderer().setSeriesShape(i, Palette.point(0, 1.2f));
        }
        plot.draw(
                graphics,
                new Rectangle2D.Double(
                        area.getX() - LEFT, area.getY(), area.getWidth() + LEFT, area.getHeight() + BELOW),
                null,
                null,
                null);
    }

    /** A cell as a figure of one panel. */
    private Figure figureOf(Cell cell) {
        boolean scatter = cell.column() < cell.row();
        double highest = cell.series().stream()
                .filter(series -> series.dash() == 0)
                .flatMapToDouble(series -> Arrays.stream(series.y()))
                .max()
                .orElse(1);
        PlotRequest.Scale y = scatter
                ? scales.get(cell.row())
                : new PlotRequest.Scale(false, false, new Extent(0, 1.15 * highest), List.of());
        PlotRequest panel = new PlotRequest(
                request.source(),
                new PlotRequest.Mapping(
                        "",
                        List.of(""),
                        null,
                        null,
                        null,
                        List.of(),
                        null,
                        scatter ? Marks.POINTS : Marks.LINES,
                        PlotRequest.Layers.NONE),
                new PlotRequest.Look(
                        scales.get(cell.column()), y, request.look().z(), Map.of(), null, ""));
        return new Figure(
                panel,
                "",
                "",
                colors,
                LINE_KINDS,
                1,
                List.of(new Figure.Panel("", cell.series(), List.of(), List.of(), null)));
    }
}
