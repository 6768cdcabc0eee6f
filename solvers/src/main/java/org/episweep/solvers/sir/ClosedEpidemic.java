package org.episweep.solvers.sir;

import static org.episweep.solvers.InvalidPointException.check;

import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.numerics.Roots;
import org.hipparchus.util.FastMath;

/**
 * The SIR epidemic without births or deaths: infection at the rate r0 γ S I / N, and recovery at γ I.
 *
 * <p>The source is section 6 of Wang (2021), "Stochastic Models for Epidemics". Results are good to 1e-8 relative,
 * and no probability is short by more than {@link FinalSize#lostProbability()}.
 *
 * @param population N, up to two million
 * @param r0 β / γ, from 0 to 1e9
 * @param initialRecovered those who are immune from the start
 * @param recoveryRate γ, which sets only the unit of the duration
 */
public record ClosedEpidemic(
        int population, double r0, int initialInfected, int initialRecovered, double recoveryRate) {
    static final String DEFAULT_CUTOFF = "1e-30";

    /** Throws an {@link InvalidPointException} if a value is outside its domain. */
    public ClosedEpidemic {
        check(FinalSizeSolver.POPULATION, population);
        check(FinalSizeSolver.R0, r0);
        check(FinalSizeSolver.INITIAL_INFECTED, initialInfected);
        check(FinalSizeSolver.INITIAL_RECOVERED, initialRecovered);
        check(FinalSizeSolver.RECOVERY_RATE, recoveryRate);
        if (initialInfected + initialRecovered > population) {
            throw new InvalidPointException("initial_infected + initial_recovered is "
                    + (initialInfected + initialRecovered) + "; it must be at most the population, " + population);
        }
    }

    /** One case among susceptibles, with time in mean infectious periods. */
    public ClosedEpidemic(int population, double r0) {
        this(population, r0, 1, 0, 1);
    }

    /**
     * The distribution of the final size, leaving out states less likely than 1e-30. The work grows as N<sup>1.5</sup>.
     */
    public FinalSize finalSize() {
        return finalSize(Double.parseDouble(DEFAULT_CUTOFF));
    }

    /** The distribution of the final size, leaving out states less likely than the cutoff, which is from 0 to 0.001. */
    public FinalSize finalSize(double tailCutoff) {
        check(FinalSizeSolver.TAIL_CUTOFF, tailCutoff);
        return new JumpChain(this, tailCutoff).finalSize();
    }

    /** The z for which z = I(0) + S(0) (1 − exp(−r0 z / N)): the final size under the differential equations. */
    public double deterministicFinalSize() {
        if (susceptible() == 0) {
            return initialInfected;
        }
        return Roots.between(
                size -> (initialInfected - size) - susceptible() * FastMath.expm1(-r0 * size / population),
                initialInfected,
                initialInfected + susceptible(),
                Roots.Tolerance.FULL,
                "the deterministic final size");
    }

    /** The most cases at one time under the differential equations. */
    public double deterministicPeak() {
        double excess = r0 * susceptible() / population - 1;
        return excess <= 0 ? initialInfected : initialInfected + population / r0 * (excess - FastMath.log1p(excess));
    }

    /**
     * The gambler's-ruin chance that the cases reach the threshold before they reach 0: (1 − R<sup>−I(0)</sup>) / (1 −
     * R<sup>−threshold</sup>), where R is r0 times the share not immune. It takes no account of running out of
     * susceptibles, except that it is 0 if there are too few ever to reach the threshold.
     *
     * @param threshold a whole number of cases at one time, or infinity
     */
    public double outbreakProbability(double threshold) {
        check(FinalSizeSolver.OUTBREAK_THRESHOLD, threshold);
        if (initialInfected >= threshold) {
            return 1;
        }
        if (threshold > initialInfected + susceptible() && Double.isFinite(threshold)) {
            return 0;
        }
        double logR = FastMath.log(r0 * ((double) (population - initialRecovered) / population));
        if (logR == 0) {
            return initialInfected / threshold;
        }
        double drift = -Math.abs(logR);
        double subcriticalFactor = logR > 0 ? 1 : FastMath.exp(drift * (threshold - initialInfected));
        return subcriticalFactor * FastMath.expm1(drift * initialInfected) / FastMath.expm1(drift * threshold);
    }

    /** Returns S(0), the number of susceptibles at the start. */
    int susceptible() {
        return population - initialInfected - initialRecovered;
    }
}
