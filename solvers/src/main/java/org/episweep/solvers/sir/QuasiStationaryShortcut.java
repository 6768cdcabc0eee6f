package org.episweep.solvers.sir;

import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * Detects when the states with cases have settled into the quasi-stationary distribution. From then on they only leak
 * into extinction at a constant rate, so the distribution at any later time has a closed form.
 */
final class QuasiStationaryShortcut {
    /** The shape has settled once two looks at it differ by less than this in the L1 norm. */
    private static final double SHAPE_TOLERANCE = 1e-12;
    /** The rate of extinction has settled once two looks at it differ by less than this share. */
    private static final double RATE_TOLERANCE = 1e-10;
    /**
     * A change in the rate of extinction is also ignored if, over the time left, it moves less probability than this.
     */
    private static final double NEGLIGIBLE = 1e-21;

    /**
     * After this many mean lifetimes, a population that had no cases has no immune members left, to within rounding.
     */
    private static final double LIFETIMES_TO_LOSE_IMMUNITY = 120;

    private final SirModel model;
    private final int population;
    /** The distribution given that there are cases, at the latest look. */
    private @Nullable StateGrid shape;

    private double shapeTime;
    private double decayRate;

    QuasiStationaryShortcut(SirModel model) {
        this.model = model;
        population = model.population();
    }

    /**
     * Returns whether the shape and the rate of extinction are what they were at least a lifetime ago, with enough time
     * left to skip to the end. Each look is remembered for the next call.
     */
    boolean hasSettled(StateGrid grid, double now, double timeLeft) {
        double births = model.birthRate();
        if (births * timeLeft < LIFETIMES_TO_LOSE_IMMUNITY || births * (now - shapeTime) < 1) {
            return false;
        }
        double alive = grid.atLeast(1);
        if (alive == 0) {
            return false;
        }
        double earlierRate = decayRate;
        decayRate = 0;
        for (int susceptible = 0; susceptible < population; susceptible++) {
            decayRate += model.removalRate() * grid.get(susceptible, 1) / alive;
        }
        StateGrid earlier = shape;
        StateGrid latest = new StateGrid(population);
        latest.add(grid, 1 / alive);
        shape = latest;
        shapeTime = now;
        return earlier != null
                && decayRate < births / 2
                && Math.abs(decayRate - earlierRate) < RATE_TOLERANCE * decayRate + NEGLIGIBLE / timeLeft
                && distance(earlier, latest) < SHAPE_TOLERANCE;
    }

    /** The rate of extinction among the populations that still have cases. */
    double decayRate() {
        return decayRate;
    }

    /**
     * Returns the distribution at the later time when the chance of still having cases has been multiplied by
     * e<sup>logShare</sup>.
     */
    StateGrid extrapolate(StateGrid grid, double logShare) {
        StateGrid later = new StateGrid(population);
        later.add(grid, FastMath.exp(logShare));
        double extinct = -FastMath.expm1(logShare) * grid.atLeast(1);
        double births = model.birthRate();
        // Populations that lost the infection recently still have immune members. The probabilities of those states
        // decay at the same rate as the states with cases, so each follows from a balance of its flows.
        double arriving = 0;
        double recovering = 0;
        for (int susceptible = 0; susceptible < population; susceptible++) {
            double lastCase = later.get(susceptible, 1);
            double deaths = births * (population - susceptible);
            double probability = (arriving + model.recoveryRate() * lastCase) / (deaths - decayRate);
            arriving = deaths * probability + births * lastCase;
            later.set(susceptible, 0, probability);
            recovering += probability;
            extinct += grid.get(susceptible, 0);
        }
        later.set(population, 0, extinct + grid.get(population, 0) - recovering);
        return later;
    }

    /** Returns the L1 distance between two grids, over the states that have cases. */
    private double distance(StateGrid one, StateGrid other) {
        double distance = 0;
        for (int infected = 1; infected <= population; infected++) {
            for (int susceptible = 0; susceptible + infected <= population; susceptible++) {
                distance += Math.abs(one.get(susceptible, infected) - other.get(susceptible, infected));
            }
        }
        return distance;
    }
}
