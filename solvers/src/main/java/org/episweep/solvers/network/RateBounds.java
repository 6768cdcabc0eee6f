package org.episweep.solvers.network;

import java.util.function.ToIntFunction;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.Operator;

/**
 * Interval arithmetic on a formula in time. Sampling alone would miss a short pulse between its nodes. Straight lines
 * are tracked too, so that a jump such as that of {@code t > latent} is placed at once, without a search.
 */
@FunctionalInterface
interface RateBounds {

    Enclosure over(double[] values, double from, double to);

    static RateBounds of(Formula formula, ToIntFunction<String> slots) {
        if (formula instanceof Formula.Constant constant) {
            Enclosure value = Enclosure.constant(constant.value());
            return (values, from, to) -> value;
        }
        if (formula instanceof Formula.Name name) {
            int slot = slots.applyAsInt(name.name());
            return name.name().equals(RandomProfile.TIME)
                    ? (values, from, to) -> Enclosure.line(from, to)
                    : (values, from, to) -> Enclosure.constant(values[slot]);
        }
        Operator operator = ((Formula.Apply) formula).operator();
        RateBounds first = of(formula.parts().get(0), slots);
        if (operator.arity() == 1) {
            return (values, from, to) -> EnclosureRules.apply(operator, first.over(values, from, to));
        }
        RateBounds second = of(formula.parts().get(1), slots);
        if (operator.arity() == 2) {
            return (values, from, to) ->
                    EnclosureRules.apply(operator, first.over(values, from, to), second.over(values, from, to));
        }
        RateBounds third = of(formula.parts().get(2), slots);
        return (values, from, to) -> {
            Enclosure test = EnclosureRules.truth(first.over(values, from, to));
            if (test.isConstant()) {
                return (test.low() != 0 ? second : third).over(values, from, to);
            }
            Enclosure yes = second.over(values, from, to);
            Enclosure no = third.over(values, from, to);
            return test.mapped(Math.min(yes.low(), no.low()), Math.max(yes.high(), no.high()));
        };
    }
}
