package org.episweep.solvers.compartment.invasion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Linearisation;
import org.episweep.solvers.compartment.model.Linearisation.Event;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.Rates;
import org.episweep.solvers.formula.Program;
import org.episweep.solvers.numerics.linear.Sparsity;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.episweep.solvers.numerics.ode.Timeline;
import org.episweep.solvers.numerics.quadrature.GaussRule;

/**
 * Infection while it is rare: x' = (F(t) - V(t)) x, where F holds the new infections and V all other movement. It is
 * for one thread.
 */
public final class Invasion {
    /** Rates per head beyond this come from a power of a compartment below 1, whose true slope is infinite. */
    private static final double LARGEST_RATE = 1e100;

    private final Model model;
    private final DiseaseFree diseaseFree;
    private final Sparsity sparsity;
    private final Program.Evaluator evaluator;
    private final Event[] events;
    private final double[] rates;
    private final int[] varying;
    private final boolean[] entryVaries;

    /** The entries of F and then those of V: their constant part, their value at the last time, and a rough mean. */
    private final double[] constant;

    private final double[] sample;
    private final double[] mean;
    private final BitSet[] reach;

    public Invasion(BoundModel bound) {
        model = bound.model();
        diseaseFree = DiseaseFree.of(bound);
        Linearisation linearisation = model.linearisation();
        sparsity = linearisation.sparsity();
        evaluator = bound.evaluator(linearisation.rates());
        events = linearisation.events().toArray(Event[]::new);
        rates = new double[events.length];
        constant = new double[2 * sparsity.entries()];
        sample = new double[constant.length];
        mean = new double[constant.length];
        entryVaries = new boolean[sparsity.entries()];
        varying = separateConstant();
        reach = new BitSet[sparsity.size()];
        survey();
    }

    Sparsity sparsity() {
        return sparsity;
    }

    public Timeline cycle() {
        return diseaseFree.cycle();
    }

    public boolean varies() {
        return varying.length > 0;
    }

    boolean varies(int entry) {
        return entryVaries[entry];
    }

    /** The entries of F and then of V, averaged roughly; exactly, for those that do not vary. */
    double[] roughMean() {
        return mean;
    }

    /** Whether a case of one type can lead, in any number of steps or none, to a case of another. */
    public boolean leadsTo(int type, int other) {
        return reach[type].get(other);
    }

    /** The groups of types that all lead to each other. Strains that do not interact are in different ones. */
    public List<Block> blocks() {
        List<Block> blocks = new ArrayList<>();
        int[] members = new int[reach.length];
        for (int type = 0; type < reach.length; type++) {
            int count = 0;
            for (int other = 0; other < reach.length; other++) {
                if (leadsTo(type, other) && leadsTo(other, type)) {
                    members[count++] = other;
                }
            }
            if (members[0] == type) {
                blocks.add(new Block(this, Arrays.copyOf(members, count)));
            }
        }
        return blocks;
    }

    /** The rate of each event at a time within the period, in an array that is reused. */
    double[] ratesAt(double time) {
        evaluator.at(time, diseaseFree.at(time), rates);
        for (int index : varying) {
            check(index, time);
        }
        return rates;
    }

    /** The entries of F and then of V at a time within the period, in an array that is reused. */
    double[] at(double time) {
        ratesAt(time);
        System.arraycopy(constant, 0, sample, 0, sample.length);
        for (int index : varying) {
            add(index, sample);
        }
        return sample;
    }

    /** The failure for an event that takes one type away at a rate set by another, which no single case can do. */
    SolveFailedException misplaced(Event event) {
        List<String> names = model.infectedNames();
        String source = Words.cut(names.get(event.from()));
        return new SolveFailedException(event.flow().label() + " takes from " + source + " at a rate set by "
                + Words.cut(names.get(event.type())) + ", even while " + source
                + " is empty; this solver needs a flow out of an infected compartment to vanish with it");
    }

    private int[] separateConstant() {
        evaluator.at(0, diseaseFree.at(0), rates);
        int[] indices = new int[events.length];
        int count = 0;
        for (int index = 0; index < events.length; index++) {
            Event event = events[index];
            if (event.rate().readsTime() || (event.rate().readsState() && diseaseFree.moves())) {
                indices[count++] = index;
                entryVaries[event.loss() >= 0 ? event.loss() : event.gain()] = true;
                entryVaries[event.gain() >= 0 ? event.gain() : event.loss()] = true;
            } else {
                check(index, 0);
                add(index, constant);
            }
        }
        return Arrays.copyOf(indices, count);
    }

    private void survey() {
        Arrays.setAll(reach, type -> new BitSet());
        Timeline cycle = cycle();
        if (varies()) {
            cycle.sample(GaussRule.THREE, (time, weight) -> note(at(time), weight / cycle.length()));
        } else {
            note(at(0), 1);
        }
        for (int i = 0; i < mean.length; i++) {
            mean[i] = entryVaries[i % entryVaries.length] ? mean[i] : constant[i];
        }
        for (int via = 0; via < reach.length; via++) {
            reach[via].set(via);
            for (BitSet reached : reach) {
                if (reached.get(via)) {
                    reached.or(reach[via]);
                }
            }
        }
    }

    private void note(double[] entries, double share) {
        for (int i = 0; i < entries.length; i++) {
            mean[i] += share * entries[i];
        }
        for (int index = 0; index < events.length; index++) {
            Event event = events[index];
            if (event.from() >= 0
                    && event.from() != event.type()
                    && rates[index] > 0
                    && entries[sparsity.entries() + event.loss()] > 1e-14 * rates[index]) {
                throw misplaced(event);
            }
            if (event.to() >= 0 && rates[index] > 0) {
                reach[event.type()].set(event.to());
            }
        }
    }

    private void add(int index, double[] entries) {
        Event event = events[index];
        int v = entries.length / 2;
        if (event.loss() >= 0) {
            entries[v + event.loss()] += rates[index];
        }
        if (event.flow().infection()) {
            entries[event.gain()] += rates[index];
        } else if (event.gain() >= 0) {
            entries[v + event.gain()] -= rates[index];
        }
    }

    private void check(int index, double time) {
        double rate = rates[index];
        if (rate >= 0 && rate < LARGEST_RATE) {
            return;
        }
        Event event = events[index];
        if (!(rate < 0)) {
            throw new SolveFailedException(
                    Rates.failure(event.flow(), rate, time).getMessage() + ", per head of "
                            + Words.cut(model.infectedNames().get(event.type())) + " at the disease-free state");
        }
        if (!(-rate <= 1e-15 * Spectrum.largest(rates))) {
            throw Rates.failure(event.flow(), rate, time);
        }
        rates[index] = 0;
    }
}
