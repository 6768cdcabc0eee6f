package org.episweep.jobs.sweep.file;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.episweep.schemas.Column;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.Node;
import org.episweep.schemas.Table;

/** What a results folder's manifest says of the variables of the sweep that made it. */
public record StoredSweep(Manifest manifest) {
    /** How the fingerprint names the part for a variable that is not a column of the rows. */
    public static final String PARAMETER_PART = "parameter ";

    private static final String SUFFIX = "_parameter";

    public Node.Mapping document() {
        return manifest.sweep().asMapping("the sweep");
    }

    public Table points() {
        return manifest.tables().get(0);
    }

    /** The entries of one of the sweep's mappings, such as {@code parameters}, of which a missing key has none. */
    public Map<String, Node> entries(String... path) {
        Optional<Node> node = Optional.of(document());
        for (String key : path) {
            node = node.flatMap(each -> each.asMapping(key).find(key));
        }
        return node.map(each -> each.asMapping(path[path.length - 1]).entries()).orElse(Map.of());
    }

    /** The unknowns of {@code posterior} or of {@code optimize}. */
    public List<String> unknowns() {
        return document().find("posterior").isPresent()
                ? PosteriorRequest.unknownsOf(points())
                : List.copyOf(entries("optimize", "over").keySet());
    }

    /** The column of each variable, by the variable's name. The two differ if an output has the same name. */
    public Map<String, String> variableColumns() {
        List<String> columns = points().columns().stream().map(Column::name).toList();
        Set<String> named = manifest.fingerprint().parts().keySet().stream()
                .filter(part -> part.startsWith(PARAMETER_PART))
                .map(part -> part.substring(PARAMETER_PART.length()))
                .collect(Collectors.toSet());
        Map<String, String> found = new LinkedHashMap<>();
        for (String column : columns) {
            String bare = column.endsWith(SUFFIX) ? column.substring(0, column.length() - SUFFIX.length()) : column;
            // The variables come before the outputs, so the first column that suits a name is the variable's.
            if (manifest.layout().rows().columns().contains(column) || named.contains(column)) {
                found.putIfAbsent(column, column);
            } else if (named.contains(bare)) {
                found.putIfAbsent(bare, column);
            }
        }
        return found;
    }
}
