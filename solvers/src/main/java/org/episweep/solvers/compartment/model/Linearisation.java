package org.episweep.solvers.compartment.model;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.solvers.compartment.file.Flow;
import org.episweep.solvers.compartment.file.StateBlock;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Branches;
import org.episweep.solvers.formula.terms.Derivatives;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;
import org.jspecify.annotations.Nullable;

/**
 * The derivatives of the flows by the infected cells, at the disease-free state. They describe infection while it is
 * rare, as x' = (F - V) x, where F holds the new infections and V all other movement (van den Driessche and Watmough,
 * 2002).
 */
public final class Linearisation {
    private final Model model;
    private final RateDerivatives perHead;
    private final Program tangent;
    private final List<StateBlock> possibleCarriers;
    private final boolean linear;
    private final Program branches;
    private volatile @Nullable Transitions fixedTransitions;

    Linearisation(Model model, Terms terms) {
        this.model = model;
        List<StateBlock> infected = model.declared().infected();
        List<Flow> flows = model.flows().stream().filter(model::touchesInfected).toList();
        List<Term> rates = flows.stream().map(Flow::rate).toList();
        perHead = new RateDerivatives(
                terms,
                model.channels(),
                model::touchesInfected,
                infected,
                slopes -> model.withoutInfection(terms, slopes, true));
        Map<Term, Term> changes = infected.stream()
                .collect(Collectors.toMap(
                        stock -> stock.term(terms),
                        stock -> terms.state(model.size() + model.type(stock.first()), stock.axes())));
        List<Term> slopes = new Derivatives(terms, rates).along(changes);
        List<Term> rare = model.withoutInfection(terms, slopes, true);
        Term scale = terms.state(model.size() + model.infected().length, Axes.NONE);
        List<Flow> taking = IntStream.range(0, flows.size())
                .mapToObj(i -> flows.get(i).withRate(rare.get(i)))
                .toList();
        tangent = new Program(Equations.netRates(
                terms,
                infected,
                taking.stream()
                        .map(flow -> flow.infection() ? flow.withRate(terms.times(scale, flow.rate())) : flow)
                        .toList(),
                taking));
        List<Term> inflows = flows.stream()
                .filter(flow -> flow.to() != null && infected.contains(flow.to()))
                .map(Flow::rate)
                .toList();
        Set<Term> read = Set.copyOf(Term.inOrder(model.withoutInfection(terms, inflows, false)));
        possibleCarriers = model.declared().compartments().stream()
                .filter(stock -> read.contains(stock.term(terms)))
                .toList();
        Set<Term> byInfection = new HashSet<>(changes.keySet());
        Term.inOrder(Stream.concat(rates.stream(), slopes.stream()).toList()).stream()
                .filter(term -> term.parts().stream().anyMatch(byInfection::contains))
                .forEach(byInfection::add);
        branches = new Program(Term.inOrder(rates).stream()
                .filter(byInfection::contains)
                .flatMap(term -> Branches.side(terms, term).stream())
                .toList());
        linear = branches.outputs().isEmpty() && slopes.stream().noneMatch(byInfection::contains);
    }

    /** The rate of each channel that enters or leaves the infected, per head of each infected cell. */
    public RateDerivatives perHead() {
        return perHead;
    }

    /**
     * The program for (s F - V) x. Its state holds the cells, then x with an entry for each type, and then the scale s.
     */
    public Program tangent() {
        return tangent;
    }

    /** The compartments that some flow into the infected still reads while nobody is infected. */
    public List<StateBlock> possibleCarriers() {
        return possibleCarriers;
    }

    /** Whether the rates are linear in the infected, so that one case does just what their derivatives say. */
    public boolean isLinear() {
        return linear;
    }

    /** For each term of the rates that jumps or bends with the number infected, the branch that it is on. */
    public Program branches() {
        return branches;
    }

    /** Returns the transitions at a point. They are kept if they are the same at every point. */
    public Transitions transitions(BoundModel bound) {
        Transitions transitions = fixedTransitions;
        if (transitions == null) {
            transitions = new Transitions(model, perHead, bound.links());
            fixedTransitions = model.channels().hasFixedLinks() ? transitions : null;
        }
        return transitions;
    }
}
