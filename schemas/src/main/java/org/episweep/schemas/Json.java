package org.episweep.schemas;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes JSON, and reads back what episweep wrote, to which the limits on users' files do not apply. */
@Internal
public final class Json {
    private static final JsonFactory FACTORY = new JsonFactory();
    /** Text that can be written as a JSON number or boolean just as it is. YAML's 007 cannot, and so is quoted. */
    private static final Pattern LITERAL =
            Pattern.compile("-?(0|[1-9][0-9]{0,30})(\\.[0-9]{1,99})?([eE][-+]?[0-9]{1,3})?|true|false");

    private Json() {}

    /** An ordered map from alternating keys and values. */
    public static Map<String, @Nullable Object> object(@Nullable Object... keysAndValues) {
        Map<String, @Nullable Object> object = new LinkedHashMap<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            object.put(String.valueOf(keysAndValues[i]), keysAndValues[i + 1]);
        }
        return object;
    }

    /** Maps, collections, nodes, numbers, booleans and text as one line of JSON. An infinity becomes "inf". */
    public static String line(@Nullable Object value) {
        return write(value, false);
    }

    /** The value as {@link #line} writes it, but indented over several lines and with a final line break. */
    public static String indented(Object value) {
        return write(value, true) + "\n";
    }

    /** The shortest text that reads back as this number. Fingerprints hash this text, so its form must never change. */
    public static String number(double value) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "undefined" : value > 0 ? "inf" : "-inf";
        }
        BigDecimal decimal = Words.decimal(value).stripTrailingZeros();
        double size = Math.abs(value);
        return size == 0 || (size >= 1e-5 && size < 1e16)
                ? decimal.toPlainString()
                : decimal.toString().replace("E+", "e").replace('E', 'e');
    }

    /** Parses JSON into nodes that know their lines. {@code source} is the file's name in messages. */
    public static Node parse(String text, String source) {
        try (JsonParser parser = FACTORY.createParser(text)) {
            if (parser.nextToken() == null) {
                throw Location.of(source).error("the file is empty");
            }
            return read(parser, source);
        } catch (JsonProcessingException e) {
            throw Location.of(source).error("not valid JSON: " + Words.cut(e.getOriginalMessage()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reads the value that starts at the parser's current token. */
    private static Node read(JsonParser parser, String source) throws IOException {
        Location at = new Location(source, parser.currentTokenLocation().getLineNr());
        if (parser.currentToken() == JsonToken.START_ARRAY) {
            List<Node> items = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                items.add(read(parser, source));
            }
            return new Node.Sequence(items, at);
        }
        if (parser.currentToken() == JsonToken.START_OBJECT) {
            Map<String, Node> entries = new LinkedHashMap<>();
            while (parser.nextToken() != JsonToken.END_OBJECT) {
                String key = parser.currentName();
                parser.nextToken();
                entries.put(key, read(parser, source));
            }
            return new Node.Mapping(entries, Map.of(), at);
        }
        return new Node.Scalar(parser.getText(), parser.currentToken() == JsonToken.VALUE_STRING, at);
    }

    private static String write(@Nullable Object value, boolean indent) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = FACTORY.createGenerator(text)) {
            if (indent) {
                DefaultIndenter indenter = new DefaultIndenter("  ", "\n");
                Separators separators =
                        Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER);
                out.setPrettyPrinter(new DefaultPrettyPrinter(separators)
                        .withObjectIndenter(indenter)
                        .withArrayIndenter(indenter));
            }
            write(value, out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private static void write(@Nullable Object value, JsonGenerator out) throws IOException {
        if (value == null || (value instanceof Node node && node.isNull())) {
            out.writeNull();
        } else if (value instanceof Node.Mapping mapping) {
            write(mapping.entries(), out);
        } else if (value instanceof Node.Sequence sequence) {
            write(sequence.items(), out);
        } else if (value instanceof Node.Scalar scalar) {
            writeText(
                    scalar.text(),
                    !scalar.quoted() && LITERAL.matcher(scalar.text()).matches(),
                    out);
        } else if (value instanceof Map<?, ?> map) {
            out.writeStartObject();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                out.writeFieldName(String.valueOf(entry.getKey()));
                write(entry.getValue(), out);
            }
            out.writeEndObject();
        } else if (value instanceof Collection<?> items) {
            out.writeStartArray();
            for (Object item : items) {
                write(item, out);
            }
            out.writeEndArray();
        } else if (value instanceof Double number) {
            writeText(number(number), Double.isFinite(number), out);
        } else {
            writeText(value.toString(), value instanceof Number || value instanceof Boolean, out);
        }
    }

    private static void writeText(String text, boolean bare, JsonGenerator out) throws IOException {
        if (bare) {
            out.writeRawValue(text);
        } else {
            out.writeString(text);
        }
    }
}
