package org.episweep.schemas;

import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Hashes of everything that decides a sweep's results. A run is resumed only if its fingerprint is unchanged, and the
 * named parts let a message say what differs.
 */
@Internal
public record Fingerprint(Map<String, String> parts) implements Serializable {

    public Fingerprint {
        parts = Collections.unmodifiableMap(new TreeMap<>(parts));
    }

    /** One hash of all the parts. */
    public String value() {
        return hash(Json.line(parts));
    }

    /** The names of the parts that differ, or that only one side has. */
    public List<String> changesFrom(Fingerprint other) {
        return Stream.concat(parts.keySet().stream(), other.parts.keySet().stream())
                .distinct()
                .filter(name -> !Objects.equals(parts.get(name), other.parts.get(name)))
                .toList();
    }

    /** The first 128 bits of the text's SHA-256, in hexadecimal. */
    public static String hash(String text) {
        MessageDigest digest = newDigest();
        digest.update(text.getBytes(StandardCharsets.UTF_8));
        return finish(digest);
    }

    public static MessageDigest newDigest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }

    /** Completes a digest, and gives its first 128 bits in hexadecimal. */
    public static String finish(MessageDigest digest) {
        return HexFormat.of().formatHex(digest.digest(), 0, 16);
    }
}
