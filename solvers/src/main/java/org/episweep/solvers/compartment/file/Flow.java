package org.episweep.solvers.compartment.file;

import java.util.Map;
import java.util.Objects;
import org.episweep.schemas.Location;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;
import org.jspecify.annotations.Nullable;

/**
 * Movement between compartments, or within one, along a channel for each element of its axes. One entry in a model file
 * can make several.
 *
 * @param fromLastStage whether it leaves only the last stage, which is then not among its axes
 * @param moves where people arrive along some axes; along the others they keep their place
 * @param rate each channel's total, not that per head; for an event, the amount
 * @param counter where it is counted, if it has a name
 * @param label how messages name it, such as "flow 2 (S to E)"
 */
public record Flow(
        @Nullable Stock from,
        @Nullable Stock to,
        Axes axes,
        boolean fromLastStage,
        Map<Axis, Move> moves,
        Term rate,
        Traits traits,
        @Nullable Stock counter,
        String label,
        Location location) {
    /** Whether it is a new infection, and whether its rate may be negative in the differential equations. */
    public record Traits(boolean infection, boolean reversible) {
        static final Traits PLAIN = new Traits(false, false);
    }

    /** A move along one axis. */
    public sealed interface Move {}

    /** To one label, from all. */
    public record ToLabel(int place) implements Move {}

    public record ToNext() implements Move {}

    /** From a to b in the proportion shares[a, b]. The shares do not vary, and those of a row add up to 1 or 0. */
    public record ByMatrix(Term shares) implements Move {}

    public boolean infection() {
        return traits.infection();
    }

    public Flow withRate(Term other) {
        return new Flow(from, to, axes, fromLastStage, moves, other, traits, counter, label, location);
    }

    /** What its source loses, by the source's axes. */
    public Term departures(Terms terms) {
        Stock source = Objects.requireNonNull(from);
        Term all = terms.sum(rate, axes.without(source.axes()));
        return fromLastStage
                ? terms.where(
                        terms.isAt(source.stages().all().get(0), source.stages().size() - 1), all)
                : all;
    }

    /** What its target gains, by the target's axes. */
    public Term arrivals(Terms terms) {
        Term all = terms.sum(rate, axes.without(Objects.requireNonNull(to).axes()));
        for (Map.Entry<Axis, Move> move : moves.entrySet()) {
            Axis axis = move.getKey();
            if (move.getValue() instanceof ToLabel label) {
                all = terms.where(terms.isAt(axis, label.place()), terms.sum(all, axes.only(axis::equals)));
            } else {
                all = move.getValue() instanceof ByMatrix matrix
                        ? terms.mix(terms.swap(matrix.shares(), axis, axis.as(Axis.Role.COLUMN)), all, axis)
                        : terms.shift(all, axis);
            }
        }
        return all;
    }

    /** What its counter gains, by the counter's axes. */
    public Term counted(Terms terms) {
        Axes kept = Objects.requireNonNull(counter).axes();
        return from != null
                ? terms.sum(rate, axes.without(kept))
                : terms.sum(arrivals(terms), Objects.requireNonNull(to).axes().without(kept));
    }
}
