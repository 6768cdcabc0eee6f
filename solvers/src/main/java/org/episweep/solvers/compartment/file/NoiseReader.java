package org.episweep.solvers.compartment.file;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.episweep.schemas.Node;
import org.episweep.solvers.formula.terms.Axes;

/** Reads the {@code noise} key of a model file. */
final class NoiseReader {
    static final String KEY = "noise";

    private static final int MAX_NOISES = 500;

    private record Entry(String name, Declarations.Noise.Kind kind, Node size, Optional<StateBlock> state) {}

    private final Scope scope;
    private final List<Entry> entries = new ArrayList<>();

    /**
     * Declares each noise. Their sizes are read later, since they may read definitions.
     *
     * @param varies whether each noise is a part of the state, and not held at its mean
     */
    NoiseReader(Node.Mapping file, Scope scope, boolean varies) {
        this.scope = scope;
        Node.Mapping section = Sections.of(file, KEY, MAX_NOISES);
        section.entries().forEach((name, node) -> {
            scope.declare(name, NameKind.NOISE, section.locationOf(name));
            Node.Mapping keys = node.asMapping("a noise").allowing(List.of("white", "walk", "by"));
            List<Declarations.Noise.Kind> kinds = Arrays.stream(Declarations.Noise.Kind.values())
                    .filter(kind -> keys.find(kind.key()).isPresent())
                    .toList();
            if (kinds.size() != 1) {
                throw keys.error("a noise needs exactly one of \"white\" and \"walk\", as in {white: 0.1}");
            }
            Declarations.Noise.Kind kind = kinds.get(0);
            Axes groups = new Axes(keys.find("by").stream()
                    .flatMap(by -> Sections.oneOrMore(by).stream())
                    .map(group -> scope.groups.named(group.asText("by"), group.location()))
                    .toList());
            Optional<StateBlock> state =
                    varies ? Optional.of(scope.stateLayout.allocate(name, groups)) : Optional.empty();
            scope.define(
                    name,
                    Quantity.of(
                            state.map(block -> block.term(scope.terms))
                                    .orElseGet(() -> scope.terms.constant(kind.mean())),
                            groups));
            entries.add(new Entry(name, kind, keys.require(kind.key(), name), state));
        });
    }

    List<Declarations.Noise> read() {
        return entries.stream()
                .map(entry -> new Declarations.Noise(
                        entry.name(),
                        entry.kind(),
                        new Declarations.LocatedTerm(
                                scope.constantTerm(entry.size(), "the size of a noise"),
                                entry.size().location()),
                        entry.state()))
                .toList();
    }
}
