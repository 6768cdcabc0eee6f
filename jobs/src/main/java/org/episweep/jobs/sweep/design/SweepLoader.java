package org.episweep.jobs.sweep.design;

import java.time.LocalDate;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.jobs.data.ConditionColumns;
import org.episweep.jobs.data.DataFile;
import org.episweep.jobs.data.SweepData;
import org.episweep.jobs.rows.Rows;
import org.episweep.jobs.rows.RowsColumn;
import org.episweep.jobs.rows.TableFiles;
import org.episweep.jobs.sweep.draws.DrawsRequest;
import org.episweep.jobs.sweep.file.JointDraws;
import org.episweep.jobs.sweep.file.NamedSolvers;
import org.episweep.jobs.sweep.file.ReadingContext;
import org.episweep.jobs.sweep.file.ScalarReader;
import org.episweep.jobs.sweep.file.SearchKeys;
import org.episweep.jobs.sweep.file.SolverSet;
import org.episweep.jobs.sweep.file.SweepFile;
import org.episweep.jobs.sweep.file.SweepOutputs;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.schemas.Column;
import org.episweep.schemas.ColumnNames;
import org.episweep.schemas.Layout;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Node;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.Catalogue;
import org.episweep.solvers.inference.likelihood.Target;
import org.episweep.solvers.tables.FormulaDates;
import org.jspecify.annotations.Nullable;

/** Builds a {@link Sweep} from its file, and refuses every mistake that shows without solving a point. */
public final class SweepLoader {

    private final SweepFile file;
    private final Node.Mapping document;
    private final Consumer<String> warnings;

    private SweepLoader(SweepFile file, Consumer<String> warnings) {
        this.file = file;
        this.warnings = warnings;
        document = file.document();
    }

    /** Loads a sweep far enough to recognise its results. {@code SweepChecks} has the checks that need a point's values. */
    public static Sweep load(SweepFile file, Catalogue catalogue, Consumer<String> warnings) {
        return new SweepLoader(file, warnings).build(NamedSolvers.of(file, catalogue, warnings), List.of(), false);
    }

    /**
     * Loads a sweep of a single point as a function, whose caller gives some of its variables for each row. The function
     * has no detail tables.
     *
     * @param solvers the solvers that the file names
     */
    public static Sweep loadFunction(
            SweepFile file, NamedSolvers solvers, Collection<String> arguments, Consumer<String> warnings) {
        return function(file, solvers, arguments, false, warnings);
    }

    /** Loads a function whose arguments {@link FunctionArguments} will choose. Until then, a name that has no value is null. */
    public static Sweep loadOpenFunction(SweepFile file, NamedSolvers solvers, Consumer<String> warnings) {
        return function(file, solvers, List.of(), true, warnings);
    }

    private static Sweep function(
            SweepFile file,
            NamedSolvers solvers,
            Collection<String> arguments,
            boolean open,
            Consumer<String> warnings) {
        Node.Mapping document = file.document()
                .with("details", new Node.Sequence(List.of(), file.document().location()));
        Sweep function =
                new SweepLoader(new SweepFile(document, file.place()), warnings).build(solvers, arguments, open);
        if (function.points() != 1
                || function.hasFilter()
                || Stream.of("rows", "sample")
                        .anyMatch(key -> document.find(key).isPresent())) {
            throw document.error(
                    "a function solves one point for each row; remove the sweep's axes, rows, sample, repeat and where");
        }
        return function;
    }

