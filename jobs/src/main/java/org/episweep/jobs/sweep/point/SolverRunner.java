package org.episweep.jobs.sweep.point;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.episweep.jobs.data.SweepData;
import org.episweep.jobs.rows.TableFile;
import org.episweep.jobs.sweep.design.BaselineCache;
import org.episweep.jobs.sweep.design.PointValues;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.file.SolverSet;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.episweep.solvers.SolverOptions;
import org.episweep.solvers.Workspace;
import org.jspecify.annotations.Nullable;

/** Runs one of a sweep's solvers on the current values of a point. It does not solve the same values twice in a row. */
final class SolverRunner {
    /** Why a point is being solved, which decides the detail tables that the solver is asked for. */
    enum Purpose {
        /** One trial of a search, which needs only the table that data are compared with. */
        TRIAL,
        /** The row that will be stored, with all of its detail tables. */
        ANSWER
    }

    /** Stands for the slot of a parameter that keeps its default. */
    private static final int NO_SLOT = -1;

    private final SolverSet.Member member;
    private final Workspace workspace;
    private final boolean oneOfSeveral;
    private final boolean stochastic;
    private final PointValues values;
    private final int[] inputSlots;
    private final int firstOutputSlot;
    private final double[] numbers;
    private final @Nullable Object[] objects;
    private final Point point;
    private final Results forTrial;
    private final Results forAnswer;

    /** The results that hold the solution at the current inputs, or null if neither does. */
    private @Nullable Results solved;

    /** Who has solved the point by a route of its own, or null if the solver's workspace did. */
    private @Nullable Object solvedBy;

    private long revision;

    /** The inputs of the latest baseline that was added to a cache. */
    private @Nullable Object[] cachedObjects;

    SolverRunner(Sweep sweep, SolverSet.Member member, SolverOptions options, PointValues values) {
        this.member = member;
        this.values = values;
        workspace = member.solver().open(options);
        SolverDescriptor own = member.solver().descriptor();
        stochastic = own.stochastic();
        oneOfSeveral = sweep.solvers().members().size() > 1;
        inputSlots = own.parameters().stream()
                .mapToInt(each -> member.leftAtDefault().contains(each)
                        ? NO_SLOT
                        : sweep.variables().slot(each.name()))
                .toArray();
        firstOutputSlot = member.outputs().isEmpty()
                ? 0
                : values.slotOfColumn(member.outputs().get(0).name());
        numbers = new double[inputSlots.length];
        objects = new Object[inputSlots.length];
        for (Parameter parameter : member.leftAtDefault()) {
            int index = own.parameters().indexOf(parameter);
            String value = Objects.requireNonNull(parameter.defaultValue());
            numbers[index] = parameter.type().isNumeric() ? Double.parseDouble(value) : Double.NaN;
            objects[index] = parameter.type().isNumeric() ? null : value;
        }
        cachedObjects = objects.clone();
        point = new Point(own, numbers, objects);
        SweepData data = sweep.options().data();
        List<String> trialTables = data == null || data.readoutPlan() != null
                ? List.of()
                : member.ownName(data.table()).stream().toList();
        Set<String> answerTables = new HashSet<>(trialTables);
        sweep.options().details().forEach(table -> member.ownName(table.name()).ifPresent(answerTables::add));
        forTrial = new Results(own, trialTables);
        forAnswer = answerTables.size() == trialTables.size() ? forTrial : new Results(own, answerTables);
    }

    SolverSet.Member member() {
        return member;
    }

    boolean isStochastic() {
        return stochastic;
    }

