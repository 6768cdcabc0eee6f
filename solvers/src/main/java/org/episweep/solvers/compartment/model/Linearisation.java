package org.episweep.solvers.compartment.model;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.solvers.compartment.file.Flow;
import org.episweep.solvers.compartment.file.Stock;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Branches;
import org.episweep.solvers.formula.terms.Derivatives;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;
import org.jspecify.annotations.Nullable;

/** What one infected does while infection is rare: the derivatives of the flows at the disease-free state. */
public final class Linearisation {
    private final Model model;
    private final RateDerivatives perHead;
    private final Program tangent;
    private final List<Stock> possibleCarriers;
    private final boolean linear;
    private final Program branches;
    private volatile @Nullable Transitions fixedTransitions;

    Linearisation(Model model, Terms terms) {
        this.model = model;
        List<Stock> infected = model.declared().infected();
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
        tangent = new Program(Equations.net(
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

    /** The rate of each channel that touches the infected, per head of each infected cell. */
    public RateDerivatives perHead() {
        return perHead;
    }

    /** (s F - V) x, for a state that holds the cells, then x by type, and then s. */
    public Program tangent() {
        return tangent;
    }

    /** The other compartments that a flow into the infected reads while nobody is infected. */
    public List<Stock> possibleCarriers() {
        return possibleCarriers;
    }

    /** Whether the form of the rates shows that one case does just what their derivatives say. */
    public boolean isLinear() {
        return linear;
    }

    /** Which side each term of those rates is on, of those that jump or bend with the number infected. */
    public Program branches() {
        return branches;
    }

    public Transitions transitions(BoundModel bound) {
        Transitions transitions = fixedTransitions;
        if (transitions == null) {
            transitions = new Transitions(model, perHead, bound.links());
            fixedTransitions = model.channels().hasFixedLinks() ? transitions : null;
        }
        return transitions;
    }
}
