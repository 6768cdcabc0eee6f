package org.episweep.solvers;

import static org.episweep.schemas.Json.object;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Json;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.solvers.numerics.distribution.DistributionFamily;

/** Derives the JSON Schema of sweep files from the solvers' descriptors. */
final class SweepSchema {
    private static final Object TEXT = object("type", "string");
    private static final Object FORMULA = object("type", List.of("number", "string", "boolean"));

    private SweepSchema() {}

    static String of(Catalogue catalogue, Node modelSchema) {
        Node.Mapping model = modelSchema.asMapping("the schema");
        Map<String, Object> definitions = new LinkedHashMap<>(
                model.require("definitions", "it").asMapping("it").entries());
        definitions.put(
                "range",
                closed(
                        List.of("from", "to"),
                        object(
                                "from",
                                FORMULA,
                                "to",
                                FORMULA,
                                "step",
                                FORMULA,
                                "count",
                                FORMULA,
                                "scale",
                                oneOf(List.of("linear", "log"))),
                        "oneOf",
                        List.of(object("required", List.of("step")), object("required", List.of("count")))));
        definitions.put(
                "draw",
                object(
                        "anyOf",
                        Stream.concat(
                                        Arrays.stream(DistributionFamily.values())
                                                .map(family -> draw(family, Map.of())),
                                        Stream.of(choice()))
                                .toList()));
        definitions.put("numbers", listOf(FORMULA));
        definitions.put("bounds", object("type", "array", "items", FORMULA, "minItems", 2, "maxItems", 2));
        definitions.put("rows", object("anyOf", List.of(TEXT, listOf(object("type", "object")))));
        definitions.put("varied", object("anyOf", List.of(ref("range"), ref("draw"))));
        return Json.indented(object(
                "$schema",
                "http://json-schema.org/draft-07/schema#",
                "title",
                "episweep sweep",
                "type",
                "object",
                "required",
                List.of("solver"),
                "additionalProperties",
                false,
                "properties",
                keys(catalogue),
                "allOf",
                catalogue.all().stream().map(SweepSchema::forSolver).toList(),
                "definitions",
                definitions));
    }

    private static Object keys(Catalogue catalogue) {
        return object(
                "$schema",
                TEXT,
                "solver",
                object(
                        "description",
                        "One of episweep's solvers or one from your own jar, or a list of them.",
                        "anyOf",
                        List.of(oneOf(catalogue.names()), TEXT, listOf(TEXT))),
                "model",
                object(
                        "description",
                        "A bundled name, a path, or the model itself.",
                        "anyOf",
                        List.of(TEXT, ref("compartmentModel"), ref("profile"))),
                "parameters",
                object("description", "Constants, formulas, axes and distributions.", "type", "object"),
                "rows",
                object(
                        "description",
                        "Values that vary together, or the path of a CSV or Parquet file.",
                        "allOf",
                        List.of(ref("rows"))),
                "sample",
                object(
                        "description",
                        "How to draw the parameters that have a distribution, or which to move a little.",
                        "anyOf",
                        List.of(
                                closed(
                                        List.of("method", "size"),
                                        object(
                                                "method",
                                                oneOf(List.of("sobol", "latin-hypercube", "random", "saltelli")),
                                                "size",
                                                FORMULA),
                                        "title",
                                        "draws"),
                                closed(
                                        List.of("from"),
                                        object(
                                                "from",
                                                ref("nameOrNames"),
                                                "size",
                                                FORMULA,
                                                "method",
                                                oneOf(List.of("sobol", "latin-hypercube", "random")),
                                                "columns",
                                                object(
                                                        "anyOf",
                                                        List.of(
                                                                ref("nameOrNames"),
                                                                object(
                                                                        "type",
                                                                        "object",
                                                                        "additionalProperties",
                                                                        TEXT)))),
                                        "title",
                                        "draws from a fit or a file"),
                                closed(
                                        List.of("method"),
                                        object("method", oneOf(List.of("local")), "vary", ref("nameOrNames")),
                                        "title",
                                        "local"))),
                "data",
                data(),
                "outputs",
                object(
                        "description",
                        "More columns, as formulas over the outputs, the parameters and baseline(...).",
                        "type",
                        "object",
                        "additionalProperties",
                        FORMULA),
                "baseline",
                object(
                        "description",
                        "The values of some parameters in the run that baseline(...) reads.",
                        "type",
                        "object"),
                "targets",
                targets(),
                "optimize",
                optimize(),
                "posterior",
                posterior(),
                "where",
                object(
                        "description",
                        "Keeps the points for which this formula holds.",
                        "type",
                        List.of("number", "string")),
                "solve",
                closed(
                        List.of("for", "until", "between"),
                        object("for", TEXT, "until", TEXT, "between", ref("bounds")),
                        "description",
                        "Finds the value at which an equation holds."),
                "repeat",
                object(
                        "description",
                        "Solves each point so many times, with independent random streams.",
                        "type",
                        List.of("integer", "string")),
                "details",
                object(
                        "description",
                        "The detail tables to write.",
                        "anyOf",
                        List.of(
                                TEXT,
                                object("type", "array", "items", TEXT),
                                object("type", "object", "additionalProperties", ref("nameOrNames")))),
                "seed",
                object(
                        "description",
                        "Decides all random numbers.",
                        "type",
                        List.of("integer", "string"),
                        "default",
                        0));
    }

