package org.episweep.solvers.compartment.invasion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.backend.Backend;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Linearisation;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.compartment.model.Transitions;
import org.episweep.solvers.compartment.model.Transitions.Transition;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.numerics.linear.Reach;
import org.episweep.solvers.numerics.linear.Sparsity;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.episweep.solvers.numerics.ode.Timeline;
import org.episweep.solvers.numerics.quadrature.GaussRule;
import org.jspecify.annotations.Nullable;

/**
 * The linear equations of infection while it is rare: x' = (F(t) - V(t)) x, where x holds the cases of each type, F the
 * new infections and V all other movement. Events move the infected in jumps. It is for one thread.
 */
public final class Invasion {
    /** A rate per head beyond this is taken to be infinite, as is the slope at 0 of a power below 1. */
    private static final double LARGEST_RATE = 1e100;

    /** Transitions that cancel in an entry of V may leave this share of their rate through rounding. */
    private static final double NET_ROUNDING = 1e-14;

    /** A rate may be negative by this share of the largest rate through rounding. */
    private static final double NEGATIVE_ROUNDING = 1e-15;

    private final BoundModel bound;
    private final Model model;
    private final DiseaseFree diseaseFree;
    private final Transition[] transitions;
    private final Sparsity sparsity;
    private final Program.Evaluator evaluator;
    /** The rates per head at the time that was last evaluated. */
    private final double[] rates;
    /** The transitions whose rates change within the period. */
    private final Transition[] varying;

    private final boolean[] entryVaries;
    /** The indices of the transitions whose rates are ever other than 0. */
    private final BitSet happening = new BitSet();
    /** The types that nobody can become, because their group is empty. */
    private final BitSet impossible = new BitSet();

    private final InfectedJumps jumps;

    /** The constant part of the entries of F, followed by that of V. */
    private final double[] constant;

    /** The entries of F and V at the time that was last evaluated. */
    private final double[] sample;
    /** The entries of F and V, averaged roughly over the period. */
    private final double[] mean;

    private final Reach reach;
    private Program.@Nullable Evaluator tangent;
    private double[] tangentState = {};

    /**
     * Linearises a model at its disease-free state, and fails if the result would not describe what one case does.
     *
     * @param branching whether the solver follows single cases, which makes that check stricter
     */
    public Invasion(BoundModel bound, DiseaseFree diseaseFree, boolean branching) {
        this.bound = bound;
        this.diseaseFree = diseaseFree;
        model = bound.model();
        Linearisation linearisation = model.derived().linearisation();
        Transitions all = linearisation.transitions(bound);
        evaluator = bound.evaluator(linearisation.perHead().program());
        rates = new double[linearisation.perHead().count()];
        transitions = withoutImpossible(all.all());
        jumps = new InfectedJumps(bound, diseaseFree);
        sparsity = jumps.appendedTo(all.sparsity());
        constant = new double[2 * sparsity.entries()];

        entryVaries = new boolean[sparsity.entries()];
        varying = separateConstant();
        sample = varying.length > 0 ? new double[constant.length] : constant;
        mean = varying.length > 0 ? new double[constant.length] : constant;
        reach = new Reach(sparsity.size());
        surveyPeriod();
        LinearisationCheck.check(bound, diseaseFree, this, branching);
    }

    Backend backend() {
        return bound.backend();
    }

    public Timeline cycle() {
        return diseaseFree.cycle();
    }

    /** Whether F or V changes within the period, or events move the infected. */
    public boolean varies() {
        return varying.length > 0 || hasJumps();
    }

    /** Whether events move the infected. */
    public boolean hasJumps() {
        return jumps.exist();
    }

    /** The graph of which types lead to which. */
    public Reach reach() {
        return reach;
    }

    /** Whether a type belongs to a group that is empty, so that nobody can become such a case. */
    public boolean isImpossible(int type) {
        return impossible.get(type);
    }

    /** Returns the sets of types that all lead to each other. Strains that do not interact are in different blocks. */
    public List<Block> blocks() {
        return reach.components().stream()
                .filter(types -> !impossible.get(types[0]))
                .map(types -> new Block(this, types))
                .toList();
    }

