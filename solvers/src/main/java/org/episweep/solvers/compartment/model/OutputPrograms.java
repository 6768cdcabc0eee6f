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
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.bounds.Forcing;
import org.episweep.solvers.formula.terms.Branches;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;

/**
 * The compiled formulas that read a run: its switches' conditions, its series, its summaries and its outputs. Threads
 * share them.
 */
public final class OutputPrograms {
    /**
     * The formulas for one pass over a run.
     *
     * @param accumulated the summaries that need the whole run, such as peaks and integrals
     * @param continuous gives, in order, the arguments of those summaries, each switch's conditions, the gaps that
     *     change sign where any of these jumps or bends, and the numbers of the stretches that change there
     * @param firstGap where the gaps begin among the outputs of {@code continuous}
     * @param firstStretch where the stretches begin among them
     * @param sampled the summaries that read one time, which are {@code final} and {@code value_at}
     * @param sampledArguments gives the arguments of the sampled summaries
     * @param sampleTimes gives their times, with infinity for the end of the run
     * @param variesWithTime whether anything in {@code continuous} changes smoothly with time while the state is
     *     constant
     * @param followsState whether everything in {@code continuous} changes as gently as the state does, between the
     *     times at which a gap changes sign
     * @param reads what these formulas and the switches read
     */
    public record Pass(
            List<Summary> accumulated,
            Program continuous,
            int firstGap,
            int firstStretch,
            List<Summary> sampled,
            Program sampledArguments,
            Program sampleTimes,
            boolean variesWithTime,
            boolean followsState,
            StateReads reads) {
        /** Whether anything must be read before the end of the run. */
        public boolean watchesTheRun() {
            return !continuous.outputs().isEmpty()
                    || sampled.stream().anyMatch(each -> each.time().isPresent());
        }
    }

    private final List<Pass> passes;
    private final Program switchDurations;
    private final Program outputs;
    private final Program spans;
    private final Program row;
    private final Program readouts;
    private final StateReads rowReads;
    private final StateReads readoutReads;
    private final int[] countsSincePreviousRow;
    private final Forcing forcing;
    private final Forcing forcingWithoutRates;

    OutputPrograms(Model model, Terms terms) {
        Declarations declared = model.declared();
        List<Summary> summaries = declared.reporting().summaries();
        List<Term> conditions = declared.switches().stream()
                .flatMap(each -> Stream.of(each.starts(), each.ends()))
                .toList();
        switchDurations = new Program(
                declared.switches().stream().map(Declarations.Switch::lasts).toList());
        passes = IntStream.rangeClosed(
                        0, summaries.stream().mapToInt(Summary::pass).max().orElse(0))
                .mapToObj(number -> compilePass(
                        model,
                        switchDurations,
                        terms,
                        summaries.stream().filter(each -> each.pass() == number).toList(),
                        conditions))
                .toList();
        outputs = new Program(declared.reporting().outputs().stream()
                .map(Declarations.NamedTerm::term)
                .toList());
        spans = new Program(declared.reporting().windows().stream()
                .map(window -> window.span().orElseGet(() -> terms.constant(0)))
                .toList());
        row = new Program(Stream.concat(
                        declared.compartments().stream().map(stock -> stock.total(terms)),
                        declared.reporting().series().stream().map(Declarations.NamedTerm::term))
                .toList());
        readouts = new Program(declared.reporting().readouts());
        rowReads = StateReads.of(model, row);
        readoutReads = StateReads.of(model, readouts);
        countsSincePreviousRow = declared.reporting().windows().stream()
                .filter(window -> window.span().isEmpty())
                .flatMapToInt(window ->
                        IntStream.range(window.value().first(), window.value().end()))
                .toArray();
        List<Term> monitored = Stream.concat(
                        conditions.stream(),
                        passes.stream()
                                .flatMap(pass -> pass.accumulated().stream())
                                .map(Summary::of))
                .toList();
        forcingWithoutRates = new Forcing(monitored);
        forcing = forcingWithoutRates.isAbsent()
                ? model.forcing()
                : new Forcing(Stream.concat(model.channels().rates().outputs().stream(), monitored.stream())
                        .toList());
    }

    /** How many passes over a run are needed. A summary that reads another needs a later pass than that one. */
    public int passes() {
        return passes.size();
    }

    public Pass pass(int number) {
        return passes.get(number);
    }

    /** How long each switch stays on once it has started, which is infinite without {@code lasts}. */
    public Program switchDurations() {
        return switchDurations;
    }

    /** The read-outs that data are compared with. */
    public Program readouts() {
        return readouts;
    }

    /** The program behind {@link #rows}. */
    public Program row() {
        return row;
    }

    /** What {@link #readouts} reads. */
    public StateReads readoutReads() {
        return readoutReads;
    }

    /** What {@link #rows} reads. */
    public StateReads rowReads() {
        return rowReads;
    }

