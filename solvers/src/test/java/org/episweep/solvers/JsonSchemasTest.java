package org.episweep.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.episweep.schemas.Json;
import org.episweep.schemas.Node;
import org.episweep.schemas.Yaml;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonSchemasTest {
    private static final Path SWEEP = Path.of("../schemas/sweep.schema.json");
    private static final Path MODEL = Path.of("../schemas/model.schema.json");

    private static List<?> errors(Path schema, Node document) throws IOException {
        return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
                .getSchema(Files.readString(schema), InputFormat.JSON)
                .validate(Json.line(document), InputFormat.JSON);
    }

    @BeforeAll
    static void regenerateIfAsked() throws IOException {
        if (Boolean.getBoolean("regenerate")) {
            Files.writeString(SWEEP, derived());
        }
    }

    private static String derived() throws IOException {
        return SweepSchema.of(Catalogue.load(), Json.parse(Files.readString(MODEL), "model schema"));
    }

    @Test
    void theSweepSchemaIsInStepWithTheDescriptors() throws IOException {
        assertThat(SWEEP)
                .as("run the tests with -Dregenerate")
                .content(StandardCharsets.UTF_8)
                .isEqualTo(derived());
    }

    @Test
    void everyExampleAndModelIsValid() throws IOException {
        try (Stream<Path> examples = Files.walk(Path.of("../jobs/examples"));
                Stream<Path> models = Files.walk(Path.of("src"))) {
            assertThat(Stream.concat(examples, models)
                            .filter(file -> file.toString().endsWith(".yaml")))
                    .hasSizeGreaterThan(20)
                    .allSatisfy(file -> {
                        Node.Mapping document = Yaml.parse(Files.readString(file), file.toString())
                                .asMapping("the file");
                        assertThat(errors(document.find("solver").isPresent() ? SWEEP : MODEL, document))
                                .as(file.toString())
                                .isEmpty();
                    });
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{solver: household, paramters: {}}",
                "{solver: household, parameters: {day_fraction: [0.5, 2]}}",
                "{solver: household, parameters: {day_fraction: {from: 0, to: 1}}}",
                "{solver: household, details: [distribution]}",
                "{solver: floquet-r0}",
                "{solver: trajectory, model: {compartments: [I], infected: [I], flows: [{from: I, rate: I, per_head: 1}]}}",
                "{solver: trajectory, model: {compartments: [I], infected: [I], flows: [{from: I, rate: I}], events: [{at: 1, from: I}]}}",
                "{solver: trajectory, model: sir, data: {rows: a.csv, observe: {cases: {distribution: poisson, sd: 1}}}}",
                "{solver: trajectory, model: sir, optimize: {over: {beta: [0, 1]}}}",
                "{solver: floquet-r0, model: {compartments: [I], infected: [I], flows: [{rate: 1}]}}",
                "{solver: simulate, model: sir, parameters: {method: euler}}"
            })
    void anEditorWouldFlagThis(String sweep) throws IOException {
        assertThat(errors(SWEEP, Yaml.parse(sweep, "sweep"))).isNotEmpty();
    }
}
