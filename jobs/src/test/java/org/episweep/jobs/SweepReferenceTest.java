package org.episweep.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.files.TextFile;
import org.episweep.jobs.sweep.file.SweepFile;
import org.episweep.jobs.sweep.point.SweepChecks;
import org.episweep.jobs.testing.Folders;
import org.episweep.schemas.Json;
import org.episweep.schemas.Node;
import org.episweep.solvers.Catalogue;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** The reference cases that need a sweep: models that name files, fits and posteriors. Each file says how its values were computed. */
class SweepReferenceTest {
    @TestFactory
    Stream<DynamicTest> everyCaseAgrees() {
        List<Path> files = Folders.find(Path.of("src/test/resources/reference"), ".json");
        assertThat(files).hasSize(23);
        return files.stream().flatMap(path -> {
            Node.Mapping file = Json.parse(TextFile.read(new Place.Local(path), warning -> {}), path.toString())
                    .asMapping("the file");
            return file.require("cases", "it").asList("cases").stream()
                    .map(each -> DynamicTest.dynamicTest(
                            each.location().toString(), () -> check(path, file, each.asMapping("a case"))));
        });
    }

    private static void check(Path path, Node.Mapping file, Node.Mapping example) {
        Node.Mapping sweep = part(file, "sweep")
                .with("rows", new Node.Sequence(List.of(part(example, "given")), example.location()));
        Map<String, Object> row = Sweeps.rows(SweepChecks.loadChecked(
                        SweepFile.of(sweep, new Place.Local(path)), Catalogue.load(), warning -> {}))
                .get(0);
        assertThat(row.get("message")).isNull();
        Node.Mapping tolerance = part(file, "tolerance");
        part(example, "expect").entries().forEach((name, expected) -> {
            if (expected.isNull()) {
                assertThat(row).containsEntry(name, null);
                return;
            }
            double value = expected instanceof Node.Mapping band
                    ? number(band, "near")
                    : Double.parseDouble(expected.asText(name));
            double allowed = expected instanceof Node.Mapping band
                    ? number(band, "within")
                    : number(tolerance, "relative") * Math.abs(value) + number(tolerance, "absolute");
            assertThat(((Number) row.get(name)).doubleValue()).as(name).isCloseTo(value, within(allowed));
        });
    }

    private static Node.Mapping part(Node.Mapping mapping, String key) {
        return mapping.require(key, "it").asMapping(key);
    }

    private static double number(Node.Mapping mapping, String key) {
        return Double.parseDouble(mapping.require(key, "it").asText(key));
    }
}