    private Sweep build(NamedSolvers bound, Collection<String> arguments, boolean open) {
        SolverSet solvers = SolverSet.of(bound.solvers(), document, warnings);
        LocalDate startDate = solvers.startDate().orElse(null);
        DataFile dataFile = document.find("data")
                .map(node -> withDatesAsDays(node, startDate, Set.of()).asMapping("data"))
                .map(data -> DataFile.read(
                        data,
                        file.place(),
                        solvers.predictionSource(data),
                        solvers.parameters(),
                        document.find("posterior").isPresent(),
                        bound.log()))
                .orElse(null);
        List<Table> comparisons = Stream.concat(
                        Stream.ofNullable(dataFile).map(data -> data.fitTable().table()),
                        document.find("targets").map(targets -> Target.TABLE).stream())
                .toList();
        List<Column> likelihood = comparisons.isEmpty()
                ? List.of()
                : dataFile != null && dataFile.isFiltered()
                        ? List.of(SweepData.FEWEST_EFFECTIVE, SweepData.LOG_LIKELIHOOD)
                        : List.of(SweepData.LOG_LIKELIHOOD);
        List<Column> taken = Stream.of(
                        solvers.describe(likelihood, List.of()).outputs(),
                        List.of(PointsTable.POINT_ID, PointsTable.STATUS, PointsTable.MESSAGE))
                .flatMap(List::stream)
                .toList();
        List<Column> added = Stream.concat(SweepOutputs.columnsOf(document, taken).stream(), likelihood.stream())
                .toList();
        SolverDescriptor solver = solvers.describe(
                added,
                Stream.concat(
                                solvers.tables().stream()
                                        .filter(table -> dataFile == null
                                                || dataFile.conditions().all().isEmpty()),
                                comparisons.stream())
                        .toList());
        Node.Mapping dated = datedDocument(startDate, solver, dataFile);
        TableFiles tables = new TableFiles(solver, solvers::shape, bound.log());

        // The formulas are read twice. The first reading finds the types that the rows' columns must have. Only the
        // rows can then tell whether a name such as TRUE is the user's, which the second reading needs to know.
        ReadingContext provisional =
                new ReadingContext(name -> true, tables, tables.beside(file.place()), solvers::isRectangular);
        Node.Mapping parameters = new SweepFile(dated, file.place()).parameters();
        SearchKeys draft = SearchKeys.read(dated, solvers, solver, provisional);
        VariableGraphBuilder drafted =
                new VariableGraphBuilder(solvers, solver, parameters, draft, dataFile, provisional);
        Map<String, ValueType> wanted = drafted.wantedTypes();
        Rows rows = dated.find("rows")
                .map(node -> Rows.read(node, file.place(), wanted, tables, bound.log(), startDate))
                .orElse(Rows.NONE);
        Set<String> own = new HashSet<>(drafted.writtenNames());
        rows.columns().forEach(column -> own.add(column.name()));
        Stream.ofNullable(dataFile)
                .flatMap(data -> data.conditions().all().stream())
                .filter(ConditionColumns.Named::isVariable)
                .forEach(condition -> own.add(condition.name()));
        JointDraws draws = document.find("sample")
                .map(node -> node.asMapping("sample"))
                .filter(keys -> keys.find("from").isPresent())
                .map(keys -> new DrawsRequest(keys, wanted, own, solvers::shape).read(file.place(), bound.log()))
                .orElse(null);

        Set<String> declared = new HashSet<>(own);
        solver.parameters().forEach(parameter -> declared.add(parameter.name()));
        declared.addAll(draws == null ? List.of() : draws.names());
        ReadingContext notation =
                new ReadingContext(declared::contains, tables, provisional.files(), solvers::isRectangular);
        SearchKeys searches = SearchKeys.read(dated, solvers, solver, notation);
        VariableGraphBuilder.Built built = new VariableGraphBuilder(
                        solvers, solver, parameters, searches, dataFile, notation)
                .build(rows, draws, arguments, open, document, warnings);
        tables.finish();
        long seed = document.find("seed").map(ScalarReader::seed).orElse(0L);
        Sample sample = sample(built.variables(), draws, solver, seed);
        SolverDescriptor described = solvers.describe(
                Stream.concat(added.stream(), searches.columns().stream()).toList(),
                searches.posterior() == null
                        ? solver.details()
                        : Stream.concat(
                                        Stream.of(DrawsTable.of(
                                                searches.posterior(), built.variables(), Sweep.storedOutputs(solver))),
                                        comparisons.stream())
                                .toList());
        Sweep sweep = new Sweep(
                solvers,
                described,
                new Sweep.Written(
                        bound.model() == null ? document : document.with("model", bound.model()),
                        tables.values(),
                        bound.log(),
                        dataFile == null ? null : dataFile.report()),
                built.variables(),
                layout(built.variables(), rows, sample),
                new Sweep.Options(
                        searches.where(),
                        searches.outputs(),
                        searches.equation(),
                        searches.optimization(),
                        searches.targets(),
                        searches.posterior(),
                        built.data(),
                        sample,
                        document.find("repeat").isPresent(),
                        seed,
                        DetailChoice.read(
                                document,
                                described,
                                solvers,
                                name -> own.contains(name)
                                        && solver.parameter(name).isPresent())));
        requireDistinct(
                "the results would have the tables", sweep.tables().stream().map(Table::name));
        sweep.tables()
                .forEach(table -> requireDistinct(
                        "the " + table.name() + " table would have both",
                        table.columns().stream().map(Column::name)));
        return sweep;
    }