    private static Object forSolver(Solver solver) {
        SolverDescriptor descriptor = solver.descriptor();
        Map<String, Object> parameters = new LinkedHashMap<>();
        descriptor.parameters().forEach(parameter -> parameters.put(parameter.name(), parameter(parameter)));
        List<String> details = Stream.of(
                        descriptor.details().stream().map(Table::name),
                        Stream.of("fit").limit(descriptor.details().size()),
                        Stream.of("outputs").filter(table -> solver instanceof ModelSolver),
                        Stream.of("targets", "draws"))
                .flatMap(names -> names)
                .toList();
        return object(
                "if",
                        object(
                                "required",
                                List.of("solver"),
                                "properties",
                                object("solver", object("const", descriptor.name()))),
                "then",
                        object(
                                "description", descriptor.summary(),
                                "required", List.of(solver instanceof ModelSolver ? "model" : "solver"),
                                "properties",
                                        object(
                                                "parameters",
                                                object("properties", parameters),
                                                "details",
                                                object("items", oneOf(details)))));
    }

    private static Object parameter(Parameter parameter) {
        Domain domain = parameter.domain();
        Map<String, Object> number = new LinkedHashMap<>(Map.of("type", List.of("number", "string", "boolean")));
        if (Double.isFinite(domain.min())) {
            number.put(domain.minIncluded() ? "minimum" : "exclusiveMinimum", domain.min());
        }
        if (Double.isFinite(domain.max())) {
            number.put(domain.maxIncluded() ? "maximum" : "exclusiveMaximum", domain.max());
        }
        Object one = switch (parameter.type()) {
            case NUMBER, COUNT -> number;
            case TEXT -> domain.choices().isEmpty() ? TEXT : oneOf(domain.choices());
            case LIST -> object("anyOf", List.of(ref("numbers"), ref("file")));
            case MATRIX -> object("anyOf", List.of(listOf(ref("numbers")), ref("file")));
        };
        String description = parameter.meaning().replaceFirst("\\.$", "")
                + (parameter.unit().isEmpty() ? "" : " (" + parameter.unit() + ")") + ". It must be " + parameter.rule()
                + "." + (parameter.defaultValue() == null ? "" : " Default: " + parameter.defaultValue() + ".");
        return object(
                "description",
                description,
                "anyOf",
                parameter.type().isNumeric()
                        ? List.of(one, listOf(one), ref("varied"))
                        : List.of(one, listOf(one), choice()));
    }

    private static Object draw(DistributionFamily distribution, Map<String, Object> optionalKeys) {
        Map<String, Object> keys = new LinkedHashMap<>(Map.of("distribution", object("const", distribution.label())));
        distribution
                .writtenKeys()
                .forEach(key -> keys.put(key, ref(key.equals(DistributionFamily.INTERVAL) ? "bounds" : "formula")));
        List<String> required = List.copyOf(keys.keySet());
        keys.put("min", ref("formula"));
        keys.put("max", ref("formula"));
        keys.putAll(optionalKeys);
        return closed(required, keys, "title", distribution.label());
    }

