package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.episweep.solvers.numerics.quadrature.GaussRule;

/** A span of time cut into pieces, inside each of which an equation is smooth. No step of an integrator crosses a cut. */
public final class Timeline {
    private final double[] knots;
    private final double margin;

    /** Takes over the ascending times of the cuts, both ends included. */
    public Timeline(double[] knots) {
        this(knots, 16 * Math.ulp(Math.max(Math.abs(knots[0]), Math.abs(knots[knots.length - 1]))));
    }

    private Timeline(double[] knots, double margin) {
        this.knots = knots;
        this.margin = margin;
    }

    public int pieces() {
        return knots.length - 1;
    }

    public double start(int piece) {
        return knots[piece];
    }

    public double end(int piece) {
        return knots[piece + 1];
    }

    public double length() {
        return knots[pieces()] - knots[0];
    }

    /** How far rounding may have put a cut from the jump that it stands for. */
    public double margin() {
        return margin;
    }

    /** The nearest time that is surely on this piece's side of the jumps at its ends. */
    public double inside(int piece, double time) {
        double first = knots[piece] + margin;
        double last = knots[piece + 1] - margin;
        return time < first ? first : time > last ? last : time;
    }

    /** The piece that holds a time, or the nearest one. */
    public int pieceAt(double time) {
        int found = Arrays.binarySearch(knots, time);
        return Math.max(0, Math.min(pieces() - 1, found >= 0 ? found : -found - 2));
    }

    /** Shows the visitor the nodes of a rule in every piece, with weights that add up to the length. */
    public void sample(GaussRule rule, GaussRule.Visitor visitor) {
        for (int piece = 0; piece < pieces(); piece++) {
            rule.over(start(piece), end(piece), visitor);
        }
    }

    /** The same cuts, and more where a piece is longer than this. */
    public Timeline withPiecesUpTo(double longest) {
        DoubleStream.Builder finer = DoubleStream.builder();
        for (int piece = 0; piece < pieces(); piece++) {
            double width = end(piece) - start(piece);
            int parts = (int) Math.ceil(width / Math.max(longest, 8 * margin));
            for (int part = 0; part < parts; part++) {
                finer.add(start(piece) + width * part / parts);
            }
        }
        return new Timeline(finer.add(knots[pieces()]).build().toArray(), margin);
    }

    /** For a timeline of one period from 0: so many periods on end. */
    public Timeline repeated(int periods) {
        double[] all = new double[periods * pieces() + 1];
        Arrays.setAll(all, i -> length() * Math.floorDiv(i, pieces()) + knots[i % pieces()]);
        return new Timeline(all);
    }

    /**
     * For a timeline of one period from 0: the period that ends at {@code phase}, with time running backwards. Its time
     * s stands for -s, less any whole period.
     */
    public Timeline backwardsFrom(double phase) {
        double period = length();
        DoubleStream cuts = Arrays.stream(knots, 0, pieces())
                .map(knot -> knot < phase ? -knot : period - knot)
                .filter(cut -> cut > margin - phase && cut < period - phase - margin);
        return new Timeline(
                DoubleStream.concat(cuts, DoubleStream.of(-phase, period - phase))
                        .sorted()
                        .toArray(),
                2 * margin);
    }
}
