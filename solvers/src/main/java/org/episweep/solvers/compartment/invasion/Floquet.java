package org.episweep.solvers.compartment.invasion;

import java.util.stream.DoubleStream;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.numerics.linear.Spectrum;
import org.episweep.solvers.numerics.ode.Mesh;

/**
 * The threshold quantities of one block.
 *
 * @param r0 infinite if a case can go on infecting for ever, and then so is the averaged value
 * @param rounding the size below which a growth rate cannot be told from zero
 */
public record Floquet(double r0, double r0Averaged, double growthRate, double rounding) {
    private static final double TARGET = 2e-9;
    private static final int MAX_HALVINGS = 10;

    /** A number that is computed on ever finer meshes until it stops changing. */
    private static final class Estimate {
        double value = Double.NaN;
        double change = Double.NaN;
        boolean settled;

        /** Changes below {@code exact} are nothing. Those below {@code rounding} are too, once they stop shrinking. */
        void update(double next, double gain, double exact, double rounding) {
            double before = change;
            change = next == value ? 0 : Math.abs(next - value);
            value = next;
            settled = change == 0
                    || (Double.isFinite(change) && change <= Math.max(exact, gain * TARGET * Math.abs(next)))
                    || (change <= rounding && change > before / 4);
        }
    }

    public static Floquet of(Block block) {
        return solve(block, true);
    }

    /** Whether infection grows in the block, without the work of finding R0. */
    public static boolean grows(Block block) {
        Floquet floquet = solve(block, false);
        return floquet.growthRate > floquet.rounding;
    }

    private static Floquet solve(Block block, boolean withR0) {
        double[] roughMean = block.roughMean();
        double rounding = 1e-15 * Spectrum.largest(roughMean);
        Generations generations = block.varies() || !block.isLarge()
                ? null
                : Generations.of(block.sparsity, roughMean).orElse(null);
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
        averaged.settled = !withR0;
        r0.settled = !withR0;
        double[] direction =
                DoubleStream.generate(() -> 1).limit(block.sparsity.size()).toArray();
        Threshold threshold = new Threshold(block);
        Mesh mesh = block.coarsest(roughR0 > 0 && roughR0 < 1 ? 1 / roughR0 : 1);
        for (int halvings = 0; halvings <= MAX_HALVINGS; halvings++, mesh = mesh.halved()) {
            Exponents sampled = mesh.carriesVectors(direction.length)
                    ? new CarriedBlock(block, mesh, halvings, direction)
                    : new SampledBlock(block, mesh);
            double gain = mesh.gainOfHalving();
            if (withR0) {
                averaged.update(block.nextGeneration(block.withJumps(sampled.mean())), gain, 0, 0);
            }
            if (!growth.settled) {
                double exact = 1e-14 / block.period();
                growth.update(sampled.exponent(1), gain, exact, 30 * (rounding + exact));
            }
            if (!r0.settled) {
                double next = threshold.r0(sampled, averaged.value);
                r0.update(next, gain, 0, next * Math.min(1e-7, 30 * rounding / threshold.slope()));
            }
            if (averaged.settled && growth.settled && r0.settled) {
                return new Floquet(r0.value, averaged.value, growth.value, rounding);
            }
            if (!mesh.canHalve()) {
                break;
            }
        }
        throw new SolveFailedException((growth.settled ? "R0" : "the growth rate") + " did not converge as the steps"
                + " were halved; a rate may have a spike that is infinite, or a jump set off by a compartment");
    }
}
