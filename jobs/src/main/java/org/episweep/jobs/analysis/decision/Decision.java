package org.episweep.jobs.analysis.decision;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.episweep.jobs.analysis.DrawLayout;
import org.episweep.jobs.analysis.Report;
import org.episweep.jobs.analysis.ResultViews;
import org.episweep.jobs.analysis.SparkTypes;
import org.episweep.jobs.analysis.StoredFormula;
import org.episweep.jobs.analysis.decision.Comparisons.Comparison;
import org.episweep.jobs.analysis.decision.DrawReader.Fate;
import org.episweep.jobs.sweep.file.Range;
import org.episweep.jobs.sweep.file.ScalarReader;
import org.episweep.schemas.Column;
import org.episweep.schemas.Location;
import org.episweep.schemas.Manifest;
import org.episweep.schemas.Node;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;
import org.episweep.schemas.Yaml;
import org.episweep.solvers.formula.Formula;
import org.jspecify.annotations.Nullable;

/** Compares the values of one column, such as the strategy, within each draw. Only sums over the draws reach the driver. */
public final class Decision {
    public static final String PROBABILITY_BEST = "probability_best";

    public static final String EVPPI = "evppi";

    private static final int MAX_OVER_VALUES = 10_000;

    /**
     * What a user asks.
     *
     * @param over a name and its values, as in {@code value=[0, 100]}
     * @param by null to compare within each value of the other axes and text labels
     */
    public record Question(
            String among,
            String formula,
            boolean maximize,
            @Nullable String over,
            @Nullable List<String> by) {}

    private final Manifest manifest;
    private final Table points;
    private final DrawLayout layout;
    private final String among;
    private final @Nullable List<String> by;
    private final double sign;
    private final @Nullable String overName;
    private final double[] over;
    private final StoredFormula formula;

    /** Checks the question against the manifest, so that a mistake is refused before Spark starts. */
    public Decision(Manifest manifest, Question question) {
        this.manifest = manifest;
        points = manifest.tables().get(0);
        layout = DrawLayout.of(manifest.layout(), "decide");
        among = gridColumn(question.among(), "--among");
        by = question.by() == null
                ? null
                : question.by().stream()
                        .map(name -> gridColumn(name, "--by"))
                        .distinct()
                        .toList();
        if (by != null && by.contains(among)) {
            throw Location.of("--by").error(Words.cut(among) + " is what --among compares; leave it out here");
        }
        sign = question.maximize() ? 1 : -1;
        String[] sides = question.over() == null ? null : question.over().split("=", 2);
        overName = sides == null ? null : sides[0].strip();
        over = sides == null ? new double[] {Double.NaN} : overValues(sides);
        formula = StoredFormula.of(
                question.formula(),
                question.maximize() ? "--maximize" : "--minimize",
                StoredFormula.sourcesOf(manifest, points),
                overName == null ? Set.of() : Set.of(overName));
        if (overName != null && !formula.formula().names().contains(overName)) {
            throw Location.of("--over").error("the formula does not read " + Words.cut(overName));
        }
    }

    /** The name that {@code --over} gives values, if there is one. */
    public Optional<String> overName() {
        return Optional.ofNullable(overName);
    }

    /** A row for each option in each comparison, at each value of {@code --over}. */
    public Report compare(ResultViews views) {
        Comparisons comparisons = defineComparisons(views, 1);
        int[] counts = optionCounts(comparisons);
        int overValues = over.length;
        DrawReader.Result<OptionTotals> result =
                sum(views, counts, List.of(), comparison -> new OptionTotals(overValues, counts[comparison]));
        List<List<@Nullable Object>> rows = new ArrayList<>();
        for (int c = 0; c < counts.length; c++) {
            Comparison comparison = comparisons.all().get(c);
            OptionTotals totals = result.totals().getOrDefault(c, new OptionTotals(overValues, counts[c]));
            for (int i = 0; i < overValues; i++) {
                for (int option = 0; option < counts[c]; option++) {
                    rows.add(row(
                            comparison,
                            i,
                            comparison.options().get(option),
                            Report.cell(sign * totals.expectedGain(i, option) + 0.0),
                            Report.cell(totals.probabilityBest(i, option)),
                            Report.cell(totals.expectedLoss(i, option)),
                            totals.draws()));
                }
            }
        }
        return new Report(
                header(comparisons, among, "expected", PROBABILITY_BEST, "expected_loss", "draws"),
                rows,
                notes(result, "is null"));
    }

