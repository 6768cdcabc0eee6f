package org.episweep.solvers.formula.bounds;

import java.util.function.ToIntFunction;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Operator;

/**
 * Bounds a formula in {@code t} over a span of time, and finds where it jumps or has a kink. A quadrature rule needs
 * this, because sampling alone would miss a short pulse between two nodes.
 */
@FunctionalInterface
public interface RateBounds {

    /** The shape of the formula between two times, given the value of each other name in that name's slot. */
    SpanShape over(double[] values, double from, double to);

    /**
     * Builds the bounds for a formula that has no {@link Formula#modelFunction}.
     *
     * @param slots gives the index in the array of values for each name
     */
    static RateBounds of(Formula formula, ToIntFunction<String> slots) {
        if (formula instanceof Formula.Constant constant) {
            SpanShape value = SpanShape.constant(constant.value());
            return (values, from, to) -> value;
        }
        if (formula instanceof Formula.Name name) {
            int slot = slots.applyAsInt(name.name());
            return name.name().equals(Formula.TIME)
                    ? (values, from, to) -> SpanShape.line(from, to)
                    : (values, from, to) -> SpanShape.constant(values[slot]);
        }
        Operator operator = ((Formula.Apply) formula).operator();
        RateBounds first = of(formula.parts().get(0), slots);
        if (operator.arity() == 1) {
            return (values, from, to) -> SpanShapeRules.apply(operator, first.over(values, from, to));
        }
        RateBounds second = of(formula.parts().get(1), slots);
        if (operator.arity() == 2) {
            return (values, from, to) ->
                    SpanShapeRules.apply(operator, first.over(values, from, to), second.over(values, from, to));
        }
        RateBounds third = of(formula.parts().get(2), slots);
        return (values, from, to) -> {
            SpanShape test = SpanShapeRules.truth(first.over(values, from, to));
            if (test.isConstant()) {
                return (test.low() != 0 ? second : third).over(values, from, to);
            }
            SpanShape yes = second.over(values, from, to);
            SpanShape no = third.over(values, from, to);
            return test.combinedWith(test, yes.range().hull(no.range()));
        };
    }
}
