package org.episweep.solvers.compartment.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.compartment.file.Declarations;
import org.episweep.solvers.compartment.file.Declarations.Summary;
import org.episweep.solvers.formula.bounds.Forcing;
import org.episweep.solvers.formula.terms.Branches;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;

/** The compiled formulas that look at a run: switches, series and outputs. Threads share them. */
public final class Watched {
    /**
     * What one pass over a run follows.
     *
     * @param along the arguments of the summaries that need every moment, each switch's conditions, the gaps that close
     *     where one of those jumps or bends, and the stretches that change there
     * @param atMoments the arguments of the other summaries
     * @param moments the times of those, or an infinite one for the end
     * @param glides whether anything in {@code along} changes smoothly while the state stays as it is
     */
    public record Pass(
            List<Summary> followed,
            Program along,
            int firstGap,
            int firstStretch,
            List<Summary> sampled,
            Program atMoments,
            Program moments,
            boolean glides) {}

    private final List<Pass> passes;
    private final Program lasts;
    private final Program outputs;
    private final Program spans;
    private final Program shown;
    private final Forcing forcing;
    private final Forcing ownForcing;

    Watched(Model model, Terms terms) {
        Declarations declared = model.declared();
        List<Summary> summaries = declared.observed().summaries();
        List<Term> conditions = declared.switches().stream()
                .flatMap(each -> Stream.of(each.starts(), each.ends()))
                .toList();
        passes = IntStream.rangeClosed(
                        0, summaries.stream().mapToInt(Summary::pass).max().orElse(0))
                .mapToObj(number -> compilePass(
                        terms,
                        summaries.stream().filter(each -> each.pass() == number).toList(),
                        conditions))
                .toList();
        lasts = new Program(
                declared.switches().stream().map(Declarations.Switch::lasts).toList());
        outputs = new Program(declared.observed().outputs().stream()
                .map(Declarations.Shown::term)
                .toList());
        spans = new Program(declared.observed().windows().stream()
                .map(window -> window.span().orElseGet(() -> terms.constant(0)))
                .toList());
        shown = new Program(Stream.concat(
                        declared.compartments().stream().map(stock -> stock.total(terms)),
                        declared.observed().series().stream().map(Declarations.Shown::term))
                .toList());
        List<Term> watched = Stream.concat(
                        conditions.stream(),
                        passes.stream()
                                .flatMap(pass -> pass.followed().stream())
                                .map(Summary::of))
                .toList();
        ownForcing = new Forcing(watched);
        forcing = ownForcing.isAbsent()
                ? model.forcing()
                : new Forcing(Stream.concat(model.channels().rates().outputs().stream(), watched.stream())
                        .toList());
    }

    /** How many times a run must be made, since a summary may read others. */
    public int passes() {
        return passes.size();
    }

    public Pass pass(int number) {
        return passes.get(number);
    }

    /** How long each switch stays on once it has started, which is infinite without {@code lasts}. */
    public Program switchDurations() {
        return lasts;
    }

    /** The number of values in a row: one for each cell of each compartment, over all its stages, and of each series. */
    public int rowLength() {
        return shown.outputSlots().length;
    }

    /** The parts of the rates, the switches and the summaries that depend on time. */
    public Forcing forcing() {
        return forcing;
    }

    /** The same without the rates. */
    public Forcing ownForcing() {
        return ownForcing;
    }

    /** The outputs, with NaN for null, from a state that holds every summary's result. */
    public double[] outputs(BoundModel bound, double[] state) {
        return bound.interpret(outputs, 0, state);
    }

    /** The span of each recent count, or 0 for one since the row before. */
    public double[] spans(BoundModel bound) {
        double[] lengths = bound.interpret(spans, 0, new double[0]);
        List<Declarations.Window> windows = bound.model().declared().observed().windows();
        for (int i = 0; i < lengths.length; i++) {
            if (windows.get(i).span().isPresent() && !(lengths[i] > 0)) {
                throw new InvalidPointException(
                        "the span of new(" + windows.get(i).counter().name() + ") is " + Words.number(lengths[i])
                                + "; it must be above 0");
            }
        }
        return lengths;
    }

    /** From a time and a state to a row: each compartment over all its stages, and then each series. */
    public BiFunction<Double, double[], double[]> rows(BoundModel bound) {
        int size = rowLength();
        if (shown.outputs().stream().allMatch(term -> term.kind() == Term.Kind.STATE)
                && bound.model().declared().observed().series().isEmpty()) {
            return (time, state) -> Arrays.copyOf(state, size);
        }
        Program.Evaluator evaluator = bound.evaluator(shown);
        return (time, state) -> {
            double[] row = new double[size];
            evaluator.at(time, state, row);
            return row;
        };
    }

    private static Pass compilePass(Terms terms, List<Summary> summaries, List<Term> conditions) {
        Predicate<Summary> atOneTime =
                each -> each.kind() == Summary.Kind.FINAL || each.kind() == Summary.Kind.VALUE_AT;
        List<Summary> followed = summaries.stream().filter(atOneTime.negate()).toList();
        List<Summary> sampled = summaries.stream().filter(atOneTime).toList();
        List<Term> all = new ArrayList<>(Stream.concat(followed.stream().map(Summary::of), conditions.stream())
                .toList());
        boolean glides = all.stream().anyMatch(Branches.gliding(all)::contains);
        // What depends on time alone is found beforehand, by interval arithmetic.
        List<Term> parts = Term.inOrder(all).stream().filter(Term::readsState).toList();
        int firstGap = elements(all);
        all.addAll(parts.stream()
                .flatMap(term -> Branches.gap(terms, term).stream())
                .distinct()
                .toList());
        int firstStretch = elements(all);
        parts.forEach(term -> Branches.stretch(terms, term).ifPresent(all::add));
        return new Pass(
                followed,
                new Program(all),
                firstGap,
                firstStretch,
                sampled,
                new Program(sampled.stream().map(Summary::of).toList()),
                new Program(sampled.stream()
                        .map(each -> each.time().orElseGet(() -> terms.constant(Double.POSITIVE_INFINITY)))
                        .toList()),
                glides);
    }

    private static int elements(List<Term> terms) {
        return terms.stream().mapToInt(term -> term.axes().size()).sum();
    }
}
