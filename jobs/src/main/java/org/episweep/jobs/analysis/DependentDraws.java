package org.episweep.jobs.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;

/** Finds, in a stored sweep, the draws whose distributions read other draws. */
final class DependentDraws {
    private static final String DISTRIBUTION = "distribution";

    private DependentDraws() {}

    /**
     * A clause for each draw that depends on others, directly or through formulas, such as "The draw b depends on a".
     */
    static List<String> describe(Node sweep) {
        Map<String, Node> parameters = sweep.asMapping("the sweep")
                .find("parameters")
                .map(node -> node.asMapping("parameters").entries())
                .orElse(Map.of());
        Predicate<String> isDraw = name -> parameters.get(name) instanceof Node.Mapping keys
                && keys.entries().containsKey(DISTRIBUTION);
        List<String> links = new ArrayList<>();
        for (String draw : parameters.keySet().stream().filter(isDraw).toList()) {
            List<String> dependencies = new ArrayList<>(List.of(draw));
            for (int i = 0; i < dependencies.size(); i++) {
                words(Objects.requireNonNull(parameters.get(dependencies.get(i))))
                        .distinct()
                        .filter(name -> parameters.containsKey(name) && !dependencies.contains(name))
                        .toList()
                        .forEach(dependencies::add);
            }
            List<String> draws = dependencies.stream().skip(1).filter(isDraw).toList();
            if (!draws.isEmpty()) {
                links.add("The draw " + Words.cut(draw) + " depends on " + Words.list(draws));
            }
        }
        return links;
    }

    /** Every word in a parameter's definition that could be another parameter's name. */
    private static Stream<String> words(Node node) {
        if (node instanceof Node.Mapping keys) {
            return keys.entries().entrySet().stream()
                    .filter(entry -> !Set.of(DISTRIBUTION, "file").contains(entry.getKey()))
                    .flatMap(entry -> words(entry.getValue()));
        }
        return node instanceof Node.Sequence list
                ? list.items().stream().flatMap(DependentDraws::words)
                : Arrays.stream(((Node.Scalar) node).text().split("[^\\p{L}\\p{Nd}_]+"));
    }
}
