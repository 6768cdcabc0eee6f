package org.episweep.solvers.compartment;

import java.util.OptionalDouble;
import org.episweep.solvers.compartment.invasion.Block;
import org.episweep.solvers.compartment.invasion.Floquet;
import org.episweep.solvers.compartment.invasion.Invasion;

/**
 * The basic reproduction number of a seasonal model (Wang and Zhao 2008, J. Dyn. Diff. Equat. 20, 699-717).
 *
 * <p>Near the disease-free state the infected follow x' = (F(t) - V(t)) x, where F holds the new infections. R0 is the
 * number for which the monodromy matrix of F / R0 - V has spectral radius 1. Without a period it is the spectral radius
 * of the next-generation matrix F V^-1. All results are good to 1e-8 relative, except that a growth rate has an error
 * of at least about 1e-15 of the fastest rate.
 */
public final class FloquetR0 {
    static final String NAME = "floquet-r0";

    /**
     * The threshold quantities.
     *
     * @param r0 empty if it diverges, as when the infectious never recover or die
     * @param r0Averaged the next-generation value for the time averages of F and V; empty if it diverges
     * @param growthRate the dominant Floquet exponent of F - V, which is above 0 exactly when R0 is above 1
     */
    public record Result(OptionalDouble r0, OptionalDouble r0Averaged, double growthRate) {}

    private FloquetR0() {}

    /**
     * Solves a model whose rates are constant or repeat with its period.
     *
     * @throws org.episweep.schemas.InputException if its rates depend on time and it has no period
     */
    public static Result solve(Scenario scenario) {
        return scenario.solve(bound -> {
            bound.model().requirePeriod(NAME);
            double r0 = 0;
            double averaged = 0;
            double growthRate = Double.NEGATIVE_INFINITY;
            for (Block block : new Invasion(bound).blocks()) {
                Floquet floquet = Floquet.of(block);
                r0 = Math.max(r0, floquet.r0());
                averaged = Math.max(averaged, floquet.r0Averaged());
                growthRate = Math.max(growthRate, floquet.growthRate());
            }
            return new Result(ifFinite(r0), ifFinite(averaged), growthRate);
        });
    }

    private static OptionalDouble ifFinite(double value) {
        return Double.isInfinite(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }
}
