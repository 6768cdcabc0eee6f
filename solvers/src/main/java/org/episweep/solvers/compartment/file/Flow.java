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
 * A movement of people between compartments, or between the groups of one compartment. It has one channel for each
 * element of its axes. One entry in a model file can make several flows.
 *
 * @param fromLastStage whether people leave only from the last stage, in which case the stages are not among the axes
 * @param moves for each axis along which people change position, where they arrive
 * @param rate each channel's total rate, not the rate per head; for an event, the amount
 * @param counter the count that the flow adds to, if it has a name
 * @param label how messages name it, such as "flow 2 (S to E)"
 */
public record Flow(
        @Nullable StateBlock from,
        @Nullable StateBlock to,
        Axes axes,
        boolean fromLastStage,
        Map<Axis, Move> moves,
        Term rate,
        Traits traits,
        @Nullable StateBlock counter,
        String label,
        Location location) {
    /** Whether a flow is a new infection, and whether its rate may be negative in the differential equations. */
    public record Traits(boolean infection, boolean reversible) {
        static final Traits PLAIN = new Traits(false, false);
    }

    /** Where a flow puts people along one axis. */
    public sealed interface Move {}

    /** Everybody arrives at the label in this position. */
    public record ToLabel(int place) implements Move {}

    /** Everybody arrives at the label after their own. */
    public record ToNext() implements Move {}

    /**
     * People go from label a to label b in the proportion shares[a, b]. The shares are constant in time, and each row
     * adds up to 1 or 0.
     */
    public record ByMatrix(Term shares) implements Move {
        /** The shares as they are stored, which for a sparse matrix is only its entries. */
        public Term stored() {
            return shares.isSparseMatrix() ? shares.part(0) : shares;
        }
    }

    public boolean infection() {
        return traits.infection();
    }

    public Flow withRate(Term other) {
        return new Flow(from, to, axes, fromLastStage, moves, other, traits, counter, label, location);
    }

    /** The rate at which the source compartment loses people to this flow, by the source's axes. */
    public Term departures(Terms terms) {
        StateBlock source = Objects.requireNonNull(from);
        Term all = terms.sum(rate, axes.without(source.axes()));
        return fromLastStage
                ? terms.where(
                        terms.isAt(source.stages().all().get(0), source.stages().size() - 1), all)
                : all;
    }

    /** The rate at which the target compartment gains people from this flow, by the target's axes. */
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

    /** The rate at which the flow's counter grows, by the counter's axes. */
    public Term counted(Terms terms) {
        Axes kept = Objects.requireNonNull(counter).axes();
        return from != null
                ? terms.sum(rate, axes.without(kept))
                : terms.sum(arrivals(terms), Objects.requireNonNull(to).axes().without(kept));
    }
}
