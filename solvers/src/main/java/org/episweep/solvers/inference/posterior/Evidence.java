package org.episweep.solvers.inference.posterior;

import java.io.Serializable;
import java.util.List;
import org.episweep.solvers.numerics.random.LogWeights;
import org.episweep.solvers.numerics.random.Moments;
import org.hipparchus.util.FastMath;

/** An estimate of the log marginal likelihood, with its Monte Carlo variance. */
public record Evidence(double log, double variance) implements Serializable {
    /** With smaller sums than this, the proposal overlaps the posterior too little for bridge sampling. */
    private static final double MIN_OVERLAP = 20;

    /**
     * The two sums of the optimal bridge (Meng and Wong 1996) over one chain. A weight is the posterior's unnormalised density
     * over the proposal's, divided by a rough estimate of the evidence.
     */
    record BridgeSums(double overProposals, double overStates) implements Serializable {
        BridgeSums plus(double logWeightOfProposal, double logWeightOfState) {
            return new BridgeSums(
                    overProposals + 1 / (1 + FastMath.exp(-logWeightOfProposal)),
                    overStates + 1 / (1 + FastMath.exp(logWeightOfState)));
        }
    }

    /** Combines the estimates of independent runs. The variance is from their own variances or their scatter, whichever is larger. */
    static Evidence pooled(List<Evidence> runs) {
        double[] logs = runs.stream().mapToDouble(Evidence::log).toArray();
        double claimed = Moments.of(
                        runs.stream().mapToDouble(Evidence::variance).toArray())
                .mean();
        return new Evidence(
                LogWeights.logMean(logs), Math.max(claimed, Moments.of(logs).variance()) / logs.length);
    }

    public double standardError() {
        return Math.sqrt(variance);
    }

    Evidence times(Evidence factor) {
        return new Evidence(log + factor.log, variance + factor.variance);
    }

    /** Improves this estimate by bridge sampling, from chains whose sums are about this centre. It stays if they overlap too little. */
    Evidence refined(double logCentre, List<BridgeSums> chains) {
        double overProposals =
                chains.stream().mapToDouble(BridgeSums::overProposals).reduce(0, Double::sum);
        double overStates = chains.stream().mapToDouble(BridgeSums::overStates).reduce(0, Double::sum);
        if (!(Math.min(overProposals, overStates) >= MIN_OVERLAP)) {
            return this;
        }
        double scatter = 0;
        for (BridgeSums chain : chains) {
            double influence = chain.overProposals() / overProposals - chain.overStates() / overStates;
            scatter += influence * influence;
        }
        return new Evidence(logCentre + FastMath.log(overProposals / overStates), scatter);
    }
}