    Sparsity sparsity() {
        return sparsity;
    }

    InfectedJumps jumps() {
        return jumps;
    }

    /** Whether one entry of F or V changes within the period. */
    boolean varies(int entry) {
        return entryVaries[entry];
    }

    /** The transitions whose rates are ever other than 0. */
    Stream<Transition> transitions() {
        return happening.stream().mapToObj(index -> transitions[index]);
    }

    /** The entries of F and then of V, averaged roughly over the period. Those that do not vary are exact. */
    double[] roughMean() {
        return mean;
    }

    /** Returns the checked rates per head at a time within the period, in an array that is reused. */
    double[] ratesAt(double time) {
        evaluator.at(time, diseaseFree.at(time), rates);
        // One pass along the array is much quicker than one through the transitions, which is seldom needed.
        if (!areOrdinary(rates)) {
            for (Transition each : varying) {
                checkRate(each, time);
            }
        }
        return rates;
    }

    private static boolean areOrdinary(double[] rates) {
        for (double rate : rates) {
            if (!isOrdinary(rate)) {
                return false;
            }
        }
        return true;
    }

    private static boolean isOrdinary(double rate) {
        return rate >= 0 && rate < LARGEST_RATE;
    }

    /** Returns the entries of F and then of V at a time within the period, in an array that is reused. */
    double[] entriesAt(double time) {
        ratesAt(time);
        System.arraycopy(constant, 0, sample, 0, sample.length);
        for (Transition each : varying) {
            add(each, sample);
        }
        return sample;
    }

    /** Puts (scale F - V) x in {@code out}, without forming the matrices. */
    void multiply(double time, double scale, double[] x, double[] out) {
        if (tangent == null) {
            tangent = bound.evaluator(model.derived().linearisation().tangent());
            tangentState = Arrays.copyOf(diseaseFree.at(time), model.size() + x.length + 1);
        }
        if (diseaseFree.variesWithTime()) {
            System.arraycopy(diseaseFree.at(time), 0, tangentState, 0, model.size());
        }
        System.arraycopy(x, 0, tangentState, model.size(), x.length);
        tangentState[tangentState.length - 1] = scale;
        tangent.at(time, tangentState, out);
    }

    /**
     * Returns the failure for a flow that takes one type away at a rate set by another, which no single case can do.
     */
    SolveFailedException misplacedRateFailure(Transition transition) {
        String source = typeName(transition.from());
        return new SolveFailedException(model.channels().describe(transition.channel()) + " takes from " + source
                + " at a rate set by " + typeName(transition.type()) + ", even while " + source
                + " is empty; this solver needs the rate out of an infected"
                + " compartment to be 0 when that compartment is empty");
    }

    /** Returns the failure for a transition whose rate is negative. */
    SolveFailedException negativeRateFailure(Transition transition, double time) {
        return new Rates(bound).failure(transition.channel(), -1, time);
    }

    /**
     * Returns the transitions without those of the impossible types, which it marks. A case in an empty group has no
     * finite rates, but that does no harm if nobody can become such a case.
     */
    private Transition[] withoutImpossible(Transition[] all) {
        evaluator.at(cycle().length() / 3, diseaseFree.at(cycle().length() / 3), rates);
        if (Spectrum.largest(rates) < LARGEST_RATE) {
            return all;
        }
        Reach onward = new Reach(model.infected().length);
        BitSet entered = new BitSet();
        cycle().sample(GaussRule.THREE, (time, weight) -> {
            evaluator.at(time, diseaseFree.at(time), rates);
            for (Transition each : all) {
                if (!(Math.abs(rates[each.rate()]) < LARGEST_RATE)) {
                    impossible.set(each.type());
                }
                if (each.to() >= 0 && rates[each.rate()] > 0) {
                    if (each.from() < 0) {
                        entered.set(each.to());
                    } else {
                        onward.link(each.from(), each.to());
                    }
                }
            }
        });
        impossible.andNot(entered.isEmpty() ? impossible : onward.from(entered));
        return Arrays.stream(all).filter(each -> !impossible.get(each.type())).toArray(Transition[]::new);
    }

