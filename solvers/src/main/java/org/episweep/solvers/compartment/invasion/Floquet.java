package org.episweep.solvers.compartment.invasion;

import java.util.stream.DoubleStream;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.episweep.solvers.numerics.ode.Mesh;

/**
 * The threshold quantities of one block, as Wang and Zhao (2008) define them for periodic rates.
 *
 * @param r0 the basic reproduction number, which is infinite if a case can go on infecting for ever
 * @param r0Averaged the next-generation value for the time averages of F and V
 * @param growthRate the dominant Floquet exponent of F - V
 * @param rounding the size below which a growth rate cannot be told from zero
 */
public record Floquet(double r0, double r0Averaged, double growthRate, double rounding) {
    /** The relative error that is aimed at, which is a fifth of the stated 1e-8. */
    private static final double TARGET_ERROR = 2e-9;

    private static final int MAX_HALVINGS = 10;

    /** The rounding of a growth rate, as a share of the largest entry of F and V. */
    private static final double RATE_ROUNDING = 1e-15;

    /** The rounding of a Floquet exponent times the period. */
    private static final double EXPONENT_ROUNDING = 1e-14;

    /** The factor by which rounding may build up over the steps of a mesh. */
    private static final int ROUNDING_GROWTH = 30;

    /** The largest relative change in R0 between meshes that may be put down to rounding. */
    private static final double MAX_R0_ROUNDING = 1e-7;

    /** A number that is computed on ever finer meshes until it stops changing. */
    private static final class Estimate {
        double value = Double.NaN;
        double change = Double.NaN;
        boolean converged;

        /**
         * Takes the value from a mesh of half the step, and decides whether the number has converged.
         *
         * @param gain the factor by which halving the steps reduces the error
         * @param exact a change up to this counts as none
         * @param rounding a change up to this counts as none once the changes have stopped shrinking
         */
        void update(double next, double gain, double exact, double rounding) {
            double before = change;
            change = next == value ? 0 : Math.abs(next - value);
            value = next;
            converged = change == 0
                    || (Double.isFinite(change) && change <= Math.max(exact, gain * TARGET_ERROR * Math.abs(next)))
                    || (change <= rounding && change > before / 4);
        }
    }

    /** Finds a block's threshold quantities. */
    public static Floquet of(Block block) {
        return solve(block, true);
    }

    /** Whether infection grows in the block, without the work of finding R0. */
    public static boolean grows(Block block) {
        Floquet floquet = solve(block, false);
        return floquet.growthRate > floquet.rounding;
    }

    /**
     * Solves a constant block directly, and a varying one on ever finer meshes. Without {@code withR0}, only the growth
     * rate can be relied on.
     */
    private static Floquet solve(Block block, boolean withR0) {
        double[] roughMean = block.roughMean();
        double rounding = RATE_ROUNDING * Spectrum.largest(roughMean);
        PowerIteration generations = block.varies() || !block.isLarge()
                ? null
                : PowerIteration.of(block.sparsity, roughMean).orElse(null);
        double quickR0 = generations == null ? Double.NaN : generations.r0();
        double quickRate = generations == null || Double.isNaN(quickR0) ? Double.NaN : generations.growthRate(rounding);
        if (!Double.isNaN(quickRate)) {
            return new Floquet(quickR0, quickR0, quickRate, rounding);
        }
        double roughR0 = withR0 ? block.nextGeneration(block.hasJumps() ? block.withJumps(roughMean) : roughMean) : 0;
        if (!block.varies()) {
            return new Floquet(roughR0, roughR0, block.growthRate(roughMean, 1), rounding);
        }
        Estimate averaged = new Estimate();
        Estimate growth = new Estimate();
        Estimate r0 = new Estimate();
        averaged.converged = !withR0;
        r0.converged = !withR0;
        double[] direction =
                DoubleStream.generate(() -> 1).limit(block.sparsity.size()).toArray();
        R0Search threshold = new R0Search(block);
        Mesh mesh = block.coarsestMesh(roughR0 > 0 && roughR0 < 1 ? 1 / roughR0 : 1);
        for (int halvings = 0; halvings <= MAX_HALVINGS; halvings++, mesh = mesh.halved()) {
            ExponentsOnMesh sampled = mesh.carriesVectors(direction.length)
                    ? new VectorExponents(block, mesh, halvings, direction)
                    : new MatrixExponents(block, mesh);
            double gain = mesh.gainOfHalving();
            if (withR0) {
                averaged.update(block.nextGeneration(block.withJumps(sampled.mean())), gain, 0, 0);
            }
            if (!growth.converged) {
                double exact = EXPONENT_ROUNDING / block.period();
                growth.update(sampled.exponent(1), gain, exact, ROUNDING_GROWTH * (rounding + exact));
            }
            if (!r0.converged) {
                double next = threshold.r0(sampled, averaged.value);
                r0.update(
                        next,
                        gain,
                        0,
                        next * Math.min(MAX_R0_ROUNDING, ROUNDING_GROWTH * rounding / threshold.slope()));
            }
            if (averaged.converged && growth.converged && r0.converged) {
                return new Floquet(r0.value, averaged.value, growth.value, rounding);
            }
            if (!mesh.canHalve()) {
                break;
            }
        }
        throw new SolveFailedException((growth.converged ? "R0" : "the growth rate") + " did not converge as the steps"
                + " were halved; a rate may have a spike that is infinite, or a jump set off by a compartment");
    }
}
