package org.episweep.solvers.compartment.stochastic.steps;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Links;
import org.episweep.solvers.numerics.random.BinomialSampler;
import org.episweep.solvers.numerics.random.RandomDraws;

/**
 * One step of the Euler-multinomial scheme (Bretó and others, 2009). Each person leaves a cell with the probability
 * 1 - exp(-rate per head * width), and those who leave are shared among its links in proportion to their rates. Arrivals from outside
 * are Poisson. It is for one thread.
 */
public final class EulerMultinomial {
    /** The largest mean amount in one step. Beyond it, doubles no longer hold every whole number. */
    private static final double MAX_MOVED = 0x1p53;

    private final Channels channels;
    private final Links links;
    private final int lanes;

    private final int[] channelOf;

    /** The cells that some link leaves, and for each its links. */
    private final int[] sources;

    private final int[][] linksOfSource;
    private final int[] linksFromOutside;

    /** What each link moves in each lane. */
    private final double[] amounts;

    private final BinomialSampler sampler;

    /** Work arrays: for each source and active lane, its people, the total rate at which they leave times the step, and how many do. */
    private final double[] people;

    private final double[] totals;
    private final double[] leavers;

    /** For each entry of the state that a link changes, that link, the entry's index, and 1 if it gains or -1 if it loses. */
    private final int[][] changes;

    /** A work array: for each link of one cell, the total rate of that link and the later ones. */
    private final double[] remaining;

    public EulerMultinomial(BoundModel bound, int lanes) {
        this.lanes = lanes;
        channels = bound.model().channels();
        links = bound.links();

        channelOf = links.channels();
        Map<Integer, List<Integer>> bySource = IntStream.range(0, links.count())
                .boxed()
                .collect(Collectors.groupingBy(
                        link -> channels.from(channelOf[link]), TreeMap::new, Collectors.toList()));
        linksFromOutside = toArray(Objects.requireNonNullElse(bySource.remove(Channels.OUTSIDE), List.of()));
        sources = toArray(bySource.keySet());
        linksOfSource =
                bySource.values().stream().map(EulerMultinomial::toArray).toArray(int[][]::new);
        people = new double[sources.length * lanes];
        totals = people.clone();
        leavers = people.clone();
        sampler = new BinomialSampler(people.length);
        int infections = bound.model().infectionsIndex();
        changes = IntStream.range(0, links.count())
                .boxed()
                .flatMap(link -> Stream.of(
                        new int[] {link, channels.from(channelOf[link]), -1},
                        new int[] {link, links.to(link), 1},
                        new int[] {link, links.counter(link), 1},
                        new int[] {link, links.infections(link) > 0 ? infections : -1, 1}))
                .filter(change -> change[1] >= 0)
                .toArray(int[][]::new);
        amounts = new double[links.count() * lanes];
        remaining = new double
                [1 + bySource.values().stream().mapToInt(List::size).max().orElse(0)];
    }

    /**
     * Moves people in the first {@code active} lanes, and adds to the counts of named flows and of infections.
     *
     * @param rates each channel's rate in each lane, which must be finite and at least 0
     */
    public void step(double[] state, double[] rates, int active, double width, RandomDraws random) {
        drawLeavers(state, rates, active, width, random);
        for (int i = 0; i < sources.length; i++) {
            int[] leaving = linksOfSource[i];
            for (int lane = 0, first = leaving[0] * lanes; lane < active; lane++) {
                amounts[first + lane] = leavers[i * active + lane];
            }
            for (int lane = 0; leaving.length > 1 && lane < active; lane++) {
                shareOut(leaving, rates, lane, random);
            }
        }
        for (int link : linksFromOutside) {
            drawArrivals(link, rates, active, width, random);
        }
        for (int[] change : changes) {
            double sign = change[2];
            for (int lane = 0, from = change[0] * lanes, to = change[1] * lanes; lane < active; lane++) {
                state[to + lane] += sign * amounts[from + lane];
            }
        }
    }

    /** Draws how many leave each source in each lane. */
    private void drawLeavers(double[] state, double[] rates, int active, double width, RandomDraws random) {
        for (int i = 0; i < sources.length; i++) {
            int[] leaving = linksOfSource[i];
            int to = i * active;
            for (int k = 0; k < leaving.length; k++) {
                double scale = links.share(leaving[k]) * width;
                for (int lane = 0, from = channelOf[leaving[k]] * lanes, cell = sources[i] * lanes;
                        lane < active;
                        lane++) {
                    people[to + lane] = state[cell + lane];
                    totals[to + lane] = (k == 0 ? 0 : totals[to + lane]) + rates[from + lane] * scale;
                }
            }
        }
        sampler.leavers(random, people, totals, sources.length * active, leavers);
    }

    /** Shares out those who leave a cell, whom its first link holds so far. Each link takes a binomial part of those whom the earlier links have left. */
    private void shareOut(int[] leaving, double[] rates, int lane, RandomDraws random) {
        remaining[leaving.length] = 0;
        for (int i = leaving.length - 1; i >= 0; i--) {
            remaining[i] = remaining[i + 1] + rateOf(leaving[i], rates, lane);
        }
        double left = amounts[leaving[0] * lanes + lane];
        for (int i = 0; i < leaving.length; i++) {
            double moved = left == 0 || remaining[i + 1] == 0
                    ? left
                    : BinomialSampler.successes(
                            random,
                            left,
                            rateOf(leaving[i], rates, lane) / remaining[i],
                            remaining[i + 1] / remaining[i]);
            amounts[leaving[i] * lanes + lane] = moved;
            left -= moved;
        }
    }

    private void drawArrivals(int link, double[] rates, int active, double width, RandomDraws random) {
        for (int lane = 0; lane < active; lane++) {
            double mean = rateOf(link, rates, lane) * width;
            if (mean > MAX_MOVED) {
                throw new SolveFailedException(
                        channels.describe(channelOf[link]) + " moves more people than can be counted");
            }
            amounts[link * lanes + lane] = mean > 0 ? random.poisson(mean) : 0;
        }
    }

    private double rateOf(int link, double[] rates, int lane) {
        return rates[channelOf[link] * lanes + lane] * links.share(link);
    }

    private static int[] toArray(Collection<Integer> values) {
        return values.stream().mapToInt(Integer::intValue).toArray();
    }
}
