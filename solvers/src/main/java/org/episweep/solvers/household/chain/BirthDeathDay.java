package org.episweep.solvers.household.chain;

import org.hipparchus.util.FastMath;

/**
 * The birth-death process of one case and its descendants in the community. This is Lemma 3.1 of Neal (2015),
 * rearranged so that nothing cancels or overflows.
 *
 * <p>Let each household that is infected by dusk start an outbreak with chance p, and let E = (e<sup>(λ−γ)t</sup> − 1)
 * / (λ − γ). All three {@link CaseFates} are then linear in λEp / (1 + λEp), which is between 0 and 1 and is called the
 * <em>saturation</em> here.
 */
public final class BirthDeathDay {
    /** The value of p, divided by the night's scale, at which the saturation is one half. */
    public final double halfSaturation;

    private final double stays;
    private final double recovers;
    private final double outbreakIfSaturated;
    private final double recoversIfSaturated;

    /**
     * Prepares the process over this length of time until dusk. The community rate and the length must be above 0.
     *
     * @param logNightScale the log of the factor by which {@link NightTransitions} divides its entries
     */
    public BirthDeathDay(double communityRate, double recoveryRate, double length, double logNightScale) {
        double net = (communityRate - recoveryRate) * length;
        double rise = Math.max(net, 0);
        double eOverRise = net == 0 ? length : length * -FastMath.expm1(-Math.abs(net)) / Math.abs(net);
        double contacts = communityRate * eOverRise;
        stays = FastMath.exp(-recoveryRate * length);
        recovers = -FastMath.expm1(-recoveryRate * length);
        halfSaturation = FastMath.exp(-logNightScale - rise) / contacts;
        outbreakIfSaturated = FastMath.exp(net - rise) * -FastMath.expm1(-communityRate * length) / contacts;
        recoversIfSaturated = Math.max(0, recoveryRate * eOverRise - recovers * FastMath.exp(-rise)) / contacts;
    }

    /** Returns the case's fates when p is {@code scaledChance} times the night's scale. */
    public CaseFates fates(double scaledChance) {
        CaseFates fates = new CaseFates(1);
        fill(fates, 1 / (1 + halfSaturation / scaledChance), 1 / (1 + scaledChance / halfSaturation));
        return fates;
    }

    /** Overwrites the fates, given the saturation and, separately for accuracy, 1 minus the saturation. */
    public void fill(CaseFates fates, double saturation, double unsaturated) {
        fates.startsOutbreak[0] = outbreakIfSaturated * saturation;
        fates.transitions[0][0] = stays * unsaturated;
        fates.recovers[0] = recovers * unsaturated + recoversIfSaturated * saturation;
        fates.oneMinusDiagonal[0] = recovers + stays * saturation;
    }
}
