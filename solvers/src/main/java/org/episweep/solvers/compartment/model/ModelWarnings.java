package org.episweep.solvers.compartment.model;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.episweep.schemas.Location;
import org.episweep.schemas.Words;
import org.episweep.solvers.compartment.file.Flow;
import org.episweep.solvers.compartment.file.StateBlock;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.bounds.TermBounds;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.formula.terms.Branches;
import org.episweep.solvers.formula.terms.Derivatives;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;

/** Finds what a model's author most likely did not mean, though it can be solved. Each warning starts with its line. */
public final class ModelWarnings {
    /** Stands for a count of any size, in bounds on the rates. */
    private static final double ANY_COUNT = 1e18;

    /** The furthest that a run can be from time 0. */
    private static final double ANY_TIME = 1e15;

    private final BoundModel bound;
    private final Model model;
    private final Set<String> found = new LinkedHashSet<>();

    private ModelWarnings(BoundModel bound) {
        this.bound = bound;
        model = bound.model();
    }

    /**
     * Returns the warnings for a model. Some apply only to random runs, and some only to the differential equations.
     */
    public static List<String> of(BoundModel bound, boolean random) {
        ModelWarnings warnings = new ModelWarnings(bound);
        warnings.model
                .flows()
                .forEach(flow -> warnings.warnOfEqualityTests(
                        flow.rate(), "the rate of " + flow.label(), flow.location(), random));
        warnings.model
                .declared()
                .switches()
                .forEach(each -> Stream.of(each.starts(), each.ends())
                        .forEach(test -> warnings.warnOfEqualityTests(
                                test, "the switch " + each.state().name(), each.location(), random)));
        if (random) {
            warnings.warnOfCopiedFlows();
        }
        Stream.concat(Stream.of(warnings.model.channels()), warnings.model.events().stream())
                .forEach(warnings::warnOfMovesFromBothSides);
        warnings.found.addAll(warnings.model.derived().unmixedGroupWarnings());
        return List.copyOf(warnings.found);
    }

    /** Warns of a test for equality, such as {@code t = 5}, that holds only for an instant. */
    private void warnOfEqualityTests(Term root, String what, Location line, boolean random) {
        Set<Term> gliding = Branches.gliding(List.of(root));
        for (Term term : Term.inOrder(List.of(root))) {
            if (!term.is(Operator.EQUAL) && !term.is(Operator.UNEQUAL)) {
                continue;
            }
            if (term.parts().stream()
                    .anyMatch(part -> gliding.contains(part) && (!part.jumps() || part.is(Operator.MOD)))) {
                found.add(
                        line + ": " + what
                                + " tests whether the time equals a value, which holds only for an instant and so does nothing; use an event, or a span such as t >= 5 and t < 6");
            } else if (!random
                    && term.parts().stream().noneMatch(part -> part.isConstant(0))
                    && term.parts().stream()
                            .anyMatch(part -> part.kind() == Term.Kind.STATE && part.index() < model.size())) {
                found.add(
                        line + ": " + what
                                + " tests whether a compartment equals a value, which holds only for an instant and so does nothing; use >= or <=");
            }
        }
    }

    /** Warns of a flow from outside that copies another's rate to count it. In a random run the two would differ. */
    private void warnOfCopiedFlows() {
        int[] tallies = model.derived().tallyCells();
        for (Flow flow : model.flows()) {
            StateBlock to = flow.to();
            boolean copies = model.flows().stream()
                    .anyMatch(other -> other.from() != null
                            && other.rate().equals(flow.rate())
                            && other.rate().readsState());
            if (flow.from() == null
                    && to != null
                    && model.type(to.first()) < 0
                    && flow.rate().readsState()
                    && (Arrays.binarySearch(tallies, to.first()) >= 0
                            || (copies && model.flows().stream().noneMatch(other -> to.equals(other.from()))))) {
                found.add(
                        flow.location() + ": " + flow.label()
                                + " looks like a count of another flow, but in random runs it is a stream of events of its own, and the two will differ; give that flow a \"name\" to count it");
            }
        }
    }

