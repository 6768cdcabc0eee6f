package org.episweep.solvers.compartment.invasion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.compartment.file.StateBlock;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.ModelMistake;
import org.episweep.solvers.compartment.model.ModelWarnings;
import org.episweep.solvers.compartment.model.Populations;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.compartment.model.ode.Dynamics;
import org.episweep.solvers.compartment.orbit.Orbit;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.episweep.solvers.numerics.ode.Curve;
import org.episweep.solvers.numerics.ode.Timeline;
import org.episweep.solvers.numerics.quadrature.GaussRule;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * The population into which infection arrives: the model's {@code disease_free}, or the equilibrium or cycle that it
 * settles to.
 */
public final class DiseaseFree {
    private static final int MAX_INFECTED_CELLS = 1_000;
    private static final int MAX_CELLS = 10_000;

    /** {@link #warnings} lets no larger model settle, since that would delay the start of a sweep. */
    private static final int MAX_SETTLED_AHEAD = 200;

    /** Settling that changes a population by more than this share may get a warning. */
    private static final double NOTABLE_CHANGE = 0.1;

    /** A cell is at rest if its net rate is within this share of its inflow plus outflow. */
    private static final double BALANCE_ROUNDING = 4e-15;

    /** The share of the population that is put in an empty cell, to see whether it causes infection. */
    private static final double TRACE = 1e-12;

    private final BoundModel bound;
    private final Model model;
    private final Rates rates;
    /** The cells that only tally, such as deaths, which may grow in a population that is at rest. */
    private final int[] tallies;

    private Timeline cycle;
    private double[] state;
    /** The state over one period, or null if it is constant. */
    private @Nullable Curve curve;

    private boolean atRest = true;

    private DiseaseFree(BoundModel bound) {
        this.bound = bound;
        model = bound.model();
        requireSize(model);
        cycle = bound.cycle();
        state = bound.diseaseFree();
        if (model.declared().diseaseFree().isEmpty()
                && model.derived().linearisation().perHead().program().outputs().stream()
                        .anyMatch(Term::readsState)) {
            throw new ModelMistake(
                    model.file().location(),
                    "the model needs \"disease_free\": who is there before infection arrives, such as {S: population}");
        }
        rates = new Rates(bound);
        tallies = model.derived().tallyCells();
        checkState();
    }

    /** Refuses a model that is too large for the solvers that look for what repeats. */
    public static void requireSize(Model model) {
        if (model.infected().length > MAX_INFECTED_CELLS || model.size() > MAX_CELLS) {
            throw new ModelMistake(
                    model.file().location(),
                    "the model has " + Words.count(model.infected().length) + " infected cells among "
                            + Words.count(model.size()) + ", past this solver's limit of "
                            + Words.count(MAX_INFECTED_CELLS) + " among " + Words.count(MAX_CELLS)
                            + "; use fewer groups or stages, or use trajectory or simulate without settle");
        }
    }

    /** Returns the population exactly as it is written, after checking it for mistakes. */
    public static DiseaseFree asWritten(BoundModel bound) {
        return new DiseaseFree(bound);
    }

    /** Returns the equilibrium or the cycle that the written population reaches without infection. */
    public static DiseaseFree settled(BoundModel bound) {
        DiseaseFree found = new DiseaseFree(bound);
        if (!found.atRest) {
            boolean forced = found.model.derived().form().forcedWithoutInfection() || found.cycle.hasMarks();
            Orbit orbit = new Settling(bound, found.cycle, forced, found.state).orbit();
            found.state = orbit.start();
            found.curve = forced ? orbit.curve() : null;
            found.cycle = forced ? orbit.curve().steps() : found.cycle;
            found.checkState();
        }
        return found;
    }

    /**
     * Throws for a mistake, and returns warnings of what is only doubtful, such as a population that settling changes
     * by a tenth.
     *
     * @param settles whether the solver will let the population settle
     */
    public static List<String> warnings(BoundModel bound, boolean settles) {
        DiseaseFree written = asWritten(bound);
        List<String> warnings = new ArrayList<>(ModelWarnings.of(bound, false));
        if (settles && !written.atRest && written.model.size() <= MAX_SETTLED_AHEAD) {
            Populations populations = new Populations(bound);
            double[] before = populations.sizes(written.state);
            double[] after = populations.sizes(settled(bound).state);
            IntStream.range(0, before.length)
                    .filter(first -> before[first] > 0
                            && Math.abs(after[first] / before[first] - 1) > NOTABLE_CHANGE
                            && (Math.abs(FastMath.log(after[first] / before[first])) < 1
                                    || (before[first] != 1
                                            && !written.model.derived().form().linearWithoutInfection())))
                    .findFirst()
                    .ifPresent(first -> warnings.add(
                            written.model.declared().diseaseFree().get(0).location()
                                    + ": disease_free is not at rest; the population of "
                                    + Words.cut(written.model.cellName(first)) + " goes from "
                                    + Words.number(before[first], 6) + " to " + Words.number(after[first], 6)
                                    + ", and the results are for the latter"));
        }
        return warnings;
    }

