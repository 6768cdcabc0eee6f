package org.episweep.jobs.sweep.design;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.jobs.sweep.file.Equation;
import org.episweep.jobs.sweep.file.Optimization;
import org.episweep.jobs.sweep.file.PosteriorRequest;
import org.episweep.jobs.sweep.file.Range;
import org.episweep.jobs.sweep.file.StoredSweep;
import org.episweep.jobs.sweep.file.SweepOutputs;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.jobs.sweep.file.WrittenValue;
import org.episweep.schemas.Column;
import org.episweep.schemas.Fingerprint;
import org.episweep.schemas.Json;
import org.episweep.schemas.Layout;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.inference.likelihood.Target;

/**
 * Writes the text that a sweep's fingerprint hashes. Stored runs are recognised by that fingerprint, so the text for a
 * sweep that some release accepted must never change. For the same reason, this class shares no wording with messages.
 */
final class CanonicalForm {
    static final String SOLVER = "solver";
    static final String VERSION = "solver version";
    static final String DETAILS = "details";
    static final String COLUMNS = "order of columns";
    static final String PARAMETER = StoredSweep.PARAMETER_PART;

    private CanonicalForm() {}

    /** Hashes each part of the sweep separately, so that a message can say which part has changed. */
    static Fingerprint fingerprint(Sweep sweep) {
        Sweep.Options options = sweep.options();
        Layout layout = sweep.layout();
        Equation equation = options.equation();
        Map<String, String> parts = new HashMap<>();
        parts.put(SOLVER, sweep.descriptor().name());
        parts.put(VERSION, String.valueOf(sweep.descriptor().version()));
        parts.put("seed", String.valueOf(options.seed()));
        parts.put("repeat", options.repeated() ? String.valueOf(layout.repetitions()) : "");
        parts.put(
                DETAILS,
                options.details().stream()
                        .map(table -> of(table, sweep.descriptor()))
                        .collect(Collectors.joining(" ")));
        parts.put("where", options.where() == null ? "" : of(options.where()));
        parts.put(
                "sample",
                options.sample() == null
                        ? ""
                        : layout.sampleMethod() + " " + options.sample().size()
                                + (options.sample().isLocal()
                                        ? " " + Json.line(options.sample().names())
                                        : ""));
        parts.put("solve", equation == null ? "" : of(equation.left()) + " = " + of(equation.right()));
        parts.put("model", sweep.document().find("model").map(Json::line).orElse(""));
        if (options.optimization() != null) {
            parts.put("optimize", of(options.optimization()));
        }
        if (options.sample() != null && options.sample().draws() != null) {
            parts.put("draws", options.sample().draws().fingerprint());
        }
        if (!options.outputs().equals(SweepOutputs.NONE)) {
            parts.put(
                    "outputs",
                    Json.line(options.outputs().outputs().stream()
                            .map(output -> List.of(output.name(), of(output.formula())))
                            .toList()));
            parts.put(
                    "baseline",
                    Json.line(options.outputs().baseline().stream()
                            .map(change -> List.of(change.name(), of(change.value())))
                            .toList()));
        }
        if (!options.targets().isEmpty()) {
            parts.put(
                    "targets",
                    Json.line(options.targets().stream().map(CanonicalForm::of).toList()));
        }
        if (options.posterior() != null) {
            parts.put("posterior", of(options.posterior()));
        }
        if (options.data() != null) {
            parts.put("data", options.data().fingerprint(CanonicalForm::of));
        }
        StringBuilder rows = new StringBuilder().append(layout.rows().size());
        for (Variable variable : sweep.variables().inColumnOrder()) {
            if (variable.source() instanceof ValueSource.FromRows cell) {
                rows.append(Json.line(
                        List.of(variable.name(), of(cell), cell.column().hash())));
            } else {
                parts.put(PARAMETER + variable.name(), of(variable.source()));
            }
        }
        parts.put("rows", rows.toString());
        parts.put(
                COLUMNS,
                Json.line(sweep.tables().stream()
                        .flatMap(table -> table.columns().stream())
                        // The number of a draw follows from the id, and a date from the time. Folders that lack those
                        // columns are of the same sweep.
                        .filter(column -> !column.equals(PointsTable.DRAW) && !column.equals(DateColumn.COLUMN))
                        .map(column -> List.of(column.name(), column.type().label()))
                        .toList()));
        parts.replaceAll((name, text) -> Fingerprint.hash(text));
        return new Fingerprint(parts);
    }

