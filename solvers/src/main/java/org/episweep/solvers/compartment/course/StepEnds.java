package org.episweep.solvers.compartment.course;

import org.episweep.solvers.compartment.model.TimeTolerance;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.numerics.ode.Step;

/**
 * The monitored formulas at the two ends of an integration step, with their slopes there. For most steps these show that
 * nothing crosses a level or peaks in between, which saves interpolating the step for an {@link IntervalScan}.
 */
final class StepEnds {
    /** The share of the step over which a slope is measured. */
    private static final double SLOPE_SHARE = 1e-5;

    private final Program.Evaluator formulas;
    private final StateReader reader;
    private final TimeTolerance tolerance;
    private double[] first;
    private double[] last;
    private double[] firstSlopes;
    private double[] lastSlopes;
    private double width;

    /** Whether the next step starts from the end of the one that was measured last. */
    private boolean continues;

    StepEnds(Program.Evaluator formulas, int count, StateReader reader, TimeTolerance tolerance) {
        this.formulas = formulas;
        this.reader = reader;
        this.tolerance = tolerance;
        first = new double[count];
        last = new double[count];
        firstSlopes = new double[count];
        lastSlopes = new double[count];
    }

    /** Forgets the last step, since an event, a switch or a jump in a rate may have come after it. */
    void restart() {
        continues = false;
    }

    /** Measures a step, and returns a state vector in which the switches are as they were during it. */
    double[] measure(Step step) {
        width = step.end() - step.start();
        if (!continues) {
            var unused = measureEnd(step, false);
        }
        continues = true;
        double[] free = first;
        first = last;
        last = free;
        free = firstSlopes;
        firstSlopes = lastSlopes;
        lastSlopes = free;
        return measureEnd(step, true);
    }

    double[] atStart() {
        return first;
    }

    double[] atEnd() {
        return last;
    }

    /** Whether {@code sign} times one value may have a local maximum within the step that reaches {@code level}. */
    boolean mayPeak(int index, double sign, double level) {
        double before = sign * first[index];
        double after = sign * last[index];
        double rise = after - before;
        double atFirst = sign * firstSlopes[index] * width;
        double atLast = sign * lastSlopes[index] * width;
        return !((before > after ? before : after) + Math.abs(atFirst) + Math.abs(atLast) < level
                || (atFirst <= 0 && atLast >= 0 && (rise == 0 || atFirst < atLast))
                || Step.isMonotone(rise, atFirst, atLast));
    }

    /** Whether one value only rises or only falls within the step, as far as its ends show. */
    boolean isMonotone(int index) {
        return Step.isMonotone(last[index] - first[index], firstSlopes[index] * width, lastSlopes[index] * width);
    }

    /** Whether one value may change its sign within the step. */
    boolean mayChangeSign(int index) {
        double sign = Math.signum(first[index]);
        return sign == 0
                ? last[index] != 0 || firstSlopes[index] != 0 || lastSlopes[index] != 0
                : !(sign * last[index] > 0) || mayPeak(index, -sign, 0);
    }

    /** Puts the values and the slopes at one end of a step in {@link #last} and {@link #lastSlopes}. */
    private double[] measureEnd(Step step, boolean atEnd) {
        double clock = atEnd ? tolerance.justBefore(step.end()) : tolerance.justAfter(step.start());
        double inward = (atEnd ? -SLOPE_SHARE : SLOPE_SHARE) * width;
        formulas.at(clock, reader.onTangent(step, atEnd, inward), lastSlopes);
        double[] state = reader.onTangent(step, atEnd, 0);
        formulas.at(clock, state, last);
        for (int i = 0; i < last.length; i++) {
            lastSlopes[i] = (lastSlopes[i] - last[i]) / inward;
        }
        return state;
    }
}
