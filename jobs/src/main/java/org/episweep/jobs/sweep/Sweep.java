package org.episweep.jobs.sweep;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.episweep.schemas.Column;
import org.episweep.schemas.Fingerprint;
import org.episweep.schemas.Layout;
import org.episweep.schemas.Node;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Table;
import org.episweep.solvers.Solver;
import org.episweep.solvers.formula.Formula;
import org.jspecify.annotations.Nullable;

/** A checked sweep. Each of its points is a pure function of the sweep and an id, so it is all that a task needs. */
public final class Sweep implements Serializable {
    private static final long serialVersionUID = 1;

    private static final int POINTS_SEARCHED = 1000;

    /** The keys beside the parameters and the rows. */
    record Options(
            @Nullable Formula where,
            @Nullable Equation equation,
            @Nullable Sample sample,
            boolean repeated,
            long seed,
            List<Table> details)
            implements Serializable {}

    private final Solver solver;
    private final Variables variables;
    private final Layout layout;
    private final Options options;

    /** Only the driver needs it, and its inline rows would double what the executors are sent. */
    private final transient Node.Mapping document;

    Sweep(Solver solver, Node.Mapping document, Variables variables, Layout layout, Options options) {
        this.solver = solver;
        this.document = document;
        this.variables = variables;
        this.layout = layout;
        this.options = options;
    }

    public SolverDescriptor descriptor() {
        return solver.descriptor();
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
        return document;
    }

    /**
     * This sweep, once the solver has looked for mistakes at its first valid point. A check that a release adds belongs
     * here, where it cannot turn away a finished folder.
     */
    public Sweep vetted(Consumer<String> warnings) {
        PointSolver points = pointSolver();
        for (long id = 0; id < Math.min(points(), POINTS_SEARCHED); id++) {
            if (points.checkSweepAt(id)) {
                break;
            }
        }
        return this;
    }

    /** A solver of this sweep's points, for one thread. */
    public PointSolver pointSolver() {
        return new PointSolver(this);
    }

    /** The tables that it writes: {@code points}, then the details. */
    public List<Table> tables() {
        List<Column> columns = new ArrayList<>(List.of(PointsTable.POINT_ID));
        variables.inColumnOrder().forEach(variable -> columns.add(variable.column()));
        if (options.repeated()) {
            columns.add(PointsTable.REPETITION);
        }
        columns.addAll(descriptor().outputs());
        columns.addAll(List.of(PointsTable.STATUS, PointsTable.MESSAGE));
        List<Table> tables =
                new ArrayList<>(List.of(new Table(PointsTable.NAME, "One row for each point", columns, true)));
        for (Table detail : options.details()) {
            List<Column> withId = Stream.concat(Stream.of(PointsTable.POINT_ID), detail.columns().stream())
                    .toList();
            tables.add(new Table(detail.name(), detail.meaning(), withId, true));
        }
        return tables;
    }

    /** The names of the inputs that differ between points. */
    public Set<String> varyingInputs() {
        Set<String> names = variables.dependingOn(
                variable -> !(variable.source() instanceof Source.Given || variable.source() instanceof Source.Absent));
        if (layout.repetitions() > 1) {
            names.add(PointsTable.REPETITION.name());
        }
        return names;
    }

    /** The names of the numeric columns of {@code points} whose values seldom repeat, and so do not compress. */
    public Set<String> scatteredColumns() {
        Set<String> names = variables.dependingOn(
                variable -> variable.source() instanceof Source.Drawn || variable.source() instanceof Source.Sought);
        descriptor().outputs().stream()
                .filter(output -> output.type().isNumeric())
                .forEach(output -> names.add(output.name()));
        return names;
    }

    /** How a variable gets its values, in words. */
    public String describe(String name) {
        return variables.find(name).orElseThrow().source().describe();
    }

    /** All that decides the results. Comments, spacing and the form in which the rows were saved do not. */
    public Fingerprint fingerprint() {
        return CanonicalForm.fingerprint(this);
    }

    Solver solver() {
        return solver;
    }

    Variables variables() {
        return variables;
    }

    Options options() {
        return options;
    }
}
