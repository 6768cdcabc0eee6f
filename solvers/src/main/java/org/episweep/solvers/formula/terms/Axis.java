package org.episweep.solvers.formula.terms;

import java.util.Comparator;

/**
 * One dimension of an array, such as the age groups. Operations match the elements of arrays by their axes. Arrays are
 * stored with their axes in sorted order, and the last axis varies fastest.
 *
 * @param rank the position of the axis in the sorted order; axes with the role {@link Role#SOURCE} come after all
 *     others
 */
public record Axis(String name, int size, int rank, Role role) implements Comparable<Axis> {
    private static final Comparator<Axis> ORDER = Comparator.comparing((Axis axis) -> axis.role == Role.SOURCE)
            .thenComparingInt(Axis::rank)
            .thenComparing(Axis::role)
            .thenComparing(Axis::name)
            .thenComparingInt(Axis::size);

    /** Distinguishes the axes of an array that runs over the same groups more than once, such as a contact matrix. */
    public enum Role {
        ROW,
        /** The second dimension of a matrix. */
        COLUMN,
        /** In a derivative, the group of the state variable with respect to which the derivative is taken. */
        SOURCE
    }

    public Axis(String name, int size, int rank) {
        this(name, size, rank, Role.ROW);
    }

    /** The axis over the same groups in another role. */
    public Axis as(Role other) {
        return new Axis(name, size, rank, other);
    }

    @Override
    public int compareTo(Axis other) {
        return ORDER.compare(this, other);
    }
}
