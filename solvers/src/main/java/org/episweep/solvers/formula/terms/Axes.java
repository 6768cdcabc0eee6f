package org.episweep.solvers.formula.terms;

import java.util.List;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** The axes of an array, sorted into the order of {@link Axis} and without repeats. A scalar has no axes. */
public record Axes(List<Axis> all) {
    public static final Axes NONE = new Axes(List.of());

    public Axes {
        all = all.size() < 2 ? List.copyOf(all) : List.copyOf(new TreeSet<>(all));
    }

    public static Axes of(Axis... axes) {
        return new Axes(List.of(axes));
    }

    public boolean isEmpty() {
        return all.isEmpty();
    }

    public boolean has(Axis axis) {
        return all.contains(axis);
    }

    /** The union of these axes and the given ones. */
    public Axes with(Axes more) {
        return more.isEmpty() || equals(more)
                ? this
                : new Axes(Stream.concat(all.stream(), more.all.stream()).toList());
    }

    public Axes without(Axes fewer) {
        return only(axis -> !fewer.has(axis));
    }

    /** The axes that satisfy the predicate. */
    public Axes only(Predicate<Axis> kept) {
        return new Axes(all.stream().filter(kept).toList());
    }

    /**
     * The number of elements as a double, which cannot overflow. Use it to check a limit before calling {@link #size}.
     */
    public double count() {
        return all.stream().mapToDouble(Axis::size).reduce(1, (a, b) -> a * b);
    }

    /** The number of elements in an array with these axes. */
    public int size() {
        int size = 1;
        for (Axis axis : all) {
            size = Math.multiplyExact(size, axis.size());
        }
        return size;
    }

    /**
     * The distance in memory between neighbouring elements along an axis, or 0 if the array does not have that axis.
     */
    public int stride(Axis axis) {
        int stride = 1;
        for (int i = all.size() - 1; i >= 0; i--) {
            if (all.get(i).equals(axis)) {
                return stride;
            }
            stride *= all.get(i).size();
        }
        return 0;
    }

    /** The coordinate, along one of these axes, of the element with the given flat index. */
    public int position(int element, Axis axis) {
        return element / stride(axis) % axis.size();
    }

    /**
     * For each element of an array with these axes, the offset of the corresponding element in another array that has
     * the given strides. A stride of 0 broadcasts the other array along that axis.
     */
    public int[] matches(ToIntFunction<Axis> strides) {
        int[] offsets = new int[size()];
        int filled = 1;
        for (int k = all.size() - 1; k >= 0; k--) {
            int stride = strides.applyAsInt(all.get(k));
            for (int i = filled; i < filled * all.get(k).size(); i++) {
                offsets[i] = offsets[i - filled] + stride;
            }
            filled *= all.get(k).size();
        }
        return offsets;
    }

    public List<String> names() {
        return all.stream().map(Axis::name).toList();
    }
}