    /** Copies the current values of the solver's parameters into its {@link Point}, and returns that. */
    Point point() {
        boolean changed = point.seed() != values.seed();
        for (int i = 0; i < inputSlots.length; i++) {
            if (inputSlots[i] == NO_SLOT) {
                continue;
            }
            double number = values.numbers()[inputSlots[i]];
            Object held = values.objects()[inputSlots[i]];
            Object object = held instanceof TableFile file ? file.value() : held;
            changed = changed || Double.compare(number, numbers[i]) != 0 || !Objects.equals(object, objects[i]);
            numbers[i] = number;
            objects[i] = object;
        }
        if (changed) {
            point.setSeed(values.seed());
            solved = null;
            revision++;
        }
        return point;
    }

    /** A number that rises whenever {@link #point} finds that the solver's inputs have changed. */
    long revision() {
        return revision;
    }

    /** Checks the point against the solver's declared rules, solves it, and copies the outputs to their slots. */
    void solve(Purpose purpose) {
        solve(purpose, workspace);
    }

    /** Solves the point, unless another runner of the same solver has just done so with the very same inputs. */
    void solveUnlessSolvedBy(SolverRunner other) {
        var unused = point();
        if (other.solved != null
                && other.point.seed() == point.seed()
                && Arrays.equals(numbers, other.numbers)
                && Arrays.deepEquals(objects, other.objects)) {
            other.solved.copyTo(values.numbers(), values.objects(), firstOutputSlot);
        } else {
            solve(Purpose.TRIAL);
        }
    }

    /** Sets the outputs from a cache if it has them for the current inputs, and otherwise solves the point and adds them to it. */
    void solveOnce(BaselineCache cache) {
        var unused = point();
        int count = member.outputs().size();
        BaselineCache.Entry known = cache.find(numbers, objects);
        if (known != null) {
            System.arraycopy(known.outputNumbers(), 0, values.numbers(), firstOutputSlot, count);
            System.arraycopy(known.outputObjects(), 0, values.objects(), firstOutputSlot, count);
            return;
        }
        solve(Purpose.TRIAL);
        BaselineCache.Entry entry = new BaselineCache.Entry(
                numbers.clone(),
                objects.clone(),
                Arrays.copyOfRange(values.numbers(), firstOutputSlot, firstOutputSlot + count),
                Arrays.copyOfRange(values.objects(), firstOutputSlot, firstOutputSlot + count));
        cache.add(entry, cachedObjects);
        cachedObjects = entry.inputObjects();
    }

    /** Solves the point again by some other route than the solver's own workspace, which gives the same outputs and more. */
    void solveAfresh(Purpose purpose, Workspace route, Object caller) {
        solved = null;
        solve(purpose, route);
        solvedBy = caller;
    }

    /** Whether the results for this purpose already hold the solution at the current values, from this caller's {@link #solveAfresh}. */
    boolean isSolvedBy(Object caller, Purpose purpose) {
        var unused = point();
        return resultsFor(purpose).equals(solved) && caller.equals(solvedBy);
    }

    private void solve(Purpose purpose, Workspace route) {
        Point current = point();
        Results results = resultsFor(purpose);
        if (!results.equals(solved)) {
            solved = null;
            solvedBy = null;
            results.clear();
            runNamingSolver(() -> {
                current.requireValid();
                route.solve(current, results);
            });
            solved = results;
        }
        results.copyTo(values.numbers(), values.objects(), firstOutputSlot);
    }

    /** Runs some of the solver's work. In a sweep with several solvers, a failure's message gains this one's name. */
    void runNamingSolver(Runnable work) {
        if (oneOfSeveral) {
            Outcome.of(work).rethrow(member.name() + ": ");
        } else {
            work.run();
        }
    }

    /** The rows of one of the sweep's detail tables, if this solver writes that table for this purpose. */
    Optional<DetailRows> rows(String table, Purpose purpose) {
        return member.ownName(table).flatMap(resultsFor(purpose)::details);
    }

    /** Empties the detail tables, as a row that is not ok requires. */
    void clear() {
        solved = null;
        forAnswer.clear();
    }

    private Results resultsFor(Purpose purpose) {
        return purpose == Purpose.ANSWER ? forAnswer : forTrial;
    }
}
