package org.episweep.solvers.formula;

import org.episweep.schemas.Location;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Cancellations;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;

/** Turns formulas in the state variables x and y, the time t and the parameter p into terms. */
public final class ScalarTerms {
    private ScalarTerms() {}

    public static Term parse(Terms terms, String text) {
        return of(terms, Formula.parse(text, Location.of("test")));
    }

    public static Term of(Terms terms, Formula formula) {
        if (formula instanceof Formula.Apply apply) {
            return Cancellations.removed(
                    terms,
                    terms.apply(
                            apply.operator(),
                            apply.parts().stream().map(part -> of(terms, part)).toArray(Term[]::new)));
        }
        if (formula instanceof Formula.Constant constant) {
            return terms.constant(constant.value());
        }
        return switch (formula.toString()) {
            case "x" -> terms.state(0, Axes.NONE);
            case "y" -> terms.state(1, Axes.NONE);
            case "t" -> terms.time();
            case "p" -> terms.parameter(0, Axes.NONE);
            default -> throw new IllegalArgumentException(formula.toString());
        };
    }
}
