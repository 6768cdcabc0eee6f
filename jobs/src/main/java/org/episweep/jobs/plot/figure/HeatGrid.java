package org.episweep.jobs.plot.figure;

import java.awt.geom.Line2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** Values on a grid whose lines may be unevenly spaced, as {@code z[i][j]} at {@code x[i]} and {@code y[j]}, or NaN. */
public final class HeatGrid {
    private final double[] x;
    private final double[] y;
    private final double[][] z;

    /** Builds the grid from cells that are each {@code {x, y, z}}. */
    public HeatGrid(List<double[]> cells) {
        x = cells.stream().mapToDouble(cell -> cell[0]).distinct().sorted().toArray();
        y = cells.stream().mapToDouble(cell -> cell[1]).distinct().sorted().toArray();
        z = new double[x.length][y.length];
        Arrays.stream(z).forEach(column -> Arrays.fill(column, Double.NaN));
        cells.forEach(cell -> z[Arrays.binarySearch(x, cell[0])][Arrays.binarySearch(y, cell[1])] = cell[2]);
    }

    double[] xEdges() {
        return edges(x);
    }

    double[] yEdges() {
        return edges(y);
    }

    double at(int i, int j) {
        return z[i][j];
    }

    DoubleStream values() {
        return Arrays.stream(z).flatMapToDouble(Arrays::stream);
    }

    /**
     * The segments of the line along which z equals the level. The method is marching squares, the plane case of
     * Lorensen and Cline's (1987) marching cubes, which JFreeChart lacks.
     */
    public List<Line2D> contour(double level) {
        List<Line2D> pieces = new ArrayList<>();
        for (int i = 0; i + 1 < x.length; i++) {
            for (int j = 0; j + 1 < y.length; j++) {
                double[][] corners = {corner(i, j), corner(i + 1, j), corner(i + 1, j + 1), corner(i, j + 1)};
                double middle =
                        Arrays.stream(corners).mapToDouble(corner -> corner[2]).sum() / 4;
                List<double[]> crossings = Double.isNaN(middle) ? List.of() : crossings(corners, level);
                // At a saddle, the mean of the four corners decides which two of them the contour cuts off.
                int start = crossings.size() == 4 && (middle > level) != (corners[0][2] > level) ? 1 : 0;
                for (int k = start; k < crossings.size(); k += 2) {
                    double[] from = crossings.get(k);
                    double[] to = crossings.get((k + 1) % crossings.size());
                    pieces.add(new Line2D.Double(from[0], from[1], to[0], to[1]));
                }
            }
        }
        return pieces;
    }

    /** The grid point at these indices, as {@code {x, y, z}}. */
    private double[] corner(int i, int j) {
        return new double[] {x[i], y[j], z[i][j]};
    }

    /** The points at which a square's sides cross the level, by linear interpolation, in order around the square. */
    private static List<double[]> crossings(double[][] corners, double level) {
        List<double[]> crossings = new ArrayList<>();
        for (int side = 0; side < 4; side++) {
            double[] a = corners[side];
            double[] b = corners[(side + 1) % 4];
            if ((a[2] > level) != (b[2] > level)) {
                double share = (level - a[2]) / (b[2] - a[2]);
                crossings.add(new double[] {a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])});
            }
        }
        return crossings;
    }

    /**
     * The boundaries of the cells along one axis. They lie half way between the centres, and at the first and last
     * centre.
     */
    private static double[] edges(double[] centres) {
        Extent whole = Extent.around(Arrays.stream(centres));
        double[] edges = new double[centres.length + 1];
        Arrays.setAll(
                edges,
                i -> i == 0 ? whole.low() : i == centres.length ? whole.high() : (centres[i - 1] + centres[i]) / 2);
        return edges;
    }
}
