package org.episweep.solvers.compartment.file;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;

/** The {@code settle} key of a model file, which gives some parameters other values while the model settles. */
final class SettleSection {
    static final String KEY = "settle";

    private SettleSection() {}

    /** The parameters that the key lists, each with its formula. A name that is not a parameter is refused. */
    static Map<String, Node> entries(Node.Mapping file, Set<String> parameters) {
        Node.Mapping section = Sections.of(file, KEY, Integer.MAX_VALUE);
        for (String name : section.entries().keySet()) {
            if (!parameters.contains(name)) {
                throw section.locationOf(name).error("in settle, " + Words.unknown("parameter", name, parameters));
            }
        }
        return section.entries();
    }

    /** What each listed parameter means while settling. The formulas read the scope as it is now, with the point's own values. */
    static Map<String, Quantity> meanings(Map<String, Node> entries, Scope scope) {
        Map<String, Quantity> meanings = new HashMap<>();
        entries.forEach((name, node) -> meanings.put(
                name,
                inShapeOf(
                        scope.resolve(new Formula.Name(name), node.location()),
                        scope.resolve(Formula.parse(node, "in settle, " + name), node.location()),
                        name,
                        node,
                        scope.terms)));
        return meanings;
    }

    /** Gives a value the groups of the parameter that it replaces. A single number fills a table. */
    private static Quantity inShapeOf(Quantity own, Quantity value, String name, Node node, Terms terms) {
        if (value.term().readsState()
                || value.matrix().stream()
                        .anyMatch(part -> part.factor().readsState()
                                || part.columnFactor().readsState())) {
            throw node.error(
                    "settle cannot depend on compartments or switches; write " + Words.cut(name) + " in parameters");
        }
        if (own.isMatrix() && value.isSingle()) {
            Term one = terms.constant(1);
            return Quantity.matrix(
                    terms, own.groups().all().get(0), List.of(new Quantity.Part(one, value.term(), one)));
        }
        if (own.isMatrix() != value.isMatrix()
                || !value.groups().without(own.groups()).isEmpty()) {
            throw node.error("in settle, " + Words.cut(name) + " is " + value.inWords() + ", but the parameter is "
                    + own.inWords());
        }
        return value.isMatrix() ? value : Quantity.of(value.term(), own.groups());
    }
}
