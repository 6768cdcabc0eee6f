package org.episweep.jobs.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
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
import org.episweep.jobs.rows.Grids;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.inference.likelihood.DataRow;
import org.episweep.solvers.inference.likelihood.FitTable;
import org.episweep.solvers.inference.likelihood.Measure;
import org.episweep.solvers.inference.likelihood.ObservationModel;
import org.episweep.solvers.inference.likelihood.PredictionSource;
import org.episweep.solvers.inference.likelihood.ReadoutExtractor;
import org.episweep.solvers.inference.likelihood.ReadoutPlan;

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

    private DataFile(Node.Mapping observe, DataColumns columns, PredictionSource observed) {
        this.observed = observed;
        this.columns = columns;
        location = observe.location();
        extractor = new ReadoutExtractor(observed, name -> columns.find(name) >= 0);
        observe.entries().forEach((name, node) -> {
            if (columns.find(name) < 0) {
                throw observe.locationOf(name).error("in the data, " + Words.unknown("column", name, columns.header()));
            }
            measures.add(Measure.read(name, node, observe.locationOf(name), extractor));
            numbers.add(name);
        });
        keys = new DataKeys(
                columns, observed, numbers.stream().map(columns::find).collect(Collectors.toSet()));
        namesOutsideReadouts()
                .filter(name -> columns.find(name) >= 0 && !numbers.contains(name))
                .toList()
                .forEach(numbers::add);
    }

    public static DataFile read(
            Node.Mapping data, Place sweepFile, PredictionSource observed, Consumer<String> warnings) {
        data.allowing(List.of("rows", "observe", "table"));
        Node rows = data.require("rows", "data");
        if (rows instanceof Node.Mapping) {
            throw rows.mismatch("rows", "a list of mappings, or the path of a CSV or Parquet file");
        }
        DataColumns columns = new DataColumns(
                rows instanceof Node.Sequence inline
                        ? Grids.inline(inline)
                        : Grids.beside(sweepFile, warnings).read(rows));
        if (columns.size() == 0) {
            throw columns.grid().line(0).error("there are no rows under the header");
        }
        Node.Mapping observe = data.require("observe", "data").asMapping("observe");
        if (observe.entries().isEmpty()) {
            throw observe.error("observe is empty; name a column, as in {cases: {distribution: poisson, mean: I}}");
        }
        return new DataFile(observe, columns, observed);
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
        return FitTable.of(keys.keys(), keys.isDated() ? observed.startDate().orElse(null) : null);
    }

    /**
     * Finishes the data for a sweep whose variables have these types. A column that is also a variable, such as
     * {@code region}, splits the rows, and each point uses only the rows with its own value.
     */
    public SweepData with(Map<String, ValueType> variables, Consumer<String> warnings) {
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
        List<String> selectors = List.copyOf(byColumn.values());
        Map<List<Object>, List<DataRow>> rows = new LinkedHashMap<>();
        Map<List<Object>, Location> seen = new HashMap<>();
        List<String> identifying =
                Stream.concat(selectors.stream(), keys.names().stream()).toList();
        int[] places = numbers.stream().mapToInt(columns::find).toArray();
        for (int row = 0; row < columns.size(); row++) {
            List<Object> selection = new ArrayList<>();
            for (Map.Entry<Integer, String> selector : byColumn.entrySet()) {
                selection.add(
                        selectorValue(row, selector.getKey(), variables.get(selector.getValue()) == ValueType.TEXT));
            }
            DataRow observation = readRow(row, places);
            List<Object> identity = Stream.concat(selection.stream(), observation.keys().stream())
                    .toList();
            Location earlier = seen.put(identity, observation.line());
            if (earlier != null) {
                throw observation
                        .line()
                        .error(DataRow.describe(identifying, identity) + " is on line " + earlier.line()
                                + " too; keep one" + duplicateAdvice(byColumn.keySet(), places));
            }
            rows.computeIfAbsent(List.copyOf(selection), none -> new ArrayList<>())
                    .add(observation);
        }
        columns.grid().requireUnambiguous();
        ObservationModel model = new ObservationModel(keys.names(), numbers, measures, extractor.readouts());
        List<DataRow> allRows = rows.values().stream().flatMap(List::stream).toList();
        return new SweepData(
                observed.table().name(),
                fitTable(),
                selectors,
                model,
                rows,
                observed.model()
                        .map(read -> ReadoutPlan.of(read, model, extractor.extraNames(), allRows, warnings))
                        .orElse(null));
    }

    /** The names that the measures' formulas read outside their read-outs. */
    private Stream<String> namesOutsideReadouts() {
        return measures.stream().flatMap(Measure::namesOutsideReadouts).distinct();
    }

    /** The value by which a row is selected in one column. */
    private Object selectorValue(int row, int column, boolean text) {
        if (columns.text(row, column).isEmpty()) {
            throw columns.emptyCellError(row, column);
        }
        return text ? columns.text(row, column) : DataRow.roundedForMatching(columns.key(row, column));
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
    private String duplicateAdvice(Set<Integer> selectors, int[] read) {
        List<String> names = IntStream.range(0, columns.header().size())
                .filter(column -> !selectors.contains(column)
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
