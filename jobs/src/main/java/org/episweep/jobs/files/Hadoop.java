package org.episweep.jobs.files;

import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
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

    /** The site's configuration, with any {@code spark.hadoop.*} settings on top. */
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
}
