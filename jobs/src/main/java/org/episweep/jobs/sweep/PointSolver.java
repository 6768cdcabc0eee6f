package org.episweep.jobs.sweep;

import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.episweep.jobs.rows.Cells;
import org.episweep.jobs.rows.TableFile;
import org.episweep.schemas.Column;
import org.episweep.schemas.Json;
import org.episweep.schemas.Status;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.numerics.random.RandomStreams;
import org.jspecify.annotations.Nullable;

/** Solves a sweep's points one after another, and holds the row of the last. Each thread needs its own. */
public final class PointSolver {
    private final long seed;
    private final PointValues slots;
    private final PointInputs assignment;
    private final OutputCalculator stages;
    private final BitSet showsFiles = new BitSet();
    private final @Nullable WhereFilter where;
    private final @Nullable EquationRunner search;
    private final @Nullable OptimizationRunner optimum;
    private final Runnable solveHere = this::solveHere;
    private Outcome outcome = Outcome.OK;

    PointSolver(Sweep sweep) {
        Sweep.Options options = sweep.options();
        seed = options.seed();
        slots = new PointValues(sweep.variables(), sweep.descriptor().outputs());
        assignment = new PointInputs(sweep, slots.numbers(), slots.objects());
        stages = new OutputCalculator(sweep, slots, assignment);
        sweep.variables().inColumnOrder().stream()
                .filter(variable -> variable.source().namesFiles())
                .forEach(variable -> showsFiles.set(sweep.variables().slot(variable.name())));
        where = options.where() == null ? null : new WhereFilter(options.where(), sweep.variables(), slots.numbers());
        search = options.equation() == null ? null : new EquationRunner(options.equation(), stages, assignment, slots);
        optimum = options.optimization() == null
                ? null
                : new OptimizationRunner(options.optimization(), seed, search, stages, assignment, slots);
    }

    /** Sets the point's inputs without solving it. Returns false if {@code where} leaves it out. */
    public boolean moveTo(long id) {
        assignment.moveTo(id);
        slots.identify(id, assignment.repetition(), RandomStreams.derive(seed, id));
        return where == null || where.value() != 0;
    }

    /** Solves the point. Returns false, with no row, if {@code where} leaves it out. */
    public boolean solve(long id) {
        if (!moveTo(id)) {
            return false;
        }
        outcome = Outcome.of(solveHere);
        slots.record(outcome);
        if (outcome.status() != Status.OK) {
            stages.clear();
            assignment.clearUnknowns();
        }
        return true;
    }

    public Status status() {
        return outcome.status();
    }

    public @Nullable String message() {
        return outcome.message();
    }

    /** The last point's rows of each detail table, in the sweep's order. They are empty unless it is ok. */
    public List<DetailRows> details() {
        return stages.details();
    }

    public DetailRows details(String table) {
        return stages.details(table);
    }

    /** Where a column of {@code points} is held. */
    public int slot(String column) {
        return slots.slotOfColumn(column);
    }

    /** The number or count in a slot, with NaN for null. */
    public double number(int slot) {
        return slots.numbers()[slot];
    }

    /** The String, double[] or double[][] in a slot. A column that holds some files' names holds all else as text too. */
    public @Nullable Object object(int slot) {
        Object value = slots.objects()[slot];
        if (value == null || !showsFiles.get(slot)) {
            return value;
        }
        return value instanceof TableFile file ? file.name() : Json.line(Cells.boxed(value));
    }

    /** The cell of a column of {@code points}. */
    public @Nullable Object cell(Column column) {
        int slot = slot(column.name());
        return Cells.boxed(column.type(), number(slot), object(slot));
    }

    /** Looks for mistakes at this point if it is valid, and returns whether it was. */
    boolean vet(long id, Consumer<String> warnings) {
        if (!moveTo(id)) {
            return false;
        }
        if (optimum != null) {
            optimum.tryMiddle();
        }
        if (search != null) {
            search.tryMiddle();
        }
        return stages.vet(warnings);
    }

    /** Whether {@code where} would decide otherwise for this point if it made no allowance for rounding. */
    boolean hangsOnRounding(long id) {
        return where != null && moveTo(id) != (where.valueWithoutTolerance() != 0);
    }

    private void solveHere() {
        if (where != null && Double.isNaN(where.value())) {
            throw new InvalidPointException(assignment.undefinedMessage("where", where.formula()));
        }
        if (optimum != null) {
            optimum.solve();
        }
        if (search != null) {
            search.solve();
        }
        stages.answer();
    }
}