    /** A row for each drawn parameter in each comparison, at each value of {@code --over}, with the value of learning it. */
    public Report valueOfInformation(ResultViews views) {
        List<Column> drawn = points.columns().stream()
                .filter(column -> layout.draws().columns().contains(column.name())
                        && !column.name().equals(PointsTable.DRAW.name()))
                .toList();
        if (drawn.isEmpty()) {
            throw Location.of("--information").error("no parameter is drawn in this sweep; give it a sample");
        }
        Comparisons comparisons = defineComparisons(views, drawn.size());
        List<Regressor> regressors = Regressor.of(drawn, views);
        List<String> names = regressors.stream().map(Regressor::name).toList();
        int[] counts = optionCounts(comparisons);
        int overValues = over.length;
        Map<Integer, double[][][]> curves = new HashMap<>();
        this.<RegressionTotals>sum(
                        views,
                        counts,
                        names,
                        comparison -> new RegressionTotals(regressors, overValues, counts[comparison]))
                .totals()
                .forEach((comparison, totals) -> curves.put(comparison, totals.fit()));
        DrawReader.Result<InformationTotals> result = sum(
                views,
                counts,
                names,
                comparison -> new InformationTotals(
                        regressors, Objects.requireNonNull(curves.get(comparison)), overValues, counts[comparison]));
        List<List<@Nullable Object>> rows = new ArrayList<>();
        for (int c = 0; c < counts.length; c++) {
            InformationTotals totals = result.totals().get(c);
            for (int i = 0; i < overValues; i++) {
                for (Column parameter : drawn) {
                    int index = names.indexOf(parameter.name());
                    rows.add(row(
                            comparisons.all().get(c),
                            i,
                            parameter.name(),
                            totals == null || index < 0 ? null : Report.cell(totals.evppi(index, i))));
                }
            }
        }
        List<String> notes = new ArrayList<>(notes(result, "is null or infinite"));
        if (names.size() < drawn.size()) {
            notes.add("evppi is null for a parameter that is a list, or a text with very many values.");
        }
        return new Report(header(comparisons, "parameter", EVPPI), rows, notes);
    }

    /** Defines the view {@code decide_options}, which gives the comparison and the option of each grid point. */
    private Comparisons defineComparisons(ResultViews views, int rowsOfOption) {
        if (layout.gridSize() * over.length * rowsOfOption > Report.MAX_ROWS) {
            throw Location.of("decide")
                    .error("the result would have more than the limit of " + Words.count(Report.MAX_ROWS)
                            + " rows; give --over fewer values, or the sweep a smaller grid");
        }
        Comparisons comparisons = Comparisons.of(
                layout, layout.points(views), among, by, manifest.layout().rows());
        List<Row> rows = new ArrayList<>();
        for (int c = 0; c < comparisons.all().size(); c++) {
            List<Long> ids = comparisons.all().get(c).gridIds();
            for (int option = 0; option < ids.size(); option++) {
                rows.add(RowFactory.create(ids.get(option), c, option));
            }
        }
        views.defineView("decide_options", rows, "grid BIGINT, comparison INT, choice INT");
        return comparisons;
    }

    private <T extends DrawTotals<T>> DrawReader.Result<T> sum(
            ResultViews views, int[] optionCounts, List<String> parameters, DrawTotals.Factory<T> factory) {
        String query = "SELECT o.comparison, " + layout.drawId() + " AS draw_id, o.choice, p.status = 'ok' AS ok, "
                + formula.argumentsSql() + " AS arguments, p.point_id AS id"
                + IntStream.range(0, parameters.size())
                        .mapToObj(i -> ", p." + SparkTypes.quoted(parameters.get(i)) + " AS x" + i)
                        .collect(Collectors.joining())
                + " FROM points p JOIN decide_options o ON o.grid = " + layout.gridId();
        // Sorting by the id as well adds up an option's repetitions in one order, so that equal options tie exactly.
        DrawReader.Result<T> result = views.query("SELECT * FROM (" + query
                        + ") DISTRIBUTE BY comparison, draw_id SORT BY comparison, draw_id, id")
                .javaRDD()
                .mapPartitions(new DrawReader<>(
                        formula,
                        sign,
                        over,
                        optionCounts,
                        manifest.layout().repetitions(),
                        !parameters.isEmpty(),
                        factory))
                .fold(DrawReader.Result.empty(), DrawReader.Result::addAll);
        if (result.count(Fate.LACKS_AN_OPTION) > 0 && result.fates().size() == 1) {
            throw Location.of("--among")
                    .error("no draw has every value of " + Words.cut(among)
                            + ", so the options do not share their draws; finish the run, or change its where");
        }
        return result;
    }

