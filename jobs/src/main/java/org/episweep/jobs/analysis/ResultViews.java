package org.episweep.jobs.analysis;

import java.io.IOException;
import java.time.ZoneId;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.StreamSupport;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.run.Causes;
import org.episweep.jobs.run.Engine;
import org.episweep.jobs.store.Inventory;
import org.episweep.schemas.Column;
import org.episweep.schemas.ColumnNames;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Location;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/** A results folder in Spark SQL: each table is a view, of its committed parts only. */
public final class ResultViews implements AutoCloseable {
    private static final String CASE_SENSITIVE = "spark.sql.caseSensitive";

    /**
     * The classes of SQLSTATE that blame the query: unsupported features (0A), subqueries with too many rows (21), data
     * exceptions (22), syntax and access rules (42), and {@code raise_error} (P0).
     */
    private static final Pattern MISTAKE_IN_QUERY = Pattern.compile("(0A|21|22|42|P0)...");

    private final SparkSession spark;
    private final @Nullable Manifest manifest;
    /** Whether two of the results' column names differ only in case, as R and r do. */
    private final boolean caseMatters;

    private int functionsDefined;

    /** Starts a Spark session with a view for each table. Closing the views stops Spark. */
    public static ResultViews open(Engine engine, String command, Inventory results) {
        return new ResultViews(engine.session(command), results);
    }

    /** Starts a Spark session that has no views. */
    public static ResultViews withoutResults(Engine engine, String command) {
        return new ResultViews(engine.session(command), null);
    }

    private ResultViews(SparkSession spark, @Nullable Inventory results) {
        this.spark = spark;
        manifest = results == null ? null : results.manifest();
        List<String> names = tables().stream()
                .flatMap(table -> table.columns().stream())
                .map(Column::name)
                .distinct()
                .toList();
        caseMatters = names.stream().map(ColumnNames::key).distinct().count() < names.size();
        try {
            tables().forEach(table -> rows(table, Objects.requireNonNull(results))
                    .createOrReplaceTempView(SparkTypes.quoted(table.name())));
        } catch (Exception e) {
            spark.stop();
            throw e;
        }
    }

    /** A table's committed parts, read with the manifest's schema. */
    private Dataset<Row> rows(Table table, Inventory results) {
        StructType schema =
                new StructType(table.columns().stream().map(SparkTypes::field).toArray(StructField[]::new));
        int parts = results.committedChunks().cardinality();
        if (parts == 0) {
            return spark.createDataFrame(List.of(), schema);
        }
        Dataset<Row> rows = spark.read()
                .schema(schema)
                .options(CommittedPartsFilter.options(results))
                // The folder's path is not a pattern, whatever characters it has.
                .option("__globPaths__", "false")
                .option("parquet.page.verify-checksum.enabled", "true")
                // Hadoop's usual local file system trusts .crc files, which may be left from parts that have been
                // replaced.
                .option("fs.file.impl", RawLocalFileSystem.class.getName())
                .option("fs.file.impl.disable.cache", "true")
                .parquet(results.folder().table(table.name()).toString());
        int found = rows.inputFiles().length;
        if (found != parts) {
            throw new IllegalStateException("Spark finds " + Words.count(found, "part") + " of " + table.name() + " in "
                    + results.folder().name() + ", where there were " + Words.count(parts)
                    + "; if a run is overwriting the folder, wait for it to end");
        }
        return rows;
    }

    public Manifest manifest() {
        return Objects.requireNonNull(manifest);
    }

    /** The tables that are views, of which there are none without results. */
    public List<Table> tables() {
        return manifest == null ? List.of() : manifest.tables();
    }

    public SparkSession spark() {
        return spark;
    }

    /** Makes a function of one argument available to queries, and returns its name. */
    String defineFunction(UDF1<?, ?> function, DataType result) {
        String name = "episweep_formula_" + functionsDefined++;
        spark.udf().register(name, function, result);
        return name;
    }

    /** Makes a few rows available to queries as a view, whose columns are given as in {@code "id BIGINT, size INT"}. */
    public void defineView(String name, List<Row> rows, String columns) {
        spark.createDataFrame(rows, StructType.fromDDL(columns)).createOrReplaceTempView(name);
    }

    /** Plans a query without running it. A mistake in the SQL becomes an input error of one line. */
    public Dataset<Row> query(String sql) {
        try {
            return analysed(sql);
        } catch (Exception e) { // Scala throws this checked exception without declaring it
            if (!(e instanceof AnalysisException mistake)) {
                throw e;
            }
            String firstLine = String.valueOf(mistake.getMessage())
                    .strip()
                    .lines()
                    .findFirst()
                    .orElse("");
            String hint = firstLine.contains("TABLE_OR_VIEW_NOT_FOUND")
                    ? firstLine.replaceFirst(" Verify .*", "")
                            + (manifest == null
                                    ? " With --no-results there are no tables."
                                    : " The tables are "
                                            + Words.list(tables().stream()
                                                    .map(Table::name)
                                                    .toList()) + ".")
                    : firstLine.replaceFirst("\\s*SQLSTATE: \\w+", "").replaceFirst(";$", "");
            throw new InputException("SQL: " + hint.substring(0, Math.min(hint.length(), 400)));
        }
    }

