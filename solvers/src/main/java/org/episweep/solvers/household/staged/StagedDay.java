package org.episweep.solvers.household.staged;

import java.util.Arrays;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.household.chain.CaseFates;
import org.episweep.solvers.numerics.Cancellation;

/**
 * Computes the {@link CaseFates} of one case in the community when infection has stages, from the backward equations
 * that correspond to (5.1) of Neal (2015).
 *
 * <p>Going back from dusk, the vector X<sub>r</sub> of fates from stage r obeys X<sub>r</sub>' = γ<sub>r</sub>
 * (X<sub>r+1</sub> − X<sub>r</sub>) + λ<sub>r</sub> w (outbreak − X<sub>r</sub>), where w is the chance that a new case
 * leads to an outbreak. The equations are quadratic, so their Taylor series are cheap. Unlike a library's Runge-Kutta
 * method with step control, the series reach the last digit and vary smoothly with the inputs, which a root next to the
 * threshold needs.
 */
public final class StagedDay {
    private static final int HIGHEST_ORDER = 80;
    /** A series stops when all its terms are below this share of their sums. */
    private static final double TERM_TOLERANCE = 1e-16;
    /** A smaller probability is set to 0, which keeps the arithmetic clear of subnormal numbers. */
    private static final double NEGLIGIBLE = 1e-290;

    private final double[] stageRates;
    private final double[] communityRates;
    private final int stages;
    /** The index of the fate "recovered", which follows the stages. */
    private final int recovered;
    /** The index of the fate "started an outbreak", which is the last. */
    private final int startedOutbreak;

    private final double stepsPerDay;

    /** The Taylor terms, indexed by starting stage (with recovered last), by fate and by power of the step. */
    private final double[][][] series;

    /** The Taylor terms of w, the chance that a new case leads to an outbreak. */
    private final double[] newCase = new double[HIGHEST_ORDER];

    public StagedDay(double[] stageRates, double[] communityRates) {
        this.stageRates = stageRates;
        this.communityRates = communityRates;
        stages = stageRates.length;
        recovered = stages;
        startedOutbreak = stages + 1;
        series = new double[stages + 1][stages + 2][HIGHEST_ORDER + 1];
        series[recovered][recovered][0] = 1;
        // The series converge for a step of about 1 / λ, and past 2 / γ their alternating terms would cost digits.
        stepsPerDay = Arrays.stream(stageRates).max().orElseThrow() / 2
                + 4 * Arrays.stream(communityRates).max().orElseThrow();
    }

    /**
     * Returns a case's fates over this length of time until dusk.
     *
     * @param chances by the stage of its case at dusk, the chance that a newly infected household starts an outbreak
     */
    public CaseFates fates(double length, double[] chances) {
        double[][] now = new double[stages][stages + 2];
        for (int stage = 0; stage < stages; stage++) {
            now[stage][stage] = 1;
        }
        int steps = (int) Math.ceil(length * stepsPerDay);
        for (int step = 0; step < steps; step++) {
            Cancellation.check();
            advance(now, length / steps, chances);
        }
        CaseFates fates = new CaseFates(stages);
        for (int stage = 0; stage < stages; stage++) {
            System.arraycopy(now[stage], 0, fates.transitions[stage], 0, stages);
            fates.recovers[stage] = now[stage][recovered];
            fates.startsOutbreak[stage] = now[stage][startedOutbreak];
            for (int fate = stage + 1; fate <= startedOutbreak; fate++) {
                fates.oneMinusDiagonal[stage] += now[stage][fate];
            }
        }
        return fates;
    }

    /** Takes the fates one step further back from dusk, in place, by summing their Taylor series. */
    private void advance(double[][] now, double step, double[] chances) {
        for (int stage = 0; stage < stages; stage++) {
            for (int fate = stage; fate <= startedOutbreak; fate++) {
                now[stage][fate] = now[stage][fate] < NEGLIGIBLE ? 0 : now[stage][fate];
                series[stage][fate][0] = now[stage][fate];
            }
        }
        for (int order = 0; order < HIGHEST_ORDER; order++) {
            newCase[order] = series[0][startedOutbreak][order];
            for (int stage = 0; stage < stages; stage++) {
                newCase[order] += series[0][stage][order] * chances[stage];
            }
            if (!addNextTerms(now, order, step / (order + 1))) {
                return;
            }
        }
        throw new SolveFailedException("the series for the day's spread did not converge");
    }

    /**
     * Computes each fate's next Taylor term and adds it to the sums. Returns whether any of those terms was
     * significant.
     */
    private boolean addNextTerms(double[][] sums, int order, double factor) {
        boolean mattered = false;
        for (int stage = 0; stage < stages; stage++) {
            for (int fate = stage; fate <= startedOutbreak; fate++) {
                double[] terms = series[stage][fate];
                double slope = stageRates[stage] * (series[stage + 1][fate][order] - terms[order]);
                if (communityRates[stage] > 0) {
                    double outbreakTerm = fate == startedOutbreak ? newCase[order] : 0;
                    for (int power = 0; power <= order; power++) {
                        outbreakTerm -= newCase[power] * terms[order - power];
                    }
                    slope += communityRates[stage] * outbreakTerm;
                }
                terms[order + 1] = factor * slope;
                sums[stage][fate] += terms[order + 1];
                mattered |= Math.abs(terms[order + 1]) > TERM_TOLERANCE * (Math.abs(sums[stage][fate]) + NEGLIGIBLE);
            }
        }
        return mattered;
    }
}
