package org.episweep.jobs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.episweep.jobs.analysis.SparkTypes;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.design.SweepLoader;
import org.episweep.jobs.sweep.file.AddedParameters;
import org.episweep.jobs.sweep.file.NamedSolvers;
import org.episweep.jobs.sweep.file.SweepFile;
import org.episweep.jobs.sweep.point.PointSolver;
import org.episweep.schemas.Column;
import org.episweep.schemas.ColumnNames;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Words;
import org.episweep.solvers.Solver;
import org.episweep.solvers.capability.ModelBoundSolver;
import org.jspecify.annotations.Nullable;

/** Adapts the rows of a data frame to a {@link PointSolver}: it matches columns to parameters, and appends the results. */
final class FrameSolver implements MapPartitionsFunction<Row, Row> {
    private static final long serialVersionUID = 1;

    private final Solver solver;
    private final Sweep function;
    private final RowArguments rowArguments;
    private final StructType input;

    /** The index in the input of the column for each name. */
    private final Map<String, Integer> columns = new HashMap<>();

    /** The names of the input's columns in the result, where one that clashes with an output has a suffix. */
    private final List<String> names = new ArrayList<>();

    /** The columns that are appended: the solver's outputs, the status and the message. */
    private final List<Column> added = new ArrayList<>();

    FrameSolver(SweepFile file, NamedSolvers solvers, StructType input, Consumer<String> warnings) {
        this.input = input;
        solver = solvers.solvers().get(0);
        Set<String> taken = new HashSet<>();
        for (String name : input.fieldNames()) {
            if (!taken.add(ColumnNames.key(name))
                    && (columns.containsKey(name)
                            || solver.descriptor().parameter(name).isEmpty())) {
                throw new InputException("two columns are named " + Words.quote(name) + "; keep one");
            }
            columns.put(name, columns.size());
        }
        added.addAll(solver.descriptor().outputs());
        added.addAll(List.of(PointsTable.STATUS, PointsTable.MESSAGE));
        List<String> results = added.stream().map(Column::name).toList();
        ColumnNames stored = new ColumnNames(results.stream(), Arrays.stream(input.fieldNames()), note -> {});
        for (String name : input.fieldNames()) {
            names.add(stored.claim(name, "parameter"));
            if (!names.contains(name) && solver.descriptor().parameter(name).isEmpty()) {
                throw new InputException(
                        "the column " + Words.quote(name) + " has the name of a result; rename or drop it");
            }
        }
        // A column sets the parameter of exactly its name, or else one whose name differs only in letter case.
        Map<String, Integer> loose = new HashMap<>();
        columns.forEach((name, index) -> loose.put(
                ColumnNames.key(name), solver.descriptor().parameter(name).isEmpty() ? index : null));
        Stream.concat(
                        solver.descriptor().parameters().stream().map(Parameter::name),
                        Stream.of(PointsTable.POINT_ID.name()))
                .forEach(name -> columns.computeIfAbsent(name, absent -> loose.get(ColumnNames.key(name))));
        boolean dated =
                solver instanceof ModelBoundSolver bound && bound.startDate().isPresent();
        solver.descriptor().parameters().forEach(parameter -> checkColumn(parameter, dated));
        // Alternatives are always arguments, so that a frame with none of them gives invalid rows, as one with nulls
        // does.
        List<String> arguments = solver.descriptor().parameters().stream()
                .map(Parameter::name)
                .filter(name -> columns.containsKey(name)
                        || solver.descriptor().alternatives().stream().anyMatch(group -> group.contains(name)))
                .toList();
        // The loader's only warnings here would be about the names of columns that a frame does not have.
        function = SweepLoader.loadFunction(file, solvers, arguments, warning -> {});
        AddedParameters.warnOfColumns(function.solvers(), function.document(), arguments, warnings);
        rowArguments = new RowArguments(
                function,
                solver.descriptor().parameters().stream()
                        .flatMap(parameter -> Stream.ofNullable(columns.get(parameter.name()))
                                .map(column -> new RowArguments.Argument(parameter.name(), parameter.type(), column)))
                        .toList(),
                Objects.requireNonNullElse(columns.get(PointsTable.POINT_ID.name()), -1));
    }

    StructType resultSchema() {
        return new StructType(Stream.concat(
                        IntStream.range(0, names.size()).mapToObj(this::inputField),
                        added.stream().map(SparkTypes::field))
                .toArray(StructField[]::new));
    }

    private StructField inputField(int index) {
        StructField field = input.fields()[index];
        return new StructField(names.get(index), field.dataType(), field.nullable(), field.metadata());
    }

    @Override
    public Iterator<Row> call(Iterator<Row> rows) {
        PointSolver points = new PointSolver(function);
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return rows.hasNext();
            }

            @Override
            public Row next() {
                return solve(rows.next(), points);
            }
        };
    }

    private Row solve(Row row, PointSolver points) {
        rowArguments.solve(row, points);
        List<@Nullable Object> cells = new ArrayList<>();
        for (int i = 0; i < row.length(); i++) {
            cells.add(row.get(i));
        }
        added.forEach(column -> cells.add(points.cell(column)));
        return RowFactory.create(cells.toArray());
    }

    /** Refuses a frame that lacks the column of a required parameter, or has one of the wrong type. */
    private void checkColumn(Parameter parameter, boolean dated) {
        Integer column = columns.get(parameter.name());
        if (column == null) {
            if (!parameter.optional() && parameter.defaultValue() == null) {
                throw new InputException(solver.descriptor().name() + " needs a column named " + parameter.name());
            }
            return;
        }
        DataType type = input.fields()[column].dataType();
        if (!RowArguments.fits(type, parameter.type(), dated)) {
            throw new InputException("the column " + parameter.name() + " has the type " + type.simpleString()
                    + "; it must be " + parameter.rule());
        }
    }
}