    private static String of(ValueSource source) {
        List<Formula> formulas = source.formulas();
        if (source instanceof ValueSource.Given given) {
            return of(given.value());
        }
        if (source instanceof ValueSource.ListedAxis listed) {
            return listed.values().stream().map(CanonicalForm::of).collect(Collectors.joining(", "));
        }
        if (source instanceof ValueSource.RangeAxis ranged) {
            return of(ranged.range());
        }
        if (source instanceof ValueSource.FromRows cell) {
            return "from rows, or else " + (cell.fallback() == null ? "null" : of(cell.fallback()));
        }
        if (source instanceof ValueSource.FromDistribution drawn) {
            return IntStream.range(0, formulas.size())
                    .mapToObj(i -> drawn.keys().get(i) + " " + of(formulas.get(i)))
                    .collect(Collectors.joining(", ", drawn.distribution().label() + " with ", ""));
        }
        if (source instanceof ValueSource.FromPrior unknown) {
            return "prior " + of(unknown.prior());
        }
        if (source instanceof ValueSource.WeightedChoice chosen) {
            return "choice of " + of(new ValueSource.ListedAxis(chosen.values())) + " by " + of(chosen.weights());
        }
        if (source instanceof ValueSource.FromDraws) {
            return "from the draws";
        }
        if (source instanceof ValueSource.FromCondition) {
            return "a condition";
        }
        if (source instanceof ValueSource.EndOfData) {
            return "the end of the data";
        }
        return source instanceof ValueSource.SearchBounds
                ? "between " + of(formulas.get(0)) + " and " + of(formulas.get(1))
                : "null";
    }

    /** A detail table's name, with its columns if the sweep keeps only some. */
    private static String of(Table table, SolverDescriptor descriptor) {
        boolean whole = descriptor.details().stream()
                .anyMatch(full ->
                        full.name().equals(table.name()) && full.columns().equals(table.columns()));
        return table.name()
                + (whole
                        ? ""
                        : Json.line(table.columns().stream().map(Column::name).toList()));
    }

    private static String of(Range range) {
        return String.format(
                Locale.ROOT,
                "from %s to %s in %,d value%s%s",
                Json.number(range.at(0)),
                Json.number(range.end()),
                range.size(),
                range.size() == 1 ? "" : "s",
                range.isLogarithmic() ? " on a log scale" : "");
    }

    private static String of(Optimization goal) {
        return Json.line(List.of(
                goal.maximize(),
                of(goal.objective()),
                goal.starts(),
                goal.unknowns().stream()
                        .map(each -> List.of(each.name(), of(each.bounds()), each.logarithmic()))
                        .toList()));
    }

    private static String of(Target target) {
        return Json.line(List.of(
                target.name(),
                target.family() == null
                        ? joined(target.arguments())
                        : of(new ValueSource.FromDistribution(target.family(), target.arguments()))));
    }

    private static String of(PosteriorRequest request) {
        return Json.line(List.of(
                request.draws(),
                request.maxEvaluations(),
                request.priorOnly(),
                request.priors().stream()
                        .map(unknown -> List.of(unknown.name(), of(unknown.prior())))
                        .toList()));
    }

    private static String of(WrittenValue value) {
        if (value instanceof WrittenValue.FromFile table) {
            return table.file().fingerprint();
        }
        if (value instanceof WrittenValue.Matrix matrix) {
            return matrix.rows().stream().map(CanonicalForm::of).collect(Collectors.joining(", ", "[", "]"));
        }
        return value instanceof WrittenValue.Word word
                ? word.text()
                : value instanceof WrittenValue.Scalar scalar
                        ? of(scalar.formula())
                        : "[" + joined(value.formulas()) + "]";
    }

    private static String of(Formula formula) {
        if (formula instanceof Formula.Call call) {
            return call.function() + "(" + joined(call.parts()) + ")";
        }
        if (formula instanceof Formula.Seasonal curve) {
            return (curve.interpolated() ? "interpolate(" : "steps(") + joined(curve.parts()) + ")";
        }
        if (formula instanceof Formula.Label label) {
            return Json.line(label.text());
        }
        if (!(formula instanceof Formula.Apply apply)) {
            return formula instanceof Formula.Name name ? name.name() : Json.number(formula.constant());
        }
        String symbol = apply.operator().symbol();
        List<Formula> parts = apply.parts();
        return apply.operator().isFunction()
                ? symbol + "(" + joined(parts) + ")"
                : "(" + (parts.size() == 1 ? "" : of(parts.get(0)) + " ") + symbol + " "
                        + of(parts.get(parts.size() - 1)) + ")";
    }

    private static String joined(List<Formula> formulas) {
        return formulas.stream().map(CanonicalForm::of).collect(Collectors.joining(", "));
    }
}
