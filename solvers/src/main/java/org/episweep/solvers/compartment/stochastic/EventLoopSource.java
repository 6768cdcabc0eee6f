package org.episweep.solvers.compartment.stochastic;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.episweep.solvers.backend.GeneratedCode;
import org.episweep.solvers.compartment.file.Flow;
import org.episweep.solvers.compartment.file.StateBlock;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.JavaSource;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.StraightLineSource;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.jspecify.annotations.Nullable;

/**
 * Generates Java code for the direct method (Gillespie, 1977) on one model whose rates do not depend on time. The code
 * is a single loop with the counts in local variables, so that they can stay in registers.
 */
public final class EventLoopSource {
    /** The most events in one call of the loop, after which the caller can check the limits and cancellation. */
    public static final int MAX_EVENTS_PER_CALL = 200_000;

    /** The most factors of one rate that {@link #withConstantsFirst} reorders. */
    private static final int MAX_FACTORS = 8;

    /** The loop of each model in use. A value must not refer to its model, which could then never be collected. */
    private static final Map<Model, EventLoopSource> BY_MODEL = Collections.synchronizedMap(new WeakHashMap<>());

    private final List<Flow> flows;
    private final boolean fits;
    private final Program rates;
    private volatile @Nullable Compiled compiled;

    /** The generated class. {@code slots} holds the values of the rates' terms that do not vary. */
    public interface Compiled {
        int run(double[] slots, RunState run, double until);
    }

    /** The generated loop with the parameters of one point. */
    @FunctionalInterface
    public interface Loop {
        /**
         * Runs until the next event would come after {@code until}, the run stops, a rate is negative or undefined, or
         * a batch is done, and returns the number of events.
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
        Compiled code = compiled(bound.model());
        double[] slots = bound.evaluator(rates).slots();
        return (run, until) -> code.run(slots, run, until);
    }

    /** Returns the generated class, compiling it on the first call. */
    private synchronized Compiled compiled(Model model) {
        Compiled code = compiled;
        if (code == null) {
            code = GeneratedCode.compile(Compiled.class, source(model));
            compiled = code;
        }
        return code;
    }

    /**
     * Returns the text of {@link Compiled#run}. In it, y0, y1, ... are the cells, the switches and the counts of named flows, r0, r1, ... the rates, and s0, s1,
     * ... their cumulative sums.
     */
    private String source(Model model) {
        int last = flows.size() - 1;
        return "public int run(double[] c, " + RunState.class.getName() + " run, double until) {\n"
                + RandomDraws.class.getName() + " random = run.random;\n"
                + joined(model.infectionsIndex(), i -> "double y" + i + " = run.counts[" + i + "];\n")
                + """
                double t = run.time, wait = run.unitWait, infections = run.infections;
                double infected = run.infected, peak = run.peak;
                int events = 0;
                """
                + "while (events < " + MAX_EVENTS_PER_CALL + ") {\n"
                + new StraightLineSource(rates).statements(i -> "y" + i)
                + joined(
                        flows.size(),
                        i -> "double s" + i + " = " + (i == 0 ? "" : "s" + (i - 1) + " + ") + "r" + i + ";\n")
                + "double next = t + wait / s" + last + ";\n"
                + "if (!(" + joined(flows.size(), i -> "r" + i + " >= 0 && ") + "s" + last
                + " < Double.POSITIVE_INFINITY && s" + last + " > 0 && next <= until)) break;\n"
                + "t = next;\n"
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
                run.time = t; run.unitWait = wait; run.infections = infections;
                run.infected = infected; run.peak = peak;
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
