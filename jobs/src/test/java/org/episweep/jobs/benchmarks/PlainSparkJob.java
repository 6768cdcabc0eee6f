package org.episweep.jobs.benchmarks;

import org.apache.spark.sql.SparkSession;

/** The rows of a sweep of {@link TrivialSolver}, as one would write them in plain Spark. Takes a count and a folder. */
public final class PlainSparkJob {
    private PlainSparkJob() {}

    public static void main(String[] arguments) {
        SparkSession spark = SparkSession.builder().getOrCreate();
        spark.range(Long.parseLong(arguments[0]))
                .selectExpr(
                        "id AS point_id",
                        "double(id DIV 1000000 + 1) AS x",
                        "(id DIV 1000 % 1000 + 1) / 1000D AS y",
                        "(id % 1000 + 1) / 7D AS z")
                .selectExpr(
                        "*", "x / (y + z) AS a", "sqrt(x * y + z) AS b", "'ok' AS status", "string(NULL) AS message")
                .write()
                .mode("overwrite")
                .parquet(arguments[1]);
        spark.stop();
    }
}
