package org.episweep.solvers.compartment.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.episweep.solvers.formula.Derivatives;
import org.episweep.solvers.formula.Program;
import org.episweep.solvers.formula.Term;
import org.episweep.solvers.formula.Terms;
import org.episweep.solvers.numerics.linear.Sparsity;

/** What one infected does while infection is rare: the derivatives of the flows at the disease-free state. */
public final class Linearisation {
    private final List<Event> events = new ArrayList<>();
    private final Program rates;
    private final int[] possibleCarriers;
    private final Sparsity sparsity;

    /**
     * A flow, as it is driven by one type of infected.
     *
     * @param from the type that it takes away, or -1
     * @param to the type that it adds, or -1
     * @param loss the entry of F - V that it lowers, or -1
     * @param gain the entry that it raises, or -1
     */
    public record Event(Flow flow, int type, int from, int to, int loss, int gain, Term rate) {}

    private record Cell(int row, int column) {}

    Linearisation(Terms terms, List<Flow> all, int[] infected, int[] types) {
        List<Flow> flows = all.stream()
                .filter(flow -> Model.typeOf(types, flow.from()) >= 0 || Model.typeOf(types, flow.to()) >= 0)
                .toList();
        Derivatives derivatives =
                new Derivatives(terms, flows.stream().map(Flow::rate).toList());
        Map<Cell, Integer> cells = new LinkedHashMap<>();
        for (int type = 0; type < infected.length; type++) {
            List<Term> perHead = Derivatives.atZero(terms, derivatives.by(infected[type]), i -> types[i] >= 0, true);
            for (int i = 0; i < flows.size(); i++) {
                if (!perHead.get(i).isConstant(0)) {
                    Flow flow = flows.get(i);
                    int from = Model.typeOf(types, flow.from());
                    int to = Model.typeOf(types, flow.to());
                    events.add(new Event(
                            flow, type, from, to, entry(cells, from, type), entry(cells, to, type), perHead.get(i)));
                }
            }
        }
        List<Term> inflows = flows.stream()
                .filter(flow -> Model.typeOf(types, flow.to()) >= 0)
                .map(Flow::rate)
                .toList();
        possibleCarriers = Term.inOrder(Derivatives.atZero(terms, inflows, i -> types[i] >= 0, false)).stream()
                .filter(term -> term.kind() == Term.Kind.STATE)
                .mapToInt(Term::index)
                .sorted()
                .toArray();
        rates = new Program(events.stream().map(Event::rate).toList());
        sparsity = new Sparsity(
                infected.length,
                cells.keySet().stream().mapToInt(Cell::row).toArray(),
                cells.keySet().stream().mapToInt(Cell::column).toArray());
    }

    /** The events, which the caller must not change. */
    public List<Event> events() {
        return events;
    }

    /** The other compartments that a flow into the infected reads while nobody is infected. */
    public int[] possibleCarriers() {
        return possibleCarriers;
    }

    /** The rate of each event, per head. */
    public Program rates() {
        return rates;
    }

    /** Where F and V may be nonzero. */
    public Sparsity sparsity() {
        return sparsity;
    }

    /**
     * For each compartment that is latent, the infected ones that it leads to; none for the others. Nobody in a latent
     * compartment infects, and they leave it only for another infected one or by dying.
     */
    int[][] latentTargets(List<Flow> flows, int[] types) {
        int[][] targets = new int[types.length][];
        Arrays.setAll(targets, compartment -> {
            int type = types[compartment];
            int[] next = flows.stream()
                    .filter(flow -> flow.from() == compartment && flow.to() != Flow.OUTSIDE)
                    .mapToInt(Flow::to)
                    .toArray();
            boolean latent = type >= 0
                    && Arrays.stream(next).allMatch(target -> types[target] >= 0)
                    && events.stream().allMatch(event -> event.type() != type || event.from() == type);
            return latent ? next : new int[0];
        });
        return targets;
    }

    private static int entry(Map<Cell, Integer> cells, int row, int column) {
        int next = cells.size();
        return row < 0 ? -1 : cells.computeIfAbsent(new Cell(row, column), cell -> next);
    }
}
