package org.episweep.solvers.compartment.course;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.solvers.compartment.file.Declarations.Summary;
import org.episweep.solvers.numerics.quadrature.GaussRule;

/** The summaries that need every moment of a run, element by element. NaN stands for a result that there is not. */
final class Summaries {
    private static final int MAX_HALVINGS = 12;
    private static final double TOLERANCE = 1e-8;

    private final Summary.Kind[] kinds;
    private final int[] cells;
    private final RunningPeak[] peaks;
    private final double[] values;
    private final int[] integrals;

    Summaries(List<Summary> followed) {
        kinds = followed.stream()
                .flatMap(each -> Collections.nCopies(each.result().axes().size(), each.kind()).stream())
                .toArray(Summary.Kind[]::new);
        cells = followed.stream()
                .flatMapToInt(each ->
                        IntStream.range(each.result().first(), each.result().end()))
                .toArray();
        peaks = Stream.generate(RunningPeak::new).limit(kinds.length).toArray(RunningPeak[]::new);
        values = Arrays.stream(kinds)
                .mapToDouble(kind -> kind == Summary.Kind.INTEGRAL ? 0 : Double.NaN)
                .toArray();
        integrals = IntStream.range(0, kinds.length)
                .filter(i -> kinds[i] == Summary.Kind.INTEGRAL)
                .toArray();
    }

    /** Makes an independent copy. */
    Summaries(Summaries original) {
        kinds = original.kinds;
        cells = original.cells;
        integrals = original.integrals;
        peaks = new RunningPeak[kinds.length];
        Arrays.setAll(peaks, i -> new RunningPeak());
        values = new double[kinds.length];
        copyFrom(original);
    }

    void copyFrom(Summaries other) {
        System.arraycopy(other.values, 0, values, 0, values.length);
        for (int i = 0; i < peaks.length; i++) {
            peaks[i].copyFrom(other.peaks[i]);
        }
    }

    int size() {
        return kinds.length;
    }

    /** Takes in values that hold from a time for so long, which may be no time at all. */
    void hold(double time, double length, double[] now) {
        for (int i = 0; i < kinds.length; i++) {
            switch (kinds[i]) {
                case INTEGRAL -> values[i] += length > 0 ? length * now[i] : 0;
                case FIRST_TIME -> values[i] = Double.isNaN(values[i]) && Math.abs(now[i]) > 0 ? time : values[i];
                default -> peaks[i].note(time, sign(i) * now[i]);
            }
        }
    }

    /** Takes in a stretch over which every value is smooth. */
    void follow(double from, double to, Scan scan, DoubleFunction<double[]> at) {
        hold(from, 0, scan.first());
        for (int i = 0; i < kinds.length; i++) {
            int index = i;
            if (kinds[i] != Summary.Kind.INTEGRAL && kinds[i] != Summary.Kind.FIRST_TIME) {
                scan.crests(
                        i,
                        sign(i),
                        peaks[i].value(),
                        time -> peaks[index].note(time, sign(index) * at.apply(time)[index]));
                peaks[i].noteEnd(to, sign(i) * scan.last()[i], to - from);
            }
        }
        if (integrals.length > 0) {
            integrate(from, to, at, MAX_HALVINGS);
        }
    }

    /** Puts the results in the state. */
    void finish(double[] state) {
        for (int i = 0; i < kinds.length; i++) {
            state[cells[i]] = switch (kinds[i]) {
                case INTEGRAL, FIRST_TIME -> values[i];
                case PEAK_TIME -> peaks[i].time();
                default -> sign(i) * peaks[i].value() + 0.0;
            };
        }
    }

    private double sign(int index) {
        return kinds[index] == Summary.Kind.LOWEST ? -1 : 1;
    }

    /** A recent count bends a span after its flow did, which only the disagreement of two rules shows. */
    private void integrate(double from, double to, DoubleFunction<double[]> at, int halvingsLeft) {
        double[] rough = quadrature(GaussRule.THREE, from, to, at);
        double[] fine = quadrature(GaussRule.EIGHT, from, to, at);
        if (halvingsLeft > 0
                && Arrays.stream(integrals)
                        .anyMatch(i ->
                                Math.abs(fine[i] - rough[i]) > TOLERANCE * (Math.abs(fine[i]) + Math.abs(values[i])))) {
            integrate(from, from + (to - from) / 2, at, halvingsLeft - 1);
            integrate(from + (to - from) / 2, to, at, halvingsLeft - 1);
        } else {
            Arrays.stream(integrals).forEach(i -> values[i] += fine[i]);
        }
    }

    private double[] quadrature(GaussRule rule, double from, double to, DoubleFunction<double[]> at) {
        double[] sums = new double[kinds.length];
        rule.over(from, to, (time, weight) -> {
            double[] now = at.apply(time);
            for (int i : integrals) {
                sums[i] += weight * now[i];
            }
        });
        return sums;
    }
}
