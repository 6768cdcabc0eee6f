package org.episweep.solvers.tables;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.jspecify.annotations.Nullable;

/**
 * The groups, and perhaps the time, that a table varies by. A table by one group is held as a list. A table by several
 * is a matrix with a row for each label of the first group. A curve is a matrix whose rows are a time and its values.
 *
 * @param by the groups, in which one may come twice, as age does in a contact matrix
 * @param startDate the day from which a curve's dates are counted
 * @param fallback the value of whatever the table leaves out; empty if it must list every value
 */
public record TableShape(
        String name,
        boolean curve,
        List<GroupLabels> by,
        @Nullable LocalDate startDate,
        OptionalDouble fallback) {
    /** A smaller matrix is quicker to multiply whole, zeros and all. */
    private static final int MIN_SPARSE_LABELS = 25;

    public TableShape {
        by = List.copyOf(by);
    }

    /** The shape of a table by groups that lists every value. */
    static TableShape of(String name, List<GroupLabels> by) {
        return new TableShape(name, false, by, null, OptionalDouble.empty());
    }

    /** Whether the table is a large matrix whose default is 0, of which only the other entries are stored. */
    public boolean isSparse() {
        return !curve
                && by.size() == 2
                && by.get(0).equals(by.get(1))
                && by.get(0).size() >= MIN_SPARSE_LABELS
                && fallback.equals(OptionalDouble.of(0));
    }

    /** Refuses a table that would store this many values, if that is too many. */
    public void requireWithinLimit(double stored, Location line) {
        if (stored > Limits.TABLE_VALUES) {
            throw line.error(name + " is past the limit of " + Words.count(Limits.TABLE_VALUES) + " values"
                    + (isSparse() ? "; a matrix of this size must be in the model, with numbers for its values" : ""));
        }
    }

    public boolean isList() {
        return !curve && by.size() == 1;
    }

    /** The number of values, or for a curve of values at one time. */
    public int size() {
        return by.stream().mapToInt(GroupLabels::size).reduce(1, Math::multiplyExact);
    }

    /** Packs numbers into the table's list or matrix. They come time by time, with the last group varying fastest. */
    public Object value(double[] times, double[] numbers) {
        if (isList()) {
            return numbers;
        }
        double[][] rows = new double[curve ? times.length : by.get(0).size()][];
        int width = numbers.length / rows.length;
        Arrays.setAll(
                rows,
                row -> DoubleStream.concat(
                                curve ? DoubleStream.of(times[row]) : DoubleStream.empty(),
                                Arrays.stream(numbers, row * width, (row + 1) * width))
                        .toArray());
        return rows;
    }

    /** Says how a {@code double[]} or a {@code double[][]} differs from this shape, or nothing if it fits. */
    public Optional<String> problem(Object value) {
        if (value instanceof double[] list) {
            return isList() && list.length == size()
                    ? Optional.empty()
                    : Optional.of(name + " has " + Words.count(list.length, "value") + "; it needs " + inWords());
        }
        double[][] rows = (double[][]) value;
        int width = curve ? 1 + size() : size() / by.get(0).size();
        for (int row = 0; row < rows.length; row++) {
            if (rows[row].length != width) {
                return Optional.of("row " + (row + 1) + " of " + name + " has " + Words.count(rows[row].length, "value")
                        + "; it needs " + inWords());
            }
            if (curve && !(Double.isFinite(rows[row][0]) && (row == 0 || rows[row][0] > rows[row - 1][0]))) {
                return Optional.of("the times of " + name + " must rise, but time " + (row + 1) + " is "
                        + Words.number(rows[row][0]));
            }
        }
        return !isList() && (curve ? rows.length > 0 : rows.length == by.get(0).size())
                ? Optional.empty()
                : Optional.of(name + " has " + Words.count(rows.length, "row") + "; it needs " + inWords());
    }

    /** Describes the labels of the value at this index, as in "age child, dose one". */
    public String labelsOf(int element) {
        List<String> labels = labelsAt(element);
        return IntStream.range(0, by.size())
                .mapToObj(k -> by.get(k).group() + " " + Words.cut(labels.get(k)))
                .collect(Collectors.joining(", "));
    }

    /** The label in each group of the value at this index. */
    public List<String> labelsAt(int element) {
        List<String> labels = new ArrayList<>();
        for (int k = by.size() - 1, rest = element; k >= 0; rest /= by.get(k--).size()) {
            labels.add(0, by.get(k).all().get(rest % by.get(k).size()));
        }
        return labels;
    }

    /** The shape in words that follow "it needs", such as "3 (age) by 3 (age)". */
    String inWords() {
        String groups = by.stream()
                .map(group -> group.size() + " (" + group.group() + ")")
                .collect(Collectors.joining(" by "));
        return curve ? "rows of a time and " + (by.isEmpty() ? "a value" : groups + " values") : groups;
    }
}
