package org.episweep.jobs.rows;

import java.io.Serializable;
import org.episweep.schemas.Fingerprint;
import org.episweep.schemas.Json;

/**
 * A list or a matrix that was read from a file. The results store the file's name in the parameter's column.
 *
 * @param name the path as the user wrote it, followed by {@code #} and the column if one was chosen
 * @param value a {@code double[]} or a {@code double[][]}
 * @param fingerprint the name and a hash of the values, as they enter the sweep's fingerprint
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
