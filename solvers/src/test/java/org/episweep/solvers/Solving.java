package org.episweep.solvers;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.episweep.schemas.Node;
import org.episweep.schemas.Yaml;
import org.episweep.solvers.formula.Formula;

/** Calls solvers as a sweep does: by name, and after a trip through Java serialization. */
public final class Solving {
    private Solving() {}

    public static Solver solver(String name) {
        return serialized(Catalogue.load().find(name).orElseThrow());
    }

    public static Solver solver(String name, Node model) {
        return serialized(((ModelSolver) solver(name)).withModel(model));
    }

    /** A bundled model, or one under {@code reference/} in the test resources. */
    public static Node model(String solver, String nameOrPath) {
        Node bundled = ((ModelSolver) solver(solver)).bundledModels().get(nameOrPath);
        return bundled != null ? bundled : resource(nameOrPath);
    }

    /** Solves the point given in YAML, such as {@code "population: 100, r0: 2"}, with these detail tables. */
    public static Results solve(Solver solver, String values, String... details) {
        return solve(
                solver, values(solver, Yaml.parse("{" + values + "}", "test").asMapping("values")), details);
    }

    public static Results solve(Solver solver, Map<String, ?> values, String... details) {
        Results results = new Results(solver.descriptor(), List.of(details));
        solver.solve(Point.of(solver.descriptor(), values, 0), results);
        return results;
    }

    static Map<String, Object> values(Solver solver, Node.Mapping given) {
        Map<String, Object> values = new HashMap<>();
        given.entries()
                .forEach((name, node) -> values.put(
                        name,
                        switch (solver.descriptor()
                                .parameter(name)
                                .orElseThrow()
                                .type()) {
                            case NUMBER, COUNT -> number(node);
                            case TEXT -> node.asText(name);
                            case LIST -> list(node);
                            case MATRIX ->
                                node.asList(name).stream().map(Solving::list).toArray(double[][]::new);
                        }));
        return values;
    }

    static double number(Node node) {
        return Formula.parse(node, "a value").bind(name -> -1).at(new double[0]);
    }

    static Node resource(String name) {
        try (InputStream in = Solving.class.getResourceAsStream("/reference/" + name)) {
            return Yaml.parse(new String(in.readAllBytes(), StandardCharsets.UTF_8), name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static double[] list(Node node) {
        return node.asList("a list").stream().mapToDouble(Solving::number).toArray();
    }

    private static Solver serialized(Solver solver) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(solver);
            out.flush();
            return (Solver) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new AssertionError("the solver does not survive serialization", e);
        }
    }
}
