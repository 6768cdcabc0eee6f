package org.episweep.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.Column;
import org.episweep.schemas.Node;
import org.junit.jupiter.api.DynamicTest;

/** Turns a file of expected values into tests. Each file's {@code about} says how its values were computed. */
public final class ReferenceCases {
    private final Node.Mapping file;
    private final Solver solver;

    private ReferenceCases(String name) {
        file = Solving.resource(name + ".json").asMapping(name);
        Node.Mapping sweep = part(file, "sweep");
        String solverName = sweep.require("solver", name).asText("solver");
        solver = sweep.find("model")
                .map(model -> model instanceof Node.Scalar path ? Solving.model(solverName, path.text()) : model)
                .map(model -> Solving.solver(solverName, model))
                .orElseGet(() -> Solving.solver(solverName));
    }

    /** One test for each case of these files under {@code reference/}, named without {@code .json}. */
    public static Stream<DynamicTest> of(String... names) {
        return Arrays.stream(names).flatMap(name -> {
            ReferenceCases cases = new ReferenceCases(name);
            List<Node> all = cases.file.require("cases", name).asList("cases");
            return IntStream.range(0, all.size())
                    .mapToObj(n -> DynamicTest.dynamicTest(
                            name + " " + n, () -> cases.check(all.get(n).asMapping("a case"))));
        });
    }

    private void check(Node.Mapping example) {
        Map<String, Object> given = Solving.values(solver, part(example, "given"));
        Optional<String> table = file.find("detail").map(detail -> detailSetting("table"));
        Results results = Solving.solve(solver, given, table.stream().toArray(String[]::new));
        part(example, "expect").entries().forEach((name, expected) -> compare(name, results.number(name), expected));
        if (example.find("detail").isPresent()) {
            DetailRows rows = results.details(table.orElseThrow()).orElseThrow();
            part(example, "detail").entries().forEach((key, row) -> checkRow(rows, key, row));
        }
    }

    private void checkRow(DetailRows rows, String key, Node expectedRow) {
        List<String> columns = rows.table().columns().stream().map(Column::name).toList();
        Node keys = part(file, "detail").require("key", "detail");
        List<Node> names = keys instanceof Node.Sequence several ? several.items() : List.of(keys);
        String[] values = key.split(",", -1);
        int row = IntStream.range(0, rows.size())
                .filter(each -> IntStream.range(0, values.length)
                        .allMatch(i ->
                                rows.number(each, columns.indexOf(names.get(i).asText("key")))
                                        == Double.parseDouble(values[i])))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no detail row at " + key));
        expectedRow
                .asMapping("a row")
                .entries()
                .forEach((name, expected) -> compare(
                        name + " at " + key, OptionalDouble.of(rows.number(row, columns.indexOf(name))), expected));
    }

    private void compare(String name, OptionalDouble actual, Node expected) {
        String description = name + " (" + expected.location() + ")";
        if (expected.isNull()) {
            assertThat(actual).as(description).isEmpty();
        } else if (expected instanceof Node.Mapping band) {
            assertThat(actual).as(description).hasValueCloseTo(number(band, "near"), within(number(band, "within")));
        } else {
            double value = Solving.number(expected);
            Node.Mapping tolerance = part(file, "tolerance");
            double allowed = number(tolerance, "relative") * Math.abs(value) + number(tolerance, "absolute");
            assertThat(actual).as(description).hasValueCloseTo(value, within(allowed));
        }
    }

    private String detailSetting(String key) {
        return part(file, "detail").require(key, "detail").asText(key);
    }

    private static double number(Node.Mapping mapping, String key) {
        return Solving.number(mapping.require(key, "the file"));
    }

    private static Node.Mapping part(Node.Mapping mapping, String key) {
        return mapping.require(key, "the file").asMapping(key);
    }
}
