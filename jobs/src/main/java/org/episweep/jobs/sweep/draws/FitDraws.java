package org.episweep.jobs.sweep.draws;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.episweep.jobs.rows.Cells;
import org.episweep.jobs.rows.FileLog;
import org.episweep.jobs.sweep.file.JointDraws;
import org.episweep.jobs.sweep.file.PosteriorRequest;
import org.episweep.jobs.sweep.file.WrittenValue;
import org.episweep.schemas.Column;
import org.episweep.schemas.InputException;
import org.episweep.schemas.Layout;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.Status;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.tables.FileReport;
import org.episweep.solvers.tables.TableShape;
import org.jspecify.annotations.Nullable;

/** Takes a sample's draws from a stored fit: a posterior's draws, or the single answer of {@code optimize}. */
final class FitDraws {
    private final DrawsRequest request;
    private final StoredFit fit;
    private final FileLog log;
    private final Location at;
    private final Map<String, String> columnOf;

    /** The fit's variables that differ between its draws, apart from its lists. */
    private final Set<String> varying = new LinkedHashSet<>();

    /** The fit's variable for each name that is drawn here. */
    private final Map<String, String> drawn = new LinkedHashMap<>();

    private final Map<String, WrittenValue> lists = new LinkedHashMap<>();

    /** The fit's rows of {@code points}, each by column. */
    private final List<Map<String, @Nullable Object>> points = new ArrayList<>();

    FitDraws(DrawsRequest request, StoredFit fit, FileLog log) {
        this.request = request;
        this.fit = fit;
        this.log = log;
        at = request.from().location();
        columnOf = fit.sweep().variableColumns();
    }

    JointDraws read() {
        findVarying();
        chooseNames();
        List<String> header = fit.columnsOf(PointsTable.NAME);
        fit.forEachRow(PointsTable.NAME, row -> {
            Map<String, @Nullable Object> point = new HashMap<>();
            IntStream.range(0, header.size()).forEach(i -> point.put(header.get(i), row.get(i)));
            points.add(point);
            requireRoom((long) points.size() * header.size());
        });
        List<String> selectors = selectors();
        int available = fit.isPosterior() ? PosteriorRequest.drawsOf(fit.sweep().entries("posterior")) : 1;
        int size = request.size(available);
        Map<Object, List<DoubleStream.Builder>> sampled = fit.isPosterior() ? readDraws(size) : Map.of();
        Map<List<Object>, JointDraws.Draws> bySelection = new LinkedHashMap<>();
        points.forEach(point -> bySelection.put(
                keyOf(point, selectors), drawsOf(point, sampled.get(point.get(PointsTable.POINT_ID.name())))));
        FileReport report = log.reportOn(fit.place());
        report.countRows(
                List.of(), (int) Math.min(Integer.MAX_VALUE, (fit.isPosterior() ? (long) size : 1) * points.size()));
        report.skip(
                (int) Math.min(Integer.MAX_VALUE, (long) (available - size) * points.size()),
                "beyond the sample's size");
        drawn.keySet().forEach(name -> report.use(name, "draws"));
        selectors.forEach(name -> report.use(name, "the choice of each point's draws"));
        List<String> inputs = drawn.keySet().stream()
                .filter(name -> fit.sweep().unknowns().contains(drawn.get(name)))
                .toList();
        return new JointDraws(
                fit.place().name(),
                List.copyOf(drawn.keySet()),
                inputs,
                size,
                selectors,
                bySelection,
                lists,
                JointDraws.tablesOf(fit.sweep().document()),
                at);
    }

    /** Finds the unknowns, and the parameters that the fit's sweep computes from them. */
    private void findVarying() {
        Set<String> found = new LinkedHashSet<>(fit.sweep().unknowns());
        Optional.ofNullable(fit.sweep().entries("solve").get("for"))
                .ifPresent(unknown -> found.add(unknown.asText("for")));
        Map<String, Node> written = fit.sweep().entries("parameters");
        addDependants(found);
        found.removeAll(followingConditions());
        found.stream().filter(name -> typeOf(name).isNumeric()).forEach(varying::add);
        found.stream()
                .filter(name -> !typeOf(name).isNumeric() && isNeeded(name))
                .forEach(name -> lists.put(name, listOf(name, Objects.requireNonNull(written.get(name)))));
    }

    /** The data's conditions and the parameters that follow them, which the fit stores no value of. */
    private Set<String> followingConditions() {
        Set<String> names = Stream.ofNullable(fit.sweep().entries("data").get("conditions"))
                .flatMap(conditions -> conditions.asOneOrMore().stream())
                .map(condition -> condition.asText("a condition"))
                .collect(Collectors.toCollection(LinkedHashSet::new));
        addDependants(names);
        return names;
    }

