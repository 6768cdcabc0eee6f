package org.episweep.solvers.compartment.model.ode;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Links;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.RateDerivatives;
import org.episweep.solvers.numerics.linear.Sparsity;

/** Assembles the Jacobian of the differential equations from the derivatives of the channels' rates. */
final class Jacobian {
    final Sparsity sparsity;

    /** Contribution k adds {@code weights[k]} times derivative {@code sources[k]} to entry {@code entries[k]}. */
    private final int[] sources;

    private final int[] entries;
    private final double[] weights;

    /**
     * Lays out the contributions.
     *
     * @param counting whether the state has the counters, and not only the cells
     */
    Jacobian(Model model, Channels channels, Links links, RateDerivatives derivatives, boolean counting) {
        Sparsity.Builder places = new Sparsity.Builder(counting ? model.countedSize() : model.size());
        IntStream.Builder sourceOf = IntStream.builder();
        IntStream.Builder entryOf = IntStream.builder();
        DoubleStream.Builder weightOf = DoubleStream.builder();
        for (int i = 0; i < derivatives.count(); i++) {
            int channel = derivatives.channel(i);
            for (int link = links.start(channel); link < links.start(channel + 1); link++) {
                int[] rows = {
                    channels.from(channel),
                    links.to(link),
                    counting ? links.counter(link) : -1,
                    counting && channels.flow(channel).infection() ? model.infectionsIndex() : -1
                };
                for (int k = 0; k < rows.length; k++) {
                    if (rows[k] >= 0 && rows[0] != rows[1]) {
                        sourceOf.add(i);
                        entryOf.add(places.entry(rows[k], derivatives.cell(i)));
                        weightOf.add(k == 0 ? -links.share(link) : links.share(link));
                    }
                }
            }
        }
        sparsity = places.build();
        sources = sourceOf.build().toArray();
        entries = entryOf.build().toArray();
        weights = weightOf.build().toArray();
    }

    /** Puts the Jacobian's entries in {@code out}, in the order of {@link #sparsity}, given the rates' derivatives. */
    void fill(double[] derivatives, double[] out) {
        Arrays.fill(out, 0);
        for (int k = 0; k < sources.length; k++) {
            out[entries[k]] += weights[k] * derivatives[sources[k]];
        }
    }
}
