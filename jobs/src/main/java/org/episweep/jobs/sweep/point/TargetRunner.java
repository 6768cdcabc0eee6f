package org.episweep.jobs.sweep.point;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.episweep.jobs.data.SweepData;
import org.episweep.jobs.sweep.design.PointValues;
import org.episweep.schemas.Words;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.inference.likelihood.Target;

/** Adds a sweep's targets to {@code log_likelihood} at the current values of a point, and fills the {@code targets} table. */
final class TargetRunner {
    private final List<Target.Evaluator> targets;
    private final List<Target.Evaluator> ranges;
    private final PointValues values;
    private final int outputSlot;
    private double withoutRanges;

    TargetRunner(List<Target> written, PointValues values) {
        this.values = values;
        targets = written.stream()
                .map(target -> target.new Evaluator(values::slotOfResult))
                .toList();
        ranges = targets.stream().filter(target -> target.target().isRange()).toList();
        outputSlot = values.slotOfColumn(SweepData.LOG_LIKELIHOOD.name());
    }

    /** Sets {@code log_likelihood} to that of the data plus that of each target. */
    void compute(double ofData) {
        withoutRanges = ofData;
        double ofRanges = 0;
        for (Target.Evaluator target : targets) {
            target.update(values.numbers());
            double logDensity = target.logDensity();
            if (logDensity == Double.POSITIVE_INFINITY) {
                throw new InvalidPointException(
                        "the target " + Words.cut(target.target().name()) + " is " + Words.number(target.value())
                                + ", where the density of its distribution is infinite;"
                                + " give it a distribution whose density is finite there");
            }
            if (target.target().isRange()) {
                ofRanges += logDensity;
            } else {
                withoutRanges += logDensity;
            }
        }
        values.numbers()[outputSlot] = withoutRanges + ofRanges;
    }

    /** The latest {@code log_likelihood} without what the ranges add. */
    double withoutRanges() {
        return withoutRanges;
    }

    /** The distance by which the latest values miss each range. */
    double[] misses() {
        double[] misses = new double[ranges.size()];
        Arrays.setAll(misses, i -> ranges.get(i).miss());
        return misses;
    }

    /** Describes each target that has no value, or whose distribution cannot give its value. */
    Stream<String> impossible() {
        return targets.stream()
                .filter(target -> target.target().isRange()
                        ? Double.isInfinite(target.miss())
                        : Double.isInfinite(target.logDensity()))
                .map(target -> "the target " + Words.cut(target.target().name())
                        + (Double.isNaN(target.value())
                                ? " has no value"
                                : " has a value that its " + (target.target().isRange() ? "range" : "distribution")
                                        + " rules out"));
    }

    /** For each target, the numbers in its row of the table. */
    double[][] rows() {
        return targets.stream()
                .map(target -> new double[] {
                    target.value(), target.interval().low(), target.interval().high(), target.logDensity()
                })
                .toArray(double[][]::new);
    }

    /** Writes the table from numbers in the form that {@link #rows} gives. */
    void write(double[][] rows, DetailRows out) {
        for (int i = 0; i < rows.length; i++) {
            out.add(targets.get(i).target().name());
            Arrays.stream(rows[i]).forEach(out::addOrNull);
        }
    }
}
