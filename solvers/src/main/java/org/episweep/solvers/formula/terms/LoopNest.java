package org.episweep.solvers.formula.terms;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The nested loops that run over the elements of one elementwise pass, with the indices i0, i1 and so on from the
 * outermost. Adjacent axes are merged into one loop when every operand is contiguous across them.
 */
final class LoopNest {
    private final List<Integer> lengths = new ArrayList<>();

    /** For each loop, the innermost of the axes that were merged into it. */
    private final List<Axis> innermostAxes = new ArrayList<>();

    LoopNest(Schedule.Pass pass) {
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
                innermostAxes.add(axis);
                length = 1;
            }
        }
    }

    /** The header of a {@code for} loop whose index counts from 0 up to, but not including, {@code length}. */
    static String forHeader(String index, int length) {
        return "for (int " + index + " = 0; " + index + " < " + length + "; " + index + "++) ";
    }

    int depth() {
        return lengths.size();
    }

    /** The length of the innermost loop. */
    int innerLength() {
        return lengths.isEmpty() ? 1 : lengths.get(depth() - 1);
    }

    /** How far one iteration of the innermost loop moves in an array with the given strides. */
    int innerStride(ToIntFunction<Axis> strides) {
        return strides.applyAsInt(innermostAxes.get(depth() - 1));
    }

    /** The {@code for} headers of the outermost {@code count} loops. */
    String outerHeaders(int count) {
        return IntStream.range(0, count)
                .mapToObj(k -> forHeader("i" + k, lengths.get(k)))
                .collect(Collectors.joining());
    }

    /**
     * The Java text, such as {@code " + i0 * 16 + i1"}, that offsets the start of an array with the given strides to
     * the current element.
     */
    String offset(ToIntFunction<Axis> strides) {
        StringBuilder offset = new StringBuilder();
        for (int k = 0; k < innermostAxes.size(); k++) {
            int stride = strides.applyAsInt(innermostAxes.get(k));
            offset.append(stride == 0 ? "" : " + i" + k + (stride == 1 ? "" : " * " + stride));
        }
        return offset.toString();
    }
}
