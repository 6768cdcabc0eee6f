package org.episweep.schemas;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Counts rows by status, and messages by kind. Messages that differ only in their numbers are of one kind. */
@Internal
@SuppressWarnings("EnumOrdinal") // an array by status, since it is updated for every row
public final class Tally implements Serializable {
    private static final long serialVersionUID = 1;
    /** The most kinds of message that are counted. The cap bounds a tally's size when every message is different. */
    private static final int MAX_KINDS = 20;

    /** A kind of message, with the first point that gave one. */
    public record Message(String example, long pointId, long count) implements Serializable {}

    private final long[] counts = new long[Status.values().length];
    private final Map<String, Message> messages = new HashMap<>();
    private long firstId = Long.MAX_VALUE;

    /** Counts one row, and its message if it has one. */
    public void add(long pointId, Status status, @Nullable String message) {
        counts[status.ordinal()]++;
        firstId = Math.min(firstId, pointId);
        if (message != null) {
            add(new Message(message, pointId, 1));
        }
    }

    /** Adds another tally's counts to this one, and returns this one. */
    public Tally addAll(Tally other) {
        Arrays.setAll(counts, i -> counts[i] + other.counts[i]);
        firstId = Math.min(firstId, other.firstId);
        other.messages().forEach(this::add);
        return this;
    }

    public long count(Status status) {
        return counts[status.ordinal()];
    }

    public long rows() {
        return Arrays.stream(counts).sum();
    }

    /** The lowest id that has a row. */
    public OptionalLong firstId() {
        return rows() == 0 ? OptionalLong.empty() : OptionalLong.of(firstId);
    }

    /** The kinds of message, commonest first. Only the first {@link #MAX_KINDS} kinds that were seen are counted. */
    public List<Message> messages() {
        return messages.values().stream()
                .sorted(Comparator.comparingLong(Message::count).reversed().thenComparingLong(Message::pointId))
                .toList();
    }

    /** The tally as maps and lists for {@link Json} to write, and for {@link #fromJson} to read back. */
    public Object toJson() {
        Map<String, @Nullable Object> json = Json.object();
        for (Status status : Status.values()) {
            json.put(status.label(), count(status));
        }
        json.put("first_point_id", rows() == 0 ? null : firstId);
        json.put(
                "messages",
                messages().stream()
                        .map(each -> Json.object(
                                "count", each.count(), "point_id", each.pointId(), "example", each.example()))
                        .toList());
        return json;
    }

    public static Tally fromJson(Node node) {
        JsonFields json = new JsonFields(node);
        Tally tally = new Tally();
        Arrays.setAll(tally.counts, i -> json.whole(Status.values()[i].label()));
        tally.firstId = tally.rows() == 0 ? Long.MAX_VALUE : json.whole("first_point_id");
        json.objects("messages")
                .forEach(each ->
                        tally.add(new Message(each.text("example"), each.whole("point_id"), each.whole("count"))));
        return tally;
    }

    /** Adds a message to the count of its kind, which keeps the example with the lowest point id. */
    private void add(Message message) {
        String kind = withoutNumbers(message.example());
        if (messages.size() < MAX_KINDS || messages.containsKey(kind)) {
            messages.merge(kind, message, (a, b) -> {
                Message first = a.pointId() <= b.pointId() ? a : b;
                return new Message(first.example(), first.pointId(), a.count() + b.count());
            });
        }
    }

    /** The message without its numbers. Digits that are part of a name, as in gamma1, are kept. */
    private static String withoutNumbers(String message) {
        StringBuilder kind = new StringBuilder(message.length());
        boolean inWord = false;
        boolean inNumber = false;
        for (int i = 0; i < message.length(); i++) {
            char c = message.charAt(i);
            inNumber =
                    !inWord && (Character.isDigit(c) || c == '-' || (inNumber && (c == '.' || c == 'e' || c == ',')));
            inWord = !inNumber && (Character.isLetterOrDigit(c) || c == '_');
            if (!inNumber) {
                kind.append(c);
            }
        }
        return kind.toString();
    }
}
