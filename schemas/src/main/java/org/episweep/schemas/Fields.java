package org.episweep.schemas;

import java.util.List;
import java.util.Optional;

/** Typed access to a JSON object that episweep wrote. Keys that it does not know are left alone. */
record Fields(Node node) {

    Node get(String key) {
        return node.asMapping("the entry").require(key, "the entry");
    }

    Optional<Fields> find(String key) {
        return node.asMapping("the entry").find(key).map(Fields::new);
    }

    Fields object(String key) {
        return new Fields(get(key));
    }

    String text(String key) {
        return get(key).asText(key);
    }

    long whole(String key) {
        try {
            return Long.parseLong(text(key));
        } catch (NumberFormatException e) {
            throw get(key).mismatch(key, "a whole number");
        }
    }

    long positive(String key) {
        if (whole(key) < 1) {
            throw get(key).mismatch(key, "at least 1");
        }
        return whole(key);
    }

    List<Fields> objects(String key) {
        return get(key).asList(key).stream().map(Fields::new).toList();
    }
}