    private static Object choice() {
        return closed(
                List.of("distribution", "values"),
                object("distribution", object("const", "choice"), "values", listOf(true), "weights", ref("numbers")),
                "title",
                "choice");
    }

    private static Object data() {
        List<Object> densities = Stream.of(
                        "poisson mean",
                        "negative-binomial mean dispersion",
                        "binomial size probability",
                        "normal mean sd",
                        "lognormal meanlog sdlog",
                        "frequency probability")
                .map(form -> {
                    List<String> words = List.of(form.split(" ", -1));
                    Map<String, Object> keys =
                            new LinkedHashMap<>(Map.of("distribution", object("const", words.get(0))));
                    words.stream().skip(1).forEach(key -> keys.put(key, ref("formula")));
                    return closed(List.copyOf(keys.keySet()), keys, "title", words.get(0));
                })
                .toList();
        return closed(
                List.of("rows", "observe"),
                object(
                        "rows",
                        ref("rows"),
                        "table",
                        TEXT,
                        "columns",
                        object("type", "object", "additionalProperties", TEXT),
                        "time_shift",
                        object(
                                "description",
                                "Is added to every time, as 7 is for counts that are dated by the start of their week.",
                                "type",
                                "number"),
                        "conditions",
                        object(
                                "description",
                                "The columns that describe a unit. The solver runs once for each combination of them.",
                                "anyOf",
                                List.of(TEXT, object("type", "array", "minItems", 1, "items", TEXT))),
                        "observe",
                        object(
                                "type",
                                "object",
                                "minProperties",
                                1,
                                "additionalProperties",
                                object("anyOf", densities))),
                "description",
                "Observations, which give each point a log_likelihood.");
    }

    private static Stream<Object> continuous(Map<String, Object> optionalKeys) {
        return Arrays.stream(DistributionFamily.values())
                .filter(family -> family != DistributionFamily.INTEGER)
                .map(family -> draw(family, optionalKeys));
    }

    private static Object targets() {
        return object(
                "description",
                "Formulas, each with the range or the distribution that its value should have.",
                "type",
                "object",
                "minProperties",
                1,
                "additionalProperties",
                object(
                        "anyOf",
                        Stream.concat(Stream.of(ref("bounds")), continuous(Map.of()))
                                .toList()));
    }

    private static Object posterior() {
        Object priors = object(
                "description",
                "The unknowns, with their priors.",
                "type",
                "object",
                "minProperties",
                1,
                "maxProperties",
                60,
                "additionalProperties",
                object("anyOf", continuous(Map.of("by", ref("nameOrNames"))).toList()));
        return closed(
                List.of("priors"),
                object(
                        "priors",
                        priors,
                        "draws",
                        FORMULA,
                        "max_evaluations",
                        FORMULA,
                        "prior_only",
                        object("type", "boolean")),
                "description",
                "Draws from the posterior at each point.");
    }

    private static Object optimize() {
        Object unknown = object(
                "anyOf",
                List.of(
                        ref("bounds"),
                        closed(
                                List.of("between"),
                                object("between", ref("bounds"), "scale", oneOf(List.of("linear", "log"))),
                                "title",
                                "bounds and a scale")));
        return closed(
                List.of("over"),
                object(
                        "maximize",
                        FORMULA,
                        "minimize",
                        FORMULA,
                        "starts",
                        FORMULA,
                        "over",
                        object(
                                "description",
                                "The unknowns, with their bounds.",
                                "type",
                                "object",
                                "minProperties",
                                1,
                                "maxProperties",
                                30,
                                "additionalProperties",
                                unknown)),
                "oneOf",
                List.of(object("required", List.of("maximize")), object("required", List.of("minimize"))));
    }

    private static Object closed(List<String> required, Object properties, String key, Object value) {
        return object(
                key,
                value,
                "type",
                "object",
                "required",
                required,
                "additionalProperties",
                false,
                "properties",
                properties);
    }

    private static Object listOf(Object item) {
        return object("type", "array", "minItems", 1, "items", item);
    }

    private static Object oneOf(List<String> words) {
        return object("enum", words);
    }

    private static Object ref(String name) {
        return object("$ref", "#/definitions/" + name);
    }
}
