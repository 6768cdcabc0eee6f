package org.episweep.solvers.compartment.stochastic;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.solvers.backend.GeneratedCode;
import org.episweep.solvers.compartment.file.Flow;
import org.episweep.solvers.compartment.file.StateBlock;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.OutputPrograms;
import org.episweep.solvers.compartment.model.TimeTolerance;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.JavaSource;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.StraightLineSource;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;
import org.episweep.solvers.numerics.random.RandomDraws;

/**
 * Generates Java code for the direct method (Gillespie, 1977) on one model whose rates do not depend on time. The code is
 * a single loop with the counts in local variables, so that they can stay in registers.
 */
public final class EventLoopSource {
    /** The most events in one call of the loop, after which the caller can check the limits and cancellation. */
    public static final int MAX_EVENTS_PER_CALL = 200_000;

    /** The most factors of one rate that {@link #withConstantsFirst} reorders. */
    private static final int MAX_FACTORS = 8;

    /** The most statements that monitored formulas may add to the loop, which must stay small enough for HotSpot to compile. */
    private static final int MAX_MONITORED_STATEMENTS = 60;

    /** Stands for the number of a pass in the loop that monitors nothing. */
    private static final int UNMONITORED = -1;

    private static final double[] NOTHING = {};

    /** The loop of each model in use. A value must not refer to its model, which could then never be collected. */
    private static final Map<Model, EventLoopSource> BY_MODEL = Collections.synchronizedMap(new WeakHashMap<>());

    private final List<Flow> flows;
    private final boolean fits;
    private final Program rates;
    private final Map<Integer, Compiled> compiledByPass = new ConcurrentHashMap<>();

    /** The generated class. */
    public interface Compiled {
        /**
         * Does what {@link Loop#run} describes.
         *
         * @param rateSlots the values of the rates' terms that do not vary
         * @param monitorSlots the same for the monitored formulas
         * @param monitored a work array for the values of those formulas
         * @param clock the time at which those formulas are read
         */
        int run(
                double[] rateSlots,
                double[] monitorSlots,
                double[] monitored,
                double clock,
                RunState run,
                double until);
    }

    /** The generated loop with the parameters of one point. */
    @FunctionalInterface
    public interface Loop {
        /**
         * Runs until the next event would come after {@code until}, the run stops, a rate is negative or undefined, a monitored
         * condition of a switch changes, or a batch is done, and returns the number of events.
         */
        int run(RunState run, double until);
    }

    private EventLoopSource(Model model, Terms terms) {
        flows = model.flows();
        rates = new Program(flows.stream()
                .map(flow -> withConstantsFirst(terms, flow.rate()))
                .toList());
        StraightLineSource source = new StraightLineSource(rates);
        fits = model.forcing().isAbsent()
                && source.isScalar()
                && source.length() + 2 * flows.size() + model.size() <= JavaSource.STATEMENTS_PER_METHOD
                && model.size() == model.declared().compartments().size();
    }

    /** The loop for a model, which is made once and shared by all threads. */
    static EventLoopSource of(Model model) {
        EventLoopSource known = BY_MODEL.get(model);
        if (known != null) {
            return known;
        }
        EventLoopSource made = model.withTerms(terms -> new EventLoopSource(model, terms));
        return BY_MODEL.computeIfAbsent(model, absent -> made);
    }

    /** Whether the model has constant rates, no groups and no stages, and is small enough for one method that HotSpot compiles. */
    boolean fits() {
        return fits;
    }

    /** Returns the loop for a point. */
    Loop at(BoundModel bound) {
        Compiled code = compiled(bound.model(), UNMONITORED, "", "");
        double[] slots = bound.evaluator(rates).slots();
        return (run, until) -> code.run(slots, NOTHING, NOTHING, 0, run, until);
    }

    /**
     * Returns the loop that also shows each interval between events to the summaries of one pass. It must not be run across
     * a time at which a monitored formula jumps. There is none if those formulas change smoothly with time, or are too long.
     */
    Optional<Loop> monitoredAt(BoundModel bound, int number, TimeTolerance tolerance) {
        OutputPrograms.Pass pass = bound.model().derived().outputPrograms().pass(number);
        StraightLineSource formulas = new StraightLineSource(pass.continuous());
        if (pass.variesWithTime() || formulas.length() > MAX_MONITORED_STATEMENTS) {
            return Optional.empty();
        }
        Compiled code = compiledByPass.get(number);
        Compiled known = code != null
                ? code
                : compiled(
                        bound.model(),
                        number,
                        monitorStatements(bound.model(), pass, formulas),
                        "run.accumulateUntil(next, monitored);\n");
        double[] rateSlots = bound.evaluator(rates).slots();
        double[] monitorSlots = bound.evaluator(pass.continuous()).slots();
        double[] monitored = new double[pass.firstGap()];
        return Optional.of((run, until) ->
                known.run(rateSlots, monitorSlots, monitored, tolerance.justAfter(run.monitoredUntil), run, until));
    }

    private Compiled compiled(Model model, int pass, String afterEvent, String beforeEvent) {
        return compiledByPass.computeIfAbsent(
                pass, absent -> GeneratedCode.compile(Compiled.class, source(model, afterEvent, beforeEvent)));
    }

