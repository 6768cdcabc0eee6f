package org.episweep.solvers.inference.likelihood;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.episweep.solvers.capability.Readout;

/**
 * How data scatter around a solver's predictions. It is immutable, and threads share it.
 *
 * @param keys the names of a {@link DataRow}'s keys, of which the first is the time if a model is read
 * @param columns the names of a row's cells: each measure's column, and then the other columns that formulas read
 * @param readouts the parts of the measures' formulas that the solver evaluates
 */
public record ObservationModel(List<String> keys, List<String> columns, List<Measure> measures, List<Readout> readouts)
        implements Serializable {
    public ObservationModel {
        keys = List.copyOf(keys);
        columns = List.copyOf(columns);
        measures = List.copyOf(measures);
        readouts = List.copyOf(readouts);
    }

    /** The parameters of the observation model itself, such as a reporting rate, in the order that it takes them. */
    public List<String> parameterNames() {
        return measures.stream()
                .flatMap(Measure::namesOutsideReadouts)
                .filter(name -> !columns.contains(name))
                .distinct()
                .toList();
    }

    /** Whether any measure has an observed value in a row. */
    public boolean observesAny(DataRow row) {
        return IntStream.range(0, measures.size()).anyMatch(row::has);
    }

    /** Names a row in a message, as in "time 7, age child (line 3 of the data)". */
    String describe(DataRow row) {
        return DataRow.describe(keys, row.keys()) + " (line " + row.line().line() + " of the data)";
    }
}
