package org.episweep.solvers.compartment.invasion;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.episweep.solvers.compartment.model.Linearisation.Event;
import org.episweep.solvers.numerics.linear.Sparsity;
import org.episweep.solvers.numerics.ode.OdeSystem;

/**
 * Kolmogorov's backward equations for the probability p that the line of a case of each type never dies out. They are
 * written for survival, not extinction, which keeps their digits near the threshold. Their time s stands for -t.
 */
public final class Survival implements OdeSystem {
    private final Invasion invasion;
    private final List<Event> events;
    private final Sparsity sparsity;

    /** For each event that counts: its index, the type it happens to, and the type it adds or -1. */
    private final int[] indices;

    private final int[] subjects;
    private final int[] added;

    /** Whether the case stays as it is and adds another, rather than moving on or leaving. */
    private final boolean[] births;

    /** The equations for these ascending types. The lines of all others die out. */
    public Survival(Invasion invasion, List<Event> events, int[] types) {
        this.invasion = invasion;
        this.events = events;
        indices = IntStream.range(0, events.size())
                .filter(index -> Arrays.binarySearch(types, events.get(index).type()) >= 0)
                .toArray();
        subjects = new int[indices.length];
        added = new int[indices.length];
        births = new boolean[indices.length];
        for (int k = 0; k < indices.length; k++) {
            Event event = events.get(indices[k]);
            subjects[k] = Arrays.binarySearch(types, event.type());
            added[k] = Math.max(-1, Arrays.binarySearch(types, event.to()));
            births[k] = event.from() < 0;
        }
        // The diagonal, and then an entry for each event.
        int size = types.length;
        int[] rows = new int[size + indices.length];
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
        Arrays.fill(out, 0);
        for (int k = 0; k < indices.length; k++) {
            double own = p[subjects[k]];
            double other = added[k] < 0 ? 0 : p[added[k]];
            out[subjects[k]] += rates[indices[k]] * (births[k] ? other * (1 - own) : other - own);
        }
    }

    @Override
    public void jacobian(double s, double[] p, double[] out) {
        double[] rates = ratesAt(s);
        Arrays.fill(out, 0);
        for (int k = 0; k < indices.length; k++) {
            double rate = rates[indices[k]];
            out[subjects[k]] -= rate * (!births[k] ? 1 : added[k] < 0 ? 0 : p[added[k]]);
            out[p.length + k] = added[k] < 0 ? 0 : rate * (births[k] ? 1 - p[subjects[k]] : 1);
        }
    }

    @Override
    public void check(double s, double[] p) {
        double[] rates = ratesAt(s);
        for (int index : indices) {
            Event event = events.get(index);
            if (event.from() >= 0 && event.from() != event.type() && rates[index] > 0) {
                throw invasion.misplaced(event);
            }
        }
    }

    @Override
    public int[] linearWhenTiny() {
        return IntStream.range(0, sparsity.size()).toArray();
    }

    private double[] ratesAt(double s) {
        return invasion.ratesAt(s > 0 ? invasion.cycle().length() - s : -s);
    }
}
