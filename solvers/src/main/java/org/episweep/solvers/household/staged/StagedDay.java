package org.episweep.solvers.household.staged;

import java.util.Arrays;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.household.chain.CaseFates;
import org.episweep.solvers.numerics.Cancellation;

/**
 * One case and its descendants in the community, when infection has stages.
 *
 * <p>Going back from dusk, the row X<sub>r</sub> of {@link CaseFates} for stage r obeys X<sub>r</sub>' = γ<sub>r</sub>
 * (X<sub>r+1</sub> − X<sub>r</sub>) + λ<sub>r</sub> w (spark − X<sub>r</sub>), where w is the chance that a new case
 * leads to an outbreak. The equations are quadratic, so their Taylor series are cheap. Unlike a Runge-Kutta method with
 * step control, those reach the last digit and vary smoothly with the inputs, which a root next to the threshold needs.
 */
public final class StagedDay {
    private static final int HIGHEST_ORDER = 80;
    private static final double LAST_DIGIT = 1e-16;
    private static final double NEGLIGIBLE = 1e-290;

    private final double[] stageRates;
    private final double[] communityRates;
    private final int stages;
    private final int recovered;
    private final int sparked;
    private final double stepsPerDay;

    /** By stage at the start (recovery last), fate, and power of the step. */
    private final double[][][] series;

    private final double[] newCase = new double[HIGHEST_ORDER];

    public StagedDay(double[] stageRates, double[] communityRates) {
        this.stageRates = stageRates;
        this.communityRates = communityRates;
        stages = stageRates.length;
        recovered = stages;
        sparked = stages + 1;
        series = new double[stages + 1][stages + 2][HIGHEST_ORDER + 1];
        series[recovered][recovered][0] = 1;
        // The series converge for about 1 / λ, and past 2 / γ their alternating terms would cost digits.
        stepsPerDay = Arrays.stream(stageRates).max().orElseThrow() / 2
                + 4 * Arrays.stream(communityRates).max().orElseThrow();
    }

    /** The fates over this long, given by stage the chance of an outbreak from a household newly infected at dusk. */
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
            System.arraycopy(now[stage], 0, fates.reaches[stage], 0, stages);
            fates.recovers[stage] = now[stage][recovered];
            fates.sparks[stage] = now[stage][sparked];
            for (int fate = stage + 1; fate <= sparked; fate++) {
                fates.loss[stage] += now[stage][fate];
            }
        }
        return fates;
    }

    private void advance(double[][] now, double step, double[] chances) {
        for (int stage = 0; stage < stages; stage++) {
            for (int fate = stage; fate <= sparked; fate++) {
                now[stage][fate] = now[stage][fate] < NEGLIGIBLE ? 0 : now[stage][fate];
                series[stage][fate][0] = now[stage][fate];
            }
        }
        for (int order = 0; order < HIGHEST_ORDER; order++) {
            newCase[order] = series[0][sparked][order];
            for (int stage = 0; stage < stages; stage++) {
                newCase[order] += series[0][stage][order] * chances[stage];
            }
            if (!addNextTerms(now, order, step / (order + 1))) {
                return;
            }
        }
        throw new SolveFailedException("the series for the day's spread did not converge");
    }

    /** Returns whether any of the terms mattered. */
    private boolean addNextTerms(double[][] sums, int order, double factor) {
        boolean mattered = false;
        for (int stage = 0; stage < stages; stage++) {
            for (int fate = stage; fate <= sparked; fate++) {
                double[] terms = series[stage][fate];
                double slope = stageRates[stage] * (series[stage + 1][fate][order] - terms[order]);
                if (communityRates[stage] > 0) {
                    double sparking = fate == sparked ? newCase[order] : 0;
                    for (int power = 0; power <= order; power++) {
                        sparking -= newCase[power] * terms[order - power];
                    }
                    slope += communityRates[stage] * sparking;
                }
                terms[order + 1] = factor * slope;
                sums[stage][fate] += terms[order + 1];
                mattered |= Math.abs(terms[order + 1]) > LAST_DIGIT * (Math.abs(sums[stage][fate]) + NEGLIGIBLE);
            }
        }
        return mattered;
    }
}
