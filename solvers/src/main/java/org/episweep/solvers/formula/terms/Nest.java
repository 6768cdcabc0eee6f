package org.episweep.solvers.formula.terms;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The loops of an elementwise pass, with the indices i0, i1 and so on. Axes that every operand steps through evenly share one. */
final class Nest {
    private final List<Integer> lengths = new ArrayList<>();

    /** The innermost axis of each loop. */
    private final List<Axis> looped = new ArrayList<>();

    Nest(Schedule.Pass pass) {
        List<Axis> axes = pass.axes().all();
        List<ToIntFunction<Axis>> strides = new ArrayList<>();
        pass.terms()
                .forEach(term -> IntStream.range(0, term.parts().size())
                        .forEach(part -> strides.add(axis -> term.stride(part, axis))));
        for (int k = 0, length = 1; k < axes.size(); k++) {
            Axis axis = axes.get(k);
            Axis next = k + 1 < axes.size() ? axes.get(k + 1) : null;
            length *= axis.size();
            if (next == null
                    || !strides.stream()
                            .allMatch(each -> each.applyAsInt(axis) == each.applyAsInt(next) * next.size())) {
                lengths.add(length);
                looped.add(axis);
                length = 1;
            }
        }
    }

    static String counting(String index, int length) {
        return "for (int " + index + " = 0; " + index + " < " + length + "; " + index + "++) ";
    }

    int depth() {
        return lengths.size();
    }

    /** The length of the innermost loop. */
    int inner() {
        return lengths.isEmpty() ? 1 : lengths.get(depth() - 1);
    }

    /** How far the innermost loop moves in an array with these strides. */
    int innerStride(ToIntFunction<Axis> strides) {
        return strides.applyAsInt(looped.get(depth() - 1));
    }

    /** The heads of so many loops, from the outermost. */
    String heads(int count) {
        return IntStream.range(0, count)
                .mapToObj(k -> counting("i" + k, lengths.get(k)))
                .collect(Collectors.joining());
    }

    /** What to add to the start of an array with these strides. */
    String offset(ToIntFunction<Axis> strides) {
        StringBuilder offset = new StringBuilder();
        for (int k = 0; k < looped.size(); k++) {
            int stride = strides.applyAsInt(looped.get(k));
            offset.append(stride == 0 ? "" : " + i" + k + (stride == 1 ? "" : " * " + stride));
        }
        return offset.toString();
    }
}
