package org.episweep.jobs.sweep;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.episweep.jobs.data.Data;
import org.episweep.jobs.data.DataFile;
import org.episweep.jobs.rows.Rows;
import org.episweep.jobs.rows.RowsColumn;
import org.episweep.jobs.rows.TableFiles;
import org.episweep.schemas.Column;
import org.episweep.schemas.ColumnNames;
import org.episweep.schemas.Layout;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Node;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.schemas.ValueType;
import org.episweep.schemas.Words;
import org.episweep.solvers.Catalogue;
import org.episweep.solvers.tables.Dates;
import org.jspecify.annotations.Nullable;

/** Builds a {@link Sweep} from its file. */
final class SweepLoader {

    private final SweepFile file;
    private final Node.Mapping document;
    private final Consumer<String> warnings;

    SweepLoader(SweepFile file, Consumer<String> warnings) {
        this.file = file;
        this.warnings = warnings;
        document = file.document();
    }

    Sweep load(Catalogue catalogue) {
        BoundSolvers bound = BoundSolvers.of(file, catalogue, warnings);
        Solvers solvers = Solvers.of(bound.solvers(), document.locationOf("solver"));
        Node.Mapping dated = withDays(solvers.startDate().orElse(null));
        DataFile dataFile = dated.find("data")
                .map(node -> node.asMapping("data"))
                .map(data -> DataFile.read(data, file.place(), solvers.observed(data), warnings))
                .orElse(null);
        SolverDescriptor.Builder described = solvers.describe();
        SolverDescriptor solver = (dataFile == null
                        ? described
                        : described.outputs(Data.LOG_LIKELIHOOD).details(dataFile.fitTable()))
                .build();
        TableFiles tables = new TableFiles(solver, solvers::shape, warnings);

        // Only the rows can tell whether a name such as TRUE is the user's, and their columns' types come from the
        // formulas.
        Notation cautious = new Notation(name -> true, tables, tables.beside(file.place()), solvers::isRectangular);
        Node.Mapping parameters = new SweepFile(dated, file.place()).parameters();
        Searches draft = Searches.read(dated, solver, cautious);
        Map<String, ValueType> wanted =
                new VariablesBuilder(solvers, solver, parameters, draft, dataFile, cautious).wantedTypes();
        Rows rows = dated.find("rows")
                .map(node -> Rows.read(node, file.place(), wanted, tables, warnings))
                .orElse(Rows.NONE);
        Set<String> declared = new HashSet<>(parameters.entries().keySet());
        solver.parameters().forEach(parameter -> declared.add(parameter.name()));
        rows.columns().forEach(column -> declared.add(column.name()));
        draft.unknowns().forEach(unknown -> declared.add(unknown.name()));

        Notation notation = new Notation(declared::contains, tables, cautious.files(), solvers::isRectangular);
        Searches searches = Searches.read(dated, solver, notation);
        VariablesBuilder.Built built = new VariablesBuilder(solvers, solver, parameters, searches, dataFile, notation)
                .build(rows, document, warnings);
        long seed = document.find("seed").map(SingleValues::seed).orElse(0L);
        Sample sample = sample(built.variables(), solver, seed);
        Sweep sweep = new Sweep(
                solvers,
                searches.goal() == null
                        ? solver
                        : described
                                .outputs(searches.goal().columns().toArray(Column[]::new))
                                .build(),
                new Sweep.Written(
                        bound.model() == null ? document : document.with("model", bound.model()), tables.values()),
                built.variables(),
                layout(built.variables(), rows, sample),
                new Sweep.Options(
                        searches.where(),
                        searches.equation(),
                        searches.goal(),
                        built.data(),
                        sample,
                        document.find("repeat").isPresent(),
                        seed,
                        details(solver)));
        requireDistinct(
                "the results would have the tables", sweep.tables().stream().map(Table::name));
        sweep.tables()
                .forEach(table -> requireDistinct(
                        "the " + table.name() + " table would have both",
                        table.columns().stream().map(Column::name)));
        return sweep;
    }

    /** The sweep with a number for each {@code date(...)}. */
    private Node.Mapping withDays(@Nullable LocalDate start) {
        Map<String, Node> entries = new LinkedHashMap<>(document.entries());
        entries.replaceAll((key, node) ->
                key.equals("model") || (key.equals("rows") && start == null) ? node : Dates.inFormulas(node, start));
        return new Node.Mapping(entries, document.keyLines(), document.location());
    }

    private @Nullable Sample sample(Variables variables, SolverDescriptor solver, long seed) {
        List<Variable> drawn = variables.from(Source.Draw.class);
        if (document.find("sample").isEmpty() && !drawn.isEmpty()) {
            throw drawn.get(0)
                    .location()
                    .error(
                            Words.cut(drawn.get(0).name())
                                    + " has a distribution, so the sweep needs a line such as \"sample: {method: sobol, size: 1024}\"");
        }
        return document.find("sample")
                .map(node -> Sample.read(node, variables, solver, seed))
                .orElse(null);
    }

    private Layout layout(Variables variables, Rows rows, @Nullable Sample sample) {
        Layout layout = new Layout(
                new Layout.Dimension(
                        variables.columns(
                                rows.columns().stream().map(RowsColumn::name).toList()),
                        rows.size()),
                variables.from(Source.Axis.class).stream()
                        .map(axis -> new Layout.Dimension(
                                List.of(axis.column().name()), ((Source.Axis) axis.source()).size()))
                        .toList(),
                sample == null
                        ? Layout.Dimension.NONE
                        : new Layout.Dimension(variables.columns(sample.names()), sample.rows()),
                sample == null ? "" : sample.method(),
                document.find("repeat")
                        .map(node -> SingleValues.count(node, "repeat", 1, Limits.POINTS))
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

    private List<Table> details(SolverDescriptor descriptor) {
        Optional<Node> written = document.find("details");
        if (written.isEmpty()) {
            return descriptor.details().stream().filter(Table::onByDefault).toList();
        }
        List<String> known = descriptor.details().stream().map(Table::name).toList();
        List<Node> items = written.get() instanceof Node.Scalar one
                ? List.of(one)
                : written.get().asList("details");
        if (known.isEmpty() && !items.isEmpty()) {
            throw written.get().error(descriptor.name() + " has no detail tables; remove details");
        }
        List<String> chosen = items.stream()
                .map(item -> SingleValues.choice(item, "detail table", known))
                .toList();
        return descriptor.details().stream()
                .filter(table -> chosen.contains(table.name()))
                .toList();
    }

    /** Variables get a suffix instead, so a clash is among the names that solvers give. */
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
