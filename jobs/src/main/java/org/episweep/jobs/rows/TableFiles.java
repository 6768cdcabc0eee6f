package org.episweep.jobs.rows;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.episweep.jobs.files.Place;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.ValueType;
import org.episweep.solvers.tables.Grid;
import org.episweep.solvers.tables.InferredGroups;
import org.episweep.solvers.tables.TableLayout;
import org.episweep.solvers.tables.TableShape;
import org.jspecify.annotations.Nullable;

/** Reads the files that a sweep gives for its lists and matrices, each once, and keeps their values for the manifest. */
public final class TableFiles {
    /** Reads the files that one document names. */
    @FunctionalInterface
    public interface Reader {
        /**
         * Reads a parameter's list or matrix, written as a path or as {@code {file: PATH}} with an optional
         * {@code column}.
         */
        TableFile read(String parameter, Node written);
    }

    private final SolverDescriptor solver;
    private final Function<String, Optional<TableShape>> shapes;
    private final FileLog log;
    private final InferredGroups inferredGroups = new InferredGroups();
    /** The files that have been read, by parameter and then by {@link TableFile#name}. */
    private final Map<String, Map<String, TableFile>> filesRead = new LinkedHashMap<>();

    /**
     * Starts with no files read.
     *
     * @param shapes gives a parameter's shape if it is one of a model's tables, and otherwise nothing
     */
    public TableFiles(SolverDescriptor solver, Function<String, Optional<TableShape>> shapes, FileLog log) {
        this.solver = solver;
        this.shapes = shapes;
        this.log = log;
    }

    /** A reader for the paths in this sweep file or rows file, which are relative to it. */
    public Reader beside(Place document) {
        Grid.Files files = Grids.beside(document, log);
        return (name, written) -> {
            Node path = written instanceof Node.Mapping keys
                    ? keys.allowing(List.of("file", "column")).require("file", name)
                    : written;
            Node column =
                    written instanceof Node.Mapping keys ? keys.find("column").orElse(null) : null;
            String label = path.asText("file") + (column == null ? "" : "#" + column.asText("column"));
            return filesRead
                    .computeIfAbsent(name, none -> new LinkedHashMap<>())
                    .computeIfAbsent(
                            label,
                            none -> TableFile.of(
                                    label, readValue(solver.parameter(name).orElseThrow(), files.read(path), column)));
        };
    }

    /**
     * Says what is wrong with the shape of a list or a matrix that the sweep writes out for one of a model's tables, if
     * anything.
     */
    public Optional<String> problem(String parameter, Object value) {
        return shapes.apply(parameter).flatMap(shape -> shape.problem(value));
    }

    /** Gives the warnings that can be known only when every file has been read. */
    public void finish() {
        long lists = solver.parameters().stream()
                .filter(each -> each.type() == ValueType.LIST || each.type() == ValueType.MATRIX)
                .filter(each -> !each.optional())
                .count();
        if (lists > 1) {
            inferredGroups.warnOfUnmatchedOrder();
        }
    }

    /** The values that have been read, by parameter and then by file. */
    public Map<String, Object> values() {
        Map<String, Object> values = new LinkedHashMap<>();
        filesRead.forEach((parameter, files) -> {
            Map<String, @Nullable Object> byFile = new LinkedHashMap<>();
            files.forEach((name, file) -> byFile.put(name, Cells.boxed(file.value())));
            values.put(parameter, byFile);
        });
        return values;
    }

    /** Reads a grid by the model's groups if the parameter has them, and otherwise by the labels in the file. */
    private Object readValue(Parameter parameter, Grid grid, @Nullable Node column) {
        return shapes.apply(parameter.name())
                .map(shape -> TableLayout.read(grid, shape, column))
                .orElseGet(() -> inferredGroups.read(grid, parameter, column));
    }
}
