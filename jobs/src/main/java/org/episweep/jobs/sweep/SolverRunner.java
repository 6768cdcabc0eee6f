package org.episweep.jobs.sweep;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.episweep.jobs.data.SweepData;
import org.episweep.jobs.rows.TableFile;
import org.episweep.schemas.SolverDescriptor;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.Point;
import org.episweep.solvers.Results;
import org.jspecify.annotations.Nullable;

/** One solver's part in solving a point. It does no work twice for the same values. */
final class SolverRunner {
    private final SolverSet.Member member;
    private final boolean oneOfSeveral;
    private final PointValues slots;
    private final int[] inputs;
    private final int firstOutput;
    private final double[] numbers;
    private final @Nullable Object[] objects;
    private final Point point;
    private final Results forTrial;
    private final Results forAnswer;
    private @Nullable Results solved;
    private long revision;

    SolverRunner(Sweep sweep, SolverSet.Member member, PointValues slots) {
        this.member = member;
        this.slots = slots;
        SolverDescriptor own = member.solver().descriptor();
        oneOfSeveral = sweep.solvers().members().size() > 1;
        inputs = own.parameters().stream()
                .mapToInt(each -> sweep.variables().slot(each.name()))
                .toArray();
        firstOutput = member.outputs().isEmpty()
                ? 0
                : slots.slotOfColumn(member.outputs().get(0).name());
        numbers = new double[inputs.length];
        objects = new Object[inputs.length];
        point = new Point(own, numbers, objects);
        point.setCompared(sweep.options().equation() != null
                || sweep.options().optimization() != null
                || sweep.layout().sampleMethod().equals(LocalDesign.METHOD));
        SweepData data = sweep.options().data();
        List<String> read = data == null || data.readsModel()
                ? List.of()
                : member.ownName(data.table()).stream().toList();
        Set<String> all = new HashSet<>(read);
        sweep.options().details().forEach(table -> member.ownName(table.name()).ifPresent(all::add));
        forTrial = new Results(own, read);
        forAnswer = all.size() == read.size() ? forTrial : new Results(own, all);
    }

    SolverSet.Member member() {
        return member;
    }

    /** The solver's view of the sweep's current values. */
    Point point() {
        boolean changed = point.seed() != slots.seed();
        for (int i = 0; i < inputs.length; i++) {
            double number = slots.numbers()[inputs[i]];
            Object held = slots.objects()[inputs[i]];
            Object object = held instanceof TableFile file ? file.value() : held;
            changed = changed || Double.compare(number, numbers[i]) != 0 || !Objects.equals(object, objects[i]);
            numbers[i] = number;
            objects[i] = object;
        }
        if (changed) {
            point.setSeed(slots.seed());
            solved = null;
            revision++;
        }
        return point;
    }

    /** Rises whenever {@link #point} finds other values. */
    long revision() {
        return revision;
    }

    /** Sets the outputs. Only an answer gets the tables that are stored. */
    void solve(boolean answer) {
        Point values = point();
        Results results = answer ? forAnswer : forTrial;
        if (!results.equals(solved)) {
            solved = null;
            naming(() -> Outcome.checkAndSolve(member.solver(), values, results));
            solved = results;
        }
        results.copyTo(slots.numbers(), slots.objects(), firstOutput);
    }

    /** Does some of the solver's work, and says whose a failure is. */
    void naming(Runnable work) {
        if (oneOfSeveral) {
            Outcome.of(work).rethrow(member.name() + ": ");
        } else {
            work.run();
        }
    }

    /** The rows of one of the sweep's tables, if it is this solver's and is wanted. */
    Optional<DetailRows> rows(String table, boolean answer) {
        return member.ownName(table).flatMap((answer ? forAnswer : forTrial)::details);
    }

    void clear() {
        solved = null;
        forAnswer.clear();
    }
}
