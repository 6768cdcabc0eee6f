package org.episweep.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.episweep.jobs.run.Engine;
import org.episweep.jobs.testing.Folders;
import org.episweep.schemas.InputException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparkApiTest {
    private static SparkSession spark;

    @BeforeAll
    static void start() {
        spark = new Engine("local[2]", List.of(), note -> {}).session("test");
    }

    @AfterAll
    static void stop() {
        spark.stop();
    }

    @Test
    void addsOutputsStatusAndMessage() {
        Dataset<Row> solved = Episweep.solve(
                spark.sql(
                        "SELECT * FROM VALUES ('a', 3, 0.5, array(1, 2)), ('b', 2, NULL, NULL), ('c', -1, 1, NULL) t(site, X, scale_factor, weights)"),
                "toy");
        assertThat(solved.columns())
                .containsExactly(
                        "site", "X", "scale_factor", "weights", "square", "total", "noise", "status", "message");
        assertThat(solved.select("site", "square", "total", "status", "message").collectAsList())
                .map(Row::toString)
                .containsExactly(
                        "[a,4.5,3.0,ok,null]",
                        "[b,4.0,null,ok,null]",
                        "[c,null,null,invalid,x is -1; it must be a finite number, at least 0]");
    }

    @Test
    void aRowWithAnIdGetsThatPointsRandomNumbers() {
        assertThat(Episweep.solver("toy")
                        .seed(5)
                        .solve(spark.sql("SELECT id AS point_id, 0 AS x FROM range(3)"))
                        .collectAsList())
                .map(row -> row.getAs("noise"))
                .isEqualTo(Sweeps.column(Sweeps.toy("parameters: {x: 0}", "repeat: 3", "seed: 5"), "noise"));
    }

    @Test
    void takesAModel() {
        Row row = Episweep.solver("floquet-r0")
                .model("sir")
                .solve(spark.sql("SELECT 3 AS transmission_rate, 2 AS recovery_rate"))
                .first();
        assertThat(row.<Double>getAs("r0")).isCloseTo(1.5, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            1 AS y              | toy needs a column named x
            'a' AS x            | the column x has the type string
            1 AS x, 2 AS status | the column "status" has the name of a result
            """)
    void wrongColumnsAreRefusedAtOnce(String columns, String message) {
        assertThatThrownBy(() -> Episweep.solve(spark.sql("SELECT " + columns), "toy"))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith(message);
    }

    @Test
    void aTimestampGivesTheSameRandomNumbersInAnyZone() {
        java.util.TimeZone own = java.util.TimeZone.getDefault();
        List<Double> results = new ArrayList<>();
        try {
            for (String zone : List.of("UTC", "Asia/Tokyo")) {
                java.util.TimeZone.setDefault(java.util.TimeZone.getTimeZone(zone));
                results.add(Episweep.solver("simulate")
                        .model("sir")
                        .solve(spark.sql(
                                "SELECT timestamp_seconds(1600000000) AS drawn, 200 AS replicates, 9 AS end_time"))
                        .first()
                        .getAs("mean_infections"));
            }
        } finally {
            java.util.TimeZone.setDefault(own);
        }
        assertThat(results.get(0)).isPositive().isEqualTo(results.get(1));
    }

    @Test
    void aModelIsReadWithTheSessionsHadoopSettings(@TempDir java.nio.file.Path folder) {
        Folders.write(
                folder.resolve("model.yaml"),
                "compartments: [I]\ninfected: [I]\nparameters: {b: 1}\nflows: [{to: I, rate: b * I}, {from: I, rate: 2 * I}]\ndisease_free: {I: 0}\n");
        // Only this setting says where the mount point of Hadoop's view file system leads.
        String mount = "spark.hadoop.fs.viewfs.mounttable.models.link./shelf";
        String uri = "viewfs://models/shelf/model.yaml";
        Dataset<Row> parameters = spark.sql("SELECT 3 AS b");
        assertThatThrownBy(() -> Episweep.solver("floquet-r0").model(uri).solve(parameters))
                .hasMessageContaining("cannot be reached");
        spark.conf().set(mount, folder.toUri().toString());
        spark.conf().set("fs.viewfs.impl.disable.cache", "true");
        try {
            assertThat(Episweep.solver("floquet-r0")
                            .model(uri)
                            .solve(parameters)
                            .first()
                            .<Double>getAs("r0"))
                    .isCloseTo(1.5, within(1e-12));
            assertThat(Episweep.readModel(uri).asMapping("model").find("flows")).isPresent();
        } finally {
            spark.conf().unset(mount);
        }
    }
}
