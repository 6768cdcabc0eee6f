package org.episweep.jobs.sweep.design;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.episweep.jobs.data.SweepData;
import org.episweep.jobs.rows.FileLog;
import org.episweep.jobs.sweep.file.Equation;
import org.episweep.jobs.sweep.file.Optimization;
import org.episweep.jobs.sweep.file.PosteriorRequest;
import org.episweep.jobs.sweep.file.SolverSet;
import org.episweep.jobs.sweep.file.SweepOutputs;
import org.episweep.jobs.sweep.file.ValueSource;
import org.episweep.schemas.Column;
import org.episweep.schemas.ColumnNames;
import org.episweep.schemas.Fingerprint;
import org.episweep.schemas.Json;
import org.episweep.schemas.Layout;
import org.episweep.schemas.Node;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.schemas.ValueType;
import org.episweep.solvers.capability.ModelBoundSolver;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.inference.likelihood.PredictionSource;
import org.episweep.solvers.inference.likelihood.Target;
import org.episweep.solvers.tables.FileReport;
import org.jspecify.annotations.Nullable;

/**
 * A sweep that has been read and checked. Each point is a pure function of the sweep and an id, so this is all that a
 * Spark task needs.
 */
public final class Sweep implements Serializable {
    private static final long serialVersionUID = 1;

    /** The keys of the sweep file other than its solvers, parameters and rows. */
    public record Options(
            @Nullable Formula where,
            SweepOutputs outputs,
            @Nullable Equation equation,
            @Nullable Optimization optimization,
            List<Target> targets,
            @Nullable PosteriorRequest posterior,
            @Nullable SweepData data,
            @Nullable Sample sample,
            boolean repeated,
            long seed,
            List<Table> details)
            implements Serializable {}

    /**
     * The sweep as it was written, which the manifest keeps.
     *
     * @param files the values of the files that stand for lists and matrices, by parameter and then by file name
     * @param dataReport the report on the data's rows, or null if the sweep has no data
     */
    record Written(
            Node.Mapping document,
            Map<String, Object> files,
            FileLog log,
            @Nullable FileReport dataReport) {}

    private final SolverSet solvers;
    private final SolverDescriptor descriptor;
    private final VariableGraph variables;
    private final Layout layout;
    private final Options options;

    /** Transient because only the driver needs it, and inline rows would double what the executors are sent. */
    private final transient Written written;

    /** For each solver, the baselines that this process has solved. */
    private transient @Nullable List<BaselineCache> baselines;

    Sweep(
            SolverSet solvers,
            SolverDescriptor descriptor,
            Written written,
            VariableGraph variables,
            Layout layout,
            Options options) {
        this.solvers = solvers;
        this.descriptor = descriptor;
        this.written = written;
        this.variables = variables;
        this.layout = layout;
        this.options = options;
    }

    /** The same sweep, with other sources for its variables. */
    Sweep with(VariableGraph others) {
        return new Sweep(solvers, descriptor, written, others, layout, options);
    }

    /** Describes the sweep's solvers as one, with the outputs and tables that the sweep's other keys add. */
    public SolverDescriptor descriptor() {
        return descriptor;
    }

    public Layout layout() {
        return layout;
    }

    /** The number of ids, including those that {@code where} leaves out. */
    public long points() {
        return layout.points();
    }

    public boolean hasFilter() {
        return options.where() != null;
    }

    /** The sweep file, with its model inlined. */
    public Node.Mapping document() {
        return written.document();
    }

    /** The values of the files that the sweep gives for lists and matrices, or null if it gives none. */
    public @Nullable Node files() {
        return written.files().isEmpty() ? null : Json.parse(Json.line(written.files()), "files");
    }

    /** A line for each table file that the sweep read, which says how it was read. */
    public List<String> fileReports() {
        return written.log().lines();
    }

    /** The report on the data's rows, if the sweep has data. */
    public Optional<FileReport> dataReport() {
        return Optional.ofNullable(written.dataReport());
    }

    /** Whether each point is a search or a posterior, whose tasks many cores can share and a checkpoint can keep. */
    public boolean hasLongPoints() {
        return options.optimization() != null || options.posterior() != null;
    }

    /** Whether a search or an elasticity will take differences between the outputs of nearby points. */
    public boolean comparesNearbyPoints() {
        return options.equation() != null
                || options.optimization() != null
                || layout.sampleMethod().equals(LocalDesign.METHOD);
    }