    /** Adds the transitions whose rates are constant to {@code constant}, and returns the others. */
    private Transition[] separateConstant() {
        evaluator.at(0, diseaseFree.at(0), rates);
        List<Transition> changing = new ArrayList<>();
        for (Transition each : transitions) {
            if (each.readsTime() || (each.readsState() && diseaseFree.variesWithTime())) {
                changing.add(each);
                entryVaries[each.loss() >= 0 ? each.loss() : each.gain()] = true;
                entryVaries[each.gain() >= 0 ? each.gain() : each.loss()] = true;
            } else {
                checkRate(each, 0);
                add(each, constant);
            }
        }
        return changing.toArray(Transition[]::new);
    }

    /**
     * Samples the period, to find the rough mean of F and V, the transitions that happen, and which types lead to
     * which.
     */
    private void surveyPeriod() {
        Timeline cycle = cycle();
        if (varying.length > 0) {
            cycle.sample(GaussRule.THREE, (time, weight) -> {
                recordTransitions(entriesAt(time));
                for (int i = 0; i < mean.length; i++) {
                    mean[i] += weight / cycle.length() * sample[i];
                }
            });
        } else {
            recordTransitions(constant);
        }
        for (int i = 0; varying.length > 0 && i < entryVaries.length; i++) {
            if (!entryVaries[i]) {
                mean[i] = constant[i];
                mean[entryVaries.length + i] = constant[entryVaries.length + i];
            }
        }
        jumps.addLinksTo(reach);
    }

    /**
     * Records the transitions that happen at the rates last evaluated, and fails for one that no single case could
     * make.
     */
    private void recordTransitions(double[] entries) {
        for (int index = 0; index < transitions.length; index++) {
            Transition each = transitions[index];
            double rate = rates[each.rate()];
            if (each.from() >= 0
                    && each.from() != each.type()
                    && rate > 0
                    && entries[sparsity.entries() + each.loss()] > NET_ROUNDING * rate) {
                throw misplacedRateFailure(each);
            }
            if (rate != 0 && !happening.get(index)) {
                happening.set(index);
                if (each.to() >= 0) {
                    reach.link(each.type(), each.to());
                }
            }
        }
    }

    /** Adds one transition, at the rates last evaluated, to the entries of F and V. */
    private void add(Transition transition, double[] entries) {
        double rate = transition.share() * rates[transition.rate()];
        int v = entries.length / 2;
        if (transition.loss() >= 0) {
            entries[v + transition.loss()] += rate;
        }
        if (transition.infection()) {
            entries[transition.gain()] += rate;
        } else if (transition.gain() >= 0) {
            entries[v + transition.gain()] -= rate;
        }
    }

    /**
     * Fails if a transition's rate per head is infinite, undefined or negative. A rate that is negative only through
     * rounding becomes 0.
     */
    private void checkRate(Transition transition, double time) {
        double rate = rates[transition.rate()];
        if (isOrdinary(rate)) {
            return;
        }
        if (!(rate < 0)) {
            throw new SolveFailedException(
                    new Rates(bound).failure(transition.channel(), rate, time).getMessage() + ", per head of "
                            + typeName(transition.type()) + " at the disease-free state");
        }
        // A reversible flow may run backwards if that only changes how fast a type itself grows.
        if (model.channels().flow(transition.channel()).traits().reversible()
                && !transition.infection()
                && Math.min(transition.from(), transition.to()) < 0
                && Math.max(transition.from(), transition.to()) == transition.type()) {
            return;
        }
        if (!(-rate
                <= NEGATIVE_ROUNDING
                        * Arrays.stream(rates)
                                .filter(Double::isFinite)
                                .map(Math::abs)
                                .max()
                                .orElse(0))) {
            throw negativeRateFailure(transition, time);
        }
        rates[transition.rate()] = 0;
    }

    private String typeName(int type) {
        return Words.cut(model.cellName(model.infected()[type]));
    }
}
