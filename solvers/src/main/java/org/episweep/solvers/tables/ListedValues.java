package org.episweep.solvers.tables;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.episweep.schemas.Location;

/**
 * The values that a table lists, which are all of them unless it has a default.
 *
 * @param times a curve's times
 * @param indices the number of each value, counting time by time and with the last group varying fastest
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record ListedValues(double[] times, int[] indices, double[] values) {
    /** The entries of a square matrix that are not 0, row after row. */
    public static ListedValues nonzero(double[][] matrix) {
        IntStream.Builder found = IntStream.builder();
        int size = matrix.length;
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
                if (matrix[row][column] != 0) {
                    found.add(row * size + column);
                }
            }
        }
        int[] indices = found.build().toArray();
        return new ListedValues(
                new double[0],
                indices,
                Arrays.stream(indices)
                        .mapToDouble(index -> matrix[index / size][index % size])
                        .toArray());
    }

    /** These values in the order of their indices. */
    public ListedValues sorted() {
        int[] order = IntStream.range(0, indices.length)
                .mapToLong(i -> (long) indices[i] << Integer.SIZE | i)
                .sorted()
                .mapToInt(pair -> (int) pair)
                .toArray();
        return new ListedValues(
                times,
                Arrays.stream(order).map(i -> indices[i]).toArray(),
                Arrays.stream(order).mapToDouble(i -> values[i]).toArray());
    }

    /** The whole list or matrix, with the table's default in the places that are not listed. One that is too large is refused at the line. */
    public Object whole(TableShape shape, Location line) {
        long count = (shape.curve() ? times.length : 1L) * shape.size();
        shape.requireWithinLimit((double) count, line);
        double[] all = new double[(int) count];
        Arrays.fill(all, shape.fallback().orElse(0));
        for (int i = 0; i < indices.length; i++) {
            all[indices[i]] = values[i];
        }
        return shape.value(times, all);
    }
}
