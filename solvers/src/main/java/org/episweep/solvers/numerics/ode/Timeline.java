package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.episweep.solvers.numerics.quadrature.GaussRule;

/** A span of time cut into pieces, inside each of which an equation is smooth. No step of an integrator crosses a cut. */
public final class Timeline {
    private final double[] knots;
    private final double margin;

    /** By the time of a cut, the number of what happens there in an instant. */
    private final Map<Double, Integer> marks;

    /** Takes over the ascending times of the cuts, both ends included. */
    public Timeline(double[] knots) {
        this(knots, 16 * Math.ulp(Math.max(Math.abs(knots[0]), Math.abs(knots[knots.length - 1]))), Map.of());
    }

    private Timeline(double[] knots, double margin, Map<Double, Integer> marks) {
        this.knots = knots;
        this.margin = margin;
        this.marks = marks;
    }

    /** The number of the jump at a cut, or -1. Cut 0 is the start, and cut i the end of piece i - 1. */
    public int mark(int cut) {
        return marks.isEmpty() ? -1 : marks.getOrDefault(knots[cut], -1);
    }

    public boolean hasMarks() {
        return !marks.isEmpty();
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
        return new Timeline(finer.add(knots[pieces()]).build().toArray(), margin, marks);
    }

    /** The same cuts and these, other than any that rounding cannot tell from one that is there. */
    public Timeline with(double[] cuts) {
        DoubleStream.Builder all = DoubleStream.builder();
        Arrays.stream(knots).forEach(all);
        double last = Double.NEGATIVE_INFINITY;
        for (double cut : Arrays.stream(cuts).sorted().toArray()) {
            int piece = pieceAt(cut);
            if (cut - Math.max(last, start(piece)) > margin && end(piece) - cut > margin) {
                all.add(cut);
                last = cut;
            }
        }
        return new Timeline(all.build().sorted().toArray(), margin, marks);
    }

    /** The same with a jump at each of these times, whose index is its number. */
    public Timeline marked(double[] times) {
        Timeline cut = with(times);
        Map<Double, Integer> numbers = new HashMap<>();
        for (int i = 0; i < times.length; i++) {
            int piece = cut.pieceAt(times[i]);
            numbers.put(times[i] - cut.start(piece) < cut.end(piece) - times[i] ? cut.start(piece) : cut.end(piece), i);
        }
        return new Timeline(cut.knots, margin, numbers);
    }

    /** The same span and jumps with other cuts, which include these. */
    Timeline refined(double[] finer) {
        return new Timeline(finer, margin, marks);
    }

    /** What is left of it from a time within it on. */
    public Timeline from(double time) {
        return new Timeline(
                DoubleStream.concat(DoubleStream.of(time), Arrays.stream(knots).filter(knot -> knot > time))
                        .toArray(),
                margin,
                marks);
    }

    /** For a timeline of one period from 0: so many periods on end. */
    public Timeline repeated(int periods) {
        double[] all = new double[periods * pieces() + 1];
        Map<Double, Integer> numbers = new HashMap<>();
        for (int i = 0; i < all.length; i++) {
            all[i] = length() * Math.floorDiv(i, pieces()) + knots[i % pieces()];
            if (i > 0 && mark((i - 1) % pieces() + 1) >= 0) {
                numbers.put(all[i], mark((i - 1) % pieces() + 1));
            }
        }
        return new Timeline(all, 16 * Math.ulp(all[all.length - 1]), numbers);
    }

    /**
     * For a timeline of one period from 0: the period that ends at {@code phase}, with time running backwards. Its time
     * s stands for -s, less any whole period. A jump at the phase itself comes first.
     */
    public Timeline backwardsFrom(double phase) {
        double period = length();
        DoubleStream.Builder cuts = DoubleStream.builder().add(-phase).add(period - phase);
        Map<Double, Integer> numbers = new HashMap<>();
        for (int i = 1; i <= pieces(); i++) {
            double knot = i == pieces() ? 0 : knots[i];
            double cut = knot < phase ? -knot : period - knot;
            boolean inside = cut > margin - phase && cut < period - phase - margin;
            if (inside) {
                cuts.add(cut);
            }
            if (mark(i) >= 0) {
                numbers.put(inside ? cut : -phase, mark(i));
            }
        }
        return new Timeline(cuts.build().sorted().toArray(), 2 * margin, numbers);
    }
}
