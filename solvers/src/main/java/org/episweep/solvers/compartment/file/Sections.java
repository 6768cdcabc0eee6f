package org.episweep.solvers.compartment.file;

import java.util.List;
import java.util.Map;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Node;
import org.episweep.schemas.Words;

/** Fetches the sections of a model file, and refuses one that is past its limit. */
final class Sections {
    private Sections() {}

    /** The mapping under a key, which is empty if the key is absent. */
    static Node.Mapping of(Node.Mapping file, String key, int most) {
        Node.Mapping section = file.find(key)
                .map(node -> node.asMapping(key))
                .orElseGet(() -> new Node.Mapping(Map.of(), Map.of(), file.location()));
        requireAtMost(file, key, section.entries().size(), most);
        return section;
    }

    /** The list under a key, which must be there and must not be empty. */
    static List<Node> items(Node.Mapping file, String key, int most) {
        List<Node> items = listOrQuoted(file.require(key, "a model"), key);
        if (items.isEmpty()) {
            throw file.locationOf(key).error(key + " is empty; list at least one");
        }
        requireAtMost(file, key, items.size(), most);
        return items;
    }

    /** The items of a list. A quoted text is a list of one, since R and JSON write that so, but a bare one is likelier a slip. */
    static List<Node> listOrQuoted(Node node, String what) {
        return node instanceof Node.Scalar scalar && scalar.quoted() ? List.of(node) : node.asList(what);
    }

    /** The items of a list, or a single value on its own. */
    static List<Node> oneOrMore(Node node) {
        return node instanceof Node.Sequence list && !list.items().isEmpty() ? list.items() : List.of(node);
    }

    /** The error for a reference to a file in a model whose files have not been read. */
    static InputException unreadFileError(Node reference) {
        return reference.error(
                "this model names a file, which only a sweep or Episweep.readModel can read; write the values here, or use one of those");
    }

    private static void requireAtMost(Node.Mapping file, String key, int count, int most) {
        if (count > most) {
            throw file.locationOf(key)
                    .error(key + " has " + Words.count(count) + " entries, past the limit of " + Words.count(most));
        }
    }
}
