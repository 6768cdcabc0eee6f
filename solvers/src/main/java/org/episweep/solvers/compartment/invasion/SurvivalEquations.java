package org.episweep.solvers.compartment.invasion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.episweep.solvers.backend.Backend;
import org.episweep.solvers.compartment.model.Transitions.Transition;
import org.episweep.solvers.numerics.linear.Jump;
import org.episweep.solvers.numerics.linear.Sparsity;
import org.episweep.solvers.numerics.ode.OdeSystem;

/**
 * Kolmogorov's backward equations for the probability p that the line of a case of each type never dies out, in a
 * branching process with periodic rates (Bacaër and Ait Dads, 2014).
 *
 * <p>They are written for survival, and not for extinction, which keeps their digits near the threshold. Their time s
 * stands for -t.
 */
public final class SurvivalEquations implements OdeSystem {
    private final Invasion invasion;
    private final int[] types;
    private final Sparsity sparsity;
    private final Transition[] transitions;

    /** For each transition, the index of its rate per head. */
    private final int[] rateIndices;

    /** For each transition, its share of that rate. */
    private final double[] shares;
    /** For each transition, the type of the case that it happens to. */
    private final int[] subjects;
    /** For each transition, the type of the case that it adds, or -1. */
    private final int[] added;

    /**
     * The number of transitions, at the start, that leave the case as it is and add another. The rest move or remove
     * it.
     */
    private final int births;

    /** For each type, where its births end among the transitions. */
    private final int[] birthsEnd;

    /** Sets up the equations for these ascending types. The lines of all other types are taken to die out. */
    SurvivalEquations(Invasion invasion, int[] types) {
        this.invasion = invasion;
        this.types = types;
        int[] places = invasion.sparsity().places(types);
        transitions = invasion.transitions()
                .filter(each -> places[each.type()] >= 0)
                .sorted(Comparator.comparing((Transition each) -> each.from() >= 0)
                        .thenComparing(each -> each.from() >= 0 ? 0 : each.type())
                        .thenComparing(Transition::to))
                .toArray(Transition[]::new);
        rateIndices = Arrays.stream(transitions).mapToInt(Transition::rate).toArray();
        shares = Arrays.stream(transitions).mapToDouble(Transition::share).toArray();
        subjects =
                Arrays.stream(transitions).mapToInt(each -> places[each.type()]).toArray();
        added = Arrays.stream(transitions)
                .mapToInt(each -> each.to() < 0 ? -1 : places[each.to()])
                .toArray();
        births =
                (int) Arrays.stream(transitions).filter(each -> each.from() < 0).count();
        int size = types.length;
        birthsEnd = new int[size];
        Arrays.stream(subjects, 0, births).forEach(subject -> birthsEnd[subject]++);
        Arrays.parallelPrefix(birthsEnd, Integer::sum);
        // The diagonal, and then an entry for each transition.
        int[] rows = new int[size + rateIndices.length];
        int[] columns = new int[rows.length];
        Arrays.setAll(rows, entry -> entry < size ? entry : subjects[entry - size]);
        Arrays.setAll(columns, entry -> entry < size ? entry : Math.max(0, added[entry - size]));
        sparsity = new Sparsity(size, rows, columns);
    }

    @Override
    public Sparsity sparsity() {
        return sparsity;
    }

    @Override
    public void slope(double s, double[] p, double[] out) {
        double[] rates = ratesAt(s);
        for (int i = 0, k = 0; i < out.length; i++) {
            double sum = 0;
            for (int end = birthsEnd[i]; k < end; k++) {
                sum += added[k] < 0 ? 0 : shares[k] * rates[rateIndices[k]] * p[added[k]];
            }
            out[i] = sum * (1 - p[i]);
        }
        for (int k = births; k < rateIndices.length; k++) {
            out[subjects[k]] += shares[k] * rates[rateIndices[k]] * ((added[k] < 0 ? 0 : p[added[k]]) - p[subjects[k]]);
        }
    }

    @Override
    public void jacobian(double s, double[] p, double[] out) {
        double[] rates = ratesAt(s);
        Arrays.fill(out, 0);
        for (int k = 0; k < rateIndices.length; k++) {
            double rate = shares[k] * rates[rateIndices[k]];
            out[subjects[k]] -= rate * (k >= births ? 1 : added[k] < 0 ? 0 : p[added[k]]);
            out[p.length + k] = added[k] < 0 ? 0 : rate * (k < births ? 1 - p[subjects[k]] : 1);
        }
    }

    @Override
    public void jump(int mark, double[] p) {
        jumpSlopes(mark, p).forEach(jump -> jump.apply(p));
    }

    /**
     * A case's chance before an event is the mean of its chances after it, so the jumps are transposed and reversed.
     */
    @Override
    public List<Jump> jumpSlopes(int mark, double[] p) {
        List<Jump> jumps = new ArrayList<>(
                invasion.jumps().at(mark, types).stream().map(Jump::transposed).toList());
        Collections.reverse(jumps);
        return jumps;
    }

    @Override
    public boolean inspect(double s, double[] p) {
        double[] rates = ratesAt(s);
        for (Transition each : transitions) {
            if (each.from() >= 0 && each.from() != each.type() && rates[each.rate()] > 0) {
                throw invasion.misplacedRateFailure(each);
            }
            if (rates[each.rate()] < 0) {
                throw invasion.negativeRateFailure(each, time(s));
            }
        }
        return false;
    }

    @Override
    public int[] linearWhenTiny() {
        return IntStream.range(0, sparsity.size()).toArray();
    }

    private double[] ratesAt(double s) {
        return invasion.ratesAt(time(s));
    }

    /** Converts the backward time s to the time within the model's period. */
    private double time(double s) {
        return s > 0 ? invasion.cycle().length() - s : -s;
    }

    @Override
    public Backend backend() {
        return invasion.backend();
    }
}
