package org.episweep.jobs.sweep;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.episweep.jobs.rows.Rows;
import org.episweep.jobs.rows.RowsColumn;
import org.episweep.schemas.Column;
import org.episweep.schemas.Layout;
import org.episweep.schemas.Limits;
import org.episweep.schemas.Location;
import org.episweep.schemas.Node;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.schemas.Words;
import org.episweep.solvers.Catalogue;
import org.episweep.solvers.formula.Formula;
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
        BoundSolver bound = BoundSolver.of(file, catalogue, warnings);
        SolverDescriptor descriptor = bound.solver().descriptor();
        long seed = document.find("seed").map(SingleValues::seed).orElse(0L);
        Formula where = document.find("where")
                .map(node -> SingleValues.formula(node, "where"))
                .orElse(null);
        Equation equation = document.find("solve")
                .map(node -> Equation.read(node, descriptor))
                .orElse(null);

        VariablesBuilder builder = new VariablesBuilder(descriptor, file.parameters(), where, equation);
        Rows rows = document.find("rows")
                .map(node -> Rows.read(node, file.place(), builder.wantedTypes(), warnings))
                .orElse(Rows.NONE);
        Variables variables = builder.build(rows, document);

        Sample sample = sample(variables, seed);
        Sweep sweep = new Sweep(
                bound.solver(),
                bound.model() == null ? document : document.with("model", bound.model()),
                variables,
                layout(variables, rows, sample),
                new Sweep.Options(
                        where, equation, sample, document.find("repeat").isPresent(), seed, details(descriptor)));
        sweep.tables().forEach(table -> requireDistinctColumns(table, variables));

        return sweep;
    }

    private @Nullable Sample sample(Variables variables, long seed) {
        List<Variable> drawn = variables.from(Source.Drawn.class);
        if (document.find("sample").isEmpty() && !drawn.isEmpty()) {
            throw drawn.get(0)
                    .location()
                    .error(
                            Words.cut(drawn.get(0).name())
                                    + " has a distribution, so the sweep needs a line such as \"sample: {method: sobol, size: 1024}\"");
        }
        return document.find("sample")
                .map(node -> Sample.read(node, drawn.size(), seed))
                .orElse(null);
    }

    private Layout layout(Variables variables, Rows rows, @Nullable Sample sample) {
        Layout layout = new Layout(
                new Layout.Dimension(
                        rows.columns().stream().map(RowsColumn::name).toList(), rows.size()),
                variables.from(Source.Axis.class).stream()
                        .map(axis -> new Layout.Dimension(List.of(axis.name()), ((Source.Axis) axis.source()).size()))
                        .toList(),
                sample == null
                        ? Layout.Dimension.NONE
                        : new Layout.Dimension(
                                variables.from(Source.Drawn.class).stream()
                                        .map(Variable::name)
                                        .toList(),
                                sample.rows()),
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

    private void requireDistinctColumns(Table table, Variables variables) {
        Map<String, String> seen = new HashMap<>();
        for (Column column : table.columns()) {
            String earlier = seen.put(column.name().toLowerCase(Locale.ROOT), column.name());
            if (earlier != null) {
                Location at = variables
                        .find(earlier)
                        .or(() -> variables.find(column.name()))
                        .map(Variable::location)
                        .orElse(document.locationOf("model"));
                throw at.error("the " + table.name() + " table would have both " + Words.quote(earlier) + " and "
                        + Words.quote(column.name()) + ", which SQL cannot tell apart; rename yours");
            }
        }
    }
}
