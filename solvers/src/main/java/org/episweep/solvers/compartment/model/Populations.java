package org.episweep.solvers.compartment.model;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.solvers.compartment.file.Flow;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;

/** How a model's cells fall apart: into populations that never exchange anybody, and counts that nothing reads. */
public final class Populations {
    private final int[] counts;

    /** For each cell, the first cell of its population. */
    private final int[] leaders;

    public Populations(BoundModel bound) {
        Model model = bound.model();
        counts = model.derived().tallyCells();
        leaders = IntStream.range(0, model.size()).toArray();
        for (Channels channels : Stream.concat(Stream.of(model.channels()), model.events().stream())
                .toList()) {
            Links links = bound.links(channels);
            for (int channel = 0; channel < channels.count(); channel++) {
                for (int link = links.start(channel); link < links.start(channel + 1); link++) {
                    join(channels.from(channel), links.to(link));
                }
            }
        }
    }

    /** See {@link Derived#tallyCells}. */
    static int[] findTallyCells(Model model, Terms terms) {
        Set<Term> read =
                Set.copyOf(Term.inOrder(model.everyFlow().map(Flow::rate).toList()));
        return model.declared().compartments().stream()
                .filter(stock -> model.type(stock.first()) < 0
                        && !read.contains(stock.term(terms))
                        && model.everyFlow().noneMatch(flow -> stock.equals(flow.from())))
                .flatMapToInt(stock -> IntStream.range(stock.first(), stock.end()))
                .toArray();
    }

    /** The first cell of a cell's population. */
    public int of(int cell) {
        int leader = cell;
        while (leaders[leader] != leader) {
            leaders[leader] = leaders[leaders[leader]];
            leader = leaders[leader];
        }
        return leader;
    }

    /** The size of each population, at the index of its first cell. */
    public double[] sizes(double[] state) {
        double[] sizes = new double[leaders.length];
        for (int cell = 0; cell < sizes.length; cell++) {
            sizes[of(cell)] += isCount(cell) ? 0 : state[cell];
        }
        return sizes;
    }

    private boolean isCount(int cell) {
        return Arrays.binarySearch(counts, cell) >= 0;
    }

    private void join(int from, int to) {
        if (from != Channels.OUTSIDE && to != Channels.OUTSIDE && !isCount(to)) {
            int one = of(from);
            int other = of(to);
            leaders[Math.max(one, other)] = Math.min(one, other);
        }
    }
}
