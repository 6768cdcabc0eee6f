package org.episweep.solvers.formula.terms;

import java.util.Comparator;

/**
 * One direction of an array, such as the age groups. Arrays line up by their axes, and lie in memory in the axes'
 * order, the last varying fastest.
 *
 * @param rank its place in that order
 */
public record Axis(String name, int size, int rank, Role role) implements Comparable<Axis> {
    private static final Comparator<Axis> ORDER = Comparator.comparing((Axis axis) -> axis.role == Role.SOURCE)
            .thenComparingInt(Axis::rank)
            .thenComparing(Axis::role)
            .thenComparing(Axis::name)
            .thenComparingInt(Axis::size);

    /** An array may run along the same labels more than once. */
    public enum Role {
        ROW,
        /** A matrix's second direction. */
        COLUMN,
        /** In a derivative, the cell by which it is taken. */
        SOURCE
    }

    public Axis(String name, int size, int rank) {
        this(name, size, rank, Role.ROW);
    }

    public Axis as(Role other) {
        return new Axis(name, size, rank, other);
    }

    @Override
    public int compareTo(Axis other) {
        return ORDER.compare(this, other);
    }
}