    /**
     * Has Spark analyse a query. If columns differ only in case, names are first matched exactly, and only if that
     * fails are they matched without regard to case.
     */
    private Dataset<Row> analysed(String sql) {
        if (caseMatters) {
            spark.conf().set(CASE_SENSITIVE, true);
            try {
                return spark.sql(sql);
            } catch (Exception e) {
                if (!(e instanceof AnalysisException)) {
                    throw e;
                }
                spark.conf().set(CASE_SENSITIVE, false);
            }
        }
        return spark.sql(sql);
    }

    /** Up to {@code most} distinct values of a table's column, in the order in which they first appear in the sweep. */
    public List<@Nullable Object> inSweepOrder(String table, String column, int most) {
        return query("SELECT value FROM (SELECT " + SparkTypes.quoted(column)
                        + " AS value, point_id AS id, monotonically_increasing_id() AS place FROM "
                        + SparkTypes.quoted(table) + ") GROUP BY value ORDER BY min(struct(id, place)) LIMIT " + most)
                .collectAsList()
                .stream()
                .map(row -> SparkTypes.plain(row.get(0)))
                .toList();
    }

    /**
     * Runs a statement. If the statement has a result, the reader gets its header and then its rows, a partition at a
     * time.
     */
    public void stream(String sql, BiConsumer<List<String>, Iterator<List<@Nullable Object>>> reader) {
        // Spark runs a command, such as CREATE TABLE AS, as soon as it has planned it.
        running(() -> {
            Dataset<Row> result = query(sql);
            if (result.columns().length > 0) {
                ZoneId zone = DateTimeUtils.getZoneId(spark.conf().get("spark.sql.session.timeZone"));
                Iterable<Row> rows = result::toLocalIterator;
                reader.accept(
                        List.of(result.columns()),
                        StreamSupport.stream(rows.spliterator(), false)
                                .map(row -> SparkTypes.cells(row, zone))
                                .iterator());
            }
        });
    }

    /** Runs a query, and writes its rows in order to a new folder of Parquet files. A second column {@code x} becomes {@code x_2}. */
    public void write(String sql, Place folder) {
        running(() -> {
            Dataset<Row> result = query(sql);
            if (result.columns().length == 0) {
                throw Location.of("--out").error("the last statement has no result to write; end with a query");
            }
            Dataset<Row> renamed = result.toDF(
                    ColumnNames.numberRepeats(List.of(result.columns())).toArray(String[]::new));
            // Parquet has no type for a column that can only be null, and names that differ in case must stay apart.
            spark.conf().set(CASE_SENSITIVE, true);
            spark.conf().set("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS");
            for (StructField field : renamed.schema().fields()) {
                if (field.dataType() instanceof NullType) {
                    renamed =
                            renamed.withColumn(field.name(), functions.lit(null).cast(DataTypes.BooleanType));
                }
            }
            renamed.write().parquet(folder.hadoopPath().toString());
        });
    }

    /** Whether Spark has stopped, so that no more queries can run. */
    public boolean isStopped() {
        return spark.sparkContext().isStopped();
    }

    /**
     * Runs code that executes queries, and turns a mistake that shows only in the data, such as a division by zero,
     * into an input error.
     */
    public static void running(Runnable query) {
        try {
            query.run();
        } catch (Exception e) {
            List<Throwable> chain = Causes.of(e);
            // A SQL function refuses its argument from within a task.
            chain.stream().filter(InputException.class::isInstance).findFirst().ifPresent(refusal -> {
                throw (InputException) refusal;
            });
            // A file that cannot be read or written is no mistake in the query, whatever code Spark gives it.
            if (chain.stream().anyMatch(IOException.class::isInstance)) {
                throw e;
            }
            for (Throwable cause : chain) {
                if (cause instanceof org.apache.spark.SparkThrowable error
                        && MISTAKE_IN_QUERY
                                .matcher(String.valueOf(error.getSqlState()))
                                .matches()) {
                    throw new InputException("SQL: "
                            + String.valueOf(cause.getMessage())
                                    .lines()
                                    .findFirst()
                                    .orElse("")
                                    .replaceFirst(" (If necessary|SQLSTATE).*", ""));
                }
            }
            throw e;
        }
    }

    @Override
    public void close() {
        spark.stop();
    }

    /** The table that {@code --table} names. */
    public static Table table(Manifest manifest, String name) {
        return manifest.tables().stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow(() -> Location.of("--table")
                        .error(Words.unknown(
                                "table",
                                name,
                                manifest.tables().stream().map(Table::name).toList())));
    }
}