    /** The tables that the sweep writes: {@code points}, and then the detail tables. */
    public List<Table> tables() {
        List<Column> columns = new ArrayList<>(List.of(PointsTable.POINT_ID));
        variables.inColumnOrder().forEach(variable -> columns.add(variable.column()));
        if (numbersDraws()) {
            columns.add(PointsTable.DRAW);
        }
        if (options.repeated()) {
            columns.add(PointsTable.REPETITION);
        }
        columns.addAll(storedOutputs(descriptor));
        columns.addAll(List.of(PointsTable.STATUS, PointsTable.MESSAGE));
        List<Table> tables =
                new ArrayList<>(List.of(new Table(PointsTable.NAME, "One row for each point", columns, true)));
        for (Table detail : options.details()) {
            List<Column> withId = new ArrayList<>(List.of(PointsTable.POINT_ID));
            withId.addAll(detail.columns());
            if (solvers.startDate().isPresent() && DateColumn.suits(detail, tables.get(0))) {
                withId.add(DateColumn.COLUMN);
            }
            tables.add(new Table(detail.name(), detail.meaning(), withId, true));
        }
        return tables;
    }

    /** The outputs that are columns, which the cells that only formulas read are not. */
    public static List<Column> storedOutputs(SolverDescriptor solver) {
        return solver.outputs().stream()
                .filter(output -> !ModelBoundSolver.isCell(output))
                .toList();
    }

    /** Whether {@code points} has the column {@code draw}, as it does with a sample unless another column has that name. */
    public boolean numbersDraws() {
        return options.sample() != null
                && Stream.concat(
                                variables.inColumnOrder().stream().map(Variable::column), descriptor.outputs().stream())
                        .noneMatch(column -> ColumnNames.key(column.name()).equals(PointsTable.DRAW.name()));
    }

    /** The cache of one solver's baselines, which all the tasks of a process share. */
    public synchronized BaselineCache baselinesOf(SolverSet.Member solver) {
        if (baselines == null) {
            baselines = Stream.generate(() -> new BaselineCache(points()))
                    .limit(solvers.members().size())
                    .toList();
        }
        return baselines.get(solvers.members().indexOf(solver));
    }

    /** The names of the variables whose values may differ between points. */
    Set<String> varyingNames() {
        Set<String> sampled = Set.copyOf(
                options.sample() == null ? List.of() : options.sample().names());
        return variables.dependingOn(variable -> sampled.contains(variable.name())
                || !(variable.source() instanceof ValueSource.Given
                        || variable.source() instanceof ValueSource.Absent
                        || variable.source() instanceof ValueSource.FromCondition
                        || variable.source() instanceof ValueSource.EndOfData));
    }

    /** The columns of the inputs that differ between points. */
    public Set<String> varyingInputs() {
        Set<String> names = new HashSet<>(variables.columns(varyingNames()));
        names.removeAll(variables.columns(variables.followingConditions()));
        if (numbersDraws() && options.sample() != null && options.sample().draws() != null) {
            names.add(PointsTable.DRAW.name());
        }
        if (layout.repetitions() > 1) {
            names.add(PointsTable.REPETITION.name());
        }
        return names;
    }

    /** The names of the numeric columns of {@code points} whose values seldom repeat, and so do not compress. */
    public Set<String> scatteredColumns() {
        Set<String> names = new HashSet<>(variables.columns(
                variables.dependingOn(variable -> variable.source() instanceof ValueSource.FromDistribution
                        || variable.source() instanceof ValueSource.FromDraws
                        || variable.source() instanceof ValueSource.Sought)));
        descriptor().outputs().stream()
                .filter(output -> output.type().isNumeric())
                .forEach(output -> names.add(output.name()));
        return names;
    }

    /**
     * The names of a detail table's columns whose values seldom repeat: the numbers after its keys. A stochastic solver's are
     * left out, since they are mostly small counts.
     */
    public Set<String> scatteredColumns(Table detail) {
        List<Column> keys = PredictionSource.keysOf(detail);
        return detail.columns().stream()
                .filter(column -> column.type() == ValueType.NUMBER
                        && !keys.contains(column)
                        && !descriptor().stochastic())
                .map(Column::name)
                .collect(Collectors.toSet());
    }

    /** Describes in words how the variable in this column gets its values. */
    public String describe(String column) {
        return variables.inColumnOrder().stream()
                .filter(variable -> variable.column().name().equals(column))
                .findFirst()
                .orElseThrow()
                .source()
                .describe();
    }

    /**
     * A hash of everything that decides the results. Comments, spacing and the format of the rows file do not change
     * it.
     */
    public Fingerprint fingerprint() {
        return CanonicalForm.fingerprint(this);
    }

    public SolverSet solvers() {
        return solvers;
    }

    public VariableGraph variables() {
        return variables;
    }

    public Options options() {
        return options;
    }
}
