package org.episweep.jobs.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.episweep.jobs.files.Hadoop;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/**
 * Starts Spark. Under spark-submit it keeps the submitted configuration, and otherwise it runs Spark in this process,
 * bound to loopback unless the master is a standalone cluster.
 *
 * @param master the value of {@code --master}, if given
 * @param jars the users' jars that executors need
 * @param notes receives messages about what Spark is waiting for
 */
public record Engine(@Nullable String master, List<Path> jars, Consumer<String> notes) {
    private static final String LOOPBACK = "127.0.0.1";

    /** Refuses a master that Spark would not understand. */
    public Engine {
        if (master != null
                && !master.matches("local(\\[(\\*|[1-9][0-9]{0,3})(, ?[1-9][0-9]{0,3})?])?|spark://\\S+:[0-9]+")) {
            throw Location.of("--master")
                    .error(
                            Words.quote(master)
                                    + " must be local[N] for N cores, local[*] or spark://HOST:PORT; use spark-submit for other clusters");
        }
    }

    /** Starts a Spark context without Spark SQL, which takes about half the time of a {@link #session}. */
    public JavaSparkContext context(String name) {
        return getOrStartContext(configuration(name));
    }

    /** Returns the running context, or starts one. In YARN's application master, one is running before any command. */
    private JavaSparkContext getOrStartContext(SparkConf settings) {
        boolean running = org.apache.spark.SparkContext$.MODULE$.getActive().isDefined();
        try {
            Hadoop.logIn();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        JavaSparkContext spark = new JavaSparkContext(SparkContext.getOrCreate(settings));
        if (!running) {
            ClusterCores.reportWaitsForExecutors(spark, notes);
        }
        return spark;
    }

    /** Starts a Spark SQL session, for the commands that query results. */
    public SparkSession session(String name) {
        SparkConf settings = configuration(name)
                // ANSI mode is the default of Spark 4. Setting it makes a query mean the same on Spark 3.5.
                .setIfMissing("spark.sql.ansi.enabled", "true")
                .setIfMissing("spark.sql.legacy.createHiveTableByDefault", "false")
                // Spark would replace ${...} in a query, even inside a quoted label or the name of a column.
                .set("spark.sql.variable.substitute", "false")
                .set("spark.sql.files.ignoreCorruptFiles", "false");
        if (!Hadoop.underSparkSubmit()
                || (isLocal(settings)
                        && !settings.get("spark.sql.catalogImplementation", "").equals("hive"))) {
            // The catalogue of tables ends with the session, so their files must not be there for the next one to find.
            settings.setIfMissing(
                    "spark.sql.warehouse.dir",
                    TemporaryFolder.require()
                            .resolve("warehouse-" + UUID.randomUUID())
                            .toUri()
                            .toString());
        }
        if (!Hadoop.underSparkSubmit()) {
            // Spark would make its artifact folder in the working folder, which is the user's and may be read-only.
            settings.setIfMissing("spark.sql.artifact.isolation.enabled", "false");
            settings.setIfMissing(
                    "spark.sql.shuffle.partitions",
                    String.valueOf(2 * Runtime.getRuntime().availableProcessors()));
        }
        getOrStartContext(settings);
        return SparkSession.builder().config(settings).getOrCreate();
    }

    /** Returns the settings that contexts and sessions share, with the command's name in the application's name. */
    private SparkConf configuration(String name) {
        SparkConf settings = new SparkConf()
                // Kryo, which some clusters make the default, cannot read records.
                .set("spark.serializer", "org.apache.spark.serializer.JavaSerializer")
                .set("spark.ui.showConsoleProgress", "false")
                .setIfMissing("spark.app.name", "episweep " + name);
        if (master != null) {
            settings.setMaster(master);
        }
        settings.setIfMissing("spark.master", "local[*]");
        if (isLocal(settings)) {
            // The executor is this process, which Spark would end without a word if a task ran out of memory.
            settings.setIfMissing("spark.executor.killOnFatalError.depth", "0");
        }
        if (Hadoop.underSparkSubmit()) {
            return settings;
        }
        settings.setIfMissing("spark.ui.enabled", "false");
        TemporaryFolder.require();
        // On newer Javas, LZ4 unpacks its library outside that folder, where it would stay after a kill.
        settings.setIfMissing("spark.io.compression.codec", "snappy");
        if (master != null && !master.startsWith("local")) {
            Path jobJar = Path.of(URI.create(Engine.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toString()));
            return settings.setJars(Stream.concat(Stream.of(jobJar), jars.stream())
                    .map(jar -> jar.toUri().toString())
                    .toArray(String[]::new));
        }
        return settings.set("spark.driver.bindAddress", LOOPBACK).set("spark.driver.host", LOOPBACK);
    }

    private static boolean isLocal(SparkConf settings) {
        return settings.get("spark.master").matches("local(\\[.*)?");
    }
}