    /** The sweep's document with its dates as days, apart from the model and the parameters that are texts. */
    private Node.Mapping datedDocument(@Nullable LocalDate start, SolverDescriptor solver, @Nullable DataFile data) {
        Set<String> texts = file.parameters().entries().keySet().stream()
                .filter(name -> solver.parameter(name)
                        .map(Parameter::type)
                        .or(() -> data == null ? Optional.empty() : data.selectorType(name))
                        .equals(Optional.of(ValueType.TEXT)))
                .collect(Collectors.toSet());
        Map<String, Node> entries = new LinkedHashMap<>(document.entries());
        entries.replaceAll((key, node) -> switch (key) {
            case "model", "data", "sample" -> node;
            case "rows" -> start == null ? node : FormulaDates.asDays(node, start);
            default -> withDatesAsDays(node, start, texts);
        });
        return new Node.Mapping(entries, document.keyLines(), document.location());
    }

    /** Replaces each date in a part of the sweep, whether bare or in {@code date(...)}, with its days since the start date. */
    private static Node withDatesAsDays(Node node, @Nullable LocalDate start, Set<String> texts) {
        return FormulaDates.asDays(FormulaDates.withCalls(node, texts), start);
    }

    private @Nullable Sample sample(
            VariableGraph variables, @Nullable JointDraws draws, SolverDescriptor solver, long seed) {
        List<Variable> drawn = variables.withSource(ValueSource.Sampled.class);
        if (document.find("sample").isEmpty() && !drawn.isEmpty()) {
            throw drawn.get(0)
                    .location()
                    .error(
                            Words.cut(drawn.get(0).name())
                                    + " has a distribution, so the sweep needs a line such as \"sample: {method: sobol, size: 1024}\"");
        }
        return document.find("sample")
                .map(node -> Sample.read(node, draws, variables, solver, seed))
                .orElse(null);
    }

    /** Lays out the design as the product of the rows, the axes, the sample and the repetitions. */
    private Layout layout(VariableGraph variables, Rows rows, @Nullable Sample sample) {
        Layout layout = new Layout(
                new Layout.Dimension(
                        variables.columns(
                                rows.columns().stream().map(RowsColumn::name).toList()),
                        rows.size()),
                variables.withSource(ValueSource.Axis.class).stream()
                        .map(axis -> new Layout.Dimension(
                                List.of(axis.column().name()), ((ValueSource.Axis) axis.source()).size()))
                        .toList(),
                sample == null
                        ? Layout.Dimension.NONE
                        : new Layout.Dimension(variables.columns(sample.inputs()), sample.rows()),
                sample == null ? "" : sample.method(),
                document.find("repeat")
                        .map(node -> ScalarReader.count(node, "repeat", 1, Limits.POINTS))
                        .orElse(1L));
        double points = layout.dimensions().stream()
                .mapToDouble(each -> (double) each.size())
                .reduce(1, (a, b) -> a * b);
        if (points > (double) Limits.POINTS) {
            throw document.locationOf("parameters")
                    .error("the sweep has " + Words.number(points, 3) + " points, past the limit of "
                            + Words.count(Limits.POINTS) + "; use a sample instead of a grid");
        }
        return layout;
    }

    /**
     * Refuses two names that SQL cannot tell apart. A variable that clashes is given a suffix, so only a solver's or a
     * model's names can fail here.
     */
    private void requireDistinct(String finding, Stream<String> names) {
        Map<String, String> seen = new HashMap<>();
        names.forEach(name -> {
            String earlier = seen.put(ColumnNames.key(name), name);
            if (earlier != null) {
                throw document.locationOf("model")
                        .error(finding + " " + Words.quote(earlier) + " and " + Words.quote(name)
                                + ", which SQL cannot tell apart; rename yours");
            }
        });
    }
}
