package org.episweep.jobs.data;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.solvers.formula.Formula;

/**
 * One entry of {@code observe}: a column of the data, and how it scatters.
 *
 * @param written its arguments as the sweep gives them
 * @param arguments the same, with a name from {@link FormulaSplit} in place of each part that reads the solution
 */
record Measure(String name, ObservationFamily family, List<Formula> written, List<Formula> arguments, Location location)
        implements Serializable {
    static Measure read(String name, Node node, Location at, FormulaSplit split) {
        Node.Mapping entry = node.asMapping(name);
        ObservationFamily density = ObservationFamily.named(entry.require("distribution", name));
        entry.allowing(Stream.concat(Stream.of("distribution"), density.keys().stream())
                .toList());
        List<Formula> written = new ArrayList<>();
        List<Formula> arguments = new ArrayList<>();
        for (String key : density.keys()) {
            Node argument = entry.require(key, "the " + density.label() + " distribution");
            Formula formula = Formula.parse(argument, key).withTruths(split::isDeclared);
            written.add(formula);
            arguments.add(split.outer(formula, argument.location()));
        }
        return new Measure(name, density, List.copyOf(written), List.copyOf(arguments), at);
    }

    Set<String> reads() {
        return arguments.stream()
                .flatMap(argument -> argument.names().stream())
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }
}
