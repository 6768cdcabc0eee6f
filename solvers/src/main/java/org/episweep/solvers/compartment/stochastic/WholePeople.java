package org.episweep.solvers.compartment.stochastic;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.compartment.model.Model;

/** Rounds {@code initial} to whole people, keeping the number infected and the population as near as can be. */
public final class WholePeople {
    private WholePeople() {}

    /** Rounds the cells. The point is invalid if the first cases round to nobody. */
    public static double[] of(Model model, double[] cells) {
        double infected = model.infectedIn(cells);
        double all = Arrays.stream(cells).sum();
        if (infected > 0 && Math.rint(infected) == 0) {
            throw new InvalidPointException(
                    "initial has " + Words.number(infected, 6) + " infected, which rounds to nobody; this method needs "
                            + (all < 1.5 ? "counts of people, not shares" : "at least one whole case"));
        }
        double[] whole = Arrays.stream(cells).map(Math::floor).toArray();
        fill(cells, whole, model.infected(), Math.rint(infected));
        fill(
                cells,
                whole,
                IntStream.range(0, cells.length)
                        .filter(cell -> model.type(cell) < 0)
                        .toArray(),
                Math.rint(all) - Math.rint(infected));
        return whole;
    }

    /** The largest remainders get the people who are left over. */
    private static void fill(double[] cells, double[] whole, int[] among, double total) {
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
