package org.episweep.jobs.data;

import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.episweep.schemas.Column;
import org.episweep.schemas.Fingerprint;
import org.episweep.schemas.Json;
import org.episweep.schemas.Table;
import org.episweep.solvers.Point;
import org.episweep.solvers.formula.Formula;
import org.jspecify.annotations.Nullable;

/**
 * A sweep's data, checked and ready to be sent to the executors.
 *
 * @param table the detail table that they are of
 * @param rows by the values of the columns that pick a point
 * @param parts the formulas that read the solution
 * @param model null where they are compared with the table's own rows
 * @param startDate null unless their times were dates
 */
public record SweepData(
        String table,
        Table fitTable,
        Columns columns,
        List<Measure> measures,
        Map<List<Object>, List<DataRow>> rows,
        List<String> parts,
        @Nullable ModelView model,
        @Nullable LocalDate startDate)
        implements Serializable {
    public static final String FIT = "fit";
    public static final Column LOG_LIKELIHOOD =
            Column.number("log_likelihood", "", "Of the point's data, with all its constants.");

    /**
     * The data's columns, by what they do.
     *
     * @param numbers the measures, and then the others that formulas read
     */
    record Columns(List<String> selectors, List<String> keys, List<String> numbers) implements Serializable {}

    /** The sweep's names whose values pick the rows for a point. */
    public List<String> selectors() {
        return columns.selectors();
    }

    public boolean readsModel() {
        return model != null;
    }

    /** The solver's parameter that defaults to the last time. */
    public Optional<String> endParameter() {
        return Optional.ofNullable(model).map(ModelView::endParameter);
    }

    /** Among the rows for the point whose variables these arrays hold; NaN if there are none. */
    public double lastTime(ToIntFunction<String> slots, double[] numbers, @Nullable Object[] objects) {
        return rows.getOrDefault(pick(slots, numbers, objects), List.of()).stream()
                .mapToDouble(DataRow::time)
                .max()
                .orElse(Double.NaN);
    }

    /** Refuses times that no point can have, and returns what it only doubts. */
    public List<String> warnings(Point first) {
        return model == null
                ? List.of()
                : rows.values().stream()
                        .flatMap(each -> new ModelTimes(this, model, each).vet(first).stream())
                        .limit(1)
                        .toList();
    }

    /** All that decides the likelihood, and not the form in which the rows were saved. */
    public String fingerprint(Function<Formula, String> canonical) {
        MessageDigest digest = Fingerprint.newDigest();
        rows.forEach((pick, picked) -> picked.forEach(row -> digest.update(Json.line(List.of(
                        pick, row.keys(), Arrays.stream(row.cells()).boxed().toList()))
                .getBytes(StandardCharsets.UTF_8))));
        return Json.line(List.of(
                table,
                columns.selectors(),
                columns.keys(),
                columns.numbers(),
                Fingerprint.finish(digest),
                measures.stream()
                        .map(each -> List.of(
                                each.family().label(),
                                each.written().stream().map(canonical).toList()))
                        .toList()));
    }

    List<Object> pick(ToIntFunction<String> slots, double[] numbers, @Nullable Object[] objects) {
        List<Object> pick = new ArrayList<>();
        for (String picker : selectors()) {
            int slot = slots.applyAsInt(picker);
            pick.add(objects[slot] instanceof String text ? text : DataRow.roundedForMatching(numbers[slot]));
        }
        return pick;
    }
}