    /** Adds the parameters that the fit's sweep computes from any of these names. */
    private void addDependants(Set<String> found) {
        Map<String, Node> written = fit.sweep().entries("parameters");
        for (int pass = 0, before = -1; pass <= written.size() && found.size() > before; pass++) {
            before = found.size();
            written.forEach((name, node) -> {
                if (typeOf(name) != ValueType.TEXT && namesIn(node).anyMatch(found::contains)) {
                    found.add(name);
                }
            });
        }
    }

    private void chooseNames() {
        Optional<Map<String, String>> chosen = request.chosenColumns();
        Map<String, Node> priors = fit.sweep().entries("posterior", "priors");
        Set<String> tables = priors.keySet().stream()
                .filter(name -> !varying.contains(name))
                .collect(Collectors.toCollection(LinkedHashSet::new));
        if (chosen.isPresent()) {
            lists.keySet().retainAll(chosen.get().values());
            chosen.get().forEach((name, theirs) -> {
                if (tables.contains(theirs)) {
                    addTable(name, theirs);
                } else if (varying.contains(theirs)) {
                    drawn.put(name, theirs);
                } else if (!lists.containsKey(theirs) || !name.equals(theirs)) {
                    throw request.sample()
                            .locationOf("columns")
                            .error("in the fit, " + Words.unknown("drawn parameter", theirs, varying));
                }
            });
        } else {
            varying.stream()
                    .filter(name -> fit.sweep().unknowns().contains(name)
                            || !request.own().contains(name))
                    .forEach(name -> drawn.put(name, name));
            tables.stream().filter(this::isNeeded).forEach(name -> addTable(name, name));
        }
        // What a list reads comes with it, even a number that the fit held fixed.
        lists.values().stream()
                .flatMap(list -> list.formulas().stream())
                .flatMap(formula -> formula.names().stream())
                .filter(name -> !request.own().contains(name))
                .forEach(name -> drawn.putIfAbsent(name, name));
        drawn.keySet().forEach(request::requireDrawable);
    }

    /** Whether the sweep reads a name and does not set it. */
    private boolean isNeeded(String name) {
        return request.wanted().containsKey(name) && !request.own().contains(name);
    }

    /** Sets one of the model's tables from the unknowns of a prior with {@code by}, matching them by label. */
    private void addTable(String name, String theirs) {
        TableShape shape = request.shapes()
                .apply(name)
                .filter(table -> !table.curve())
                .orElseThrow(() -> at.error("the fit's " + theirs + " is a table, and " + name
                        + " is not one here; draw one label, as in columns: {" + name + ": " + theirs + "_LABEL}"));
        List<String> items = PosteriorRequest.unknownsOfTable(theirs, shape);
        items.stream().filter(item -> !varying.contains(item)).findFirst().ifPresent(item -> {
            throw at.error("the fit has no " + Words.cut(item) + ", which the model's " + name
                    + " needs; give both models the same labels");
        });
        lists.put(name, WrittenValue.table(shape, items));
    }

    private WrittenValue listOf(String name, Node written) {
        Function<Node, WrittenValue.Items> items = list -> new WrittenValue.Items(list.asOneOrMore().stream()
                .map(item -> Formula.parse(item, name))
                .toList());
        try {
            return typeOf(name) == ValueType.LIST
                    ? items.apply(written)
                    : new WrittenValue.Matrix(
                            written.asList(name).stream().map(items).toList());
        } catch (InputException severalValues) {
            throw at.error("the fit computes " + name + " from its unknowns in more than one way; write " + name
                    + " under parameters here");
        }
    }

    /** The variables by which a point of this sweep finds its point of the fit: labels and axes if those are enough. */
    private List<String> selectors() {
        if (points.size() <= 1) {
            return List.of();
        }
        Layout layout = fit.sweep().manifest().layout();
        List<String> design = layout.dimensions().stream()
                .flatMap(dimension -> dimension.columns().stream())
                .filter(column -> points.stream()
                                .map(point -> point.get(column))
                                .distinct()
                                .count()
                        > 1)
                .toList();
        List<String> shared = design.stream()
                .filter(column -> request.own().contains(column)
                        && points.stream().noneMatch(point -> point.get(column) instanceof List))
                .toList();
        List<String> labels = shared.stream()
                .filter(column -> !layout.rows().columns().contains(column)
                        || !request.wanted().containsKey(column)
                        || typeOf(column) == ValueType.TEXT)
                .toList();
        for (List<String> selectors : List.of(labels, shared)) {
            if (countDistinct(selectors) == points.size()) {
                return selectors;
            }
        }
        Optional<String> missing = design.stream()
                .filter(column -> !shared.contains(column))
                .max(Comparator.comparingLong(column -> countDistinct(
                        Stream.concat(shared.stream(), Stream.of(column)).toList())));
        throw at.error(
                "the fit has " + Words.count(points.size(), "point") + ", and nothing here says which to draw from; "
                        + missing.map(column -> "add " + Words.cut(column) + " to this sweep's rows")
                                .orElse("give the fit's rows a label that tells them apart"));
    }

