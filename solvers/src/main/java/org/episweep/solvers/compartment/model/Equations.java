package org.episweep.solvers.compartment.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.file.Flow;
import org.episweep.solvers.compartment.file.StateBlock;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Branches;
import org.episweep.solvers.formula.terms.Derivatives;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.TaylorSeries;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;
import org.episweep.solvers.numerics.ode.SeriesExpansion;

/** Builds the terms of a model's differential equations from its flows. {@link Derived} keeps the results. */
public final class Equations {
    /** How deep into a product the search for constant divisors goes. */
    private static final int MAX_FACTORS = 12;

    private Equations() {}

    /**
     * The right-hand sides of the equations.
     *
     * @param ofCells the derivative of each cell
     * @param counting the derivatives of the cells, the switches and the counters
     * @param blocks the parts of the state whose derivatives {@code counting} gives, in order
     * @param read how many entries at the start of the state those programs read
     */
    public record Slopes(
            Program ofCells,
            Program counting,
            List<StateBlock> blocks,
            int read,
            StepCode stepOfCells,
            StepCode countingStep) {
        private Slopes(Program ofCells, Program counting, List<StateBlock> blocks, int read) {
            this(ofCells, counting, blocks, read, new StepCode(ofCells, read), new StepCode(counting, read));
        }

        static Slopes of(Model model, Terms terms) {
            Declarations declared = model.declared();
            Map<Term, Term> done = new HashMap<>();
            List<Flow> flows = model.flows().stream()
                    .map(flow -> flow.withRate(withReciprocals(terms, flow.rate(), done, 0)))
                    .toList();
            List<Term> cells = netRates(terms, declared.compartments(), flows, flows);
            List<StateBlock> blocks = new ArrayList<>(declared.compartments());
            List<Term> all = new ArrayList<>(cells);
            for (Declarations.Switch each : declared.switches()) {
                blocks.add(each.state());
                all.add(terms.spread(terms.constant(0), each.state().axes()));
            }
            for (StateBlock counter : declared.reporting().counters()) {
                Stream<Flow> counted = flows.stream().filter(flow -> counter.equals(flow.counter()));
                blocks.add(counter);
                all.add(terms.spread(total(terms, counted.map(flow -> flow.counted(terms))), counter.axes()));
            }
            blocks.add(declared.reporting().infections());
            all.add(total(
                    terms, flows.stream().filter(Flow::infection).map(flow -> terms.sum(flow.rate(), flow.axes()))));
            return new Slopes(
                    new Program(cells),
                    new Program(all),
                    List.copyOf(blocks),
                    Term.inOrder(all).stream()
                            .filter(term -> term.kind() == Term.Kind.STATE)
                            .mapToInt(term -> term.index() + term.axes().size())
                            .max()
                            .orElse(0));
        }
    }

    /** See {@link Derived#series}. */
    static Optional<Program> series(Model model, Terms terms, boolean counting) {
        if (subtractsCounts(model)) {
            return Optional.empty();
        }
        Declarations declared = model.declared();
        Slopes slopes = model.derived().slopes();
        List<StateBlock> blocks = counting ? slopes.blocks() : declared.compartments();
        return TaylorSeries.of(
                terms,
                blocks.stream().map(block -> block.term(terms)).toList(),
                (counting ? slopes.counting() : slopes.ofCells()).outputs(),
                SeriesExpansion.ORDER);
    }

    /**
     * Whether a rate has a difference such as N - E - I - R, which may lose its digits. A Runge-Kutta step notices the noise
     * and stops the run, where a series would follow the rounding errors without a sign.
     */
    private static boolean subtractsCounts(Model model) {
        List<Term> differences = model.channels().rates().varying().stream()
                .filter(term -> term.is(Operator.SUBTRACT))
                .toList();
        return Term.inOrder(differences).stream()
                .anyMatch(term -> term.kind() == Term.Kind.STATE && !model.isSwitch(term.index()));
    }

    /** See {@link Derived#branches}. */
    static Program branches(Model model, Terms terms) {
        return new Program(model.channels().rates().varying().stream()
                .filter(Term::readsState)
                .flatMap(term -> Branches.side(terms, term).stream())
                .distinct()
                .toList());
    }

    /** See {@link Derived#quickRates}. */
    static Program quickRates(Model model, Terms terms) {
        Map<Term, Term> done = new HashMap<>();
        return new Program(model.channels().rates().outputs().stream()
                .map(rate -> withReciprocals(terms, rate, done, 0))
                .toList());
    }

