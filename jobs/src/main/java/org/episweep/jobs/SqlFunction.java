package org.episweep.jobs;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.analysis.SparkTypes;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.sweep.design.FunctionArguments;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.design.SweepLoader;
import org.episweep.jobs.sweep.design.Variable;
import org.episweep.jobs.sweep.file.NamedSolvers;
import org.episweep.jobs.sweep.file.SweepFile;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.jobs.sweep.point.PointSolver;
import org.episweep.jobs.sweep.point.SweepChecks;
import org.episweep.schemas.Column;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Internal;
import org.episweep.schemas.Location;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.Catalogue;
import org.episweep.solvers.ModelSolver;
import org.jspecify.annotations.Nullable;

/**
 * A solver, or a sweep of one point, as a function in Spark SQL. It takes a struct of parameters, and returns a struct of results.
 * Spark's public API shows a function its argument's type only with the first row, so the fields are checked then.
 */
@Internal
public final class SqlFunction implements Serializable {
    private static final long serialVersionUID = 1;

    /**
     * How many of its latest results a caller keeps. Spark repeats a call in some plans, as when a filter and a projection both
     * read its fields, and a query may interleave several calls of one function.
     */
    private static final int RESULTS_KEPT = 8;

    private final String name;
    private final Sweep sweep;

    /** The unknowns of any search, the outputs, the status and the message. */
    private final List<Column> results = new ArrayList<>();

    /** One for each schema of struct so far. Each Spark task has its own copy of the function, so only the driver's threads share these. */
    private transient @Nullable List<Caller> callers;

    private SqlFunction(String name, Sweep sweep) {
        this.name = name;
        this.sweep = sweep;
        sweep.variables().withSource(ValueSource.Sought.class).forEach(unknown -> results.add(unknown.column()));
        results.addAll(Sweep.storedOutputs(sweep.descriptor()));
        results.addAll(List.of(PointsTable.STATUS, PointsTable.MESSAGE));
    }

    /** A function for each solver that needs no model, named with underscores for hyphens. */
    public static List<SqlFunction> ofSolvers(Catalogue catalogue) {
        return catalogue.names().stream()
                .filter(solver -> !(catalogue.find(solver).orElseThrow() instanceof ModelSolver))
                .map(solver -> load(
                        solver.replaceAll("\\W", "_"), SweepFile.ofSolver(solver, solver), catalogue, warning -> {}))
                .toList();
    }

    /** The function for the sweep file at a path or URI. All the files that the sweep names are read now. */
    public static SqlFunction ofSweep(String name, String path, Catalogue catalogue, Consumer<String> warnings) {
        if (!name.matches("[A-Za-z_]\\w*")) {
            throw new InputException(Words.quote(name)
                    + " cannot name a function; use letters, digits and underscores, and start with a letter");
        }
        SqlFunction function = load(name, SweepFile.read(Place.ofInput(path, warnings), warnings), catalogue, warnings);
        SweepChecks.check(function.sweep, warnings);
        return function;
    }

    private static SqlFunction load(String name, SweepFile file, Catalogue catalogue, Consumer<String> warnings) {
        return new SqlFunction(
                name, SweepLoader.loadOpenFunction(file, NamedSolvers.of(file, catalogue, warnings), warnings));
    }

    public void registerIn(ResultViews views) {
        registerIn(views.spark());
    }

    void registerIn(SparkSession spark) {
        // This class is no UDF1 itself, because the commands that start without Spark's jars load it.
        UDF1<@Nullable Object, @Nullable Row> function = this::call;
        spark.udf()
                .register(
                        name,
                        function,
                        new StructType(results.stream().map(SparkTypes::field).toArray(StructField[]::new)));
    }

    private synchronized @Nullable Row call(@Nullable Object argument) {
        if (argument == null) {
            return null;
        }
        if (!(argument instanceof Row fields)) {
            throw Location.of(name)
                    .error("it takes one struct, as in " + name + "(struct(2 AS "
                            + sweep.variables().inColumnOrder().get(0).name() + "))");
        }
        if (callers == null) {
            callers = new ArrayList<>();
        }
        for (Caller caller : callers) {
            if (caller.schema.equals(fields.schema())) {
                return caller.call(fields);
            }
        }
        Caller added = new Caller(fields.schema());
        callers.add(added);
        return added.call(fields);
    }

    /** Solves structs with one schema. */
    private final class Caller {
        private final StructType schema;
        private final RowArguments arguments;
        private final PointSolver points;
        private final @Nullable Object[][] keptArguments = new Object[RESULTS_KEPT][];
        private final Row[] keptResults = new Row[RESULTS_KEPT];
        private int next;

        Caller(StructType schema) {
            this.schema = schema;
            List<RowArguments.Argument> given = new ArrayList<>();
            int idColumn = -1;
            for (int column = 0; column < schema.length(); column++) {
                StructField field = schema.fields()[column];
                if (field.name().equalsIgnoreCase(PointsTable.POINT_ID.name())) {
                    idColumn = column;
                } else {
                    given.add(argument(field, column, given));
                }
            }
            Sweep function = FunctionArguments.bind(
                    sweep, given.stream().map(RowArguments.Argument::name).toList(), Location.of(name));
            arguments = new RowArguments(function, given, idColumn);
            points = new PointSolver(function);
        }

        private RowArguments.Argument argument(StructField field, int column, List<RowArguments.Argument> earlier) {
            Variable variable = FunctionArguments.find(sweep, field.name(), Location.of(name));
            ValueType type = variable.parameter() == null
                    ? variable.column().type()
                    : variable.parameter().type();
            if (earlier.stream().anyMatch(other -> other.name().equals(variable.name()))) {
                throw Location.of(name).error("two fields are named " + variable.name() + "; keep one");
            }
            if (!RowArguments.fits(
                    field.dataType(), type, sweep.solvers().startDate().isPresent())) {
                throw Location.of(name)
                        .error("the field " + variable.name() + " has the type "
                                + field.dataType().simpleString() + "; it must be "
                                + (variable.parameter() == null
                                        ? "a " + type.label()
                                        : variable.parameter().rule()));
            }
            return new RowArguments.Argument(variable.name(), type, column);
        }

        Row call(Row fields) {
            // Row.equals takes 0.0 for -0.0 and 1 for 1.0, which a stochastic solver's hash tells apart.
            @Nullable Object[] cells = new Object[fields.length()];
            Arrays.setAll(cells, fields::get);
            for (int i = 0; i < RESULTS_KEPT; i++) {
                if (Arrays.equals(cells, keptArguments[i])) {
                    return keptResults[i];
                }
            }
            arguments.solve(fields, points);
            @Nullable Object[] values = new Object[results.size()];
            Arrays.setAll(values, i -> points.cell(results.get(i)));
            Row result = RowFactory.create(values);
            keptArguments[next] = cells;
            keptResults[next] = result;
            next = (next + 1) % RESULTS_KEPT;
            return result;
        }
    }
}
