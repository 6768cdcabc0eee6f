package org.episweep.solvers.household.chain;

import org.hipparchus.util.FastMath;

/**
 * One case and its descendants in the community: Neal's Lemma 3.1, rearranged so that nothing cancels or overflows.
 *
 * <p>Let each household infected by dusk start an outbreak with chance p, and let E = (e<sup>(λ−γ)t</sup> − 1) / (λ −
 * γ). All three fates of the case are then linear in the <em>saturation</em> λEp / (1 + λEp), which is between 0 and 1.
 */
public final class BirthDeathDay {
    /** The p, divided by the night's scale, at which the saturation is a half. */
    public final double halfSaturation;

    private final double stays;
    private final double recovers;
    private final double sparksIfSaturated;
    private final double recoversIfSaturated;

    /** The community rate and the length are above 0. */
    public BirthDeathDay(double communityRate, double recoveryRate, double length, double logNightScale) {
        double net = (communityRate - recoveryRate) * length;
        double rise = Math.max(net, 0);
        double eOverRise = net == 0 ? length : length * -FastMath.expm1(-Math.abs(net)) / Math.abs(net);
        double contacts = communityRate * eOverRise;
        stays = FastMath.exp(-recoveryRate * length);
        recovers = -FastMath.expm1(-recoveryRate * length);
        halfSaturation = FastMath.exp(-logNightScale - rise) / contacts;
        sparksIfSaturated = FastMath.exp(net - rise) * -FastMath.expm1(-communityRate * length) / contacts;
        recoversIfSaturated = Math.max(0, recoveryRate * eOverRise - recovers * FastMath.exp(-rise)) / contacts;
    }

    /** The fates where p is this, times the night's scale. */
    public CaseFates fates(double scaledChance) {
        CaseFates fates = new CaseFates(1);
        fill(fates, 1 / (1 + halfSaturation / scaledChance), 1 / (1 + scaledChance / halfSaturation));
        return fates;
    }

    /** Sets the fates from the saturation and from one minus it. */
    public void fill(CaseFates fates, double saturation, double unsaturated) {
        fates.sparks[0] = sparksIfSaturated * saturation;
        fates.reaches[0][0] = stays * unsaturated;
        fates.recovers[0] = recovers * unsaturated + recoversIfSaturated * saturation;
        fates.loss[0] = recovers + stays * saturation;
    }
}
