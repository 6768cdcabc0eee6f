package org.episweep.jobs.run;

import org.apache.spark.SparkConf;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.episweep.jobs.files.Hadoop;

/** Under spark-submit, Hadoop's configuration also has what YARN has shipped, and the AWS keys of the environment. */
public final class SubmittedHadoop {
    private static boolean adopted;

    private SubmittedHadoop() {}

    /** Makes the driver see files as the executors will. It needs no Spark context. */
    public static synchronized void adopt() {
        if (!adopted && Hadoop.underSparkSubmit()) {
            Hadoop.use(SparkHadoopUtil.get().newConfiguration(new SparkConf()));
            adopted = true;
        }
    }
}
