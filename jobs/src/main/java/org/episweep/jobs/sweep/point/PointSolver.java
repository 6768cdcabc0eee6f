package org.episweep.jobs.sweep.point;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.episweep.jobs.rows.Cells;
import org.episweep.jobs.rows.TableFile;
import org.episweep.jobs.sweep.design.PointInputs;
import org.episweep.jobs.sweep.design.PointValues;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.design.SweepLoader;
import org.episweep.jobs.sweep.design.WhereFilter;
import org.episweep.jobs.sweep.file.Optimization;
import org.episweep.jobs.sweep.file.Unknown;
import org.episweep.schemas.Column;
import org.episweep.schemas.Json;
import org.episweep.schemas.Status;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.inference.Objective;
import org.episweep.solvers.numerics.random.RandomStreams;
import org.jspecify.annotations.Nullable;

/**
 * Turns a row of inputs into a row of results. The inputs are either those of a sweep's point, given its id, or the
 * arguments of a sweep that was loaded as a function. It holds the row that it solved last, and is for one thread.
 */
public final class PointSolver {
    private final long sweepSeed;
    private final PointValues values;
    private final PointInputs inputs;
    private final OutputCalculator outputs;

    /** The slots whose columns hold the names of files, and so are stored as text. */
    private final BitSet fileNameSlots = new BitSet();

    private final @Nullable WhereFilter where;
    private final @Nullable EquationRunner equation;
    private final @Nullable OptimizationRunner optimization;
    private final @Nullable PosteriorRunner posterior;
    private final Scheduler scheduler;
    private final Runnable solveCurrentPoint = this::solveCurrentPoint;
    private Outcome outcome = Outcome.OK;
    private long pointId;

    /** A warning about the latest row, which is its message if it is ok. */
    private @Nullable String warning;

    /** Makes a solver that does all of a point's work on the calling thread. */
    public PointSolver(Sweep sweep) {
        this(sweep, Scheduler.THIS_THREAD);
    }

    public PointSolver(Sweep sweep, Scheduler scheduler) {
        this.scheduler = scheduler;
        Sweep.Options options = sweep.options();
        sweepSeed = options.seed();
        values = new PointValues(sweep);
        inputs = new PointInputs(sweep, values);
        outputs = new OutputCalculator(sweep, values, inputs);
        sweep.variables().inColumnOrder().stream()
                .filter(variable -> variable.source().namesFiles())
                .forEach(variable -> fileNameSlots.set(values.slotOfVariable(variable.name())));
        where = options.where() == null ? null : new WhereFilter(options.where(), sweep.variables(), values.numbers());
        equation = options.equation() == null ? null : new EquationRunner(options.equation(), outputs, inputs, values);
        Optimization search = options.optimization();
        optimization = search == null
                ? null
                : new OptimizationRunner(
                        search,
                        sweepSeed,
                        new PointObjective(
                                search.objective(),
                                search.unknowns().stream().map(Unknown::name).toList(),
                                equation,
                                outputs,
                                inputs,
                                values),
                        values);
        posterior = options.posterior() == null
                ? null
                : new PosteriorRunner(sweep, options.posterior(), equation, outputs, inputs, values);
    }

    /** Sets the inputs of the point with this id, without solving it. Returns false if {@code where} leaves it out. */
    public boolean moveTo(long id) {
        inputs.moveTo(id);
        identify(id);
        return where == null || where.value() != 0;
    }

    /** Solves the point with this id. Returns false, and makes no row, if {@code where} leaves it out. */
    public boolean solve(long id) {
        if (!moveTo(id)) {
            return false;
        }
        solveAndRecord();
        return true;
    }

    /**
     * Solves a sweep that {@link SweepLoader#loadFunction} made, for one row of arguments.
     *
     * @param arguments by name, each a Number, String, double[] or double[][]; one that is absent takes its default
     * @param id decides the random numbers, as a point's id does
     */
    public void solve(Map<String, Object> arguments, long id) {
        inputs.setArguments(arguments);
        identify(id);
        solveAndRecord();
    }

    public Status status() {
        return outcome.status();
    }

    /** Why the last row is not ok. A row that is ok has a warning or null. */
    public @Nullable String message() {
        return outcome.message();
    }

    /** The last point's rows of each detail table, in the sweep's order. They are empty unless the point is ok. */
    public List<DetailRows> details() {
        return outputs.details();
    }

    /** The last point's rows of one detail table. */
    public DetailRows details(String table) {
        return outputs.details(table);
    }

    /** The slot of a column of {@code points}, for {@link #number} and {@link #object}. */
    public int slot(String column) {
        return values.slotOfColumn(column);
    }

    /** The number or count in a slot, with NaN for null. */
    public double number(int slot) {
        return values.numbers()[slot];
    }

    /**
     * The String, double[] or double[][] in a slot. In a column where some values come from files, every value is a text:
     * the file's name, or the list written out.
     */
    public @Nullable Object object(int slot) {
        Object value = values.objects()[slot];
        if (value == null || !fileNameSlots.get(slot)) {
            return value;
        }
        return value instanceof TableFile file ? file.name() : Json.line(Cells.boxed(value));
    }

    /** The last row's value in a column of {@code points}, as a boxed number, a text, a list or null. */
    public @Nullable Object cell(Column column) {
        int slot = slot(column.name());
        return Cells.boxed(column.type(), number(slot), object(slot));
    }

    /** If the point with this id is valid, looks for mistakes there that would spoil the whole sweep, and returns true. */
    boolean checkIfValid(long id, Consumer<String> warnings) {
        if (!moveTo(id)) {
            return false;
        }
        if (optimization != null) {
            optimization.moveToMiddle();
        }
        if (posterior != null) {
            posterior.model().prior().moveToMedians();
        }
        if (equation != null) {
            equation.moveToMiddle();
        }
        return outputs.checkIfValid(warnings);
    }

    /** Gives the solvers' warnings about the point with this id, without solving it. */
    void advise(long id, Consumer<String> warnings) {
        if (moveTo(id)) {
            outputs.advise(warnings);
        }
    }

    /** The current point as a posterior's sampler sees it. The sweep must have {@code posterior}. */
    PointModel model() {
        return Objects.requireNonNull(posterior).model();
    }

    /** The objective of the sweep's {@code optimize} at the current point. */
    Objective objective() {
        return Objects.requireNonNull(optimization).objective();
    }

    private void identify(long id) {
        pointId = id;
        values.identify(id, inputs.draw(), inputs.repetition());
        values.setSeed(RandomStreams.derive(sweepSeed, id));
    }

    private void solveAndRecord() {
        warning = null;
        outcome = Outcome.of(solveCurrentPoint);
        outcome = warning == null ? outcome : new Outcome(Status.OK, Outcome.WARNING + warning);
        values.recordStatus(outcome.status(), outcome.message());
        if (outcome.status() != Status.OK) {
            outputs.clear();
            inputs.clearUnknowns();
        }
    }

    private void solveCurrentPoint() {
        if (where != null && Double.isNaN(where.value())) {
            throw new InvalidPointException(inputs.undefinedMessage("where", where.formula()));
        }
        if (posterior != null) {
            warning = posterior.solve(pointId, scheduler);
            return;
        }
        if (optimization != null) {
            optimization.solve(pointId, scheduler);
        }
        if (equation != null) {
            equation.solve();
        }
        warning = outputs.computeAnswer();
    }
}
