package org.episweep.solvers.compartment.model;

import static org.episweep.solvers.formula.Operator.ADD;
import static org.episweep.solvers.formula.Operator.DIVIDE;
import static org.episweep.solvers.formula.Operator.MOD;
import static org.episweep.solvers.formula.Operator.MULTIPLY;
import static org.episweep.solvers.formula.Operator.SUBTRACT;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Term;
import org.episweep.solvers.formula.Terms;
import org.jspecify.annotations.Nullable;

/** The names of a model, and what its formulas mean in terms of them. */
final class Scope {
    private final Terms terms;
    private final Map<String, String> kinds = new LinkedHashMap<>();
    private final Map<String, Term> meanings = new HashMap<>();
    private final List<Schedule> schedules = new ArrayList<>();
    private @Nullable Term period;

    /** The times of a {@code steps} or an {@code interpolate}, to be checked when they have values. */
    record Schedule(String function, List<Term> times, Location location) {}

    Scope(Terms terms) {
        this.terms = terms;
        kinds.put("t", "the time");
        meanings.put("t", terms.time());
    }

    /** Claims a name for something that messages call {@code kind}, such as "a parameter". */
    void declare(String name, String kind, Location location) {
        if (!Formula.isName(name)) {
            throw location.error(Words.quote(name) + " cannot name " + kind + "; use letters, digits and _, start with"
                    + " a letter, and avoid and, or, not, pi and inf");
        }
        String earlier = kinds.putIfAbsent(name, kind);
        if (earlier != null) {
            throw location.error(Words.quote(name) + " is already " + earlier + "; choose another name");
        }
    }

    boolean declares(String name) {
        return kinds.containsKey(name);
    }

    void define(String name, Term meaning) {
        meanings.put(name, meaning);
    }

    void setPeriod(Term value) {
        period = value;
    }

    List<Schedule> schedules() {
        return List.copyOf(schedules);
    }

    Term resolve(Formula formula, Location location) {
        return terms.of(
                formula,
                leaf -> leaf instanceof Formula.Seasonal seasonal
                        ? seasonal(seasonal, location)
                        : named(((Formula.Name) leaf).name(), location));
    }

    private Term named(String name, Location location) {
        Term meaning = meanings.get(name);
        if (meaning == null) {
            throw location.error(Words.unknown("name", name, kinds.keySet()));
        }
        return meaning;
    }

    private Term seasonal(Formula.Seasonal seasonal, Location location) {
        String function = seasonal.interpolated() ? "interpolate" : "steps";
        Term length = period;
        if (length == null) {
            throw location.error(function + " repeats with the model's period; add a line such as \"period: 365\"");
        }
        List<Term> times =
                seasonal.times().stream().map(time -> resolve(time, location)).toList();
        if (times.stream().anyMatch(Term::varies)) {
            throw location.error(
                    "the times of " + function + " may depend on parameters, but not on t or compartments");
        }
        schedules.add(new Schedule(function, times, location));
        List<Term> values = seasonal.values().stream()
                .map(value -> resolve(value, location))
                .toList();
        Term phase = terms.apply(MOD, terms.time(), length);
        Term before = terms.table(phase, times, afterLast(values, values.get(values.size() - 1)));
        if (!seasonal.interpolated()) {
            return before;
        }
        Term after = terms.table(phase, times, beforeFirst(values, values.get(0)));
        Term start =
                terms.table(phase, times, afterLast(times, terms.apply(SUBTRACT, times.get(times.size() - 1), length)));
        Term end = terms.table(phase, times, beforeFirst(times, terms.apply(ADD, times.get(0), length)));
        Term share = terms.apply(DIVIDE, terms.apply(SUBTRACT, phase, start), terms.apply(SUBTRACT, end, start));
        return terms.apply(ADD, before, terms.apply(MULTIPLY, share, terms.apply(SUBTRACT, after, before)));
    }

    /** The items, led by what carries over from the last period. */
    private static List<Term> afterLast(List<Term> items, Term carried) {
        List<Term> all = new ArrayList<>(items);
        all.add(0, carried);
        return all;
    }

    /** The items, followed by the first of the next period. */
    private static List<Term> beforeFirst(List<Term> items, Term next) {
        List<Term> all = new ArrayList<>(items);
        all.add(next);
        return all;
    }
}
