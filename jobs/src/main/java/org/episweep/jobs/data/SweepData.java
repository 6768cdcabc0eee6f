package org.episweep.jobs.data;

import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.Column;
import org.episweep.schemas.Fingerprint;
import org.episweep.schemas.Json;
import org.episweep.schemas.Words;
import org.episweep.solvers.Point;
import org.episweep.solvers.capability.ParticleModel;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.inference.likelihood.DataRow;
import org.episweep.solvers.inference.likelihood.FitTable;
import org.episweep.solvers.inference.likelihood.Measure;
import org.episweep.solvers.inference.likelihood.ModelPredictions;
import org.episweep.solvers.inference.likelihood.ObservationModel;
import org.episweep.solvers.inference.likelihood.ReadoutPlan;
import org.jspecify.annotations.Nullable;

/**
 * A sweep's data, checked and ready to be sent to the executors.
 *
 * <p>A column that is also a variable of the sweep, such as {@code region}, is a <i>selector</i>. Each point uses only
 * the rows in which every selector has the point's own value.
 *
 * @param table the name of the detail table that the data are compared with, which means nothing unless they have keys
 * @param rows the rows for each combination of the selectors' values
 * @param readoutPlan null if the data are compared with the table's own rows, and not with the model behind it
 */
public record SweepData(
        String table,
        FitTable fitTable,
        List<String> selectors,
        ObservationModel observationModel,
        Map<List<Object>, List<DataRow>> rows,
        @Nullable ReadoutPlan readoutPlan)
        implements Serializable {
    public static final Column LOG_LIKELIHOOD =
            Column.number("log_likelihood", "", "Of the point's data, with all its constants.");

    public static final Column FEWEST_EFFECTIVE =
            Column.number("fewest_effective", "", "The least effective number of particles at any time of the data.");

    /** The model as a particle filter runs it, if it is random. */
    public Optional<ParticleModel> particles() {
        return Optional.ofNullable(readoutPlan).flatMap(plan -> plan.readouts().particles());
    }

    /** The solver's parameter, such as {@code end_time}, that defaults to the data's last time. */
    public Optional<String> endParameter() {
        return Optional.ofNullable(readoutPlan).map(ReadoutPlan::endParameter);
    }

    /** Says why a point with these values of the selectors has no likelihood, or returns null if it has one. */
    public @Nullable String problemWith(List<Object> selection) {
        List<DataRow> selected = rows.get(selection);
        if (selected == null) {
            return "no row of the data has " + DataRow.describe(selectors, selection);
        }
        return selected.stream().anyMatch(observationModel::observesAny)
                ? null
                : "the data have no value of "
                        + Words.list(observationModel.measures().stream()
                                .map(Measure::name)
                                .toList()) + " for " + DataRow.describe(selectors, selection);
    }

    /** The most observed cells that any one point has, which is the length of its {@code fit} table. */
    public long mostObservations() {
        return rows.values().stream()
                .mapToLong(selected -> selected.stream()
                        .mapToLong(row -> IntStream.range(
                                        0, observationModel.measures().size())
                                .filter(row::has)
                                .count())
                        .sum())
                .max()
                .orElse(0);
    }

    /** The last time among the rows that these values of the selectors choose, or NaN if they choose none. */
    public double lastTime(List<Object> selection) {
        return rows.getOrDefault(selection, List.of()).stream()
                .mapToDouble(DataRow::time)
                .max()
                .orElse(Double.NaN);
    }

    /**
     * Refuses data that begin before the model can predict them, and returns any warning about their first count. Without conditions,
     * one point stands for all, and so the rows of every selection are checked.
     *
     * @param compared the rows that go with the point
     */
    public List<String> checkFirstRows(List<DataRow> compared, Point first) {
        return readoutPlan == null
                ? List.of()
                : (hasConditions() ? Stream.of(compared) : rows.values().stream())
                        .flatMap(each -> new ModelPredictions(observationModel, readoutPlan, each)
                                .checkFirstRows(first).stream())
                        .limit(1)
                        .toList();
    }

    public boolean hasConditions() {
        return !observationModel.conditions().isEmpty();
    }

    /** Whether the rows name times or rows of a table. If they do not, the data are compared with the solvers' outputs alone. */
    public boolean hasKeys() {
        return !observationModel.keys().isEmpty();
    }

    /** The sweep's variables and the outputs that the data's formulas read. */
    public Set<String> namesRead() {
        return Stream.concat(
                        observationModel.parameterNames().stream(),
                        Stream.ofNullable(readoutPlan).flatMap(plan -> plan.extraNames().stream()))
                .collect(Collectors.toSet());
    }

    /** Splits rows by their condition, in order of first appearance. */
    public static Collection<List<DataRow>> byCondition(List<DataRow> rows) {
        return rows.stream()
                .collect(Collectors.groupingBy(DataRow::condition, LinkedHashMap::new, Collectors.toList()))
                .values();
    }

    /**
     * The text that stands for the data in a sweep's fingerprint. It holds everything that decides the likelihood, and
     * nothing of the format in which the rows were saved.
     */
    public String fingerprint(Function<Formula, String> canonical) {
        MessageDigest digest = Fingerprint.newDigest();
        rows.forEach((selection, selected) -> selected.forEach(row -> digest.update(Json.line(List.of(
                        selection,
                        observationModel.identify(row),
                        Arrays.stream(row.cells()).boxed().toList()))
                .getBytes(StandardCharsets.UTF_8))));
        return Json.line(List.of(
                table,
                selectors,
                observationModel.identifiers(),
                observationModel.columns(),
                Fingerprint.finish(digest),
                observationModel.measures().stream()
                        .map(each -> List.of(
                                each.family().label(),
                                each.written().stream().map(canonical).toList()))
                        .toList()));
    }
}
