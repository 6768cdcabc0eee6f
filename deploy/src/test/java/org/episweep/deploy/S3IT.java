package org.episweep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.jobs.testing.Folders;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keeps results in a mock of S3 on loopback. Only the script {@code test-clusters} runs this test. */
@Tag("system")
class S3IT {
    private final HttpClient http = HttpClient.newHttpClient();

    @TempDir
    Path folder;

    private String endpoint;

    private <T> HttpResponse<T> request(String method, String path, HttpResponse.BodyHandler<T> body) throws Exception {
        return http.send(
                HttpRequest.newBuilder(URI.create(endpoint + "/bucket" + path))
                        .method(method, HttpRequest.BodyPublishers.noBody())
                        .build(),
                body);
    }

    private List<String> keys(String prefix) throws Exception {
        return Pattern.compile("<Key>([^<]*[^</])</Key>")
                .matcher(request("GET", "?list-type=2&prefix=" + prefix, HttpResponse.BodyHandlers.ofString())
                        .body())
                .results()
                .map(key -> key.group(1))
                .toList();
    }

    private boolean makeBucket() throws Exception {
        try {
            return request("PUT", "", HttpResponse.BodyHandlers.discarding()).statusCode() == 200;
        } catch (ConnectException starting) {
            return false;
        }
    }

    @Test
    void aKilledRunResumesAndCanBeQueried() throws Exception {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        endpoint = "http://127.0.0.1:" + port;
        Gate gate = Gate.closed(folder);
        List<Path> connector = Folders.find(Path.of("target/s3").toAbsolutePath(), ".jar");
        List<String> settings = Stream.of(
                        "endpoint=" + endpoint,
                        "endpoint.region=us-east-1",
                        "path.style.access=true",
                        "connection.ssl.enabled=false",
                        "aws.credentials.provider=org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider")
                .map(setting -> "spark.hadoop.fs.s3a." + setting)
                .toList();
        // Spark hands these keys on to Hadoop.
        Map<String, String> keys = Map.of(
                "AWS_ACCESS_KEY_ID", "dummy", "AWS_SECRET_ACCESS_KEY", "dummy", "AWS_EC2_METADATA_DISABLED", "true");
        Path spark = Cluster.sparkWith(folder.resolve("spark"), connector);
        Object[] run = {
            "--master",
            "local[2]",
            settings.stream().flatMap(setting -> Stream.of("--conf", setting)).toList(),
            "--jars",
            gate.jar(),
            Processes.JAR,
            gate.run("s3a://bucket/out")
        };
        try (Processes.Running store = Processes.start(
                folder,
                Map.of("JAVA_TOOL_OPTIONS", Cluster.QUICK_START),
                Path.of(System.getProperty("java.home"), "bin/java"),
                "-Djava.io.tmpdir=" + folder,
                "-jar",
                Folders.find(Path.of("target/s3mock").toAbsolutePath(), ".jar").get(0),
                "--server.address=127.0.0.1",
                "--server.port=0",
                "--com.adobe.testing.s3mock.httpPort=" + port)) {
            store.await(this::makeBucket);
            try (Processes.Running job = Cluster.submit(spark, keys, folder, run)) {
                job.await(() -> gate.waiting().isPresent() && keys("out/points").size() == 9);
            }
            gate.open();
            try (Processes.Running job = Cluster.submit(spark, keys, folder, run)) {
                assertThat(job.finish().ok().err()).contains("Resuming: 90 of 100");
            }
            assertThat(keys("out/_tmp")).isEmpty();

            Map<String, String> local = Map.of(
                    "AWS_EC2_METADATA_DISABLED",
                    "true",
                    "EPISWEEP_JAVA_OPTIONS",
                    "-D" + String.join(" -D", settings)
                            + " -Dspark.hadoop.fs.s3a.access.key=dummy -Dspark.hadoop.fs.s3a.secret.key=dummy");
            List<Object> launcher = List.of(
                    Processes.ROOT.resolve("local-run.sh"),
                    "--jars",
                    connector.stream().map(Path::toString).collect(Collectors.joining(",")));
            assertThat(Processes.run(
                                    folder,
                                    local,
                                    launcher,
                                    "sql",
                                    "s3a://bucket/out",
                                    "--format",
                                    "csv",
                                    "SELECT count(*), sum(abs(value)) FROM pair JOIN points USING (point_id)")
                            .ok()
                            .out()
                            .lines())
                    .endsWith("200,10000");
            assertThat(Processes.run(folder, local, launcher, "status", "s3a://bucket/out", "--verify")
                            .ok()
                            .out())
                    .contains("20 parts read, and none is damaged");
            for (String key : keys("out/")) {
                Files.createDirectories(folder.resolve(key).getParent());
                request("GET", "/" + key, HttpResponse.BodyHandlers.ofFile(folder.resolve(key)));
            }
        }
        gate.assertWhole(folder.resolve("out"));
    }
}