    /** The entries of the state that hold {@code new} without a span. The caller must not change the array. */
    public int[] countsSincePreviousRow() {
        return countsSincePreviousRow;
    }

    /** The number of values in a row: one for each cell of each compartment, over all its stages, and of each series. */
    public int rowLength() {
        return row.outputSlots().length;
    }

    /** The parts of the rates, the switches and the summaries that depend on time. */
    public Forcing forcing() {
        return forcing;
    }

    /** The parts of the switches and the summaries, but not of the rates, that depend on time. */
    public Forcing forcingWithoutRates() {
        return forcingWithoutRates;
    }

    /** Returns the outputs, with NaN for null, from a state that holds every summary's result. */
    public double[] outputs(BoundModel bound, double[] state) {
        return bound.interpret(outputs, 0, state);
    }

    /** Returns the span of each use of {@code new}, or 0 for one that counts since the row before. */
    public double[] spans(BoundModel bound) {
        double[] lengths = bound.interpret(spans, 0, new double[0]);
        List<Declarations.Window> windows = bound.model().declared().reporting().windows();
        for (int i = 0; i < lengths.length; i++) {
            if (windows.get(i).span().isPresent() && !(lengths[i] > 0)) {
                throw new InvalidPointException(
                        "the span of new(" + windows.get(i).counter().name() + ") is " + Words.number(lengths[i])
                                + "; it must be above 0");
            }
        }
        return lengths;
    }

    /**
     * Returns the function from a time and a state to a row: each compartment over all its stages, and then each
     * series.
     */
    public BiFunction<Double, double[], double[]> rows(BoundModel bound) {
        int size = rowLength();
        if (row.outputs().stream().allMatch(term -> term.kind() == Term.Kind.STATE)
                && bound.model().declared().reporting().series().isEmpty()) {
            return (time, state) -> Arrays.copyOf(state, size);
        }
        Program.Evaluator evaluator = bound.evaluator(row);
        return (time, state) -> {
            double[] row = new double[size];
            evaluator.at(time, state, row);
            return row;
        };
    }

    /** Compiles one pass, given its summaries and the conditions of all the switches. */
    private static Pass compilePass(
            Model model, Program switchDurations, Terms terms, List<Summary> summaries, List<Term> conditions) {
        Predicate<Summary> atOneTime =
                each -> each.kind() == Summary.Kind.FINAL || each.kind() == Summary.Kind.VALUE_AT;
        List<Summary> accumulated =
                summaries.stream().filter(atOneTime.negate()).toList();
        List<Summary> sampled = summaries.stream().filter(atOneTime).toList();
        List<Term> all = new ArrayList<>(Stream.concat(accumulated.stream().map(Summary::of), conditions.stream())
                .toList());
        boolean variesWithTime = all.stream().anyMatch(Branches.gliding(all)::contains);
        // Jumps that depend on time alone need no gap, since interval arithmetic finds them beforehand.
        List<Term> parts = Term.inOrder(all).stream().filter(Term::readsState).toList();
        int firstGap = elementCount(all);
        all.addAll(parts.stream()
                .flatMap(term -> Branches.gap(terms, term).stream())
                .distinct()
                .toList());
        int firstStretch = elementCount(all);
        parts.forEach(term -> Branches.stretch(terms, term).ifPresent(all::add));
        Program continuous = new Program(all);
        Program sampledArguments = new Program(sampled.stream().map(Summary::of).toList());

        return new Pass(
                accumulated,
                continuous,
                firstGap,
                firstStretch,
                sampled,
                sampledArguments,
                new Program(sampled.stream()
                        .map(each -> each.time().orElseGet(() -> terms.constant(Double.POSITIVE_INFINITY)))
                        .toList()),
                variesWithTime,
                !variesWithTime
                        && StateReads.of(model, continuous).windows().length == 0
                        && parts.stream().allMatch(OutputPrograms::followsItsParts),
                StateReads.of(model, continuous, sampledArguments, switchDurations));
    }

    /** Whether a term can hide no narrow feature that its parts and its gap do not show, as {@code sin} or {@code tanh} can. */
    private static boolean followsItsParts(Term term) {
        return switch (term.kind()) {
            case STATE, SPREAD, SWAP, GATHER, SUM, SHIFT, MIX -> true;
            case APPLY ->
                term.isTest()
                        || term.bends()
                        || Stream.of(
                                        Operator.ADD,
                                        Operator.SUBTRACT,
                                        Operator.MULTIPLY,
                                        Operator.DIVIDE,
                                        Operator.NEGATE)
                                .anyMatch(term::is);
            default -> false;
        };
    }

    /** The number of values that these terms have together, over all their groups. */
    private static int elementCount(List<Term> terms) {
        return terms.stream().mapToInt(term -> term.axes().size()).sum();
    }
}
