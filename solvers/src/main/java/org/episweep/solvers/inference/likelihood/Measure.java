package org.episweep.solvers.inference.likelihood;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.solvers.formula.Formula;

/**
 * One entry of {@code observe}: a column of the data, and the distribution of its values.
 *
 * @param written the distribution's arguments as the sweep gives them
 * @param arguments those formulas, with a placeholder from {@link ReadoutExtractor} in place of each read-out
 */
public record Measure(
        String name, ObservationFamily family, List<Formula> written, List<Formula> arguments, Location location)
        implements Serializable {
    /** Reads the entry for one column, and adds the read-outs in its formulas to the extractor. */
    public static Measure read(String name, Node node, Location at, ReadoutExtractor extractor) {
        Node.Mapping entry = node.asMapping(name);
        ObservationFamily family = ObservationFamily.named(entry.require("distribution", name));
        entry.allowing(
                Stream.concat(Stream.of("distribution"), family.keys().stream()).toList());
        List<Formula> written = new ArrayList<>();
        List<Formula> arguments = new ArrayList<>();
        for (String key : family.keys()) {
            Node argument = entry.require(key, "the " + family.label() + " distribution");
            Formula formula = Formula.parse(argument, key).withTruths(extractor::isDeclared);
            written.add(formula);
            arguments.add(extractor.extract(formula, argument.location()));
        }
        return new Measure(name, family, List.copyOf(written), List.copyOf(arguments), at);
    }

    /** The columns of the data and the parameters that the arguments read outside their read-outs. */
    public Stream<String> namesOutsideReadouts() {
        return names().filter(name -> ReadoutExtractor.indexOf(name) < 0);
    }

    /** The indices of the read-outs that the arguments use. */
    IntStream readouts() {
        return names().mapToInt(ReadoutExtractor::indexOf).filter(index -> index >= 0);
    }

    private Stream<String> names() {
        return arguments.stream().flatMap(argument -> argument.names().stream()).distinct();
    }
}