    private long countDistinct(List<String> columns) {
        return points.stream().map(point -> keyOf(point, columns)).distinct().count();
    }

    private static List<Object> keyOf(Map<String, @Nullable Object> point, List<String> columns) {
        return JointDraws.key(columns.stream().map(point::get).toList());
    }

    /** Reads so many evenly spaced draws of each point, by its id. A name that does not vary gets no values. */
    private Map<Object, List<DoubleStream.Builder>> readDraws(int size) {
        List<String> header = fit.columnsOf(PosteriorRequest.DRAWS);
        int[] places = drawn.values().stream()
                .mapToInt(name -> varying.contains(name) ? placeOf(name, header) : -1)
                .toArray();
        requireRoom((long) size * points.size() * places.length);
        long total = PosteriorRequest.drawsOf(fit.sweep().entries("posterior"));
        Set<Long> kept =
                LongStream.range(0, size).map(i -> i * total / size).boxed().collect(Collectors.toSet());
        int drawColumn = header.indexOf(PosteriorRequest.DRAW.name());
        Map<Object, List<DoubleStream.Builder>> byPoint = new HashMap<>();
        fit.forEachRow(PosteriorRequest.DRAWS, row -> {
            if (row.get(drawColumn) instanceof Long draw && kept.contains(draw)) {
                List<DoubleStream.Builder> columns = byPoint.computeIfAbsent(
                        row.get(0),
                        first -> Stream.generate(DoubleStream::builder)
                                .limit(places.length)
                                .toList());
                IntStream.range(0, places.length)
                        .filter(i -> places[i] >= 0)
                        .forEach(i -> columns.get(i).add(Cells.unboxed(row.get(places[i]))));
            }
        });
        return byPoint;
    }

    private int placeOf(String name, List<String> header) {
        if (!header.contains(columnOf.get(name))) {
            throw at.error("the fit in " + fit.place().name() + " kept no draws of " + Words.cut(name)
                    + "; run it again without its details key");
        }
        return header.indexOf(columnOf.get(name));
    }

    private JointDraws.Draws drawsOf(
            Map<String, @Nullable Object> point, @Nullable List<DoubleStream.Builder> sampled) {
        Object status = point.get(PointsTable.STATUS.name());
        if (!Status.OK.label().equals(status)) {
            return new JointDraws.Draws(
                    new double[0][],
                    "point " + point.get(PointsTable.POINT_ID.name()) + " of the fit in "
                            + fit.place().name() + " is " + status + ", so it has no draws; mend that fit first",
                    Map.of());
        }
        List<String> theirs = List.copyOf(drawn.values());
        double[][] columns = new double[theirs.size()][];
        Arrays.setAll(
                columns,
                i -> sampled != null && varying.contains(theirs.get(i))
                        ? sampled.get(i).build().toArray()
                        : new double[] {Cells.unboxed(point.get(columnOf.get(theirs.get(i))))});
        Map<String, JointDraws.Fixed> fixed = new LinkedHashMap<>();
        Set<String> conditional = followingConditions();
        columnOf.forEach((name, column) -> {
            boolean written = fit.sweep().entries("parameters").containsKey(name)
                    || fit.sweep().manifest().layout().rows().columns().contains(column);
            if (conditional.contains(name) && isNeeded(name)) {
                fixed.put(name, new JointDraws.Fixed("a value for each condition", true));
            } else if (!varying.contains(name)
                    && isNeeded(name)
                    && !drawn.containsKey(name)
                    && !lists.containsKey(name)) {
                fixed.put(name, new JointDraws.Fixed(JointDraws.describe(point.get(column)), written));
            }
        });
        return new JointDraws.Draws(columns, null, fixed);
    }

    private void requireRoom(long cells) {
        if (cells > Limits.ROWS_CELLS) {
            throw at.error("the fit's points and draws are past the limit of " + Words.count(Limits.ROWS_CELLS)
                    + " cells; give the sample a smaller size");
        }
    }

    private ValueType typeOf(String name) {
        return fit.sweep().points().columns().stream()
                .filter(column -> column.name().equals(columnOf.get(name)))
                .findFirst()
                .map(Column::type)
                .orElse(ValueType.TEXT);
    }

    /** The names in every formula of a written value, such as a list or a distribution. */
    private static Stream<String> namesIn(Node node) {
        if (node instanceof Node.Mapping mapping) {
            return mapping.without("distribution").without("scale").entries().values().stream()
                    .flatMap(FitDraws::namesIn);
        }
        if (node instanceof Node.Sequence list) {
            return list.items().stream().flatMap(FitDraws::namesIn);
        }
        try {
            return Formula.parse(node, "a value").names().stream();
        } catch (InputException bareDate) {
            return Stream.empty();
        }
    }
}
