package org.episweep.solvers.formula;

import java.util.function.ToIntFunction;

/**
 * An interpreter for one formula, which reads the value of each name from a slot of an array. It is ready at once,
 * whereas compiling the formula to bytecode would take a while.
 */
@FunctionalInterface
public interface BoundFormula {

    /** Evaluates the formula, given the value of each name in that name's slot. */
    double at(double[] values);

    /**
     * Builds the interpreter for a formula that has no {@link Formula#modelFunction}.
     *
     * @param slots gives the index in the array of values for each name
     */
    static BoundFormula of(Formula formula, ToIntFunction<String> slots) {
        if (formula instanceof Formula.Constant constant) {
            double value = constant.value();
            return values -> value;
        }
        if (formula instanceof Formula.Name name) {
            int slot = slots.applyAsInt(name.name());
            return values -> values[slot];
        }
        if (!(formula instanceof Formula.Apply apply)) {
            throw new IllegalArgumentException("only a compiled model knows the time and the period");
        }
        Operator operator = apply.operator();
        BoundFormula first = of(apply.parts().get(0), slots);
        if (operator.arity() == 1) {
            return values -> operator.apply(first.at(values));
        }
        BoundFormula second = of(apply.parts().get(1), slots);
        if (operator.arity() == 2) {
            return values -> operator.apply(first.at(values), second.at(values));
        }
        BoundFormula third = of(apply.parts().get(2), slots);
        return values -> Operator.choose(first.at(values), second.at(values), third.at(values));
    }
}
