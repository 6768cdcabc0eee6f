package org.episweep.solvers.inference.search;

/**
 * Says which differences in a loss matter.
 *
 * @param isLogLikelihood whether the loss is a negative log-likelihood, whose differences have a meaning of their own
 */
record Tolerance(boolean isLogLikelihood) {
    /** Log-likelihoods that differ by less than this are the same fit for any purpose. */
    private static final double SAME_LOG_LIKELIHOOD = 0.01;

    /** Values of any other objective agree if they differ by less than this share. */
    private static final double SAME_RELATIVE_VALUE = 1e-4;

    /** By how much another loss may exceed this one and still be the same optimum. */
    double sameWithin(double loss) {
        return isLogLikelihood ? SAME_LOG_LIKELIHOOD : SAME_RELATIVE_VALUE * Math.abs(loss);
    }

    /** The largest gain on this loss that could be a solver's own error. */
    double noise(double loss) {
        return 1e-8 * Math.abs(loss) + (isLogLikelihood ? 1e-7 : 0);
    }
}
