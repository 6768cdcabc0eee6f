package org.episweep.solvers.compartment.particles;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.episweep.solvers.compartment.model.Model;
import org.episweep.solvers.compartment.model.OutputPrograms;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;

/**
 * A model's programs, rewritten to compute a block of runs in one call. Each term that reads the state gains a last axis over the runs,
 * so its loops are long and contiguous. With w lanes, entry i of the run in lane k is at the index i * w + k. Threads share them.
 */
record LanePrograms(int lanes, Program rates, Program readouts, Program row) {
    /** A block of this many runs of a small model fits the processor's first cache. */
    private static final int LANES = 128;

    /** A program with more slots than this has long loops already. */
    private static final int MAX_SLOTS_FOR_LANES = 20_000;

    /** The programs of each model in use. A value must not refer to its model, which could then never be collected. */
    private static final Map<Model, LanePrograms> BY_MODEL = Collections.synchronizedMap(new WeakHashMap<>());

    static LanePrograms of(Model model) {
        LanePrograms known = BY_MODEL.get(model);
        if (known != null) {
            return known;
        }
        OutputPrograms outputs = model.derived().outputPrograms();
        List<Program> plain = List.of(model.channels().rates(), outputs.readouts(), outputs.row());
        List<Program> wide = plain.stream().allMatch(LanePrograms::suitsLanes)
                ? model.withTerms(terms ->
                        plain.stream().map(program -> withLanes(terms, program)).toList())
                : List.of();
        List<Program> chosen = wide.isEmpty() ? plain : wide;
        LanePrograms made = new LanePrograms(wide.isEmpty() ? 1 : LANES, chosen.get(0), chosen.get(1), chosen.get(2));
        return BY_MODEL.computeIfAbsent(model, absent -> made);
    }

    /** A product whose matrix reads the state, as under a priority list that follows the cases, takes one matrix at a time. */
    private static boolean suitsLanes(Program program) {
        return program.size() - program.firstVarying() + program.outputSlots().length <= MAX_SLOTS_FOR_LANES
                && program.varying().stream()
                        .noneMatch(term ->
                                term.kind() == Term.Kind.MIX && term.part(0).readsState());
    }

    private static Program withLanes(Terms terms, Program program) {
        Axes lane = Axes.of(new Axis("~run", LANES, Integer.MAX_VALUE));
        Map<Term, Term> rewritten = new HashMap<>();
        for (Term term : program.varying()) {
            if (term.readsState()) {
                rewritten.put(
                        term,
                        term.kind() == Term.Kind.STATE
                                ? terms.state(term.index() * LANES, term.axes().with(lane))
                                : terms.mapParts(term, part -> rewritten.getOrDefault(part, part)));
            }
        }
        return new Program(program.outputs().stream()
                .map(output -> terms.spread(rewritten.getOrDefault(output, output), lane))
                .toList());
    }
}
