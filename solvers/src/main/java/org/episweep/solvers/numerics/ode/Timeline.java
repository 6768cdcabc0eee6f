package org.episweep.solvers.numerics.ode;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.episweep.solvers.numerics.quadrature.GaussRule;

/**
 * A span of time that is cut into pieces, inside each of which the equations are smooth. No integration step crosses a
 * cut. A cut may carry a mark, which is the number of an instantaneous event (a jump in the state) that happens there.
 */
public final class Timeline {
    /** The rounding error allowed in a time, in units in the last place of the largest time. */
    private static final int MARGIN_ULPS = 16;

    private final double[] knots;
    private final double margin;

    /** The number of the event at each marked cut, keyed by the time of the cut. */
    private final Map<Double, Integer> marks;

    /** Creates a timeline from the ascending times of its cuts, including both ends. The array is not copied. */
    public Timeline(double[] knots) {
        this(knots, MARGIN_ULPS * Math.ulp(Math.max(Math.abs(knots[0]), Math.abs(knots[knots.length - 1]))), Map.of());
    }

    private Timeline(double[] knots, double margin, Map<Double, Integer> marks) {
        this.knots = knots;
        this.margin = margin;
        this.marks = marks;
    }

    /**
     * The number of the event at a cut, or -1 if there is none. Cut 0 is the start, and cut i is the end of piece i -
     * 1.
     */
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

    /** The largest distance that rounding may have put between a cut and the discontinuity that it stands for. */
    public double margin() {
        return margin;
    }

    /**
     * Clamps a time to a piece, at least {@link #margin} from each end, so that it is on this piece's side of any
     * discontinuity.
     */
    public double inside(int piece, double time) {
        double first = knots[piece] + margin;
        double last = knots[piece + 1] - margin;
        return time < first ? first : time > last ? last : time;
    }

    /** The index of the piece that contains a time, or of the nearest piece if the time is outside the span. */
    public int pieceAt(double time) {
        int found = Arrays.binarySearch(knots, time);
        return Math.max(0, Math.min(pieces() - 1, found >= 0 ? found : -found - 2));
    }

    /**
     * Calls the visitor with the nodes and weights of a quadrature rule on every piece. The weights add up to
     * {@link #length}.
     */
    public void sample(GaussRule rule, GaussRule.Visitor visitor) {
        for (int piece = 0; piece < pieces(); piece++) {
            rule.over(start(piece), end(piece), visitor);
        }
    }

    /** A copy in which each piece that is longer than {@code longest} is split into equal parts. */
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

    /**
     * A copy with extra cuts. A time is skipped if it is outside the span, or if rounding cannot tell it from another
     * cut.
     */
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

    /**
     * A copy with a marked cut at each given time, in place of any existing marks. The event at {@code times[i]} has
     * the number i.
     */
    public Timeline marked(double[] times) {
        Timeline cut = with(times);
        Map<Double, Integer> numbers = new HashMap<>();
        for (int i = 0; i < times.length; i++) {
            int piece = cut.pieceAt(times[i]);
            numbers.put(times[i] - cut.start(piece) < cut.end(piece) - times[i] ? cut.start(piece) : cut.end(piece), i);
        }
        return new Timeline(cut.knots, margin, numbers);
    }

    /** A timeline with the same margin and marks but the given cuts, which must include all of this timeline's cuts. */
    Timeline refined(double[] finer) {
        return new Timeline(finer, margin, marks);
    }

    /** The rest of this timeline, starting at a time within it. */
    public Timeline from(double time) {
        return new Timeline(
                DoubleStream.concat(DoubleStream.of(time), Arrays.stream(knots).filter(knot -> knot > time))
                        .toArray(),
                margin,
                marks);
    }

    /** The part of this timeline up to a time within it, without any event at that time. */
    public Timeline before(double time) {
        Map<Double, Integer> earlier = new HashMap<>(marks);
        earlier.keySet().removeIf(cut -> cut >= time - margin);
        return new Timeline(
                DoubleStream.concat(Arrays.stream(knots).filter(knot -> knot < time - margin), DoubleStream.of(time))
                        .toArray(),
                margin,
                earlier);
    }

    /** Repeats this timeline, which must cover one period from time 0, for the given number of consecutive periods. */
    public Timeline repeated(int periods) {
        double[] all = new double[periods * pieces() + 1];
        Map<Double, Integer> numbers = new HashMap<>();
        for (int i = 0; i < all.length; i++) {
            all[i] = length() * Math.floorDiv(i, pieces()) + knots[i % pieces()];
            if (i > 0 && mark((i - 1) % pieces() + 1) >= 0) {
                numbers.put(all[i], mark((i - 1) % pieces() + 1));
            }
        }
        return new Timeline(all, MARGIN_ULPS * Math.ulp(all[all.length - 1]), numbers);
    }

    /**
     * Reverses this timeline, which must cover one period from time 0, to run backwards for one period from
     * {@code phase}. Time s in the result stands for time -s, modulo the period. An event at the phase itself comes
     * first.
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
