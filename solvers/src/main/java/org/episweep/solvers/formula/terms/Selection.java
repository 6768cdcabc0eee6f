package org.episweep.solvers.formula.terms;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Says which element of one array each element of another copies, for {@link Terms#gather}. Equal selections copy alike. */
public interface Selection {
    /** The axes that are read, which the result loses. */
    Axes from();

    /** The axes that the result gains. */
    Axes to();

    /** For each element of {@link #to}, the element of {@link #from} that it copies, or -1 if it is 0. */
    int[] sources();

    /** The selection in which element i of the new axes copies element {@code source(i)} of the old ones. */
    static Selection of(Axes from, Axes to, IntUnaryOperator source) {
        return new Listed(
                from, to, IntStream.range(0, to.size()).map(source).boxed().toList());
    }

    /** A selection that lists every source. */
    record Listed(Axes from, Axes to, List<Integer> listed) implements Selection {
        @Override
        public int[] sources() {
            return listed.stream().mapToInt(Integer::intValue).toArray();
        }
    }
}
