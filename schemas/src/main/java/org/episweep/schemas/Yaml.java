package org.episweep.schemas;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Reads YAML 1.2, and so JSON, into {@link Node}s. It works from the parser's events, so no tag builds an object. */
public final class Yaml {
    private static final Pattern CORE_TAG = Pattern.compile("!|tag:yaml\\.org,2002:(str|int|float|bool|null|seq|map)");

    /**
     * A node that an alias can refer to, with the values, characters and levels of nesting that each use adds to the
     * document.
     */
    private record Anchored(Node node, int values, long characters, int height) {}

    private final String source;
    private final Iterator<Event> events;
    private final Map<String, Anchored> anchors = new HashMap<>();
    /** The values read so far, counting an alias as all that it stands for. */
    private int values;
    /** The characters in the values read so far, with aliases expanded. */
    private long characters;
    /** The greatest depth reached within the node that is being read. */
    private int deepest;

    private Yaml(String source, Iterator<Event> events) {
        this.source = source;
        this.events = events;
    }

    /**
     * Parses one document.
     *
     * @param source the name of the file, for messages
     * @throws InputException if the text is not YAML, or is past a limit
     */
    public static Node parse(String text, String source) {
        if (text.length() > Limits.DOCUMENT_BYTES) {
            throw Location.of(source)
                    .error("the text is longer than the limit of " + (Limits.DOCUMENT_BYTES >> 20) + " MB");
        }
        if (text.stripLeading().matches("(?s)<(\\?xml|!--|sbml).*")) {
            throw Location.of(source)
                    .error("this is " + (text.contains("<sbml") ? "SBML" : "XML")
                            + ", not a model file or a sweep file; write the compartments and flows in YAML");
        }
        String tidy = YamlSpacing.normalise(text, source);
        // The buffer holds the whole text, since the parser copies it at each refill, which takes quadratic time on a
        // long value.
        LoadSettings settings = LoadSettings.builder()
                .setCodePointLimit(Integer.MAX_VALUE)
                .setBufferSize(tidy.length() + 2)
                .build();
        try {
            return new Yaml(source, new Parse(settings).parseString(tidy).iterator()).readDocument();
        } catch (MarkedYamlEngineException e) {
            throw YamlSyntaxErrors.explain(e, tidy, source);
        } catch (ReaderException e) {
            int before = Math.max(0, tidy.indexOf(e.getCodePoint()));
            int line =
                    1 + (int) tidy.chars().limit(before).filter(c -> c == '\n').count();
            throw new Location(source, line)
                    .error(String.format(
                            Locale.ROOT, "the character U+%04X is not allowed in YAML; delete it", e.getCodePoint()));
        } catch (YamlEngineException | IllegalArgumentException e) {
            throw Location.of(source).error("not valid YAML: " + Words.cut(String.valueOf(e.getMessage())));
        }
    }

    /**
     * Reads the only document in the text. Empty documents are passed over, and a second one with content is refused.
     */
    private Node readDocument() {
        Node root = new Node.Scalar("", false, new Location(source, 1));
        while (events.hasNext()) {
            if (events.next().getEventId() == Event.ID.DocumentStart) {
                Node next = readNode(events.next(), 0, false);
                if (!root.isNull() && !next.isNull()) {
                    throw next.error("a second document starts here; keep one in each file");
                }
                root = next.isNull() ? root : next;
            }
        }
        return root;
    }

