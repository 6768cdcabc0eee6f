package org.episweep.solvers.compartment.file;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.episweep.schemas.Location;
import org.episweep.solvers.formula.terms.Term;

/**
 * What a model file says, with every name resolved to a term.
 *
 * <p>The state vector holds, in order: the compartments, the switches, any noise, the counts of named flows, the count of
 * infections, the windows of {@code new}, and the results of summaries.
 *
 * @param infected the infected compartments, in the order that the file lists them
 * @param stages the number of stages of each flow that has them
 * @param initial each compartment's first value, by its groups; empty if the file has no such key, as is
 *     {@code diseaseFree}
 * @param kinds what each of the model's names refers to
 * @param warnings what the file says that is unlikely to be meant, each with its line
 */
public record Declarations(
        ParameterLayout parameters,
        List<StateBlock> compartments,
        List<StateBlock> infected,
        Optional<LocatedTerm> period,
        Optional<LocatedTerm> start,
        List<Flow> flows,
        List<Staging> stages,
        List<Event> events,
        List<Switch> switches,
        List<Noise> noise,
        List<Schedule> schedules,
        List<LocatedTerm> initial,
        List<LocatedTerm> diseaseFree,
        Reporting reporting,
        Map<String, NameKind> kinds,
        List<String> warnings) {
    /** A formula's term, with the line to blame for a mistake in its value. */
    public record LocatedTerm(Term term, Location location) {}

    /** The times of a {@code steps} or an {@code interpolate}, which are checked once parameters have values. */
    public record Schedule(String function, List<Term> times, Location location) {}

    /** The number of Erlang stages that a flow gives to the compartment that it leaves. */
    public record Staging(String compartment, Term count, Location location) {}

    /**
     * An event: flows that all move an amount in one instant.
     *
     * @param share whether the amounts are shares of their source compartments, and not numbers of people
     */
    public record Event(
            String label, Term at, Optional<Term> every, boolean share, List<Flow> flows, Location location) {}

    /**
     * A switch, whose terms vary by all of its groups. If {@code lasts} is infinite and {@code ends} is 0, it stays on
     * for good.
     */
    public record Switch(StateBlock state, Term starts, Term ends, Term lasts, Location location) {}

    /**
     * A name that varies at random.
     *
     * @param state its part of the state vector; empty in a variant that holds it at its mean
     */
    public record Noise(String name, Noise.Kind kind, LocatedTerm size, Optional<StateBlock> state) {
        /** The kinds of noise. Each is named in a file by its name here in lower case. */
        public enum Kind {
            /** Gamma white noise with the mean 1. */
            WHITE,
            /** Brownian motion from 0. */
            WALK;

            public double mean() {
                return this == WHITE ? 1 : 0;
            }

            String key() {
                return name().toLowerCase(Locale.ROOT);
            }
        }
    }

    /**
     * One use of {@code new}: a named flow's count over the last span of time or, without a span, since the previous
     * row.
     */
    public record Window(StateBlock counter, Optional<Term> span, StateBlock value, Location location) {}

    /**
     * One use of a function that summarises a run, such as {@code peak(I)}.
     *
     * @param pass how many passes over the run must come first, because this summary reads the results of others
     */
    public record Summary(Summary.Kind kind, Term of, Optional<Term> time, StateBlock result, int pass) {
        /** The summary functions. Each is named in a file by its name here in lower case. */
        public enum Kind {
            FINAL,
            VALUE_AT,
            PEAK,
            PEAK_TIME,
            LOWEST,
            INTEGRAL,
            FIRST_TIME,
            LAST_TIME,
            EPISODES;

            /** Whether the function's argument is a test, whose spells it describes. */
            public boolean readsTest() {
                return this == FIRST_TIME || this == LAST_TIME || this == EPISODES;
            }
        }
    }

    /** A compartment, series or output under the name that tables give it. Its term varies by all of its groups. */
    public record NamedTerm(String name, Term term) {}

    /**
     * What a run counts and reports, and the size of the state vector with all of that in it.
     *
     * @param readouts the terms of {@link ModelFile#readouts}
     */
    public record Reporting(
            List<StateBlock> counters,
            StateBlock infections,
            List<Window> windows,
            List<NamedTerm> series,
            List<Summary> summaries,
            List<NamedTerm> outputs,
            List<Term> readouts,
            int size) {
        /** The number of values that the outputs have, over all their groups. */
        public int outputCells() {
            return outputs.stream()
                    .mapToInt(output -> output.term().axes().size())
                    .sum();
        }
    }
}
