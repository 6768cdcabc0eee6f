package org.episweep.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.episweep.jobs.testing.Duck;
import org.episweep.jobs.testing.Finished;
import org.episweep.jobs.testing.Folders;
import org.episweep.jobs.testing.Links;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Unpacks the release archive into a read-only folder with a space in its path, and uses it as a user would. */
class ArchiveIT {
    @TempDir
    static Path folder;

    private static Path home;

    @BeforeAll
    static void unpack() throws Exception {
        String name = "episweep-" + System.getProperty("episweep.version");
        Path place = Files.createDirectories(folder.resolve("Program Files"));
        Processes.run(place, Map.of(), "tar", "xzf", Processes.ROOT.resolve("deploy/target/" + name + ".tar.gz"))
                .ok();
        home = place.resolve(name);
        Processes.run(place, Map.of(), "chmod", "-R", "a-w", home).ok();
    }

    @AfterAll
    static void allowCleaning() throws Exception {
        Processes.run(folder, Map.of(), "chmod", "-R", "u+w", home).ok();
    }

    /** Runs the launcher from its own read-only folder, in the C locale but in Turkish, with no home to cache in. */
    private static Finished episweep(Path javaHome, Object... arguments) throws Exception {
        Map<String, String> environment = Map.of(
                "JAVA_HOME",
                javaHome.toString(),
                "EPISWEEP_CACHE",
                "/dev/null/none",
                "LC_ALL",
                "C",
                "EPISWEEP_JAVA_OPTIONS",
                "-Duser.language=tr -Duser.country=TR"
                        + (arguments[0].equals("run") ? "" : " -XX:TieredStopAtLevel=1"));
        return Processes.run(home, environment, "bin/episweep", List.of(arguments))
                .ok();
    }

    /** Finds a JDK 25: the one that JAVA25_HOME names, or one installed beside the running JDK. */
    static Optional<Path> java25() throws IOException {
        try (Stream<Path> siblings =
                Files.list(Path.of(System.getProperty("java.home")).getParent())) {
            for (Path candidate : Stream.concat(
                            Stream.ofNullable(System.getenv("JAVA25_HOME")).map(Path::of), siblings)
                    .toList()) {
                Path release = candidate.resolve("release");
                if (Files.isRegularFile(release) && Files.readString(release).contains("JAVA_VERSION=\"25")) {
                    return Optional.of(candidate);
                }
            }
        }
        return Optional.empty();
    }

    @Test
    void runsAndPlotsWithoutWritingToItsOwnFolder() throws Exception {
        List<Path> before = Folders.find(home, "");
        Path java = Path.of(System.getProperty("java.home"));
        Path out = folder.resolve("map");
        assertThat(episweep(java, "run", "examples/household-risk-map.yaml", "--out", out, "--strict")
                        .err())
                .doesNotContain("WARN");
        for (String picture : List.of("map.png", "map.svg")) {
            episweep(
                    java,
                    "plot",
                    out,
                    "--x",
                    "community_rate",
                    "--y",
                    "household_rate",
                    "--z",
                    "daily_multiplier",
                    "--contour",
                    1,
                    "--out",
                    folder.resolve(picture));
            assertThat(folder.resolve(picture)).isNotEmptyFile();
        }
        assertThat(episweep(java, "sensitivity", out, "--output", "daily_multiplier")
                        .out())
                .contains("community_rate");
        assertThat(Folders.find(home, "")).isEqualTo(before);
    }

    @Test
    void theManualsLinksLeadSomewhereInTheArchive() {
        assertThat(Folders.find(home, ".md"))
                .contains(home.resolve("docs/gallery.md"))
                .allSatisfy(Links::assertThatAllLeadSomewhere);
    }

    @ParameterizedTest
    @CsvSource({"study/strategies.yaml, results/study-fit", "forecast/forecast.yaml, results/drift-fit"})
    void anExampleLooksForItsFitWhereTheManualWritesIt(String example, String fit) throws IOException {
        Path file = home.resolve("examples").resolve(example);
        assertThat(Pattern.compile("sample: \\{from: ([^,]+)")
                        .matcher(Files.readString(file))
                        .results())
                .map(from -> file.resolveSibling(from.group(1)).normalize())
                .containsExactly(home.resolve(fit));
        assertThat(home.resolve("docs/gallery.md"))
                .content()
                .contains("--out " + fit, "bin/episweep run examples/" + example);
    }

    @Test
    void java25GivesTheSameBits() throws Exception {
        assumeTrue(java25().isPresent(), "set JAVA25_HOME to run this test");
        List<List<List<Object>>> results = new ArrayList<>();
        for (Path java : List.of(Path.of(System.getProperty("java.home")), java25().orElseThrow())) {
            Path out = folder.resolve("on-" + results.size());
            assertThat(episweep(java, "run", "examples/safi-sensitivity.yaml", "--out", out, "--strict")
                            .err())
                    .doesNotContain("WARN");
            results.add(Duck.all(out, "points"));
        }
        assertThat(results.get(1)).isNotEmpty().isEqualTo(results.get(0));
        assertThat(episweep(java25().orElseThrow(), "sql", folder.resolve("on-0"), "SELECT count(*) FROM points")
                        .out())
                .contains(String.valueOf(results.get(0).size()));
    }

    @Test
    void everyBundledLibraryIsListedWithItsLicence() throws IOException {
        String notice = Files.readString(home.resolve("THIRD-PARTY.txt"));
        assertThat(notice)
                .contains(
                        "hipparchus-core",
                        "picocli",
                        "org.jfree:jfreechart",
                        "Lesser General Public",
                        "-Djfreechart.version");
        try (java.nio.file.FileSystem jar = java.nio.file.FileSystems.newFileSystem(home.resolve("lib/episweep.jar"))) {
            assertThat(jar.getPath("META-INF/THIRD-PARTY.txt")).hasContent(notice);
        }
        List<String> listed = Files.readAllLines(home.resolve("spark/THIRD-PARTY.txt")).stream()
                .filter(line -> line.matches("\\S+:\\S+:\\S+"))
                .map(line -> line.substring(line.indexOf(':') + 1).replace(':', '-'))
                .toList();
        assertThat(Folders.find(home.resolve("spark"), ".jar"))
                .isNotEmpty()
                .allMatch(jar -> listed.stream().anyMatch(jar.getFileName().toString()::startsWith));
    }
}
