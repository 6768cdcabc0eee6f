package org.episweep.schemas;

import java.util.List;
import java.util.Optional;

/**
 * Typed access to a JSON object that episweep wrote. Unknown keys are ignored, so that a later release can add some.
 */
record JsonFields(Node node) {

    Node get(String key) {
        return node.asMapping("the entry").require(key, "the entry");
    }

    Optional<JsonFields> find(String key) {
        return node.asMapping("the entry").find(key).map(JsonFields::new);
    }

    JsonFields object(String key) {
        return new JsonFields(get(key));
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

    List<JsonFields> objects(String key) {
        return get(key).asList(key).stream().map(JsonFields::new).toList();
    }
}
