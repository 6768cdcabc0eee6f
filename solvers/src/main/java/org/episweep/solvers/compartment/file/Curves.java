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

/** Makes the terms of values that are given at some times: {@code steps}, {@code interpolate} and tables by time. */
final class Curves {
    private final Terms terms;
    private final Term time;
    private final List<Declarations.Schedule> schedules = new ArrayList<>();
    private @Nullable Term period;

    Curves(Terms terms, Term time) {
        this.terms = terms;
        this.time = time;
    }

    /** An axis for a curve's times, of which the last is infinite. It comes before every other. */
    static Axes times(int room) {
        return Axes.of(new Axis("time", room, Stock.STAGE_RANK - 1));
    }

    void setPeriod(Term value) {
        period = value;
    }

    List<Declarations.Schedule> schedules() {
        return List.copyOf(schedules);
    }

    /** A curve in a formula, which repeats if the model has a period. */
    Term written(boolean linear, List<Term> times, List<Term> values, Location line) {
        String function = linear ? "interpolate" : "steps";
        if (times.stream().anyMatch(each -> each.varies() || !each.axes().isEmpty())) {
            throw line.error(
                    "the times of " + function + " may depend on parameters, but not on t, compartments or groups");
        }
        schedules.add(new Declarations.Schedule(function, times, line));
        Axes axes = times(times.size() + 1);
        Term edges = terms.stack(
                axes,
                Stream.concat(times.stream(), Stream.of(terms.constant(Double.POSITIVE_INFINITY)))
                        .toList());
        List<Term> padded = Stream.concat(values.stream(), Stream.of(values.get(values.size() - 1)))
                .toList();
        if (values.stream().noneMatch(each -> each.varies() || !each.axes().isEmpty())) {
            return table(linear, period != null, edges, terms.stack(axes, padded), line);
        }
        return curve(linear, period, edges, (key, ahead) -> {
            Term chosen = padded.get(0);
            for (int i = 0; i < times.size(); i++) {
                chosen = terms.apply(IF, terms.apply(LESS, key, times.get(i)), chosen, padded.get(i + ahead));
            }
            return chosen;
        });
    }

    /** A curve whose values lie along the axis of its edges. */
    Term table(boolean linear, boolean repeats, Term edges, Term values, Location line) {
        if (repeats && period == null) {
            throw line.error("this curve repeats with the model's period; add a line such as \"period: 365\"");
        }
        return curve(linear, repeats ? period : null, edges, (key, ahead) -> terms.lookUp(key, edges, values, ahead));
    }

    private Term curve(boolean linear, @Nullable Term length, Term edges, BiFunction<Term, Integer, Term> values) {
        Term earliest = terms.constant(Double.NEGATIVE_INFINITY);
        Term first = terms.lookUp(earliest, edges, edges, 0);
        Term key = time;
        if (length != null) {
            // Before the first time, the last period's last stretch goes on.
            Term phase = terms.apply(MOD, time, length);
            key = terms.apply(IF, terms.apply(LESS, phase, first), terms.plus(phase, length), phase);
        }
        Term before = values.apply(key, 0);
        if (!linear) {
            return before;
        }
        Term start = terms.lookUp(key, edges, edges, 0);
        Term end = terms.lookUp(key, edges, edges, 1);
        Term after = values.apply(key, 1);
        if (length != null) {
            Term wraps = terms.apply(EQUAL, end, terms.constant(Double.POSITIVE_INFINITY));
            after = terms.apply(IF, wraps, values.apply(earliest, 0), after);
            end = terms.apply(IF, wraps, terms.plus(first, length), end);
        }
        Term share = terms.where(
                terms.apply(LESS, start, end),
                terms.apply(DIVIDE, terms.apply(SUBTRACT, key, start), terms.apply(SUBTRACT, end, start)));
        return terms.plus(before, terms.times(share, terms.apply(SUBTRACT, after, before)));
    }
}
