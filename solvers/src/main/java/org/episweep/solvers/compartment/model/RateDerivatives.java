package org.episweep.solvers.compartment.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.compartment.file.Flow;
import org.episweep.solvers.compartment.file.StateBlock;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.formula.terms.Derivatives;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;

/** The derivatives of some channels' rates by the cells of some compartments. Those that are always 0 are left out. */
public final class RateDerivatives {
    private static final int MAX_ENTRIES = 6_000_000;

    private final Program program;
    private final int[] channels;
    private final int[] cells;

    /**
     * Differentiates the rates of the wanted flows.
     *
     * @param finish rewrites the derivatives' terms, for example to take them at the disease-free state
     */
    RateDerivatives(
            Terms terms, Channels all, Predicate<Flow> wanted, List<StateBlock> by, UnaryOperator<List<Term>> finish) {
        int[] flows = IntStream.range(0, all.flows().size())
                .filter(i -> wanted.test(all.flows().get(i)))
                .toArray();
        Derivatives derivatives = new Derivatives(
                terms,
                Arrays.stream(flows).mapToObj(i -> all.flows().get(i).rate()).toList());
        List<Term> outputs = new ArrayList<>();
        IntStream.Builder channelOf = IntStream.builder();
        IntStream.Builder cellOf = IntStream.builder();
        double entries = 0;
        for (StateBlock stock : by) {
            List<Map<Axes, Term>> pieces = derivatives.by(stock.term(terms));
            Iterator<Term> finished = finish.apply(pieces.stream()
                            .flatMap(piece -> piece.values().stream())
                            .toList())
                    .iterator();
            for (int k = 0; k < flows.length; k++) {
                Axes own = all.flows().get(flows[k]).axes();
                int first = all.first(flows[k]);
                for (Axes tied : pieces.get(k).keySet()) {
                    Term term = finished.next();
                    if (term.isConstant(0)) {
                        continue;
                    }
                    Axes axes = own.with(new Axes(stock.axes().without(tied).all().stream()
                            .map(axis -> axis.as(Axis.Role.SOURCE))
                            .toList()));
                    entries += axes.count();
                    if (entries > MAX_ENTRIES) {
                        throw new SolveFailedException("the rates have more than the limit of "
                                + Words.count(MAX_ENTRIES) + " derivatives; use fewer groups");
                    }
                    outputs.add(terms.spread(term, axes));
                    Arrays.stream(axes.matches(own::stride)).forEach(offset -> channelOf.add(first + offset));
                    Arrays.stream(axes.matches(axis -> tied.has(axis) || axis.role() == Axis.Role.SOURCE
                                    ? stock.axes().stride(axis.as(Axis.Role.ROW))
                                    : 0))
                            .forEach(offset -> cellOf.add(stock.first() + offset));
                }
            }
        }
        program = new Program(outputs);
        channels = channelOf.build().toArray();
        cells = cellOf.build().toArray();
    }

    /** The derivatives of all these channels' rates by every cell of the model. */
    static RateDerivatives byEveryCell(Model model, Terms terms, Channels channels) {
        return new RateDerivatives(
                terms, channels, flow -> true, model.declared().compartments(), UnaryOperator.identity());
    }

    /** The program that gives the value of every derivative. */
    public Program program() {
        return program;
    }

    public int count() {
        return channels.length;
    }

    /** The channel whose rate the derivative with this index is of. */
    public int channel(int index) {
        return channels[index];
    }

    /** The cell by which the derivative with this index is taken. */
    public int cell(int index) {
        return cells[index];
    }

    public Term term(int index) {
        return program.term(program.outputSlots()[index]);
    }
}
