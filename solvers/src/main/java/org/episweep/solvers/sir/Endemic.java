package org.episweep.solvers.sir;

import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * Notices when the states with cases have settled into their quasi-stationary shape. From then on they only leak into
 * extinction at a constant rate, so any later time is one jump away.
 */
final class Endemic {
    private static final double SETTLED_SHAPE = 1e-12;
    private static final double SETTLED_RATE = 1e-10;
    private static final double NEGLIGIBLE = 1e-21;

    /** After so many lifetimes, a population without cases has forgotten who was immune. */
    private static final double LIFETIMES_TO_FORGET = 120;

    private final SirModel model;
    private final int population;
    private @Nullable StateGrid shape;
    private double shapeTime;
    private double decayRate;

    Endemic(SirModel model) {
        this.model = model;
        population = model.population();
    }

    /** Whether the shape is what it was at least a lifetime ago, and enough time is left to jump. */
    boolean holds(StateGrid grid, double now, double left) {
        double births = model.birthRate();
        if (births * left < LIFETIMES_TO_FORGET || births * (now - shapeTime) < 1) {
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
                && Math.abs(decayRate - earlierRate) < SETTLED_RATE * decayRate + NEGLIGIBLE / left
                && distance(earlier, latest) < SETTLED_SHAPE;
    }

    /** The rate of extinction among the populations that still have cases. */
    double decayRate() {
        return decayRate;
    }

    /** The distribution once the chance of still having cases has shrunk by e<sup>logShare</sup>. */
    StateGrid after(StateGrid grid, double logShare) {
        StateGrid later = new StateGrid(population);
        later.add(grid, FastMath.exp(logShare));
        double extinct = -FastMath.expm1(logShare) * grid.atLeast(1);
        double births = model.birthRate();
        // Those that died out lately are still losing their immune members, and shrink in step with the rest.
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
