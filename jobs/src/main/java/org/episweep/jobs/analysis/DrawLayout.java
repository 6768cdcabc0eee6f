package org.episweep.jobs.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.jobs.sweep.design.LocalDesign;
import org.episweep.schemas.Layout;
import org.episweep.schemas.Location;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/**
 * Divides a sweep's rows into the points of its grid and the draws at each. The draws are the sample's. In a sweep without one,
 * they are the rows or the axis that has a column named "draw", if any does.
 *
 * @param draws the dimension of the draws
 * @param grid the other dimensions that have several values, apart from the repetitions
 * @param gridId SQL for a number that identifies a row's grid point and rises with it, computed from {@code p.point_id}
 * @param drawId SQL for the number of a row's draw
 */
public record DrawLayout(Layout.Dimension draws, List<Layout.Dimension> grid, String gridId, String drawId) {
    /** One point of the grid, with its value in each of {@link #columns}. */
    public record GridPoint(long id, List<@Nullable Object> cells) {}

    /** Reads a sweep's layout, and refuses one that the command cannot use. */
    public static DrawLayout of(Layout layout, String command) {
        if (layout.sampleMethod().equals(LocalDesign.METHOD)) {
            throw Location.of(command)
                    .error("a local sample has no draws; use sensitivity, or give the sample another method");
        }
        List<Layout.Dimension> dimensions =
                layout.dimensions().subList(0, layout.dimensions().size() - 1);
        int ofDraws = IntStream.range(0, dimensions.size())
                .filter(i -> layout.sampleMethod().isEmpty()
                        && dimensions.get(i).columns().contains(PointsTable.DRAW.name()))
                .findFirst()
                .orElse(dimensions.size() - 1);
        List<Layout.Dimension> grid = new ArrayList<>();
        StringBuilder gridId = new StringBuilder("CAST(0 AS BIGINT)");
        String drawId = "";
        long stride = layout.points();
        for (int i = 0; i < dimensions.size(); i++) {
            stride /= dimensions.get(i).size();
            String position =
                    "(p.point_id DIV " + stride + "L) % " + dimensions.get(i).size() + "L";
            if (i == ofDraws) {
                drawId = position;
            } else if (dimensions.get(i).size() > 1) {
                grid.add(dimensions.get(i));
                gridId.append(" + " + position + " * " + stride + "L");
            }
        }
        DrawLayout found = new DrawLayout(dimensions.get(ofDraws), grid, gridId.toString(), drawId);
        if (found.gridSize() > Report.MAX_ROWS) {
            throw Location.of(command)
                    .error("the grid has more than the limit of " + Words.count(Report.MAX_ROWS)
                            + " points; use sql, or cross the sample with a smaller grid");
        }
        return found;
    }

    public double gridSize() {
        return grid.stream().mapToDouble(dimension -> (double) dimension.size()).reduce(1, (a, b) -> a * b);
    }

    /** The columns that tell the grid's points apart. */
    public List<String> columns() {
        return grid.stream().flatMap(dimension -> dimension.columns().stream()).toList();
    }

    /** The grid's points that have any row, in order. A value that differs between draws, as a formula's may, is the first draw's. */
    public List<GridPoint> points(ResultViews views) {
        return views
                .query("SELECT " + gridId
                        + columns().stream()
                                .map(name -> ", min_by(p." + SparkTypes.quoted(name) + ", p.point_id)")
                                .collect(Collectors.joining())
                        + " FROM points p GROUP BY 1")
                .collectAsList()
                .stream()
                .map(row -> new GridPoint(row.getLong(0), SparkTypes.cells(row).subList(1, row.length())))
                .sorted(Comparator.comparingLong(GridPoint::id))
                .toList();
    }
}
