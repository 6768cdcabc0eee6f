package org.episweep.jobs.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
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
import org.episweep.jobs.rows.Cells;
import org.episweep.jobs.rows.FileLog;
import org.episweep.jobs.rows.Grids;
import org.episweep.schemas.Column;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.capability.ReadoutModel;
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

/**
 * Reads the {@code data} key of a sweep. The rows are finished by {@link #with}, once the sweep's variables are known.
 */
public final class DataFile {
    private final PredictionSource observed;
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
            DataColumns columns,
            PredictionSource observed,
            boolean forPosterior) {
        this.observed = observed;
        this.forPosterior = forPosterior;
        this.renamed = renamed;
        this.columns = columns;
        location = observe.location();
        extractor = new ReadoutExtractor(observed, name -> columns.find(name) >= 0);
        observe.entries().forEach((name, node) -> {
            if (columns.find(name) < 0) {
                throw observe.locationOf(name).error("in the data, " + Words.unknown("column", name, columns.header()));
            }
            measures.add(Measure.read(name, node, observe.locationOf(name), extractor));
            numbers.add(name);
            columns.use(columns.find(name), "observations");
        });
        keys = new DataKeys(
                columns, observed, numbers.stream().map(columns::find).collect(Collectors.toSet()));
        namesOutsideReadouts()
                .filter(name -> columns.find(name) >= 0 && !numbers.contains(name))
                .toList()
                .forEach(name -> {
                    numbers.add(name);
                    columns.use(columns.find(name), "numbers in formulas");
                });
        columns.grid().report().countRows(columns.grid(), 1);
    }

    public static DataFile read(
            Node.Mapping data, Place sweepFile, PredictionSource observed, boolean forPosterior, FileLog log) {
        data.allowing(List.of("rows", "observe", "table", "columns"));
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
        Set<String> measured = observe.entries().keySet().stream()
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
        return new DataFile(observe, renamed, columns, observed, forPosterior);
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
        return !keys.names().get(0).equals(observed.keys().get(0).name())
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
                || measures.stream().anyMatch(measure -> columns.find(measure.name()) == column)) {
            return Optional.empty();
        }
        return Optional.of(
                numbers.contains(name)
                                || Cells.areNumbers(columns.texts(column).stream()
                                        .map(text -> text.replace(',', '.'))
                                        .toList())
                        ? ValueType.NUMBER
                        : ValueType.TEXT);
    }

    /** Describes the {@code fit} table, which has the data's keys and then each observation beside its prediction. */
    public FitTable fitTable() {
        return FitTable.of(keys.keys(), keys.isDated() ? observed.startDate().orElse(null) : null, forPosterior);
    }

    /**
     * Finishes the data for a sweep. A column that is also a variable, such as {@code region}, splits the rows, and each
     * point uses only the rows with its own value.
     *
     * @param variables the type of each of the sweep's variables
     * @param labels the values that the sweep gives to each variable that is a text
     */
    public SweepData with(
            Map<String, ValueType> variables, Map<String, List<String>> labels, Consumer<String> warnings) {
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
        Map<List<Object>, List<DataRow>> rows = readRows(selectors);
        columns.grid().requireUnambiguous();
        ObservationModel model = new ObservationModel(keys.names(), numbers, measures, extractor.readouts());
        DataChecks checks = new DataChecks(model, rows, report());
        checks.requireObservations();
        checks.warnOfImpossibleRows();
        List<DataRow> allRows = rows.values().stream().flatMap(List::stream).toList();
        ReadoutPlan plan = observed.model()
                .map(read -> ReadoutPlan.of(read, model, extractor.extraNames(), allRows, warnings))
                .orElse(null);
        if (plan != null) {
            checks.warnOfSparseCounts(plan);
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
            if (!keys.isKeyColumn(column) && !selectors.has(column) && !numbers.contains(name)) {
                throw header.error("nothing reads a column " + Words.quote(name) + "; the keys of " + table() + " are "
                        + Words.list(observed.keys().stream().map(Column::name).toList()));
            }
        });
    }

    /** Reads the rows of each selection. Frequencies of the same outcome are added up, and other repeats are refused. */
    private Map<List<Object>, List<DataRow>> readRows(Selectors selectors) {
        int[] places = numbers.stream().mapToInt(columns::find).toArray();
        Map<List<Object>, Map<List<Object>, DataRow>> bySelection = new LinkedHashMap<>();
        for (int row = 0; row < columns.size(); row++) {
            List<Object> selection = selectors.of(row);
            DataRow observation = readRow(row, places);
            bySelection
                    .computeIfAbsent(selection, none -> new LinkedHashMap<>())
                    .merge(
                            observation.keys(),
                            observation,
                            (earlier, later) -> sumOfFrequencies(earlier, later)
                                    .orElseThrow(() -> later.line()
                                            .error(DataRow.describe(
                                                            Stream.concat(
                                                                            selectors.names().stream(),
                                                                            keys.names().stream())
                                                                    .toList(),
                                                            Stream.concat(selection.stream(), later.keys().stream())
                                                                    .toList())
                                                    + " is on line "
                                                    + earlier.line().line() + " too; add the two up, or keep one"
                                                    + duplicateAdvice(selectors, places))));
        }
        Map<List<Object>, List<DataRow>> rows = new LinkedHashMap<>();
        bySelection.forEach((selection, byKeys) -> rows.put(selection, List.copyOf(byKeys.values())));
        int repeats =
                columns.size() - rows.values().stream().mapToInt(List::size).sum();
        if (repeats > 0) {
            report().remark("The counts in " + Words.count(repeats, "row")
                    + " are added to an earlier row with the same keys");
        }
        return rows;
    }

    /** Two rows with the same keys as one, if every measure is a frequency and their other cells agree. */
    private Optional<DataRow> sumOfFrequencies(DataRow earlier, DataRow later) {
        int count = measures.size();
        if (measures.stream().anyMatch(measure -> measure.family() != ObservationFamily.FREQUENCY)
                || !Arrays.equals(earlier.cells(), count, numbers.size(), later.cells(), count, numbers.size())) {
            return Optional.empty();
        }
        double[] cells = earlier.cells().clone();
        for (int i = 0; i < count; i++) {
            cells[i] = !later.has(i) ? cells[i] : (earlier.has(i) ? cells[i] : 0) + later.cells()[i];
        }
        return Optional.of(new DataRow(earlier.keys(), cells, earlier.line()));
    }

    /** The names that the measures' formulas read outside their read-outs. */
    private Stream<String> namesOutsideReadouts() {
        return measures.stream().flatMap(Measure::namesOutsideReadouts).distinct();
    }

    /** Reads one row, and refuses a measure that its distribution could never give. */
    private DataRow readRow(int row, int[] places) {
        double[] cells = Arrays.stream(places)
                .mapToDouble(column -> columns.number(row, column))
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
                        .forEach(other -> Arrays.stream(places).forEach(column -> columns.number(other, column)));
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
        return new DataRow(keys.of(row), cells, columns.line(row));
    }

    /** The advice for two rows with the same keys, which names the unread columns that may tell them apart. */
    private String duplicateAdvice(Selectors selectors, int[] read) {
        List<String> names = IntStream.range(0, columns.header().size())
                .filter(column -> !selectors.has(column)
                        && !keys.isKeyColumn(column)
                        && Arrays.stream(read).noneMatch(each -> each == column))
                .mapToObj(columns.header()::get)
                .filter(name -> !name.isEmpty())
                .toList();
        return names.isEmpty()
                ? ""
                : ", or if " + Words.list(names) + " tells them apart, make that a column of the sweep";
    }
}
