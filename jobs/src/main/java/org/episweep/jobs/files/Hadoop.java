package org.episweep.jobs.files;

import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Hadoop's configuration and file systems, as the driver sees them before Spark has started. */
public final class Hadoop {
    private static final String SPARK_HADOOP_PREFIX = "spark.hadoop.";
    private static @Nullable Configuration shared;

    private Hadoop() {}

    /** Whether spark-submit started this program. It passes all its settings as system properties. */
    public static boolean underSparkSubmit() {
        return System.getProperty("spark.master") != null;
    }

    /** Replaces the configuration, as when Spark has prepared one with the cluster's settings. */
    public static synchronized void use(Configuration configuration) {
        shared = configuration;
    }

    /**
     * The configuration that was passed to {@link #use}, or else the site's with any {@code spark.hadoop.*} settings on
     * top.
     */
    public static synchronized Configuration configuration() {
        if (shared == null) {
            shared = new Configuration();
            for (String key : System.getProperties().stringPropertyNames()) {
                if (key.startsWith(SPARK_HADOOP_PREFIX)) {
                    shared.set(key.substring(SPARK_HADOOP_PREFIX.length()), System.getProperty(key));
                }
            }
        }
        return shared;
    }

    /** The file system that holds a path. A local path gets a {@link LocalDisk} in place of Hadoop's own. */
    public static FileSystem fileSystem(Path path, Configuration configuration) throws IOException {
        String scheme = path.toUri().getScheme();
        if (!"file"
                .equals(
                        scheme != null
                                ? scheme
                                : FileSystem.getDefaultUri(configuration).getScheme())) {
            return path.getFileSystem(configuration);
        }
        return new LocalDisk(configuration);
    }

    /** Whether this driver is YARN's application master. */
    public static boolean inApplicationMaster() {
        return "yarn".equals(System.getProperty("spark.master"))
                && "cluster".equals(System.getProperty("spark.submit.deployMode"));
    }

    /**
     * Forces what has been written onto the disks. An object store cannot do so, and makes its data durable on closing.
     */
    public static void sync(FSDataOutputStream stream) throws IOException {
        if (stream.hasCapability("hsync")) {
            stream.hsync();
        }
    }
}
