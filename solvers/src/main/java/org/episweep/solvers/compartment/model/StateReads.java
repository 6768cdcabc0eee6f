package org.episweep.solvers.compartment.model;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;

/**
 * The part of the state vector that some formulas read. A run interpolates only that part for them. The switches
 * are left out, since they do not change within a step.
 *
 * @param from the first entry read among the cells and the counters
 * @param to the entry after the last one read among those
 * @param windows the indices of the uses of {@code new} that are read
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record StateReads(int from, int to, int[] windows) {
    static StateReads of(Model model, Program... programs) {
        List<Term> states = Stream.of(programs)
                .flatMap(program -> program.varying().stream())
                .filter(term -> term.kind() == Term.Kind.STATE)
                .toList();
        List<Term> integrated = states.stream()
                .filter(term -> term.index() < model.countedSize() && !model.isSwitch(term.index()))
                .toList();
        List<Declarations.Window> windows = model.declared().reporting().windows();
        return new StateReads(
                integrated.stream().mapToInt(Term::index).min().orElse(0),
                integrated.stream()
                        .mapToInt(term -> term.index() + term.axes().size())
                        .max()
                        .orElse(0),
                IntStream.range(0, windows.size())
                        .filter(i -> states.stream()
                                .anyMatch(term -> windows.get(i).value().holds(term.index())))
                        .toArray());
    }
}
