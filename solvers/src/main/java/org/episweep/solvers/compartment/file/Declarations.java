package org.episweep.solvers.compartment.file;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.episweep.schemas.Location;
import org.episweep.solvers.formula.terms.Term;

/**
 * What a model file says, with its names resolved.
 *
 * <p>The state holds the compartments, the switches, the counts of named flows, the count of infections, and then the
 * recent counts and the summaries' results.
 *
 * @param infected in the order that the file lists them
 * @param stages the number of stages of each flow that has them
 * @param initial for each compartment, by its groups; empty if the file has no such key, as is {@code diseaseFree}
 * @param kinds what each name is, such as "a definition"
 */
public record Declarations(
        ParameterLayout parameters,
        List<Stock> compartments,
        List<Stock> infected,
        Optional<Stated> period,
        Optional<Stated> start,
        List<Flow> flows,
        List<Staging> stages,
        List<Event> events,
        List<Switch> switches,
        List<Schedule> schedules,
        List<Stated> initial,
        List<Stated> diseaseFree,
        Observed observed,
        Map<String, String> kinds) {
    /** A formula and its line. */
    public record Stated(Term term, Location location) {}

    /** The times of a {@code steps} or an {@code interpolate}, to be checked when they have values. */
    public record Schedule(String function, List<Term> times, Location location) {}

    public record Staging(String compartment, Term count, Location location) {}

    /**
     * Flows that all move an amount in one instant.
     *
     * @param share whether the amounts are shares of their sources, and not numbers of people
     */
    public record Event(
            String label, Term at, Optional<Term> every, boolean share, List<Flow> flows, Location location) {}

    /** Its terms vary by all of its groups. With {@code lasts} infinite and {@code ends} 0, it stays on. */
    public record Switch(Stock state, Term starts, Term ends, Term lasts, Location location) {}

    /** A count over the last span of time or, without one, since the row before. */
    public record Window(Stock counter, Optional<Term> span, Stock value, Location location) {}

    /**
     * One use of a function that sums up a run.
     *
     * @param pass how many runs must come before it, because it reads other summaries
     */
    public record Summary(Kind kind, Term of, Optional<Term> time, Stock result, int pass) {
        /** The functions, by their names in a file. */
        public enum Kind {
            FINAL,
            VALUE_AT,
            PEAK,
            PEAK_TIME,
            LOWEST,
            INTEGRAL,
            FIRST_TIME
        }
    }

    /** A compartment, series or output as tables show it. Its term varies by all of its groups. */
    public record Shown(String name, Term term) {}

    /** What is counted and shown, and the size of the state with all of that. */
    public record Observed(
            List<Stock> counters,
            Stock infections,
            List<Window> windows,
            List<Shown> series,
            List<Summary> summaries,
            List<Shown> outputs,
            int size) {}
}
