package org.episweep.solvers.compartment.file;

import static org.episweep.solvers.formula.Operator.DIVIDE;
import static org.episweep.solvers.formula.Operator.EQUAL;
import static org.episweep.solvers.formula.Operator.IF;
import static org.episweep.solvers.formula.Operator.LESS;
import static org.episweep.solvers.formula.Operator.MOD;
import static org.episweep.solvers.formula.Operator.SUBTRACT;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.episweep.schemas.Location;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;
import org.jspecify.annotations.Nullable;

/**
 * Builds the terms for functions of time that are given at a list of times: {@code steps}, {@code interpolate} and
 * tables by time.
 */
final class Curves {
    private final Terms terms;
    private final Term time;
    private final List<Declarations.Schedule> curveTimes = new ArrayList<>();
    private @Nullable Term period;

    Curves(Terms terms, Term time) {
        this.terms = terms;
        this.time = time;
    }

    /**
     * An axis for a curve's times, with this many places. The last time is infinite, and the axis comes before every
     * other.
     */
    static Axes timeAxis(int room) {
        return Axes.of(new Axis("time", room, StateBlock.STAGE_RANK - 1));
    }

    void setPeriod(Term value) {
        period = value;
    }

    List<Declarations.Schedule> curveTimes() {
        return List.copyOf(curveTimes);
    }

    /**
     * The term for {@code steps(...)} or {@code interpolate(...)} in a formula. It repeats if the model has a period.
     */
    Term fromFormula(boolean linear, List<Term> times, List<Term> values, Location line) {
        String function = linear ? "interpolate" : "steps";
        if (times.stream().anyMatch(each -> each.varies() || !each.axes().isEmpty())) {
            throw line.error(
                    "the times of " + function + " may depend on parameters, but not on t, compartments or groups");
        }
        curveTimes.add(new Declarations.Schedule(function, times, line));
        Axes axes = timeAxis(times.size() + 1);
        Term knots = terms.stack(
                axes,
                Stream.concat(times.stream(), Stream.of(terms.constant(Double.POSITIVE_INFINITY)))
                        .toList());
        List<Term> padded = Stream.concat(values.stream(), Stream.of(values.get(values.size() - 1)))
                .toList();
        if (values.stream().noneMatch(each -> each.varies() || !each.axes().isEmpty())) {
            return table(linear, period != null, knots, terms.stack(axes, padded), line);
        }
        return curve(linear, period, knots, (key, ahead) -> {
            Term chosen = padded.get(0);
            for (int i = 0; i < times.size(); i++) {
                chosen = terms.apply(IF, terms.apply(LESS, key, times.get(i)), chosen, padded.get(i + ahead));
            }
            return chosen;
        });
    }

    /** The term for a curve whose values are an array along the same axis as its times. */
    Term table(boolean linear, boolean repeats, Term knots, Term values, Location line) {
        if (repeats && period == null) {
            throw line.error("this curve repeats with the model's period; add a line such as \"period: 365\"");
        }
        return curve(linear, repeats ? period : null, knots, (key, ahead) -> terms.lookUp(key, knots, values, ahead));
    }

    /**
     * The term that holds each value until the next time or, if the curve is linear, interpolates between them.
     *
     * @param repeatPeriod the period with which the curve repeats, or null if it does not
     * @param values given a time and 0 or 1, the value at the start or the end of that time's interval
     */
    private Term curve(
            boolean linear, @Nullable Term repeatPeriod, Term knots, BiFunction<Term, Integer, Term> values) {
        Term earliest = terms.constant(Double.NEGATIVE_INFINITY);
        Term first = terms.lookUp(earliest, knots, knots, 0);
        Term key = time;
        if (repeatPeriod != null) {
            // Before the curve's first time, the last interval of the previous period is still running.
            Term phase = terms.apply(MOD, time, repeatPeriod);
            key = terms.apply(IF, terms.apply(LESS, phase, first), terms.plus(phase, repeatPeriod), phase);
        }
        Term before = values.apply(key, 0);
        if (!linear) {
            return before;
        }
        Term start = terms.lookUp(key, knots, knots, 0);
        Term end = terms.lookUp(key, knots, knots, 1);
        Term after = values.apply(key, 1);
        if (repeatPeriod != null) {
            Term wraps = terms.apply(EQUAL, end, terms.constant(Double.POSITIVE_INFINITY));
            after = terms.apply(IF, wraps, values.apply(earliest, 0), after);
            end = terms.apply(IF, wraps, terms.plus(first, repeatPeriod), end);
        }
        Term share = terms.fractionWhere(
                terms.apply(LESS, start, end),
                terms.apply(DIVIDE, terms.apply(SUBTRACT, key, start), terms.apply(SUBTRACT, end, start)));
        return terms.plus(before, terms.times(share, terms.apply(SUBTRACT, after, before)));
    }
}
