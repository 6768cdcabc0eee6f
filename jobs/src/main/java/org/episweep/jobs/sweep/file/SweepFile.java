package org.episweep.jobs.sweep.file;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.files.TextFile;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.schemas.Yaml;

/**
 * A sweep as it was written, before its parts are checked against one another.
 *
 * @param place where the sweep file is, which the paths inside it are relative to
 */
public record SweepFile(Node.Mapping document, Place place) {
    public static final List<String> KEYS = List.of(
            "solver",
            "model",
            "parameters",
            "rows",
            "sample",
            "where",
            "outputs",
            "baseline",
            "solve",
            "data",
            "targets",
            "optimize",
            "posterior",
            "repeat",
            "details",
            "seed");

    public static SweepFile read(Place place, Consumer<String> warnings) {
        return of(Yaml.parse(TextFile.read(place, warnings), place.name()), place);
    }

    public static SweepFile of(Node root, Place place) {
        if (!(root instanceof Node.Mapping document)) {
            throw root.mismatch("the sweep file", "YAML that starts with a line such as \"solver: household\"");
        }
        if (document.entries().containsKey("compartments")) {
            throw root.error("this is a model file; write a sweep file that names it after \"model:\"");
        }
        // Editors find a JSON file's schema through this key, which means nothing to the sweep.
        return new SweepFile(document.without("$schema").allowing(KEYS), place);
    }

    /** A sweep that names one solver and nothing else, for a command line or an API call to add to. */
    public static SweepFile ofSolver(String solver, String source) {
        Node.Mapping empty = new Node.Mapping(Map.of(), Map.of(), Location.of(source));
        return new SweepFile(empty, new Place.Local(Path.of(source))).with("solver", solver, source);
    }

    /** A copy of this sweep, with a top-level key set to a single value. */
    public SweepFile with(String key, String value, String source) {
        return new SweepFile(document.with(key, new Node.Scalar(value, true, Location.of(source))), place);
    }

    /** A copy of this sweep that writes just one detail table, with the columns that the sweep keeps of it. */
    public SweepFile withOnlyDetail(String table, String source) {
        return document.entries().get("details") instanceof Node.Mapping chosen
                        && chosen.find(table).isPresent()
                ? new SweepFile(
                        document.with(
                                "details",
                                new Node.Mapping(
                                        Map.of(table, chosen.require(table, "details")),
                                        chosen.keyLines(),
                                        chosen.location())),
                        place)
                : with("details", table, source);
    }

    /**
     * A copy of this sweep, with parameters replaced by settings of the form NAME=VALUE. A value of null removes one.
     */
    public SweepFile withSettings(List<String> settings, String source) {
        Node.Mapping parameters = parameters();
        for (String setting : settings) {
            int equals = setting.indexOf('=');
            if (equals < 1 || setting.substring(equals + 1).isBlank()) {
                throw Location.of(source)
                        .error(Words.quote(setting) + " must have the form NAME=VALUE, as in end_time=365");
            }
            String name = setting.substring(0, equals).strip();
            Node value = withoutLines(Yaml.parse(setting.substring(equals + 1), source + " " + Words.cut(name)));
            Map<String, Node> entries =
                    new LinkedHashMap<>(parameters.with(name, value).entries());
            if (value.isNull() && parameters.entries().containsKey(name)) {
                entries.remove(name);
            }
            Map<String, Integer> lines = parameters.with(name, value).keyLines();
            parameters = new Node.Mapping(entries, lines, parameters.location());
        }
        return settings.isEmpty() ? this : new SweepFile(document.with("parameters", parameters), place);
    }

    /** The {@code parameters} key, which is empty if the file has none. */
    public Node.Mapping parameters() {
        return document.find("parameters")
                .map(node -> node.asMapping("parameters"))
                .orElseGet(() -> new Node.Mapping(Map.of(), Map.of(), document.location()));
    }

    /** Drops a value's line number, which means nothing for a setting on the command line. */
    private static Node withoutLines(Node node) {
        return node instanceof Node.Scalar scalar
                ? new Node.Scalar(
                        scalar.text(),
                        scalar.quoted(),
                        Location.of(node.location().source()))
                : node;
    }
}