    private List<String> notes(DrawReader.Result<?> result, String noValue) {
        long all = result.fates().values().stream().mapToLong(count -> count).sum();
        List<String> notes = new ArrayList<>();
        notes.add("Left out " + Words.count(result.count(Fate.NOT_OK)) + " of " + Words.count(all, "draw")
                + " in which some option is not ok.");
        if (result.count(Fate.LACKS_AN_OPTION) > 0) {
            notes.add("Left out " + Words.count(result.count(Fate.LACKS_AN_OPTION))
                    + " more in which some option has no row.");
        }
        if (result.count(Fate.NO_VALUE) > 0) {
            notes.add("Left out " + Words.count(result.count(Fate.NO_VALUE)) + " more in which the formula " + noValue
                    + " for some option, which may bias the comparison.");
        }
        if (layout.draws().size() == 1) {
            notes.add("The sweep has no draws, so nothing is uncertain; give it a sample.");
        }
        return notes;
    }

    private List<String> header(Comparisons comparisons, String... own) {
        return Stream.of(comparisons.by().stream(), Stream.ofNullable(overName), Stream.of(own))
                .flatMap(names -> names)
                .toList();
    }

    private List<@Nullable Object> row(Comparison comparison, int overIndex, @Nullable Object... own) {
        List<@Nullable Object> row = new ArrayList<>(comparison.labels());
        if (overName != null) {
            row.add(over[overIndex]);
        }
        row.addAll(Arrays.asList(own));
        return row;
    }

    private static int[] optionCounts(Comparisons comparisons) {
        return comparisons.all().stream()
                .mapToInt(comparison -> comparison.options().size())
                .toArray();
    }

    /** The column of this name, which must be one that the rows or an axis set. */
    private String gridColumn(String name, String option) {
        List<String> all = points.columns().stream().map(Column::name).toList();
        String column = all.contains(name)
                ? name
                : points.column(name)
                        .orElseThrow(() -> Location.of(option).error(Words.unknown("column", name, layout.columns())))
                        .name();
        if (!layout.columns().contains(column)) {
            boolean constant = manifest.layout().gridColumns().contains(column)
                    && !layout.draws().columns().contains(column);
            throw Location.of(option)
                    .error(Words.cut(column)
                            + (constant
                                    ? " has only one value"
                                    : " is not crossed with the draws, so its values do not share their draws")
                            + "; list its values in rows or as an axis, and take the draws from a sample"
                            + (layout.columns().isEmpty() ? "" : ", or choose from " + Words.list(layout.columns())));
        }
        return column;
    }

    /** Reads the two sides of {@code --over}. The values are a range, a list or one number, as under {@code parameters}. */
    private double[] overValues(String[] sides) {
        Location at = Location.of("--over");
        String name = sides[0].strip();
        if (sides.length < 2 || !Formula.isName(name)) {
            throw at.error("it must be a name and its values, as in \"value={from: 0, to: 50000, step: 1000}\"");
        }
        if (points.column(name).isPresent()) {
            throw at.error(
                    name
                            + " is a column of the results, and nothing is solved again; give the formula another name to read");
        }
        Node values = Yaml.parse(sides[1], "--over");
        Range range = values instanceof Node.Mapping keys ? Range.read(keys, name) : null;
        List<Node> listed = values.asOneOrMore();
        long count = range != null ? range.size() : listed.size();
        if (count == 0 || count > MAX_OVER_VALUES) {
            throw at.error("it has " + Words.count(count, "value") + "; it must have from 1 to "
                    + Words.count(MAX_OVER_VALUES));
        }
        return IntStream.range(0, (int) count)
                .mapToDouble(i -> range != null ? range.at(i) : ScalarReader.number(listed.get(i), name))
                .toArray();
    }
}
