package org.episweep.jobs.run;

import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import org.apache.spark.sql.SparkSession;
import org.episweep.jobs.files.Hadoop;

/** Gives the Hadoop settings of a Spark job that calls episweep, so that episweep can read the files that the job can. */
public final class SessionHadoop {
    private SessionHadoop() {}

    /** Returns the settings of the session's context, with those that were set on the session itself on top. */
    public static Configuration of(SparkSession session) {
        Configuration configuration = session.sessionState().newHadoopConf();
        // Spark removes the prefix only from the settings that it had when the context started.
        configuration.getPropsWithPrefix(Hadoop.SPARK_HADOOP_PREFIX).forEach(configuration::set);
        return configuration;
    }

    /** Returns the settings of the running session or context, or this process's own if Spark is not running. */
    public static Configuration ofRunningSpark() {
        scala.Option<SparkSession> session = SparkSession.getActiveSession().isDefined()
                ? SparkSession.getActiveSession()
                : SparkSession.getDefaultSession();
        if (session.isDefined() && !session.get().sparkContext().isStopped()) {
            return of(session.get());
        }
        scala.Option<SparkContext> context = SparkContext$.MODULE$.getActive();
        return context.isDefined() ? context.get().hadoopConfiguration() : Hadoop.processConfiguration();
    }
}
