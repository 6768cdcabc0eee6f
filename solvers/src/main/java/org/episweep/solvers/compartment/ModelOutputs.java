package org.episweep.solvers.compartment;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.episweep.schemas.Column;
import org.episweep.schemas.Location;
import org.episweep.schemas.Table;
import org.episweep.solvers.Results;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.formula.CellName;
import org.episweep.solvers.formula.terms.Axes;

/**
 * Where a solver reports a model's own outputs. One that is a single number is a column, and those that vary by groups make the
 * detail table {@code outputs}. A run gives them all in one array, cell by cell.
 */
final class ModelOutputs {
    static final ModelOutputs NONE = new ModelOutputs(List.of(), List.of(), Tidy.NONE);

    private static final String TABLE = "outputs";

    /** An output that is a single number, or a cell that a sweep reads, with its index in a run's array. */
    record Single(String name, int index) {}

    private final List<Single> columns;
    private final List<Single> cells;
    private final Tidy byGroup;

    private ModelOutputs(List<Single> columns, List<Single> cells, Tidy byGroup) {
        this.columns = columns;
        this.cells = cells;
        this.byGroup = byGroup;
    }

    /**
     * Lays out a model's outputs.
     *
     * @param cellsRead the names with labels that a sweep's formulas read, each with its line
     */
    static ModelOutputs of(Model model, Map<String, Location> cellsRead) {
        List<Single> columns = new ArrayList<>();
        Set<Single> cells = new LinkedHashSet<>();
        int first = 0;
        for (Declarations.NamedTerm output : model.declared().reporting().outputs()) {
            Axes axes = output.term().axes();
            if (axes.isEmpty()) {
                columns.add(new Single(output.name(), first));
            }
            for (Map.Entry<String, Location> read : cellsRead.entrySet()) {
                CellName cell = CellName.of(read.getKey()).orElseThrow();
                if (output.name().equals(outputBehind(cell.value(), model))) {
                    cells.add(new Single(
                            new CellName(output.name(), cell.labels()).toString(),
                            first + model.file().groups().elementOf(cell, axes, read.getValue())));
                }
            }
            first += axes.size();
        }
        return new ModelOutputs(columns, List.copyOf(cells), Tidy.ofOutputs(model));
    }

    /** The name of the first cell of an output, if that output varies by groups. */
    static Optional<String> firstCellOf(String name, Model model) {
        return model.declared().reporting().outputs().stream()
                .filter(output -> output.name().equals(outputBehind(name, model))
                        && !output.term().axes().isEmpty())
                .findFirst()
                .map(output -> new CellName(
                                name,
                                output.term().axes().all().stream()
                                        .map(group -> model.file()
                                                .groups()
                                                .labels(group)
                                                .all()
                                                .get(0))
                                        .toList())
                        .toString());
    }

    /** The longest name of an output that a sweep's name is, or ends in after a prefix such as {@code mean_}. Otherwise "". */
    private static String outputBehind(String name, Model model) {
        return model.declared().reporting().outputs().stream()
                .map(Declarations.NamedTerm::name)
                .filter(output -> name.equals(output) || name.endsWith("_" + output))
                .max(Comparator.comparingInt(String::length))
                .orElse("");
    }

    /** The outputs that are single numbers. */
    List<Single> columns() {
        return columns;
    }

    /** The outputs that are single numbers, followed by the cells that the sweep reads. */
    List<Single> readable() {
        return Stream.concat(columns.stream(), cells.stream()).toList();
    }

    /** The values of {@link #readable} in a run's array. */
    double[] readableValues(double[] outputs) {
        double[] values = new double[columns.size() + cells.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = outputs[(i < columns.size() ? columns.get(i) : cells.get(i - columns.size())).index()];
        }
        return values;
    }

    /** The table {@code outputs}, with these keys before its groups, or no table if no output varies by group. */
    Table[] table(Consumer<String> notes, Column... keys) {
        return byGroup.cells() == 0
                ? new Table[0]
                : new Table[] {byGroup.wide(TABLE, "The model's outputs that vary by group.", notes, keys)};
    }

    /** Refuses a point whose runs would give the table too many rows, before any work. */
    void expect(Results results, long runs) {
        results.details(TABLE).ifPresent(rows -> Tidy.expect(rows, byGroup.rows() * (double) runs, "lower replicates"));
    }

    /** Adds one run's rows to the table, if it is wanted. */
    void write(Results results, double[] outputs, double... keys) {
        results.details(TABLE).ifPresent(rows -> byGroup.write(rows, outputs, keys));
    }
}
