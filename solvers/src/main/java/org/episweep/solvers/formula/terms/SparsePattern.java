package org.episweep.solvers.formula.terms;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The places of the entries that a sparse square matrix stores, in compressed sparse row form. The entries' values are an array
 * along an axis of their own. As a {@link Selection}, the pattern spreads that array over the whole matrix.
 */
public final class SparsePattern implements Selection {
    private final Axis group;

    /** For each row, the index of its first entry, followed by the number of entries. */
    final int[] rowStarts;

    final int[] columns;

    /** For each entry, where its value is in the array of values, which a matrix shares with its transpose. */
    final int[] places;

    private final int hash;

    private SparsePattern(Axis group, int[] rowStarts, int[] columns, int[] places) {
        this.group = group;
        this.rowStarts = rowStarts;
        this.columns = columns;
        this.places = places;
        hash = Objects.hash(group, Arrays.hashCode(rowStarts), Arrays.hashCode(columns), Arrays.hashCode(places));
    }

    /**
     * The pattern of a matrix over a group.
     *
     * @param indices for each value, row * size + column; a row's values must come in the order of their columns
     */
    public static SparsePattern of(Axis group, int[] indices) {
        int size = group.size();
        int[] rowStarts = new int[size + 1];
        for (int index : indices) {
            rowStarts[index / size + 1]++;
        }
        for (int row = 0; row < size; row++) {
            rowStarts[row + 1] += rowStarts[row];
        }
        int[] next = rowStarts.clone();
        int[] columns = new int[indices.length];
        int[] places = new int[indices.length];
        for (int place = 0; place < indices.length; place++) {
            int entry = next[indices[place] / size]++;
            columns[entry] = indices[place] % size;
            places[entry] = place;
        }
        return new SparsePattern(group, rowStarts, columns, places);
    }

    /** The axis of the entries' values. It has one element even if there are no entries, since no axis is empty. */
    @Override
    public Axes from() {
        return Axes.of(new Axis("entries by " + group.name(), Math.max(1, columns.length), group.rank()));
    }

    @Override
    public Axes to() {
        return Axes.of(group, group.as(Axis.Role.COLUMN));
    }

    @Override
    public int[] sources() {
        int[] sources = new int[to().size()];
        Arrays.fill(sources, -1);
        int[] indices = indices();
        for (int place = 0; place < indices.length; place++) {
            sources[indices[place]] = place;
        }
        return sources;
    }

    /** The index of a row's first entry. The row's entries end just before {@code start(row + 1)}. */
    public int start(int row) {
        return rowStarts[row];
    }

    public int column(int entry) {
        return columns[entry];
    }

    /** Where an entry's value is in the array of values. */
    public int place(int entry) {
        return places[entry];
    }

    SparsePattern transposed() {
        int size = group.size();
        return of(
                group,
                Arrays.stream(indices())
                        .map(index -> index % size * size + index / size)
                        .toArray());
    }

    /** The selection that gives each value the element of an array by rows, or by columns, that belongs to its entry. */
    Selection along(Axis rowsOrColumns) {
        int[] indices = indices();
        boolean rows = rowsOrColumns.equals(group);
        return Selection.of(
                Axes.of(rowsOrColumns),
                from(),
                place -> place >= indices.length
                        ? -1
                        : rows ? indices[place] / group.size() : indices[place] % group.size());
    }

    /** For each value, row * size + column. */
    private int[] indices() {
        int[] indices = new int[columns.length];
        for (int row = 0; row < group.size(); row++) {
            for (int entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
                indices[places[entry]] = row * group.size() + columns[entry];
            }
        }
        return indices;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SparsePattern that
                && group.equals(that.group)
                && Arrays.equals(rowStarts, that.rowStarts)
                && Arrays.equals(columns, that.columns)
                && Arrays.equals(places, that.places);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
