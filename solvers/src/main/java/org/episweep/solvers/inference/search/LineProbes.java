package org.episweep.solvers.inference.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.episweep.solvers.inference.ParameterSpace;

/**
 * The loss on both sides of a candidate along each unknown, at every power of ten from the width of its bounds down to
 * the last digits. This shows whether the candidate is a minimum, and at what scale, without supposing any scale.
 */
final class LineProbes {
    /** The number of powers of ten below the width of the bounds that a search can resolve. */
    static final int DECADES = 20;

    /** An unknown is not moved by less than this share of its value. */
    private static final double LEAST_RELATIVE_STEP = 1e-10;

    /** The box for a local search reaches this many times an unknown's scale to each side. */
    private static final double BOX_IN_SCALES = 300;

    private final ParameterSpace space;
    private final Candidate centre;

    /** For each unknown, the shortest step that changes the loss noticeably, as a share of the width of its bounds. */
    private final double[] scales;

    private Candidate best;
    private boolean anyFlat;

    LineProbes(Loss loss, ParameterSpace space, Candidate centre, Tolerance tolerance) {
        this.space = space;
        this.centre = centre;
        best = centre;
        scales = new double[space.size()];
        for (int i = 0; i < scales.length; i++) {
            probe(loss, i, tolerance.sameWithin(centre.loss()));
        }
    }

    /** The best of the centre and the probes. */
    Candidate best() {
        return best;
    }

    /** The smallest of the unknowns' scales, as a share of the width of that unknown's bounds. */
    double finestScale() {
        return Arrays.stream(scales).min().orElseThrow();
    }

    /** Whether some unknown that is not on a bound can be halved, or moved by a tenth of its range, to no effect. */
    boolean anyFlat() {
        return anyFlat;
    }

    /** The part of the space around the best probe in which every unknown has about the same scale. */
    ParameterSpace box() {
        return new ParameterSpace(IntStream.range(0, scales.length)
                .mapToObj(i -> {
                    ParameterSpace.Dimension whole = space.dimensions().get(i);
                    double value = best.values()[i];
                    double reach = Math.max(BOX_IN_SCALES * scales[i], leastStep(whole, value));
                    return new ParameterSpace.Dimension(
                            whole.name(), whole.moved(value, -reach), whole.moved(value, reach), whole.logarithmic());
                })
                .toList());
    }

    private void probe(Loss loss, int index, double noticeable) {
        ParameterSpace.Dimension unknown = space.dimensions().get(index);
        double value = centre.values()[index];
        List<double[]> trials = new ArrayList<>();
        List<Double> steps = new ArrayList<>();
        for (double step = 0.1, least = leastStep(unknown, value); step >= least; step /= 10) {
            for (double moved : new double[] {unknown.moved(value, -step), unknown.moved(value, step)}) {
                if (moved != value) {
                    trials.add(with(index, moved));
                    steps.add(step);
                }
            }
        }
        // Steps to each side never come near 0, where a rate or a share may have its true scale.
        double nearestZero = Math.max(unknown.low(), Math.min(unknown.high(), 0));
        int halved = trials.size();
        for (int decade = 0; decade < DECADES && !unknown.logarithmic() && value != nearestZero; decade++) {
            trials.add(with(index, nearestZero + (value - nearestZero) * 0.5 * StrictMath.pow(10, -decade)));
        }
        double[] losses = loss.atEach(trials.toArray(double[][]::new));
        scales[index] = 1;
        for (int k = 0; k < losses.length; k++) {
            best = losses[k] < best.loss() ? new Candidate(trials.get(k), losses[k]) : best;
            if (k < halved && Math.abs(losses[k] - centre.loss()) > noticeable) {
                scales[index] = steps.get(k);
            }
        }
        boolean level = scales[index] == 1
                || (halved < losses.length && Math.abs(losses[halved] - centre.loss()) <= noticeable);
        anyFlat |= level && (scales[index] == 1 || !unknown.isBound(value));
    }

    private double[] with(int index, double value) {
        double[] values = centre.values().clone();
        values[index] = value;
        return values;
    }

    /** The shortest step from a value that is worth taking, as a share of the width of the bounds. */
    static double leastStep(ParameterSpace.Dimension unknown, double value) {
        double unit = unknown.derivativeAt(unknown.coordinateOf(value));
        return Math.min(0.01, Math.max(StrictMath.pow(10, -DECADES), LEAST_RELATIVE_STEP * Math.abs(value) / unit));
    }
}