    /** The timeline of one period, cut wherever the rates or this population change sharply. */
    Timeline cycle() {
        return cycle;
    }

    /** Whether the population changes within the period. */
    boolean variesWithTime() {
        return curve != null;
    }

    /** Returns the state at a time within the period, in an array that is reused. */
    public double[] at(double time) {
        if (curve != null) {
            curve.at(time, state);
        }
        return state;
    }

    /** Returns the state on arriving at a cut of the cycle, before any events there. */
    double[] before(int cut) {
        return curve != null ? curve.before(cut) : state.clone();
    }

    /**
     * Checks that no flow or event causes infection anywhere in the period, and finds whether the population is at
     * rest.
     */
    private void checkState() {
        if (model.derived().form().forcedWithoutInfection() || variesWithTime()) {
            cycle.sample(GaussRule.THREE, (time, weight) -> checkState(time));
        } else {
            checkState(0);
        }
        Dynamics dynamics = cycle.hasMarks() ? Dynamics.of(bound, tallies) : null;
        for (int cut = 1; dynamics != null && cut <= cycle.pieces(); cut++) {
            double time = cycle.end(cut - 1);
            double[] now = before(cut);
            if (cycle.mark(cut) >= 0) {
                dynamics.applyEvents(cycle.mark(cut), now, event -> {
                    double[] amounts = event.amounts(time, now);
                    requireNoInfection(event.channels(), amounts, "moves");
                    atRest &= Spectrum.largest(amounts) == 0;
                });
            }
        }
    }

    /** Checks that no flow causes infection at one time, and clears {@code atRest} if any cell is changing then. */
    private void checkState(double time) {
        double[] now = rates.at(time, at(time));
        requireNoInfection(model.channels(), now, "has the rate");
        if (Spectrum.largest(now) > 0) {
            double[] net = rates.byCell(now, -1);
            double[] gross = rates.byCell(Arrays.stream(now).map(Math::abs).toArray(), 1);
            for (int cell = 0; cell < net.length; cell++) {
                atRest &= Math.abs(net[cell]) <= BALANCE_ROUNDING * gross[cell]
                        || Arrays.binarySearch(tallies, cell) >= 0;
            }
        }
        model.derived().linearisation().possibleCarriers().forEach(carrier -> requireListed(carrier, time));
    }

    /**
     * Refuses the model if these rates or amounts bring anybody into an infected cell. {@code verb} is for the message.
     */
    private void requireNoInfection(Channels channels, double[] values, String verb) {
        int channel = firstInfectingChannel(channels, values);
        if (channel >= 0) {
            throw new ModelMistake(
                    channels.flow(channel).location(),
                    "there is infection in the disease-free state: " + channels.describe(channel) + " " + verb + " "
                            + Words.number(values[channel], 6)
                            + " while nobody is infected; this solver needs it to be 0");
        }
    }

    /**
     * Refuses a model in which an empty compartment that is not listed as infected causes infection, as with relapse or
     * a reservoir. Linearising without it would give an R0 that is too low, and nothing to show it.
     */
    private void requireListed(StateBlock carrier, double time) {
        double trace = TRACE * Arrays.stream(state).sum();
        double[] probe = state.clone();
        for (int cell = carrier.first(); cell < carrier.end(); cell++) {
            probe[cell] = state[cell] > 0 ? state[cell] : trace;
        }
        int channel = firstInfectingChannel(model.channels(), rates.unchecked(time, probe));
        if (channel >= 0) {
            String name = Words.cut(carrier.name());
            throw new ModelMistake(
                    model.channels().flow(channel).location(),
                    name + " causes infection through " + model.channels().describe(channel)
                            + " while nobody is infected, so it carries infection; add " + name + " to infected");
        }
    }

    /** Returns the first channel that brings anybody into an infected cell at these rates or amounts, or -1. */
    private int firstInfectingChannel(Channels channels, double[] values) {
        for (int channel = 0; channel < values.length; channel++) {
            StateBlock to = values[channel] > 0 ? channels.flow(channel).to() : null;
            if (to != null && model.type(to.first()) >= 0) {
                return channel;
            }
        }
        return -1;
    }
}
