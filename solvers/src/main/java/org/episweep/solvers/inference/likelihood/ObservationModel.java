package org.episweep.solvers.inference.likelihood;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.Words;
import org.episweep.solvers.capability.Readout;
import org.jspecify.annotations.Nullable;

/**
 * How data scatter around a solver's predictions. It is immutable, and threads share it.
 *
 * @param conditions the columns that tell a study's units apart, of which most data have none
 * @param keys the names of a {@link DataRow}'s keys, of which the first is the time if a model is read
 * @param columns the names of a row's cells: each measure's column, and then the other columns that formulas read
 * @param readouts the parts of the measures' formulas that the solver evaluates
 * @param startDate the day that time 0 stands for, or null if the data's times were not dates
 */
public record ObservationModel(
        List<Condition> conditions,
        List<String> keys,
        List<String> columns,
        List<Measure> measures,
        List<Readout> readouts,
        @Nullable LocalDate startDate)
        implements Serializable {
    /** A time further than this from the start date is shown as a number, since it cannot be meant as a date. */
    private static final double MOST_DAYS = 1e6;

    public ObservationModel {
        conditions = List.copyOf(conditions);
        keys = List.copyOf(keys);
        columns = List.copyOf(columns);
        measures = List.copyOf(measures);
        readouts = List.copyOf(readouts);
    }

    /** The parameters of the observation model itself, such as a reporting rate, in the order that it takes them. */
    public List<String> parameterNames() {
        return measures.stream()
                .flatMap(Measure::namesOutsideReadouts)
                .filter(name -> !columns.contains(name))
                .distinct()
                .toList();
    }

    /** Whether any measure has an observed value in a row. */
    public boolean observesAny(DataRow row) {
        return IntStream.range(0, measures.size()).anyMatch(row::has);
    }

    public List<String> conditionNames() {
        return conditions.stream().map(Condition::name).toList();
    }

    /** The names of all that tells rows apart: the keys, and then the conditions that are not keys too. */
    public List<String> identifiers() {
        return Stream.concat(keys.stream(), conditionNames().stream())
                .distinct()
                .toList();
    }

    /** A row's value of each of {@link #identifiers}. */
    public List<Object> identify(DataRow row) {
        List<Object> values = new ArrayList<>(row.keys());
        for (int i = 0; i < conditions.size(); i++) {
            if (!keys.contains(conditions.get(i).name())) {
                values.add(row.condition().get(i));
            }
        }
        return values;
    }

    /**
     * What the rows for the different outcomes of like units have in common: all the keys but the last, and the conditions that
     * describe a unit. For example, the households of one size are a stratum of (size, cases). It is empty if that is not known.
     */
    Optional<List<Object>> stratum(DataRow row) {
        List<Object> shared = new ArrayList<>(row.keys().subList(0, Math.max(0, keys.size() - 1)));
        for (int i = 0; i < conditions.size(); i++) {
            if (conditions.get(i).role() == Condition.Role.UNKNOWN) {
                return Optional.empty();
            }
            if (conditions.get(i).role() == Condition.Role.UNIT
                    && !keys.contains(conditions.get(i).name())) {
                shared.add(row.condition().get(i));
            }
        }
        return Optional.of(shared);
    }

    /** Names a time in a message as the data gave it, such as "time 7" or "date 2020-03-08". */
    public String describeTime(double time) {
        return dateOf(time).map(date -> "date " + date).orElse("time " + Words.number(time, 10));
    }

    private Optional<LocalDate> dateOf(double time) {
        return Optional.ofNullable(startDate)
                .filter(start -> time == Math.rint(time) && Math.abs(time) < MOST_DAYS)
                .map(start -> start.plusDays((long) time));
    }

    /** Says what to change if a row's count covers only the usual interval, and not all the time since the row before. */
    public String adviceOnLongCount(DataRow row, double usual) {
        return "if it is not meant to be, add a row with an empty count at " + describeTime(row.time() - usual)
                + ", or give the span, as in \"new(FLOW, " + Words.number(usual, 6) + ")\"";
    }

    /** Names a row's keys and conditions in a message, as in "time 7, age child". */
    public String describeKeys(DataRow row) {
        List<String> names = new ArrayList<>(identifiers());
        List<Object> values = identify(row);
        if (startDate != null) {
            dateOf(row.time()).ifPresent(date -> {
                names.set(0, "date");
                values.set(0, date.toString());
            });
        }
        return DataRow.describe(names, values);
    }

    /** Names a row in a message, as in "time 7, age child (line 3 of the data)". */
    String describe(DataRow row) {
        return describeKeys(row) + " (line " + row.line().line() + " of the data)";
    }
}
