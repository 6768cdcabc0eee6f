package org.episweep.solvers.compartment.stochastic;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.compartment.model.Model;

/** Rounds {@code initial} to whole people, keeping the number infected and the population as near as can be. */
public final class WholePeople {
    /** A population below this was most likely written as shares of 1. */
    private static final double MAX_TOTAL_OF_SHARES = 1.5;

    private WholePeople() {}

    /** Returns the cells rounded to whole numbers. The point is invalid if the first cases round to nobody. */
    public static double[] of(Model model, double[] cells) {
        double infected = model.infectedIn(cells);
        double all = Arrays.stream(cells).sum();
        if (infected > 0 && Math.rint(infected) == 0) {
            throw new InvalidPointException((model.file().settles() ? "the settled state has " : "initial has ")
                    + Words.number(infected, 6) + " infected, which rounds to nobody; this method needs "
                    + (all < MAX_TOTAL_OF_SHARES ? "counts of people, not shares" : "at least one whole case"));
        }
        double[] whole = Arrays.stream(cells).map(Math::floor).toArray();
        addLargestRemainders(cells, whole, model.infected(), Math.rint(infected));
        addLargestRemainders(
                cells,
                whole,
                IntStream.range(0, cells.length)
                        .filter(cell -> model.type(cell) < 0)
                        .toArray(),
                Math.rint(all) - Math.rint(infected));
        return whole;
    }

    /** Raises some rounded-down cells by one until they add up to a total, by the method of largest remainders. */
    private static void addLargestRemainders(double[] cells, double[] whole, int[] among, double total) {
        long left = (long)
                (total - Arrays.stream(among).mapToDouble(cell -> whole[cell]).sum());
        Arrays.stream(among)
                .filter(cell -> cells[cell] > whole[cell])
                .boxed()
                .sorted(Comparator.comparingDouble(cell -> whole[cell] - cells[cell]))
                .limit(Math.max(0, left))
                .toList()
                .forEach(cell -> whole[cell]++);
    }
}
