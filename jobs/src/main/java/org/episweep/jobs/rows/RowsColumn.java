package org.episweep.jobs.rows;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.episweep.schemas.Fingerprint;
import org.episweep.schemas.Json;
import org.episweep.schemas.Location;
import org.episweep.schemas.Status;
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

    /** The {@code status} column, if the rows are another run's results. */
    private final @Nullable RowsColumn status;

    /**
     * Takes the arrays without copying them. A numeric column leaves {@code objects} empty, and any other
     * {@code numbers}.
     */
    RowsColumn(String name, ValueType type, Location location, double[] numbers, @Nullable Object[] objects) {
        this(name, type, location, numbers, objects, null);
    }

    private RowsColumn(
            String name,
            ValueType type,
            Location location,
            double[] numbers,
            @Nullable Object[] objects,
            @Nullable RowsColumn status) {
        this.status = status;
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

    public boolean isEmpty(int row) {
        return type.isNumeric() ? Double.isNaN(numbers[row]) : objects[row] == null;
    }

    /** Whether any row has a value. */
    public boolean hasValues() {
        return IntStream.range(0, Math.max(numbers.length, objects.length)).anyMatch(row -> !isEmpty(row));
    }

    /** The distinct texts in the column, in order of appearance. */
    public List<String> texts() {
        return Arrays.stream(objects)
                .filter(String.class::isInstance)
                .map(String.class::cast)
                .distinct()
                .toList();
    }

    /** The same column, in rows that are another run's results with this {@code status}. */
    RowsColumn withStatus(RowsColumn statuses) {
        return new RowsColumn(name, type, location, numbers, objects, statuses);
    }

    /** The status of the point that a row came from, if the rows are another run's results and that point was not ok. */
    public Optional<String> statusUnlessOk(int row) {
        return Optional.ofNullable(status)
                .map(statuses -> (String) statuses.object(row))
                .filter(text -> !text.equals(Status.OK.label()));
    }

    /** Whether any cell is a list or a matrix that was read from a file. */
    public boolean namesFiles() {
        return Arrays.stream(objects).anyMatch(TableFile.class::isInstance);
    }

    /**
     * A cell of a column that is not numeric: null, a String, a {@link TableFile}, or an array that must not be
     * changed.
     */
    public @Nullable Object object(int row) {
        return objects[row];
    }

    /**
     * A hash of the values for the sweep's fingerprint. It is the same whichever delimiter or encoding the file has.
     */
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
