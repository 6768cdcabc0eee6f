package org.episweep.jobs.sweep.file;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.solvers.formula.CellName;

/** Finds the cells of a model's outputs that a sweep's formulas read, such as {@code arrival.york}. */
final class CellsRead {
    private CellsRead() {}

    /** The name of each cell, with the line that first reads it. */
    static Map<String, Location> in(Node.Mapping sweep) {
        Map<String, Location> found = new LinkedHashMap<>();
        Stream.of("outputs", "solve", "optimize", "targets")
                .flatMap(key -> sweep.find(key).stream())
                .filter(Node.Mapping.class::isInstance)
                .map(Node.Mapping.class::cast)
                .forEach(section -> section.entries().forEach((key, value) -> {
                    // A target's formula is its key.
                    Stream.concat(
                                    Stream.of(key),
                                    value instanceof Node.Scalar formula ? Stream.of(formula.text()) : Stream.empty())
                            .flatMap(text -> CellName.allIn(text).stream())
                            .forEach(cell -> found.putIfAbsent(cell.toString(), section.locationOf(key)));
                }));
        return found;
    }
}
