package org.episweep.solvers.compartment.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.episweep.solvers.formula.Derivatives;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.Program;
import org.episweep.solvers.formula.Term;
import org.episweep.solvers.formula.Terms;
import org.episweep.solvers.numerics.linear.Sparsity;

/** A model's differential equations and their exact Jacobian. */
public final class Equations {
    final Field plain;

    /** With one more equation, for the number of new infections so far. */
    final Field counting;

    /** The terms that jump when a compartment passes some value. */
    final Program switches;

    private final boolean forcedWithoutInfection;
    private final boolean linearWithoutInfection;

    record Field(Program slopes, Program jacobian, Sparsity sparsity) {}

    private record Entry(int row, int column, Term term) {}

    Equations(Terms terms, List<Flow> flows, int[] types) {
        int size = types.length;
        List<Term> slopes = slopes(terms, flows, size);
        Derivatives derivatives = new Derivatives(terms, slopes);
        List<Entry> entries = new ArrayList<>();
        for (int column = 0; column < size; column++) {
            List<Term> byColumn = derivatives.by(column);
            for (int row = 0; row <= size; row++) {
                if (!byColumn.get(row).isConstant(0)) {
                    entries.add(new Entry(row, column, byColumn.get(row)));
                }
            }
        }
        plain = field(slopes, entries, size);
        counting = field(slopes, entries, size + 1);
        switches = new Program(Term.inOrder(slopes).stream()
                .filter(term -> term.jumps() && term.readsState())
                .toList());

        IntPredicate infected = index -> types[index] >= 0;
        List<Term> rates = flows.stream().map(Flow::rate).toList();
        forcedWithoutInfection =
                Derivatives.atZero(terms, rates, infected, false).stream().anyMatch(Term::readsTime);
        List<Term> healthy = entries.stream()
                .filter(entry -> entry.row() < size && !infected.test(entry.row()) && !infected.test(entry.column()))
                .map(Entry::term)
                .toList();
        linearWithoutInfection = switches.outputs().isEmpty()
                && Derivatives.atZero(terms, healthy, infected, false).stream().noneMatch(Term::readsState);
    }

    /** Whether any rate depends on time while nobody is infected. */
    public boolean forcedWithoutInfection() {
        return forcedWithoutInfection;
    }

    /** Whether the equations are linear while nobody is infected, so that they can settle in only one way. */
    public boolean linearWithoutInfection() {
        return linearWithoutInfection;
    }

    private static List<Term> slopes(Terms terms, List<Flow> flows, int size) {
        List<Term> slopes = new ArrayList<>(Collections.nCopies(size + 1, terms.constant(0)));
        for (Flow flow : flows) {
            if (flow.from() != Flow.OUTSIDE) {
                slopes.set(flow.from(), terms.apply(Operator.SUBTRACT, slopes.get(flow.from()), flow.rate()));
            }
            IntStream.of(flow.to(), flow.infection() ? size : Flow.OUTSIDE)
                    .filter(gainer -> gainer != Flow.OUTSIDE)
                    .forEach(gainer -> slopes.set(gainer, terms.apply(Operator.ADD, slopes.get(gainer), flow.rate())));
        }
        return slopes;
    }

    private static Field field(List<Term> slopes, List<Entry> all, int size) {
        List<Entry> entries = all.stream().filter(entry -> entry.row() < size).toList();
        return new Field(
                new Program(slopes.subList(0, size)),
                new Program(entries.stream().map(Entry::term).toList()),
                new Sparsity(
                        size,
                        entries.stream().mapToInt(Entry::row).toArray(),
                        entries.stream().mapToInt(Entry::column).toArray()));
    }
}