    /**
     * Warns of a move into one label of a group from labels on both sides of it, as from "none" and "two" into "one".
     */
    private void warnOfMovesFromBothSides(Channels channels) {
        TermBounds bounds = null;
        for (int i = 0; i < channels.flows().size(); i++) {
            Flow flow = channels.flows().get(i);
            for (Map.Entry<Axis, Flow.Move> move : flow.moves().entrySet()) {
                Axis group = move.getKey();
                if (!(move.getValue() instanceof Flow.ToLabel label)
                        || !flow.axes().has(group)
                        || !model.file().groups().all().has(group)) {
                    continue;
                }
                if (bounds == null) {
                    bounds = bound.bounds(channels.rates());
                    double[] most = new double[model.countedSize()];
                    Arrays.setAll(most, cell -> cell < model.size() ? ANY_COUNT : 1);
                    bounds.over(-ANY_TIME, ANY_TIME, new double[most.length], most);
                }
                Set<Integer> sides = new HashSet<>();
                for (int element = 0; element < flow.axes().size(); element++) {
                    if (bounds.output(channels.first(i) + element).high() > 0) {
                        sides.add(Integer.signum(flow.axes().position(element, group) - label.place()));
                    }
                }
                if (sides.containsAll(List.of(-1, 1))) {
                    found.add(flow.location() + ": " + flow.label() + " moves people into " + group.name() + " "
                            + Words.cut(
                                    model.file().groups().labels(group).all().get(label.place()))
                            + " from labels on both sides of it; if only some should move, multiply by a test such as ("
                            + group.name() + " = \""
                            + Words.cut(
                                    model.file().groups().labels(group).all().get(label.place() - 1)) + "\")");
                }
            }
        }
    }

    /**
     * Returns a warning for each group along which people move, though cases infect only those with their own label.
     */
    static List<String> unmixedGroups(Model model, Terms terms) {
        List<Flow> infections = model.flows().stream().filter(Flow::infection).toList();
        Map<Axis, Flow> moved = new LinkedHashMap<>();
        model.everyFlow()
                .filter(flow -> flow.from() != null)
                .forEach(flow -> flow.moves().keySet().stream()
                        .filter(model.file().groups().all()::has)
                        .forEach(group -> moved.putIfAbsent(group, flow)));
        // Cases who travel carry infection across by themselves.
        model.everyFlow()
                .filter(flow ->
                        flow.from() != null && model.declared().infected().contains(flow.from()))
                .forEach(flow -> flow.moves().forEach((group, move) -> {
                    if (move instanceof Flow.ByMatrix) {
                        moved.remove(group);
                    }
                }));
        Derivatives derivatives =
                new Derivatives(terms, infections.stream().map(Flow::rate).toList());
        for (StateBlock stock :
                moved.isEmpty() ? List.<StateBlock>of() : model.declared().infected()) {
            List<Map<Axes, Term>> pieces = derivatives.by(stock.term(terms));
            for (int i = 0; i < pieces.size(); i++) {
                Flow flow = infections.get(i);
                pieces.get(i).forEach((tied, slope) -> {
                    if (!model.withoutInfection(terms, List.of(slope), true)
                            .get(0)
                            .isConstant(0)) {
                        moved.keySet()
                                .removeIf(group -> !tied.has(group)
                                        || flow.moves().containsKey(group)
                                        || flow.to() == null
                                        || !flow.to().axes().has(group));
                    }
                });
            }
        }
        return moved.entrySet().stream()
                .map(each -> infections.get(0).location() + ": people move along "
                        + each.getKey().name() + " in " + each.getValue().label()
                        + ", but a case infects only those with the same "
                        + each.getKey().name() + "; if they mix, write sum("
                        + model.declared()
                                .infected()
                                .get(model.declared().infected().size() - 1)
                                .name() + ", " + each.getKey().name() + ") in the force of infection")
                .toList();
    }
}
