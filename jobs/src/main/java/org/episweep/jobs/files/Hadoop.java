package org.episweep.jobs.files;

import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Hadoop's configuration and file systems, as the driver sees them before Spark has started. */
public final class Hadoop {
    private static final String PREFIX = "spark.hadoop.";
    private static @Nullable Configuration shared;

    private Hadoop() {}

    /** Whether spark-submit started this program. It passes all its settings as system properties. */
    public static boolean underSparkSubmit() {
        return System.getProperty("spark.master") != null;
    }

    /** Takes Spark's configuration in place of the site's. */
    public static synchronized void use(Configuration configuration) {
        shared = configuration;
    }

    /** Unless it has been given another, the site's with any {@code spark.hadoop.*} settings on top. */
    public static synchronized Configuration configuration() {
        if (shared == null) {
            shared = new Configuration();
            for (String key : System.getProperties().stringPropertyNames()) {
                if (key.startsWith(PREFIX)) {
                    shared.set(key.substring(PREFIX.length()), System.getProperty(key));
                }
            }
        }
        return shared;
    }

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

    /** Puts what has been written on the disks. An object store has no such step, and does so on closing. */
    public static void sync(FSDataOutputStream stream) throws IOException {
        if (stream.hasCapability("hsync")) {
            stream.hsync();
        }
    }
}
