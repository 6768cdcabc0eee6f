package org.episweep.jobs.rows;

import java.io.Serializable;
import org.episweep.schemas.Fingerprint;
import org.episweep.schemas.Json;

/**
 * A list or a matrix from a file. Its column holds the name.
 *
 * @param value a {@code double[]} or a {@code double[][]}
 * @param fingerprint of the name and the values
 */
public record TableFile(String name, Object value, String fingerprint) implements Serializable {
    static TableFile of(String name, Object value) {
        return new TableFile(
                name, value, "file " + Json.line(name) + " " + Fingerprint.hash(Json.line(Cells.boxed(value))));
    }

    @Override
    public String toString() {
        return name;
    }
}