    /**
     * Reads the node that starts with this event. {@code inFlow} says whether it stands inside braces or square
     * brackets.
     */
    private Node readNode(Event event, int depth, boolean inFlow) {
        Location at =
                new Location(source, event.getStartMark().map(Mark::getLine).orElse(-1) + 1);
        if (event instanceof AliasEvent alias) {
            Anchored target = anchors.get(alias.getAlias().getValue());
            if (target == null) {
                throw at.error("the alias " + Words.quote("*" + alias.getAlias().getValue())
                        + " has no finished anchor before it; put text that starts with * in quotes");
            }
            addToSize(target.values(), target.characters(), depth + target.height(), at);
            return target.node();
        }
        int valuesBefore = values;
        long charactersBefore = characters;
        int deepestBefore = deepest;
        deepest = 0;
        addToSize(1, event instanceof ScalarEvent scalar ? scalar.getValue().length() : 0, depth, at);
        Node node = event instanceof ScalarEvent scalar
                ? readScalar(scalar, at, inFlow)
                : readCollection((CollectionStartEvent) event, at, depth + 1);
        Anchored anchored = new Anchored(node, values - valuesBefore, characters - charactersBefore, deepest - depth);
        ((NodeEvent) event).getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), anchored));
        deepest = Math.max(deepest, deepestBefore);
        return node;
    }

    /**
     * Adds to the size of the document, and refuses it once it is past a limit. Nested aliases could otherwise make it
     * huge.
     */
    private void addToSize(int moreValues, long moreCharacters, int depth, Location at) {
        values += moreValues;
        characters += moreCharacters;
        deepest = Math.max(deepest, depth);
        if (values > Limits.DOCUMENT_VALUES || characters > Limits.DOCUMENT_BYTES) {
            throw at.error("with aliases expanded, the file is past the limit of " + Words.count(Limits.DOCUMENT_VALUES)
                    + " values or " + (Limits.DOCUMENT_BYTES >> 20) + " MB; keep long tables in a CSV or Parquet file");
        }
        if (depth > Limits.DOCUMENT_DEPTH) {
            throw at.error("lists and mappings are nested past the limit of " + Limits.DOCUMENT_DEPTH + " levels");
        }
    }

    /** Reads a single value, and refuses a formula such as min(a, b) that YAML has split at its comma. */
    private static Node readScalar(ScalarEvent event, Location at, boolean inFlow) {
        refuseTag(event.getTag(), at);
        String text = event.getValue();
        if (inFlow && event.isPlain() && occurrences(text, '(') > occurrences(text, ')')) {
            throw at.error("a comma has split the formula " + Words.quote(text)
                    + ", or a bracket is not closed; inside { } or [ ], put a formula with commas in quotes");
        }
        boolean quoted = !event.isPlain() || event.getTag().orElse("").endsWith(":str");
        return new Node.Scalar(text, quoted, at);
    }

    /** Reads a list or a mapping, up to its closing event. */
    private Node readCollection(CollectionStartEvent start, Location at, int depth) {
        refuseTag(start.getTag(), at);
        if (start.getEventId() == Event.ID.SequenceStart) {
            List<Node> items = new ArrayList<>();
            for (Event next = events.next(); next.getEventId() != Event.ID.SequenceEnd; next = events.next()) {
                items.add(readNode(next, depth, start.isFlow()));
            }
            return new Node.Sequence(items, at);
        }
        Map<String, Node> entries = new LinkedHashMap<>();
        Map<String, Integer> lines = new HashMap<>();
        for (Event next = events.next(); next.getEventId() != Event.ID.MappingEnd; next = events.next()) {
            Node keyNode = readNode(next, depth, start.isFlow());
            String key = keyNode.asText("a key");
            Integer earlier = lines.put(key, keyNode.location().line());
            if (earlier != null) {
                throw keyNode.error(
                        "duplicate key " + Words.quote(key) + ", first given on line " + earlier + "; keep one");
            }
            Node value = readNode(events.next(), depth, start.isFlow());
            if (start.isFlow() && value.isNull() && key.matches("[0-9].*|[^:]+:.+")) {
                throw keyNode.error(Words.quote(key) + " has no value; inside { }, put a space after each colon,"
                        + " and write numbers with a decimal point and no commas");
            }
            if (key.equals("<<") && !((Node.Scalar) keyNode).quoted()) {
                merge(value, entries);
            } else {
                entries.put(key, value);
            }
        }
        lines.remove("<<");
        return new Node.Mapping(entries, lines, at);
    }

    /**
     * Adds the entries of the mapping, or list of mappings, after a merge key. As in YAML 1.1, the keys that a mapping has
     * itself win, and then those of the earlier mappings in the list.
     */
    private static void merge(Node merged, Map<String, Node> entries) {
        for (Node each : merged.asOneOrMore()) {
            each.asMapping("what << merges").entries().forEach(entries::putIfAbsent);
        }
    }

    /** Refuses any tag outside YAML's core schema, such as one that names a Java class. */
    private static void refuseTag(Optional<String> tag, Location at) {
        if (tag.isPresent() && !CORE_TAG.matcher(tag.get()).matches()) {
            throw at.error("the YAML tag " + Words.quote(tag.get())
                    + " is not supported; remove it, or put the text in quotes");
        }
    }

    private static long occurrences(String text, char wanted) {
        return text.chars().filter(c -> c == wanted).count();
    }
}
