package org.episweep.solvers.formula.terms;

import java.util.List;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** The axes of an array, in their order. A single number has none. */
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

    public Axes with(Axes more) {
        return more.isEmpty() || equals(more)
                ? this
                : new Axes(Stream.concat(all.stream(), more.all.stream()).toList());
    }

    public Axes without(Axes fewer) {
        return only(axis -> !fewer.has(axis));
    }

    public Axes only(Predicate<Axis> kept) {
        return new Axes(all.stream().filter(kept).toList());
    }

    /** The number of elements, however large. */
    public double count() {
        return all.stream().mapToDouble(Axis::size).reduce(1, (a, b) -> a * b);
    }

    public int size() {
        int size = 1;
        for (Axis axis : all) {
            size = Math.multiplyExact(size, axis.size());
        }
        return size;
    }

    /** How far apart neighbours along an axis are, or 0 if it is not one of these. */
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

    /** Where an element is along one of these axes. */
    public int position(int element, Axis axis) {
        return element / stride(axis) % axis.size();
    }

    /** For each element, where its match is in an array with these strides. */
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
