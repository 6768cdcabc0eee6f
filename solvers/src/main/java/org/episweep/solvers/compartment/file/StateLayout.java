package org.episweep.solvers.compartment.file;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.compartment.file.Declarations.Summary;
import org.episweep.solvers.compartment.file.Declarations.Window;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;
import org.jspecify.annotations.Nullable;

/**
 * Lays out the state vector. It gives a place to each compartment and switch, and to each count, window and summary
 * that formulas ask for.
 */
final class StateLayout {
    final Map<String, StateBlock> counters = new LinkedHashMap<>();
    final List<Window> windows = new ArrayList<>();
    final List<Summary> summaries = new ArrayList<>();
    private final Terms terms;
    private int size;
    private boolean summarising;

    StateLayout(Terms terms) {
        this.terms = terms;
    }

    /** Reserves the next free part of the state vector. */
    StateBlock allocate(String name, Axes axes) {
        StateBlock stock = new StateBlock(name, axes, size);
        size = Math.addExact(size, axes.size());
        return stock;
    }

    int size() {
        return size;
    }

    /** Allows summary functions from here on, since the formulas that follow are outputs. */
    void beginSummarising() {
        summarising = true;
    }

    /** The value of {@code new(count)} or {@code new(count, span)}. Equal uses share one window. */
    Quantity window(Formula count, @Nullable Quantity span, Location line) {
        StateBlock counter = counters.get(count.toString());
        if (counter == null) {
            throw line.error("new takes the name of a flow, and " + Words.quote(count.toString())
                    + " is not one; give the flow a \"name\""
                    + (counters.isEmpty() ? "" : ", or choose from " + Words.list(counters.keySet())));
        }
        if (span != null && (span.term().varies() || !span.isSingle())) {
            throw line.error("the span of new may depend on parameters, but not on t, compartments or groups");
        }
        Optional<Term> length = Optional.ofNullable(span).map(Quantity::term);
        Window window = windows.stream()
                .filter(each -> each.counter().equals(counter) && each.span().equals(length))
                .findFirst()
                .orElseGet(() -> {
                    windows.add(new Window(counter, length, allocate(counter.name(), counter.axes()), line));
                    return windows.get(windows.size() - 1);
                });
        return Quantity.people(window.value().term(terms), counter.axes());
    }

    /** The result of a summary function, such as {@code peak(I)}. */
    Quantity summary(String function, List<Quantity> arguments, Location line) {
        if (!summarising) {
            throw line.error(function + " summarises a whole run, so it belongs under \"outputs\"");
        }
        Quantity value = arguments.get(0);
        requireSpans(value.term(), "an output", line);
        Optional<Quantity> time = arguments.stream().skip(1).findFirst();
        if (time.isPresent()
                && (!time.get().isSingle() || !isSummarised(time.get().term()))) {
            throw line.error(
                    "the time of value_at may depend on parameters and outputs, but not on t, compartments or groups");
        }
        // A summary that reads another's result needs a later pass over the run.
        int pass = 1
                + Term.inOrder(arguments.stream().map(Quantity::term).toList()).stream()
                        .flatMap(term -> summaryOf(term).stream())
                        .mapToInt(Summary::pass)
                        .max()
                        .orElse(-1);
        Summary.Kind kind = Summary.Kind.valueOf(function.toUpperCase(Locale.ROOT));
        Term of = terms.spread(
                kind.readsTest() && !value.term().isTest()
                        ? terms.apply(Operator.UNEQUAL, value.term(), terms.constant(0))
                        : value.term(),
                value.groups());
        summaries.add(new Summary(kind, of, time.map(Quantity::term), allocate(function, value.groups()), pass));
        return Quantity.of(summaries.get(summaries.size() - 1).result().term(terms), value.groups());
    }

    /** Whether a term is fixed for a whole run: it reads the time and the state only through summaries. */
    boolean isSummarised(Term term) {
        return !term.readsTime()
                && states(term).allMatch(state -> summaryOf(state).isPresent());
    }

    /** Refuses a term that reads {@code new} without a span, in a place that has no previous row to count from. */
    void requireSpans(Term term, String what, Location line) {
        for (Window window : windows) {
            if (window.span().isEmpty()
                    && states(term).anyMatch(state -> window.value().holds(state.index()))) {
                throw line.error(what + " does not depend on output_step, so give new a span, as in new("
                        + window.counter().name() + ", 7), here or in the series that it reads");
            }
        }
    }

    /** Refuses a term that reads the count of a named flow, in a rate or an amount. */
    void requireUncounted(Term term, String what, Location line) {
        int first = counters.values().stream().mapToInt(StateBlock::first).min().orElse(Integer.MAX_VALUE);
        if (!counters.isEmpty() && states(term).anyMatch(state -> state.index() >= first)) {
            throw line.error(
                    what
                            + " cannot read the count of a named flow; keep the count in a compartment, or read it in a switch");
        }
    }

    private Optional<Summary> summaryOf(Term term) {
        return summaries.stream()
                .filter(each -> term.kind() == Term.Kind.STATE && each.result().holds(term.index()))
                .findFirst();
    }

    private static Stream<Term> states(Term term) {
        return Term.inOrder(List.of(term)).stream().filter(part -> part.kind() == Term.Kind.STATE);
    }
}
