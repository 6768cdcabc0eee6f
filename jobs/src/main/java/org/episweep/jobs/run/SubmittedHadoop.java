package org.episweep.jobs.run;

import org.apache.spark.SparkConf;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.episweep.jobs.files.Hadoop;

/**
 * Adopts Spark's Hadoop configuration under spark-submit. Unlike Hadoop's default, that configuration includes the
 * files that YARN has shipped and the AWS keys of the environment.
 */
public final class SubmittedHadoop {
    private static boolean adopted;

    private SubmittedHadoop() {}

    /** Makes the driver see file systems as the executors will. No Spark context is needed. */
    public static synchronized void adopt() {
        if (!adopted && Hadoop.underSparkSubmit()) {
            Hadoop.use(SparkHadoopUtil.get().newConfiguration(new SparkConf()));
            adopted = true;
        }
    }
}
