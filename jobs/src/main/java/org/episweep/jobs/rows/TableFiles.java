package org.episweep.jobs.rows;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.episweep.jobs.files.Place;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.tables.Grid;
import org.episweep.solvers.tables.TableLayout;
import org.episweep.solvers.tables.TableShape;
import org.jspecify.annotations.Nullable;

/** Reads the files that a sweep gives for its lists and matrices, each once, and keeps their values for the manifest. */
public final class TableFiles {
    /** Reads the files that one document names. */
    @FunctionalInterface
    public interface Reader {
        /** Reads what is written as {@code {file: PATH}}, perhaps with {@code column}, or the path alone */
        TableFile read(String parameter, Node written);
    }

    private final SolverDescriptor solver;
    private final Function<String, Optional<TableShape>> shapes;
    private final Consumer<String> warnings;
    private final PlainTables plain = new PlainTables();
    private final Map<String, Map<String, TableFile>> read = new LinkedHashMap<>();

    /** @param shapes of the parameters that are a model's tables */
    public TableFiles(
            SolverDescriptor solver, Function<String, Optional<TableShape>> shapes, Consumer<String> warnings) {
        this.solver = solver;
        this.shapes = shapes;
        this.warnings = warnings;
    }

    public Reader beside(Place document) {
        Grid.Files files = Grids.beside(document, warnings);
        return (name, written) -> {
            Node path = written instanceof Node.Mapping keys
                    ? keys.allowing(List.of("file", "column")).require("file", name)
                    : written;
            Node column =
                    written instanceof Node.Mapping keys ? keys.find("column").orElse(null) : null;
            String label = path.asText("file") + (column == null ? "" : "#" + column.asText("column"));
            return read.computeIfAbsent(name, none -> new LinkedHashMap<>())
                    .computeIfAbsent(
                            label,
                            none -> TableFile.of(
                                    label, value(solver.parameter(name).orElseThrow(), files.read(path), column)));
        };
    }

    /** Says what is wrong with the shape of a value that is written out, if anything. */
    public Optional<String> problem(String parameter, Object value) {
        return shapes.apply(parameter).flatMap(shape -> shape.problem(value));
    }

    /** The values that have been read, by parameter and then by file. */
    public Map<String, Object> values() {
        Map<String, Object> values = new LinkedHashMap<>();
        read.forEach((parameter, files) -> {
            Map<String, @Nullable Object> byFile = new LinkedHashMap<>();
            files.forEach((name, file) -> byFile.put(name, Cells.boxed(file.value())));
            values.put(parameter, byFile);
        });
        return values;
    }

    private Object value(Parameter parameter, Grid grid, @Nullable Node column) {
        return shapes.apply(parameter.name())
                .map(shape -> TableLayout.read(grid, shape, column))
                .orElseGet(() -> plain.read(grid, parameter, column));
    }
}
