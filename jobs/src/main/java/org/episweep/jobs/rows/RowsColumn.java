package org.episweep.jobs.rows;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Arrays;
import org.episweep.schemas.Fingerprint;
import org.episweep.schemas.Json;
import org.episweep.schemas.Location;
import org.episweep.schemas.ValueType;
import org.jspecify.annotations.Nullable;

/** One column of a sweep's rows. An empty cell is NaN or null. */
public final class RowsColumn implements Serializable {
    private static final long serialVersionUID = 1;

    private final String name;
    private final ValueType type;
    private final Location location;
    private final double[] numbers;
    private final @Nullable Object[] objects;

    /** Takes over the arrays, of which the one that does not fit the type is empty. */
    RowsColumn(String name, ValueType type, Location location, double[] numbers, @Nullable Object[] objects) {
        this.name = name;
        this.type = type;
        this.location = location;
        this.numbers = numbers;
        this.objects = objects;
    }

    public String name() {
        return name;
    }

    public ValueType type() {
        return type;
    }

    public Location location() {
        return location;
    }

    public double number(int row) {
        return numbers[row];
    }

    public boolean namesFiles() {
        return Arrays.stream(objects).anyMatch(TableFile.class::isInstance);
    }

    /** A String, a {@link TableFile}, a double[] or a double[][], which must not be changed. */
    public @Nullable Object object(int row) {
        return objects[row];
    }

    /** A hash of the values, which saving the file in another form does not change. */
    public String hash() {
        MessageDigest digest = Fingerprint.newDigest();
        ByteBuffer bits = ByteBuffer.allocate(Double.BYTES);
        for (double number : numbers) {
            digest.update(bits.putLong(0, Double.doubleToLongBits(number)).array());
        }
        for (Object object : objects) {
            String text = object instanceof String word
                    ? word.length() + ":" + word
                    : object instanceof TableFile file ? file.fingerprint() : Json.line(Cells.boxed(object));
            digest.update(text.getBytes(StandardCharsets.UTF_8));
        }
        return Fingerprint.finish(digest);
    }
}