    /** Returns the statements that evaluate a pass's formulas, and that leave the loop if an event has changed a condition. */
    private static String monitorStatements(Model model, OutputPrograms.Pass pass, StraightLineSource formulas) {
        int firstCondition = pass.accumulated().stream()
                .mapToInt(each -> each.result().axes().size())
                .sum();
        return "{\ndouble[] c = monitorSlots;\ndouble t = clock;\n"
                + formulas.statements(i -> i < model.infectionsIndex() ? "y" + i : "run.counts[" + i + "]")
                + GeneratedCode.repeat(
                        firstCondition,
                        pass.firstGap(),
                        i -> "if (events > 0 && r" + i + " != monitored[" + i + "]) break;\n")
                + joined(pass.firstGap(), i -> "monitored[" + i + "] = r" + i + ";\n")
                + "}\n";
    }

    /**
     * Returns the text of {@link Compiled#run}. In it, y0, y1, ... are the cells, the switches and the counts of named flows,
     * r0, r1, ... the rates, and s0, s1, ... their cumulative sums.
     *
     * @param afterEvent statements for each new state
     * @param beforeEvent statements for the moment when an event is certain to happen at the time {@code next}
     */
    private String source(Model model, String afterEvent, String beforeEvent) {
        int last = flows.size() - 1;
        return "public int run(double[] rateSlots, double[] monitorSlots, double[] monitored, double clock, "
                + RunState.class.getName() + " run, double until) {\n"
                + RandomDraws.class.getName() + " random = run.random;\n"
                + joined(model.infectionsIndex(), i -> "double y" + i + " = run.counts[" + i + "];\n")
                + """
                double time = run.time, wait = run.unitWait, infections = run.infections;
                double infected = run.infected, peak = run.peak;
                int events = 0;
                """
                + "while (events < " + MAX_EVENTS_PER_CALL + ") {\n"
                + afterEvent
                + "double[] c = rateSlots;\n"
                + new StraightLineSource(rates).statements(i -> "y" + i)
                + joined(
                        flows.size(),
                        i -> "double s" + i + " = " + (i == 0 ? "" : "s" + (i - 1) + " + ") + "r" + i + ";\n")
                + "double next = time + wait / s" + last + ";\n"
                + "if (!(" + joined(flows.size(), i -> "r" + i + " >= 0 && ")
                + "s" + last + " < Double.POSITIVE_INFINITY && s" + last + " > 0 && next <= until)) break;\n"
                + beforeEvent
                + "time = next;\n"
                + "events++;\n"
                + "double mark = random.uniform() * s" + last + ";\n"
                + "wait = random.exponential();\n"
                + joined(
                        flows.size(),
                        i -> "if (mark < s" + i + ") {"
                                + eventStatements(
                                        model,
                                        flows.get(i),
                                        model.channels().from(i),
                                        Optional.ofNullable(flows.get(i).to())
                                                .map(StateBlock::first)
                                                .orElse(Channels.OUTSIDE))
                                + "} else\n")
                + "{}\n}\n"
                + joined(model.infectionsIndex(), i -> "run.counts[" + i + "] = y" + i + ";\n")
                + """
                run.time = time;
                run.unitWait = wait;
                run.infections = infections;
                run.infected = infected;
                run.peak = peak;
                return events;
                }
                """;
    }

    /** Returns the statements that move one person along a flow, and that leave the loop if the run then stops. */
    private static String eventStatements(Model model, Flow flow, int from, int to) {
        boolean loses = model.type(from) >= 0;
        boolean gains = model.type(to) >= 0;
        String changes = (to == Channels.OUTSIDE ? "" : "y" + to + " += 1; ")
                + (flow.counter() == null ? "" : "y" + flow.counter().first() + " += 1; ")
                + (flow.infection() ? "infections += 1; " : "")
                + (gains && !loses
                        ? "infected += 1; if (infected > peak) { peak = infected; if (peak >= run.outbreakThreshold) break; }"
                        : "")
                + (loses && !gains ? "infected -= 1; if (infected <= run.extinctionThreshold) break;" : "");
        String source = "y" + from;
        return from == Channels.OUTSIDE ? changes : "if (" + source + " > 0) { " + source + " -= 1; " + changes + "}";
    }

    /** Joins the texts for the indices from 0 up to {@code count}. */
    private static String joined(int count, IntFunction<String> line) {
        return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining());
    }

    /** Rewrites beta * S * I / N as (beta / N) * S * I, since every event would otherwise wait for a division. */
    private static Term withConstantsFirst(Terms terms, Term rate) {
        List<Term> outer = new ArrayList<>();
        Term core = rate;
        while (outer.size() < MAX_FACTORS
                && core.varies()
                && core.axes().isEmpty()
                && (core.is(Operator.MULTIPLY) || core.is(Operator.DIVIDE))) {
            outer.add(0, core);
            core = core.part(0);
        }
        Term product = core.varies() ? terms.constant(1) : core;
        for (Term step : outer) {
            product = step.part(1).varies() ? product : terms.apply(step.operator(), product, step.part(1));
        }
        product = core.varies() ? terms.apply(Operator.MULTIPLY, product, core) : product;
        for (Term step : outer) {
            product = step.part(1).varies() ? terms.withParts(step, List.of(product, step.part(1))) : product;
        }
        return product;
    }
}
