package org.episweep.jobs.data;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.jobs.files.Place;
import org.episweep.jobs.rows.FileLog;
import org.episweep.jobs.rows.Grids;
import org.episweep.schemas.Column;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.capability.ReadoutModel;
import org.episweep.solvers.inference.likelihood.Condition;
import org.episweep.solvers.inference.likelihood.DataRow;
import org.episweep.solvers.inference.likelihood.FitTable;
import org.episweep.solvers.inference.likelihood.Measure;
import org.episweep.solvers.inference.likelihood.ObservationFamily;
import org.episweep.solvers.inference.likelihood.ObservationModel;
import org.episweep.solvers.inference.likelihood.PredictionSource;
import org.episweep.solvers.inference.likelihood.ReadoutExtractor;
import org.episweep.solvers.inference.likelihood.ReadoutPlan;
import org.episweep.solvers.tables.FileReport;
import org.episweep.solvers.tables.Grid;
import org.episweep.solvers.tables.GroupLabels;
import org.episweep.solvers.tables.Totals;
import org.jspecify.annotations.Nullable;

/**
 * Reads the {@code data} key of a sweep. The rows are finished by {@link #with}, once the sweep's variables are known.
 */
public final class DataFile {
    /** A frequency of this name needs no column, since each row of the file counts once. */
    private static final String ROWS = "rows";

    private final PredictionSource observed;
    private final ConditionColumns conditions;
    private final DataColumns columns;
    private final Location location;
    private final ReadoutExtractor extractor;
    private final List<Measure> measures = new ArrayList<>();
    /** The names of the measured columns, and then of the other columns that formulas read. */
    private final List<String> numbers = new ArrayList<>();

    private final DataKeys keys;
    private final boolean forPosterior;

    /** The entries of the {@code columns} key. */
    private final Map<String, Node> renamed;

    private DataFile(
            Node.Mapping observe,
            Map<String, Node> renamed,
            @Nullable Node timeShift,
            DataColumns columns,
            ConditionColumns conditions,
            PredictionSource source,
            boolean forPosterior) {
        this.conditions = conditions;
        this.forPosterior = forPosterior;
        this.renamed = renamed;
        this.columns = columns;
        location = observe.location();
        extractor = new ReadoutExtractor(source, name -> columns.find(name) >= 0);
        observe.entries().forEach((name, node) -> {
            int column = columns.find(name);
            if (column < 0 && !name.equals(ROWS)) {
                throw observe.locationOf(name).error("in the data, " + Words.unknown("column", name, columns.header()));
            }
            if (conditions.has(column)) {
                throw observe.locationOf(name)
                        .error(
                                Words.cut(name)
                                        + " is both observed and a condition; to count the rows with each combination of the conditions, observe rows as a frequency");
            }
            Measure measure = Measure.read(name, node, observe.locationOf(name), extractor);
            if (column >= 0) {
                columns.use(column, "observations");
            } else if (measure.family() != ObservationFamily.FREQUENCY) {
                throw observe.locationOf(name)
                        .error("the data have no column rows, and only a frequency of that name can do without one");
            }
            measures.add(measure);
            numbers.add(name);
        });
        observed = conditions.all().isEmpty() || !extractor.readouts().isEmpty() ? source : PredictionSource.OUTPUTS;
        keys = new DataKeys(
                columns,
                observed,
                numbers.stream().map(columns::find).collect(Collectors.toSet()),
                conditions,
                timeShift);
        namesOutsideReadouts()
                .filter(name -> columns.find(name) >= 0 && !numbers.contains(name))
                .toList()
                .forEach(name -> {
                    numbers.add(name);
                    columns.use(columns.find(name), "numbers in formulas");
                });
        columns.grid().report().countRows(columns.grid(), 1);
    }

