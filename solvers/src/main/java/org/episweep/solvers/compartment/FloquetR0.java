package org.episweep.solvers.compartment;

import java.util.OptionalDouble;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.compartment.invasion.Block;
import org.episweep.solvers.compartment.invasion.DiseaseFree;
import org.episweep.solvers.compartment.invasion.Floquet;
import org.episweep.solvers.compartment.invasion.Invasion;
import org.episweep.solvers.compartment.model.BoundModel;
import org.episweep.solvers.compartment.model.ModelMistake;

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
    static final Parameter AT_TIME = Parameter.number(
                    "at_time",
                    Domain.FINITE,
                    "time",
                    "Gives R0 for the rates at this time, in disease_free as written, with no events.")
            .asOptional();

    /**
     * The threshold quantities.
     *
     * @param r0 empty if it diverges, as when the infectious never recover or die
     * @param r0Averaged the next-generation value for the time averages of F and V; empty if it diverges, or if
     *     events move the infected
     * @param growthRate the dominant Floquet exponent of F - V, which is above 0 exactly when R0 is above 1
     */
    public record Result(OptionalDouble r0, OptionalDouble r0Averaged, double growthRate) {}

    private FloquetR0() {}

    /**
     * Solves a model whose rates and events are constant or repeat with its period. Its switches are off.
     *
     * @throws org.episweep.schemas.InputException if they depend on time and it has no period
     */
    public static Result solve(Scenario scenario) {
        return solve(scenario, OptionalDouble.empty());
    }

    /**
     * Gives the next-generation values for the rates at one time, in {@code disease_free} as written, without events.
     */
    public static Result atTime(Scenario scenario, double time) {
        InvalidPointException.check(AT_TIME, time);
        return solve(scenario, OptionalDouble.of(time));
    }

    /** Solves a model over its period or, if a time is given, for the rates at that time. */
    static Result solve(Scenario scenario, OptionalDouble time) {
        return ModelMistake.asInvalidPoint(() -> {
            BoundModel bound = bound(scenario, time);
            Invasion invasion = new Invasion(
                    bound, time.isPresent() ? DiseaseFree.asWritten(bound) : DiseaseFree.settled(bound), false);
            double r0 = 0;
            double averaged = 0;
            double growthRate = Double.NEGATIVE_INFINITY;
            for (Block block : invasion.blocks()) {
                Floquet floquet = Floquet.of(block);
                r0 = Math.max(r0, floquet.r0());
                averaged = Math.max(averaged, floquet.r0Averaged());
                growthRate = Math.max(growthRate, floquet.growthRate());
            }

            return new Result(
                    ifFinite(r0), invasion.hasJumps() ? OptionalDouble.empty() : ifFinite(averaged), growthRate);
        });
    }

    /**
     * Returns the model with its switches off and, if a time is given, its clock stopped. It must repeat with its
     * period.
     */
    static BoundModel bound(Scenario scenario, OptionalDouble time) {
        BoundModel bound = scenario.beforeInfection(time);
        bound.model().requirePeriod(NAME, ", or set at_time for R0 on one date");
        return bound;
    }

    private static OptionalDouble ifFinite(double value) {
        return Double.isInfinite(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }
}
