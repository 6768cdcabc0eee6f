package frame;

import org.apache.spark.sql.SparkSession;
import org.episweep.jobs.Episweep;

/** Somebody else's Spark job, which calls episweep for one of its steps. */
public final class FrameJob {
    public static void main(String[] arguments) {
        SparkSession spark = SparkSession.builder().getOrCreate();
        String parameters = "SELECT 2 AS community_rate, 2 AS household_rate, 1 AS recovery_rate, 0.5 AS day_fraction,"
                + " array(0, 0, 0, 1) AS people_by_size";
        Double chance =
                Episweep.solve(spark.sql(parameters), "household").first().getAs("extinction_probability");
        System.out.println(chance);
        spark.stop();
    }
}