    /**
     * Reads the key, and the file that it names.
     *
     * @param parameters those of the sweep's solvers
     */
    public static DataFile read(
            Node.Mapping data,
            Place sweepFile,
            PredictionSource observed,
            List<Parameter> parameters,
            boolean forPosterior,
            FileLog log) {
        data.allowing(List.of("rows", "observe", "table", "columns", "conditions", "time_shift"));
        Node rows = data.require("rows", "data");
        if (rows instanceof Node.Mapping) {
            throw rows.mismatch("rows", "a list of mappings, or the path of a CSV or Parquet file");
        }
        Node.Mapping observe = data.require("observe", "data").asMapping("observe");
        if (observe.entries().isEmpty()) {
            throw observe.error("observe is empty; name a column, as in {cases: {distribution: poisson, mean: I}}");
        }
        Map<String, Node> renamed = data.find("columns")
                .map(node -> node.asMapping("columns").entries())
                .orElse(Map.of());
        List<Node> conditionNames =
                data.find("conditions").map(Node::asOneOrMore).orElse(List.of());
        if (conditionNames.isEmpty() && data.find("conditions").isPresent()) {
            throw data.locationOf("conditions")
                    .error("conditions is empty; name the columns that describe a unit, or remove it");
        }
        Set<String> measured = Stream.concat(
                        observe.entries().keySet().stream(),
                        conditionNames.stream().map(node -> node.asText("a condition")))
                .map(name -> renamed.containsKey(name) ? renamed.get(name).asText(name) : name)
                .map(GroupLabels::headerKey)
                .collect(Collectors.toSet());
        Grid grid = rows instanceof Node.Sequence inline
                ? Grids.inline(inline, log)
                : Grids.read(sweepFile, rows, name -> measured.contains(GroupLabels.headerKey(name)), log);
        DataColumns columns = DataColumns.of(
                Totals.withoutRows(
                        grid, observed.model().map(ReadoutModel::groups).orElse(List.of())),
                renamed);
        if (columns.size() == 0) {
            throw columns.grid().line(0).error("there are no rows under the header");
        }
        ConditionColumns conditions = new ConditionColumns(
                conditionNames, columns, parameters, observed.startDate().orElse(null));
        return new DataFile(
                observe, renamed, data.find("time_shift").orElse(null), columns, conditions, observed, forPosterior);
    }

    public ConditionColumns conditions() {
        return conditions;
    }

    /** Whether the rows name times or rows of a table. If they do not, the data are compared with the solvers' outputs alone. */
    public boolean hasKeys() {
        return !keys.names().isEmpty();
    }

    /** The report on how the rows were read. */
    public FileReport report() {
        return columns.grid().report();
    }

    /** Whether the data are compared with a random model, through a particle filter. */
    public boolean isFiltered() {
        return observed.model().filter(ReadoutModel::isRandom).isPresent();
    }

    /** The name of the detail table that the data are compared with. */
    public String table() {
        return observed.table().name();
    }

    /** The largest value of the table's first key in any row, or NaN if the data lack that key. */
    public double largestFirstKey() {
        return !hasKeys() || !keys.names().get(0).equals(observed.keys().get(0).name())
                ? Double.NaN
                : IntStream.range(0, columns.size())
                        .mapToDouble(row -> keys.of(row).get(0) instanceof Double number ? number : Double.NaN)
                        .max()
                        .orElseThrow();
    }

    public Location location() {
        return location;
    }

