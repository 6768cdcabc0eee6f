package org.episweep.solvers.compartment.invasion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.file.StateBlock;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Impulse;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.ode.Dynamics;
import org.episweep.solvers.numerics.linear.Jump;
import org.episweep.solvers.numerics.linear.Reach;
import org.episweep.solvers.numerics.linear.Sparsity;
import org.episweep.solvers.numerics.ode.Timeline;

/**
 * What the model's events do to the infected while they are rare. Each event is then a linear jump in their numbers.
 */
final class InfectedJumps {
    /** An event may create this many cases per case through rounding. */
    private static final double ROUNDING = 1e-12;

    private final Map<Integer, List<Jump>> byMark = new TreeMap<>();
    private final double period;

    InfectedJumps(BoundModel bound, DiseaseFree diseaseFree) {
        Model model = bound.model();
        Timeline cycle = diseaseFree.cycle();
        period = cycle.length();
        Dynamics dynamics =
                cycle.hasMarks() ? Dynamics.of(bound, model.derived().tallyCells()) : null;
        for (int cut = 1; dynamics != null && cut <= cycle.pieces(); cut++) {
            int mark = cycle.mark(cut);
            double time = cycle.end(cut - 1);
            double[] state = diseaseFree.before(cut);
            if (mark >= 0) {
                dynamics.applyEvents(
                        mark,
                        state,
                        event -> addChecked(
                                mark, event, event.jacobian(time, state).within(model.infected()), model));
            }
        }
    }

    /** Whether any event moves the infected. */
    boolean exist() {
        return !byMark.isEmpty();
    }

    /** Returns the jumps at one mark of the cycle, restricted to these types. */
    List<Jump> at(int mark, int[] types) {
        return byMark.getOrDefault(mark, List.of()).stream()
                .map(jump -> jump.within(types))
                .toList();
    }

    /** Records in the graph each pair of types between which an event moves cases. */
    void addLinksTo(Reach reach) {
        forEachEntry((row, column, value) -> reach.link(column, row));
    }

    /** Returns a pattern of entries with those of the jumps added at its end. */
    Sparsity appendedTo(Sparsity others) {
        if (!exist()) {
            return others;
        }
        IntStream.Builder rows = IntStream.builder();
        IntStream.Builder columns = IntStream.builder();
        IntStream.range(0, others.entries()).forEach(entry -> {
            rows.add(others.row(entry));
            columns.add(others.column(entry));
        });
        forEachEntry((row, column, value) -> {
            rows.add(row);
            columns.add(column);
        });
        return new Sparsity(
                others.size(), rows.build().toArray(), columns.build().toArray());
    }

    /**
     * Returns the steady rates in V that would move about as many cases as the jumps do, one for each entry that
     * {@link #appendedTo} adds.
     */
    double[] asRates() {
        DoubleStream.Builder rates = DoubleStream.builder();
        forEachEntry((row, column, value) -> rates.add(-value / period));
        return rates.build().toArray();
    }

    private interface EntryVisitor {
        void at(int row, int column, double value);
    }

    /** Visits every entry of every jump, always in the same order. */
    private void forEachEntry(EntryVisitor visitor) {
        byMark.values().stream()
                .flatMap(List::stream)
                .forEach(jump -> IntStream.range(0, jump.sparsity().entries())
                        .forEach(entry -> visitor.at(
                                jump.sparsity().row(entry), jump.sparsity().column(entry), jump.value(entry))));
    }

    /** Keeps an event's jump, and fails unless it moves a fixed share of the cases and creates none. */
    private void addChecked(int mark, Impulse event, Jump jump, Model model) {
        Sparsity entries = jump.sparsity();
        double[] created = new double[entries.size()];
        boolean sound = event.event().share() || entries.entries() == 0;
        for (int entry = 0; entry < entries.entries(); entry++) {
            created[entries.column(entry)] += jump.value(entry);
            sound &= Double.isFinite(jump.value(entry))
                    && (jump.value(entry) >= 0 || entries.row(entry) == entries.column(entry));
        }
        if (!sound || Arrays.stream(created).anyMatch(more -> more > ROUNDING)) {
            throw new SolveFailedException(event.event().label()
                    + " does not treat each case alike; this solver needs an"
                    + " event that moves infected people to move a share of "
                    + Words.list(model.declared().infected().stream()
                            .map(StateBlock::name)
                            .toList()));
        }
        if (entries.entries() > 0) {
            byMark.computeIfAbsent(mark, absent -> new ArrayList<>()).add(jump);
        }
    }
}
