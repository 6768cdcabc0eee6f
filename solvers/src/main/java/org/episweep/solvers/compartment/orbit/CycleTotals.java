package org.episweep.solvers.compartment.orbit;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Term;

/**
 * Finds the outputs that are totals over a cycle, such as {@code final(onsets)}. Such an output doubles when the cycle
 * takes two periods, so it cannot be compared between the rows of a sweep.
 */
public final class CycleTotals {
    private final Model model;

    /** For each term, the power of the cycle's length with which it grows. It is NaN if that is not a plain power. */
    private final Map<Term, Double> degrees = new HashMap<>();

    private CycleTotals(Model model) {
        this.model = model;
    }

    /** The names of the model's outputs that depend on how many periods the cycle has. */
    public static List<String> outputsOf(Model model) {
        CycleTotals totals = new CycleTotals(model);
        return model.declared().reporting().outputs().stream()
                .filter(output -> totals.degreeOf(output.term()) != 0)
                .map(Declarations.NamedTerm::name)
                .toList();
    }

    private double degreeOf(Term root) {
        for (Term term : Term.inOrder(List.of(root))) {
            if (!degrees.containsKey(term)) {
                degrees.put(term, term.kind() == Term.Kind.STATE ? degreeOfState(term.index()) : degreeFromParts(term));
            }
        }
        return known(root);
    }

    private double known(Term term) {
        return Objects.requireNonNull(degrees.get(term));
    }

    private double degreeFromParts(Term term) {
        double[] parts = term.parts().stream().mapToDouble(this::known).toArray();
        if (term.is(Operator.MULTIPLY) || term.is(Operator.DIVIDE)) {
            return term.is(Operator.MULTIPLY) ? parts[0] + parts[1] : parts[0] - parts[1];
        }
        double[] growing =
                Arrays.stream(parts).filter(degree -> degree != 0).distinct().toArray();
        return growing.length == 0 ? 0 : growing.length == 1 ? growing[0] : Double.NaN;
    }

    /** The degree of an entry of the state: 1 for a count or a tally, and for a summary that of what it sums up. */
    private double degreeOfState(int index) {
        Declarations.Reporting reporting = model.declared().reporting();
        for (Declarations.Summary summary : reporting.summaries()) {
            if (summary.result().holds(index)) {
                return switch (summary.kind()) {
                    case INTEGRAL -> 1 + degreeOf(summary.of());
                    case FINAL, PEAK -> summary.of().kind() == Term.Kind.TIME ? 1 : degreeOf(summary.of());
                    case EPISODES -> 1;
                    case VALUE_AT, PEAK_TIME, LOWEST, FIRST_TIME, LAST_TIME -> 0;
                };
            }
        }
        boolean counts = reporting.counters().stream().anyMatch(counter -> counter.holds(index));
        return counts || Arrays.binarySearch(model.derived().tallyCells(), index) >= 0 ? 1 : 0;
    }
}