    /**
     * The names that the data's formulas read and that neither the solution nor the data have, so that the sweep must.
     */
    public Set<String> namesOfSweep() {
        return Stream.concat(
                        namesOutsideReadouts().filter(name -> !numbers.contains(name)), extractor.extraNames().stream())
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /**
     * The type that a variable of this name must have, if the data have a column of that name that would select its
     * rows.
     */
    public Optional<ValueType> selectorType(String name) {
        int column = columns.find(name);
        if (column < 0
                || keys.isKeyColumn(column)
                || conditions.sets(column)
                || measures.stream().anyMatch(measure -> columns.find(measure.name()) == column)) {
            return Optional.empty();
        }
        return Optional.of(numbers.contains(name) || columns.holdsNumbers(column) ? ValueType.NUMBER : ValueType.TEXT);
    }

    /** Describes the {@code fit} table, which has the data's keys and then each observation beside its prediction. */
    public FitTable fitTable() {
        List<Column> identifiers = new ArrayList<>(keys.keys());
        conditions.all().stream()
                .filter(each -> !keys.names().contains(each.name()))
                .forEach(each -> identifiers.add(each.inFit()));
        return FitTable.of(identifiers, startDate(), forPosterior);
    }

    /** The day that time 0 stands for, or null if the data's times are not dates. */
    private @Nullable LocalDate startDate() {
        return keys.isDated() ? observed.startDate().orElse(null) : null;
    }

    /**
     * Finishes the data for a sweep. A column that is also a variable, such as {@code region}, splits the rows, and each
     * point uses only the rows with its own value.
     *
     * @param variables the type of each of the sweep's variables
     * @param labels the values that the sweep gives to each variable that is a text
     * @param roles what each of {@link #conditions} means in the sweep
     */
    public SweepData with(
            Map<String, ValueType> variables,
            Map<String, List<String>> labels,
            List<Condition> roles,
            Consumer<String> warnings) {
        Map<Integer, String> byColumn = new TreeMap<>();
        variables.forEach((name, type) -> {
            if (type != ValueType.LIST
                    && type != ValueType.MATRIX
                    && selectorType(name).isPresent()) {
                byColumn.merge(
                        columns.find(name),
                        name,
                        (first, second) -> columns.header().contains(second) ? second : first);
            }
        });
        Selectors selectors = new Selectors(columns, byColumn, labels);
        requireRenamedRead(selectors);
        // As a mere condition, each group's count would be compared with the whole model.
        conditions
                .all()
                .forEach(condition -> adviceOnGroup(condition.column()).ifPresent(advice -> {
                    throw condition.location().error(advice + ", and take it out of conditions");
                }));
        ObservationModel model =
                new ObservationModel(roles, keys.names(), numbers, measures, extractor.readouts(), startDate());
        Map<List<Object>, List<DataRow>> rows = readRows(selectors, model);
        columns.grid().requireUnambiguous();
        DataChecks checks = new DataChecks(model, rows, report());
        checks.requireObservations();
        checks.warnOfImpossibleRows();
        List<DataRow> allRows = rows.values().stream().flatMap(List::stream).toList();
        ReadoutPlan plan = observed.model()
                .map(read -> ReadoutPlan.of(read, model, extractor.extraNames(), allRows, warnings))
                .orElse(null);
        if (plan != null) {
            checks.warnOfSparseCounts(plan);
            checks.warnOfGaps(plan);
            if (plan.isCount().contains(true)) {
                keys.warnIfIntervalsStart();
            }
        }
        return new SweepData(observed.table().name(), fitTable(), selectors.names(), model, rows, plan);
    }

    /** Refuses a name under {@code columns} that nothing reads, which is likely to be misspelt. */
    private void requireRenamedRead(Selectors selectors) {
        renamed.forEach((name, header) -> {
            int column = columns.find(name);
            if (!keys.isKeyColumn(column)
                    && !selectors.has(column)
                    && !conditions.has(column)
                    && !numbers.contains(name)) {
                throw header.error("nothing reads a column " + Words.quote(name) + "; the keys of " + table() + " are "
                        + Words.list(observed.keys().stream().map(Column::name).toList()));
            }
        });
    }

    private Map<List<Object>, List<DataRow>> readRows(Selectors selectors, ObservationModel model) {
        int[] places = numbers.stream().mapToInt(columns::find).toArray();
        RowMerger merger = new RowMerger(model, selectors.names(), () -> duplicateAdvice(selectors, places));
        for (int row = 0; row < columns.size(); row++) {
            merger.add(selectors.of(row), readRow(row, places));
        }
        Map<List<Object>, List<DataRow>> rows = merger.bySelection();
        int repeats =
                columns.size() - rows.values().stream().mapToInt(List::size).sum();
        if (repeats > 0 && Arrays.stream(places).allMatch(column -> column >= 0)) {
            report().remark("The counts in " + Words.count(repeats, "row")
                    + " are added to an earlier row with the same keys");
        }
        return rows;
    }

    /** The names that the measures' formulas read outside their read-outs. */
    public Stream<String> namesOutsideReadouts() {
        return measures.stream().flatMap(Measure::namesOutsideReadouts).distinct();
    }

    /** Reads one row, and refuses a measure that its distribution could never give. */
    private DataRow readRow(int row, int[] places) {
        double[] cells = Arrays.stream(places)
                .mapToDouble(column -> column < 0 ? 1 : columns.number(row, column))
                .toArray();
        for (int i = 0; i < measures.size(); i++) {
            Measure measure = measures.get(i);
            if (Double.isNaN(cells[i])) {
                continue;
            }
            Optional<String> rule = measure.family().ruleBrokenBy(cells[i]);
            if (rule.isPresent()) {
                // A count written as 1,250 is likelier to have an ambiguous comma than a fraction, so that is reported
                // first.
                IntStream.range(0, columns.size())
                        .forEach(other -> Arrays.stream(places)
                                .filter(column -> column >= 0)
                                .forEach(column -> columns.number(other, column)));
                columns.grid().requireUnambiguous();
                throw columns.line(row)
                        .error(Words.cut(measure.name()) + " is " + Words.number(cells[i]) + "; it must be "
                                + rule.get() + " for the " + measure.family().label() + " distribution");
            }
            for (int other = 0; other < cells.length; other++) {
                if (Double.isNaN(cells[other]) && measure.namesOutsideReadouts().anyMatch(numbers.get(other)::equals)) {
                    throw columns.emptyCellError(row, places[other]);
                }
            }
        }
        return new DataRow(conditions.of(row), keys.of(row), cells, columns.line(row));
    }

    /** Says how to rename a column whose cells are all labels of a group that the data otherwise lack. It is empty for any other column. */
    private Optional<String> adviceOnGroup(int column) {
        return observed.model().stream()
                .flatMap(model -> model.groups().stream())
                .filter(group -> !keys.names().contains(group.group())
                        && !columns.holdsNumbers(column)
                        && columns.texts(column).stream().allMatch(text -> group.find(text) >= 0))
                .findFirst()
                .map(group -> Words.cut(columns.header().get(column)) + " holds labels of the model's " + group.group()
                        + "; say so with columns: {" + group.group() + ": "
                        + Words.cut(columns.header().get(column)) + "}");
    }

    /** The end of the message for two rows with the same keys, which names the unread columns that may tell them apart. */
    private String duplicateAdvice(Selectors selectors, int[] read) {
        Optional<String> ofGroup = IntStream.range(0, columns.header().size())
                .mapToObj(this::adviceOnGroup)
                .flatMap(Optional::stream)
                .findFirst();
        if (ofGroup.isPresent()) {
            return ofGroup.get();
        }
        List<String> names = IntStream.range(0, columns.header().size())
                .filter(column -> !selectors.has(column)
                        && !keys.isKeyColumn(column)
                        && !conditions.has(column)
                        && Arrays.stream(read).noneMatch(each -> each == column))
                .mapToObj(columns.header()::get)
                .filter(name -> !name.isEmpty())
                .toList();
        return names.isEmpty()
                ? "add the two up, or keep one"
                : "add the two up, or keep one, or if " + Words.list(names)
                        + " tells them apart, make that a column of the sweep, or one of the data's conditions";
    }
}
