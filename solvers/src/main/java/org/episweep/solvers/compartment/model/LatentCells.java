package org.episweep.solvers.compartment.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.episweep.solvers.compartment.file.Flow;
import org.episweep.solvers.compartment.file.StateBlock;
import org.episweep.solvers.formula.terms.Derivatives;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;

/**
 * The latent cells of a model, each with the infected cells that it leads to. Nobody in a latent compartment infects,
 * and people leave it only for another infected compartment or by dying.
 */
public final class LatentCells {
    /** A latent cell needs no more accuracy than if it held this share of the next stage. */
    private static final double SHARE_OF_NEXT_STAGE = 1e-6;

    /**
     * Latent cell {@code cells[i]} leads to {@code targets[i]}. Later cells come first, so a chain is done from its
     * end.
     */
    private final int[] cells;

    private final int[] targets;

    LatentCells(Model model, Terms terms) {
        List<StateBlock> infected = model.declared().infected();
        List<int[]> pairs = new ArrayList<>();
        for (StateBlock stock : infected) {
            Term own = stock.term(terms);
            Map<Boolean, List<Flow>> byOwner = model.flows().stream()
                    .filter(model::touchesInfected)
                    .collect(Collectors.partitioningBy(flow -> stock.equals(flow.from())));
            List<Term> others = Objects.requireNonNull(byOwner.get(false)).stream()
                    .map(Flow::rate)
                    .toList();
            List<Flow> exits = Objects.requireNonNull(byOwner.get(true)).stream()
                    .filter(flow -> flow.to() != null && !stock.equals(flow.to()))
                    .toList();
            boolean harmless = model
                    .withoutInfection(terms, new Derivatives(terms, others).along(Map.of(own, terms.constant(1))), true)
                    .stream()
                    .allMatch(slope -> slope.isConstant(0));
            for (Flow exit : harmless && exits.stream().allMatch(flow -> infected.contains(flow.to()))
                    ? exits
                    : List.<Flow>of()) {
                StateBlock target = Objects.requireNonNull(exit.to());
                int[] matches = stock.axes().matches(target.axes()::stride);
                for (int i = 0;
                        i < matches.length
                                && target.groups().without(stock.groups()).isEmpty()
                                && exit.moves().keySet().stream().allMatch(target.stages()::has);
                        i++) {
                    pairs.add(new int[] {stock.first() + i, target.first() + matches[i]});
                }
            }
        }
        pairs.sort(Comparator.comparingInt(pair -> -pair[0]));
        cells = pairs.stream().mapToInt(pair -> pair[0]).toArray();
        targets = pairs.stream().mapToInt(pair -> pair[1]).toArray();
    }

    /**
     * Raises the size against which each latent cell's error is measured to a small share of its smallest target's. A
     * brief latent stage empties whenever transmission pauses, and what is left matters only beside the next stage.
     */
    public void raiseScales(double[] measures) {
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < cells.length; i++) {
            least = measures[targets[i]] < least ? measures[targets[i]] : least;
            if (i + 1 == cells.length || cells[i + 1] != cells[i]) {
                if (SHARE_OF_NEXT_STAGE * least > measures[cells[i]]) {
                    measures[cells[i]] = SHARE_OF_NEXT_STAGE * least;
                }
                least = Double.POSITIVE_INFINITY;
            }
        }
    }
}
