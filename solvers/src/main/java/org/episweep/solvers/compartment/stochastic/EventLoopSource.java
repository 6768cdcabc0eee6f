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
import org.episweep.solvers.compartment.file.Flow;
import org.episweep.solvers.compartment.file.Stock;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.Channels;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.JavaSource;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;
import org.episweep.solvers.numerics.GeneratedCode;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.jspecify.annotations.Nullable;

/** Writes Gillespie's direct method for one autonomous model, as a single loop with the counts in local variables. */
public final class EventLoopSource {
    /** The most events in one call, after which the caller can see to limits and cancellation. */
    public static final int BATCH = 200_000;

    private static final int MAX_FACTORS = 8;

    /** The loop of each model in use. A value must not refer to its model, which could then never be collected. */
    private static final Map<Model, EventLoopSource> BY_MODEL = Collections.synchronizedMap(new WeakHashMap<>());

    private final List<Flow> flows;
    private final boolean fits;
    private final Program rates;
    private volatile @Nullable Compiled compiled;

    /** The generated code. */
    public interface Compiled {
        int run(double[] slots, RunState run, double until);
    }

    /** The loop at one point. */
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
        rates = new Program(
                flows.stream().map(flow -> regrouped(terms, flow.rate())).toList());
        fits = model.forcing().isAbsent()
                && new JavaSource(rates).length().orElse(JavaSource.STATEMENTS_PER_METHOD)
                                + 2 * flows.size()
                                + model.size()
                        <= JavaSource.STATEMENTS_PER_METHOD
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

    /** The loop, unless the state has more than cells and the count of infections. */
    Optional<Loop> at(BoundModel bound) {
        Model model = bound.model();
        if (model.countedSize() > model.size() + 1) {
            return Optional.empty();
        }
        Compiled code = compiled(model);
        double[] slots = bound.evaluator(rates).slots();
        return Optional.of((run, until) -> code.run(slots, run, until));
    }

    private synchronized Compiled compiled(Model model) {
        Compiled code = compiled;
        if (code == null) {
            code = GeneratedCode.compile(Compiled.class, source(model));
            compiled = code;
        }
        return code;
    }

    private String source(Model model) {
        int last = flows.size() - 1;
        return "public int run(double[] c, " + RunState.class.getName() + " run, double until) {\n"
                + RandomDraws.class.getName() + " random = run.random;\n"
                + each(model.size(), i -> "double y" + i + " = run.counts[" + i + "];\n")
                + """
                double t = run.time, wait = run.wait, infections = run.infections;
                double infected = run.infected, peak = run.peak;
                int events = 0;
                """
                + "while (events < " + BATCH + ") {\n"
                + new JavaSource(rates).statements(i -> "y" + i)
                + each(
                        flows.size(),
                        i -> "double s" + i + " = " + (i == 0 ? "" : "s" + (i - 1) + " + ") + "r" + i + ";\n")
                + "double next = t + wait / s" + last + ";\n"
                + "if (!(" + each(flows.size(), i -> "r" + i + " >= 0 && ") + "s" + last
                + " < Double.POSITIVE_INFINITY && s" + last + " > 0 && next <= until)) break;\n"
                + "t = next;\n"
                + "events++;\n"
                + "double mark = random.uniform() * s" + last + ";\n"
                + "wait = random.exponential();\n"
                + each(
                        flows.size(),
                        i -> "if (mark < s" + i + ") {"
                                + event(
                                        model,
                                        flows.get(i),
                                        model.channels().from(i),
                                        Optional.ofNullable(flows.get(i).to())
                                                .map(Stock::first)
                                                .orElse(Channels.OUTSIDE))
                                + "} else\n")
                + "{}\n}\n"
                + each(model.size(), i -> "run.counts[" + i + "] = y" + i + ";\n")
                + """
                run.time = t; run.wait = wait; run.infections = infections;
                run.infected = infected; run.peak = peak;
                return events;
                }
                """;
    }

    private static String event(Model model, Flow flow, int from, int to) {
        boolean loses = model.type(from) >= 0;
        boolean gains = model.type(to) >= 0;
        String changes = (to == Channels.OUTSIDE ? "" : "y" + to + " += 1; ")
                + (flow.infection() ? "infections += 1; " : "")
                + (gains && !loses
                        ? "infected += 1; if (infected > peak) { peak = infected; if (peak >= run.ceiling) break; }"
                        : "")
                + (loses && !gains ? "infected -= 1; if (infected <= run.floor) break;" : "");
        String source = "y" + from;
        return from == Channels.OUTSIDE ? changes : "if (" + source + " > 0) { " + source + " -= 1; " + changes + "}";
    }

    private static String each(int count, IntFunction<String> line) {
        return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining());
    }

    /** Turns beta * S * I / N into (beta / N) * S * I, since every event would otherwise wait for a division. */
    private static Term regrouped(Terms terms, Term rate) {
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
