package org.episweep.jobs.files;

import java.io.IOException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.UserGroupInformation;
import org.jspecify.annotations.Nullable;

/** Hadoop's configuration and file systems, as the driver sees them before Spark has started. */
public final class Hadoop {
    /** What marks a setting of Spark's as one to pass on to Hadoop. */
    public static final String SPARK_HADOOP_PREFIX = "spark.hadoop.";

    /** The configuration that takes the place of the process's own during {@link #using}. */
    private static final ThreadLocal<@Nullable Supplier<Configuration>> OVERRIDE = new ThreadLocal<>();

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

    /** Does some work on this thread with another configuration, which is asked for only if a file needs Hadoop. */
    public static <T> T using(Supplier<Configuration> configuration, Supplier<T> work) {
        Supplier<Configuration> outer = OVERRIDE.get();
        OVERRIDE.set(configuration);
        try {
            return work.get();
        } finally {
            OVERRIDE.set(outer);
        }
    }

    /** The configuration with which this thread reaches files. */
    public static Configuration configuration() {
        Supplier<Configuration> override = OVERRIDE.get();
        return override == null ? processConfiguration() : override.get();
    }

    /** The configuration that was passed to {@link #use}, or else the site's with any {@code spark.hadoop.*} settings on
     * top.
     */
    public static synchronized Configuration processConfiguration() {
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
            logIn();
            return path.getFileSystem(configuration);
        }
        return new LocalDisk(configuration);
    }

    /**
     * Makes sure that Hadoop has a name for the user, which Spark needs even for local files. Hadoop finds none for a user
     * id that has no entry in {@code /etc/passwd}, as is common in a container.
     */
    public static void logIn() throws IOException {
        try {
            UserGroupInformation.getLoginUser();
        } catch (IOException nameless) {
            if (UserGroupInformation.isSecurityEnabled()) {
                throw nameless;
            }
            String name = Stream.of(System.getenv("HADOOP_USER_NAME"), System.getProperty("HADOOP_USER_NAME"))
                    .filter(given -> given != null && !given.isEmpty())
                    .findFirst()
                    .orElse("episweep");
            UserGroupInformation.setLoginUser(UserGroupInformation.createRemoteUser(name));
        }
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
