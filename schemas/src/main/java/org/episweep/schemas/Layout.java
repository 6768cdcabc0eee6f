package org.episweep.schemas;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The dimensions of a sweep, which decide its point ids. As the id counts up, the repetition changes fastest, then the
 * sample, then the axes, and the row slowest.
 *
 * @param rows the columns of {@code rows}; a sweep without that key has one row of no columns
 * @param sample the sampled parameters, and the rows of the design; one row of no columns without {@code sample}
 * @param sampleMethod as in the sweep file, or empty
 */
@Internal
public record Layout(Dimension rows, List<Dimension> axes, Dimension sample, String sampleMethod, long repetitions)
        implements Serializable {

    /** Columns that vary together, and the number of values that they take. */
    public record Dimension(List<String> columns, long size) implements Serializable {
        public static final Dimension NONE = new Dimension(List.of(), 1);

        public Dimension {
            columns = List.copyOf(columns);
        }
    }

    public Layout {
        axes = List.copyOf(axes);
    }

    /** Every dimension, slowest first. */
    public List<Dimension> dimensions() {
        List<Dimension> all = new ArrayList<>();
        all.add(rows);
        all.addAll(axes);
        all.add(sample);
        all.add(new Dimension(repetitions > 1 ? List.of(PointsTable.REPETITION.name()) : List.of(), repetitions));
        return all;
    }

    /** The number of ids, including those that {@code where} leaves out. */
    public long points() {
        return dimensions().stream().mapToLong(Dimension::size).reduce(1, Math::multiplyExact);
    }

    /** The columns that the rows and the axes set. */
    public List<String> gridColumns() {
        return Stream.concat(Stream.of(rows), axes.stream())
                .flatMap(each -> each.columns().stream())
                .toList();
    }
}
