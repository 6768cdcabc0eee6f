package org.episweep.schemas;

import java.io.Serializable;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A part of a YAML or JSON document that knows its line, so that a mistake in it can be pointed at. */
public sealed interface Node extends Serializable {

    /** The file and line at which this node starts. */
    Location location();

    /** An error at this node, for the caller to throw. */
    default InputException error(String problem) {
        return location().error(problem);
    }

    /** Whether nothing was written here, or {@code null} or {@code ~}. */
    default boolean isNull() {
        return this instanceof Scalar scalar
                && !scalar.quoted()
                && Set.of("", "~", "null", "Null", "NULL").contains(scalar.text());
    }

    /** The text of a single value, or an error that says that {@code what} must be one. */
    default String asText(String what) {
        if (this instanceof Scalar scalar && !isNull()) {
            return scalar.text();
        }
        throw mismatch(what, "a single value");
    }

    /** The items of a list, or an error that says that {@code what} must be one. */
    default List<Node> asList(String what) {
        if (this instanceof Sequence sequence) {
            return sequence.items();
        }
        throw mismatch(what, "a list, such as [a, b]");
    }

    /** The items of this list, or else this value alone. */
    @Internal
    default List<Node> asOneOrMore() {
        return this instanceof Sequence sequence ? sequence.items() : List.of(this);
    }

    /** This mapping, or an error that says that {@code what} must be one. */
    default Mapping asMapping(String what) {
        if (this instanceof Mapping mapping) {
            return mapping;
        }
        throw mismatch(what, "a mapping of names to values, such as {name: value}");
    }

    /** The truth of {@code true} or {@code false}, or an error that says that {@code what} must be either. */
    default boolean asBoolean(String what) {
        String text = asText(what);
        if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
            throw mismatch(what, "true or false");
        }
        return text.equalsIgnoreCase("true");
    }

    /** An error that says what this node is and what it must be instead. */
    default InputException mismatch(String what, String expected) {
        String found = this instanceof Scalar scalar
                ? isNull() ? "empty" : Words.quote(scalar.text())
                : this instanceof Sequence ? "a list" : "a mapping";
        return error(Words.cut(what) + " is " + found + "; it must be " + expected);
    }

    /** A single value, as it was written. Its reader decides whether it is a number, a formula or text. */
    record Scalar(String text, boolean quoted, Location location) implements Node {}

    /** A list. */
    record Sequence(List<Node> items, Location location) implements Node {
        /** Makes a list with its own copy of the items. */
        public Sequence {
            items = List.copyOf(items);
        }
    }

    /**
     * Values by name, in the order written.
     *
     * @param keyLines the line of each key, which is above its value's if that is an indented block
     */
    record Mapping(Map<String, Node> entries, Map<String, Integer> keyLines, Location location) implements Node {
        /** Makes a mapping with its own copy of the entries. */
        public Mapping {
            entries = Collections.unmodifiableMap(new LinkedHashMap<>(entries));
            keyLines = Map.copyOf(keyLines);
        }

        /** The value of a key, unless it is missing or null. */
        public Optional<Node> find(String key) {
            return Optional.ofNullable(entries.get(key)).filter(value -> !value.isNull());
        }

        /** The value of a key, or an error that says that {@code what} needs it. */
        public Node require(String key, String what) {
            return find(key).orElseThrow(() -> error(Words.cut(what) + " needs " + Words.quote(key)));
        }

        /** The file and line of a key, or of this mapping if it has no such key. */
        public Location locationOf(String key) {
            Integer line = keyLines.get(key);
            return line != null
                    ? new Location(location.source(), line)
                    : entries.getOrDefault(key, this).location();
        }

        /** Checks that the mapping has no keys but these, and returns it. The first other key is an input error. */
        public Mapping allowing(Collection<String> keys) {
            for (String key : entries.keySet()) {
                if (!keys.contains(key)) {
                    throw locationOf(key).error(Words.unknown("key", key, keys));
                }
            }
            return this;
        }

        /** A copy that lacks this key. */
        @Internal
        public Mapping without(String key) {
            Map<String, Node> kept = new LinkedHashMap<>(entries);
            kept.remove(key);
            return new Mapping(kept, keyLines, location);
        }

        /** A copy in which the key has this value. A key that was there keeps its place. */
        public Mapping with(String key, Node value) {
            Map<String, Node> changed = new LinkedHashMap<>(entries);
            Map<String, Integer> lines = new HashMap<>(keyLines);
            changed.put(key, value);
            lines.remove(key);
            return new Mapping(changed, lines, location);
        }
    }
}
