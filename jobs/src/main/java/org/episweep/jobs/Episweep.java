package org.episweep.jobs;

import java.nio.file.Path;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.episweep.jobs.files.Hadoop;
import org.episweep.jobs.run.SessionHadoop;
import org.episweep.jobs.run.SubmittedHadoop;
import org.episweep.jobs.sweep.file.NamedSolvers;
import org.episweep.jobs.sweep.file.SweepFile;
import org.episweep.schemas.Node;
import org.episweep.solvers.Catalogue;

/**
 * Solves the rows of a data frame, inside any Spark job.
 *
 * <p>A column named after one of the solver's parameters sets it, and a null cell takes the default. The result has
 * every column of the input, then the solver's outputs, {@code status} and {@code message}, as in a sweep. It is
 * computed lazily, and nothing is shuffled, so repartition a frame that has fewer partitions than there are cores.
 *
 * <pre>{@code
 * Dataset<Row> risks = Episweep.solver("household").solve(parameters);
 * Dataset<Row> r0 = Episweep.solver("floquet-r0").model("seiqhr").solve(parameters);
 * }</pre>
 */
public final class Episweep {
    private static final String SOURCE = "Episweep";

    private final SweepFile sweep;
    private final long seed;

    private Episweep(SweepFile sweep, long seed) {
        this.sweep = sweep;
        this.seed = seed;
    }

    /** Starts from the name of a solver, which may be in a user's jar. */
    public static Episweep solver(String name) {
        SubmittedHadoop.adopt();
        return new Episweep(SweepFile.ofSolver(name, SOURCE), 0);
    }

    /** Solves the rows with the solver of this name, as {@code solver(name).solve(parameters)} does. */
    public static Dataset<Row> solve(Dataset<Row> parameters, String name) {
        return solver(name).solve(parameters);
    }

    /** A copy of this object that uses the given model: a bundled name, or the path or URI of a model file. The file is read with the Hadoop settings of the data frame's session. */
    public Episweep model(String nameOrPath) {
        return new Episweep(sweep.with("model", nameOrPath, SOURCE), seed);
    }

    /**
     * A copy of this object that uses the given seed, which is otherwise 0. A row's random numbers come from the seed
     * and its {@code point_id}, as in a sweep. Without that column they come from all its cells, so equal rows get
     * equal results.
     */
    public Episweep seed(long value) {
        return new Episweep(sweep, value);
    }

    /**
     * Returns the rows, each with its results.
     *
     * @throws org.episweep.schemas.InputException at once, if the solver, the model or the columns are wrong
     */
    public Dataset<Row> solve(Dataset<Row> parameters) {
        SweepFile seeded = sweep.with("seed", String.valueOf(seed), SOURCE);
        FrameSolver rows = Hadoop.using(
                () -> SessionHadoop.of(parameters.sparkSession()),
                () -> new FrameSolver(
                        seeded,
                        NamedSolvers.of(sweep, Catalogue.load(), Episweep::warn),
                        parameters.schema(),
                        Episweep::warn));
        return parameters.mapPartitions(rows, Encoders.row(rows.resultSchema()));
    }

    /**
     * Makes each solver that needs no model a SQL function of this session, named with underscores. A function takes a struct of
     * parameters, and returns a struct of the outputs, {@code status} and {@code message}.
     *
     * <pre>{@code SELECT final_size(struct(r0, 1000 AS population)).mean_final_size FROM points}</pre>
     */
    public static void register(SparkSession spark) {
        SubmittedHadoop.adopt();
        SqlFunction.ofSolvers(Catalogue.load()).forEach(function -> function.registerIn(spark));
    }

    /**
     * Makes a sweep of one point a SQL function. The struct's fields replace the sweep's parameters, and the unknowns of its
     * searches come first in the result. The sweep and the files that it names are read now, with the session's Hadoop settings.
     *
     * @throws org.episweep.schemas.InputException if the name or the sweep is wrong
     */
    public static void register(SparkSession spark, String name, String pathOrUri) {
        SubmittedHadoop.adopt();
        Hadoop.using(
                        () -> SessionHadoop.of(spark),
                        () -> SqlFunction.ofSweep(name, pathOrUri, Catalogue.load(), Episweep::warn))
                .registerIn(spark);
    }

    /** Makes a sweep file on this machine a SQL function, as {@link #register(SparkSession, String, String)} does. */
    public static void register(SparkSession spark, String name, Path file) {
        register(spark, name, file.toString());
    }

    /**
     * Reads a model file and the tables that it names, for {@code CompartmentModel.of}. It needs no Spark session, but uses the Hadoop settings of one that is running.
     *
     * @throws org.episweep.schemas.InputException if a file cannot be read, or a table does not fit the model
     */
    public static Node readModel(String pathOrUri) {
        return Hadoop.using(
                () -> SessionHadoop.ofRunningSpark(),
                () -> Objects.requireNonNull(
                        NamedSolvers.of(solver("trajectory").model(pathOrUri).sweep, Catalogue.load(), Episweep::warn)
                                .model()));
    }

    private static void warn(String warning) {
        System.err.println("warning: " + warning);
    }
}
