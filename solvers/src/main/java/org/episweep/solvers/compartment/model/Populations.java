package org.episweep.solvers.compartment.model;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.solvers.compartment.file.Flow;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;

/**
 * Divides a model's cells into populations that never exchange anybody, such as hosts and vectors. A population is
 * known by its first cell. A tally, such as of deaths, belongs to none.
 */
public final class Populations {
    private final int[] tallies;

    /** For each cell, an earlier cell of its population or itself, as in a union-find forest. */
    private final int[] parents;

    public Populations(BoundModel bound) {
        Model model = bound.model();
        tallies = model.derived().tallyCells();
        parents = IntStream.range(0, model.size()).toArray();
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

    /** Returns the first cell of the population that holds a cell. */
    public int firstCellOf(int cell) {
        int root = cell;
        while (parents[root] != root) {
            parents[root] = parents[parents[root]];
            root = parents[root];
        }
        return root;
    }

    /** Returns the size of each population, at the index of its first cell. */
    public double[] sizes(double[] state) {
        double[] sizes = new double[parents.length];
        for (int cell = 0; cell < sizes.length; cell++) {
            sizes[firstCellOf(cell)] += isTally(cell) ? 0 : state[cell];
        }
        return sizes;
    }

    private boolean isTally(int cell) {
        return Arrays.binarySearch(tallies, cell) >= 0;
    }

    /** Merges the populations at the two ends of a link, unless it ends outside or in a tally. */
    private void join(int from, int to) {
        if (from != Channels.OUTSIDE && to != Channels.OUTSIDE && !isTally(to)) {
            int one = firstCellOf(from);
            int other = firstCellOf(to);
            parents[Math.max(one, other)] = Math.min(one, other);
        }
    }
}