    /** See {@link Derived#jacobianProduct}. */
    static Program jacobianProduct(Model model, Terms terms) {
        List<StateBlock> stocks = model.declared().compartments();
        List<Term> slopes = new Derivatives(terms, netRates(terms, stocks, model.flows(), model.flows()))
                .along(changeTerms(model, terms, stocks));
        return new Program(IntStream.range(0, stocks.size())
                .mapToObj(i -> terms.spread(slopes.get(i), stocks.get(i).axes()))
                .toList());
    }

    /**
     * What the form of the equations shows, whatever the parameters are.
     *
     * @param jumps the terms that jump when a compartment passes some value
     * @param forcedWithoutInfection whether any rate depends on time while nobody is infected
     * @param linearWithoutInfection whether the equations are linear while nobody is infected, and so can settle in
     *     only one way
     */
    public record Form(Program jumps, boolean forcedWithoutInfection, boolean linearWithoutInfection) {
        static Form of(Model model, Terms terms) {
            List<Term> rates = model.channels().rates().outputs();
            Program jumps = new Program(Term.inOrder(rates).stream()
                    .filter(term -> term.jumps() && term.readsState())
                    .toList());
            List<StateBlock> healthy = model.declared().compartments().stream()
                    .filter(stock -> model.type(stock.first()) < 0)
                    .toList();
            List<Term> moved = model.everyFlow().map(Flow::rate).toList();
            List<Term> slopes = model.withoutInfection(
                    terms, new Derivatives(terms, moved).along(changeTerms(model, terms, healthy)), false);
            return new Form(
                    jumps,
                    model.withoutInfection(terms, rates, false).stream().anyMatch(Term::readsTime),
                    jumps.outputs().isEmpty()
                            && model.declared().events().stream().allMatch(Declarations.Event::share)
                            && Term.inOrder(slopes).stream()
                                    .noneMatch(term -> term.kind() == Term.Kind.STATE && term.index() < model.size()));
        }
    }

    /**
     * Returns each compartment's net rate of change. Flow i adds at the rate of {@code bringing[i]}, and takes away at
     * the rate of {@code taking[i]}.
     */
    static List<Term> netRates(Terms terms, List<StateBlock> stocks, List<Flow> bringing, List<Flow> taking) {
        Map<StateBlock, Term> slopes = new LinkedHashMap<>();
        stocks.forEach(stock -> slopes.put(stock, terms.constant(0)));
        for (int i = 0; i < bringing.size(); i++) {
            Flow in = bringing.get(i);
            Flow out = taking.get(i);
            slopes.computeIfPresent(
                    out.from(), (stock, slope) -> terms.apply(Operator.SUBTRACT, slope, out.departures(terms)));
            slopes.computeIfPresent(in.to(), (stock, slope) -> terms.plus(slope, in.arrivals(terms)));
        }
        return slopes.entrySet().stream()
                .map(slope -> terms.spread(slope.getValue(), slope.getKey().axes()))
                .toList();
    }

    /**
     * Rewrites a product so that each divisor which does not vary is inverted once for a point, and then multiplied by.
     * Quotients inside differences and tests are left alone, since those may hang on the last digit. A divisor of 0
     * gives a vast factor, and {@link Rates} reports it.
     */
    private static Term withReciprocals(Terms terms, Term term, Map<Term, Term> done, int depth) {
        Term known = done.get(term);
        if (known != null || !term.varies() || depth > MAX_FACTORS) {
            return known != null ? known : term;
        }
        Term result = term;
        if (term.is(Operator.DIVIDE) && !term.part(1).varies()) {
            Term inverse = terms.apply(
                    Operator.MAX,
                    terms.constant(-Double.MAX_VALUE),
                    terms.apply(
                            Operator.MIN,
                            terms.constant(Double.MAX_VALUE),
                            terms.apply(Operator.DIVIDE, terms.constant(1), term.part(1))));
            result = terms.times(withReciprocals(terms, term.part(0), done, depth + 1), inverse);
        } else if (term.is(Operator.MULTIPLY)
                || term.kind() == Term.Kind.MIX
                || term.kind() == Term.Kind.SUM
                || term.kind() == Term.Kind.SPREAD) {
            result = terms.mapParts(term, part -> withReciprocals(terms, part, done, depth + 1));
        }
        done.put(term, result);
        return result;
    }

    /** Maps each compartment's term to the term for a small change in it, which follows the cells in the state. */
    private static Map<Term, Term> changeTerms(Model model, Terms terms, List<StateBlock> stocks) {
        return stocks.stream()
                .collect(Collectors.toMap(
                        stock -> stock.term(terms), stock -> terms.state(model.size() + stock.first(), stock.axes())));
    }

    private static Term total(Terms terms, Stream<Term> parts) {
        return parts.reduce(terms.constant(0), terms::plus);
    }
}
