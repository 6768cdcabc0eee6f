package org.episweep.jobs.sweep;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.episweep.jobs.rows.Cells;
import org.episweep.schemas.Column;
import org.episweep.schemas.PointsTable;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.schemas.Status;
import org.episweep.schemas.Table;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.Solver;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.numerics.random.RandomStreams;
import org.jspecify.annotations.Nullable;

/** Solves a sweep's points one after another, and holds the row of the last. Each thread needs its own. */
public final class PointSolver {
    private final Solver solver;
    private final long seed;
    private final Map<String, Integer> slots = new HashMap<>();
    private final double[] numbers;
    private final @Nullable Object[] objects;
    private final int firstOutput;
    private final int idSlot;
    private final Assignment assignment;
    private final Point point;
    private final Results results;
    private final List<DetailRows> details;
    private final @Nullable Formula whereFormula;
    private final @Nullable BoundFormula where;
    private final @Nullable EquationSearch search;
    private Status status = Status.OK;
    private @Nullable String message;

    PointSolver(Sweep sweep) {
        SolverDescriptor descriptor = sweep.descriptor();
        Sweep.Options options = sweep.options();
        solver = sweep.solver();
        seed = options.seed();
        sweep.variables()
                .inColumnOrder()
                .forEach(
                        variable -> slots.put(variable.name(), sweep.variables().slot(variable.name())));
        firstOutput = slots.size();
        descriptor.outputs().forEach(output -> slots.put(output.name(), slots.size()));
        idSlot = slots.size();
        slots.put(PointsTable.POINT_ID.name(), idSlot);
        slots.put(PointsTable.STATUS.name(), idSlot + 1);
        slots.put(PointsTable.MESSAGE.name(), idSlot + 2);
        slots.putIfAbsent(PointsTable.REPETITION.name(), idSlot + 3);
        numbers = new double[idSlot + 4];
        objects = new Object[numbers.length];
        Arrays.fill(numbers, Double.NaN);

        assignment = new Assignment(sweep, numbers, objects);
        point = new Point(descriptor, numbers, objects);
        results = new Results(
                descriptor, options.details().stream().map(Table::name).toList());
        details = options.details().stream()
                .map(table -> results.details(table.name()).orElseThrow())
                .toList();
        whereFormula = options.where();
        where = whereFormula == null ? null : whereFormula.bind(this::slot);
        search = options.equation() == null
                ? null
                : new EquationSearch(options.equation(), descriptor, assignment, numbers, this::slot);
    }

    /** Sets the point's inputs without solving it. Returns false if {@code where} leaves it out. */
    public boolean moveTo(long id) {
        assignment.moveTo(id);
        if (search != null) {
            search.forget();
        }
        numbers[idSlot] = (double) id;
        numbers[idSlot + 3] = (double) assignment.repetition();
        point.setSeed(RandomStreams.derive(seed, id));
        return where == null || where.at(numbers) != 0;
    }

    /** Solves the point. Returns false, with no row, if {@code where} leaves it out. */
    public boolean solve(long id) {
        if (!moveTo(id)) {
            return false;
        }
        Outcome outcome = Outcome.of(this::solveHere);
        status = outcome.status();
        message = outcome.message();
        if (status != Status.OK) {
            results.clear();
            if (search != null) {
                search.forget();
            }
        }
        results.copyTo(numbers, objects, firstOutput);
        objects[idSlot + 1] = status.label();
        objects[idSlot + 2] = message;
        return true;
    }

    public Status status() {
        return status;
    }

    public @Nullable String message() {
        return message;
    }

    /** The last point's rows of each detail table, in the sweep's order. They are empty unless it is ok. */
    public List<DetailRows> details() {
        return details;
    }

    /** Where a column of {@code points} is held. */
    public int slot(String column) {
        return Objects.requireNonNull(slots.get(column), column);
    }

    /** The number or count in a slot, with NaN for null. */
    public double number(int slot) {
        return numbers[slot];
    }

    /** The String, double[] or double[][] in a slot. */
    public @Nullable Object object(int slot) {
        return objects[slot];
    }

    /** The cell of a column of {@code points}. */
    public @Nullable Object cell(Column column) {
        int slot = slot(column.name());
        return Cells.boxed(column.type(), numbers[slot], objects[slot]);
    }

    /** Shows the solver this point if it is valid, and returns whether it was. */
    boolean checkSweepAt(long id) {
        if (!moveTo(id)) {
            return false;
        }
        if (search != null) {
            search.tryMiddle();
        }
        boolean valid = assignment.problem() == null && point.problem().isEmpty();
        try {
            if (valid) {
                solver.checkSweep(point);
            }
            return valid;
        } catch (InvalidPointException | SolveFailedException e) {
            // That concerns this point alone, and its row will say so.
            return true;
        }
    }

    private void solveHere() {
        if (where != null && whereFormula != null && Double.isNaN(where.at(numbers))) {
            throw new InvalidPointException(assignment.undefined("where", whereFormula));
        }
        if (search == null) {
            solveOnce();
        } else {
            search.solve(() -> {
                solveOnce();
                results.copyTo(numbers, objects, firstOutput);
            });
        }
    }

    private void solveOnce() {
        String problem = assignment.problem();
        if (problem != null) {
            throw new InvalidPointException(problem);
        }
        Outcome.checkAndSolve(solver, point, results);
        for (int i = 0; i < details.size(); i++) {
            details.get(i).expect(details.get(i).size());
        }
    }
}
