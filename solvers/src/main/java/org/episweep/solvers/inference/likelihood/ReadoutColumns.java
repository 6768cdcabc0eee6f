package org.episweep.solvers.inference.likelihood;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The read-outs for one row of the data, in every particle. */
final class ReadoutColumns {
    private final double[] @Nullable [] columns;
    private final double[] ofOne;

    /** Takes each read-out's value in each particle, or null for a read-out by a group that the row has no label for. */
    ReadoutColumns(double[] @Nullable [] columns) {
        this.columns = columns;
        ofOne = new double[columns.length];
    }

    /** One particle's read-outs, in an array that is reused. */
    double[] of(int particle) {
        for (int i = 0; i < ofOne.length; i++) {
            ofOne[i] = columns[i] == null ? Double.NaN : columns[i][particle];
        }
        return ofOne;
    }

    /** One read-out's value in each particle. */
    double[] column(int readout) {
        return Objects.requireNonNull(columns[readout]);
    }
}
