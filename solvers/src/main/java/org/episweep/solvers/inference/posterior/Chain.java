package org.episweep.solvers.inference.posterior;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.episweep.solvers.inference.Workers;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.episweep.solvers.numerics.random.StandardNormal;

/** One Markov chain of Metropolis-Hastings steps, which leave the distribution of its kernel's stage unchanged. */
final class Chain {
    /** The share of the steps that are a {@link #probeTail}. */
    private static final double PROBING_SHARE = 0.05;

    /** The standard deviation of the normal scores that a probe proposes. */
    private static final double PROBE_SPREAD = 3;

    /** In a round that seeks failures, the share of the steps that are a {@link #stepFar}, and their length in standard deviations. */
    private static final double FAR_SHARE = 0.3;

    private static final double FAR_STEP = 2;

    private static final Coordinates NORMAL_SCORES = new Coordinates.NormalScores();

    /**
     * The task of running one chain of a round.
     *
     * @param logEvidence a rough estimate, which centres the sums for a better one
     */
    record Task(Kernel kernel, Particle start, Round.Shape shape, double logEvidence, long seed)
            implements Workers.Task<BayesianModel, Result> {
        @Override
        public Result run(BayesianModel model) {
            return new Chain(this, model).run();
        }

        @Override
        public double size() {
            return (double) shape.stepsOfChain();
        }
    }

    /** The states that a chain kept, and what it learnt on the way. */
    record Result(List<Particle> states, JumpDistances jumps, Evidence.BridgeSums bridge, Evaluations evaluations)
            implements Serializable {}

    /** The current particle as one of the kernel's proposals sees it. */
    private final class View {
        final Coordinates coordinates;
        final Mixture.Density density;
        double[] position = {};

        /** The log of the prior's density over the proposal's, at the position. */
        double logRatio;

        /** The seed of the particle that the position is for. */
        long particleSeed = ~current.seed();

        View(Proposal proposal) {
            coordinates = proposal.coordinates();
            density = proposal.mixture().new Density();
        }

        void update() {
            if (particleSeed != current.seed()) {
                position = new double[current.values().length];
                double logPrior = coordinates.fromValues(prior, current.values(), position);
                // The proposal has no density where its coordinates do not reach.
                logRatio = logPrior == Double.NEGATIVE_INFINITY
                        ? Double.POSITIVE_INFINITY
                        : logPrior - density.logAt(position);
                particleSeed = current.seed();
            }
        }
    }

    private final Task task;
    private final Kernel kernel;
    private final BayesianModel model;
    private final Prior prior;
    private final RandomDraws random;
    private final Map<Move.Source, View> views = new EnumMap<>(Move.Source.class);
    private final Evaluations evaluations = new Evaluations();
    private Evidence.BridgeSums bridge = new Evidence.BridgeSums(0, 0);
    private Particle current;

    private Chain(Task task, BayesianModel model) {
        this.task = task;
        this.model = model;
        kernel = task.kernel();
        prior = model.prior();
        random = new RandomDraws(task.seed(), 0);
        current = task.start();
        kernel.proposals().forEach(proposal -> views.put(Move.Source.of(proposal.coordinates()), new View(proposal)));
    }

    private Result run() {
        Round.Shape shape = task.shape();
        List<Particle> states = new ArrayList<>(shape.length());
        JumpDistances jumps = new JumpDistances(current.values().length);
        for (int state = -shape.warmUp(); state < shape.length(); state++) {
            for (int step = 0; step < shape.spacing(); step++) {
                double choice = random.uniform();
                if (choice < PROBING_SHARE) {
                    probeTail();
                } else if (shape.seeksFailures() && choice < PROBING_SHARE + FAR_SHARE && !views.isEmpty()) {
                    stepFar(kernel.proposals().get(0));
                } else {
                    int move = kernel.chooseMove(random);
                    double[] before = current.values();
                    tryMove(move);
                    jumps.record(move, before, current.values(), kernel.scales());
                }
            }
            if (state >= 0) {
                states.add(current);
            } else {
                bridge = new Evidence.BridgeSums(0, 0);
            }
        }
        return new Result(states, jumps, bridge, evaluations);
    }

    private void tryMove(int index) {
        Move move = Move.ALL.get(index);
        View view = views.get(move.source());
        double[] values = new double[current.values().length];
        if (view == null) {
            var unused = tryValues(
                    prior.draw(random, values) ? 0 : Double.NEGATIVE_INFINITY, values, 0, index == kernel.bridge());
            return;
        }
        view.update();
        if (!move.isIndependent() && !Double.isFinite(view.logRatio)) {
            return;
        }
        double[] position = move.isIndependent()
                ? view.density.draw(random)
                : view.density.drawNear(view.position, move.step(), random);
        double logRatio = view.coordinates.toValues(prior, position, values) - view.density.logAt(position);
        if (tryValues(logRatio, values, view.logRatio, index == kernel.bridge())) {
            view.position = position;
            view.logRatio = logRatio;
            view.particleSeed = current.seed();
        }
    }

    /**
     * Proposes a new value of one unknown from far out in its prior. Where a prior is far too wide, the likelihood may be flat over
     * nearly all of it, and no move that is fitted to the population would find the peak in its tail.
     */
    private void probeTail() {
        double[] position = new double[current.values().length];
        if (NORMAL_SCORES.fromValues(prior, current.values(), position) == Double.NEGATIVE_INFINITY) {
            return;
        }
        int unknown = (int) (random.uniform() * position.length);
        double oldLogRatio = logRatioOfProbe(position[unknown]);
        position[unknown] = PROBE_SPREAD * random.normal();
        double[] values = new double[position.length];
        if (NORMAL_SCORES.toValues(prior, position, values) > Double.NEGATIVE_INFINITY) {
            var unused = tryValues(logRatioOfProbe(position[unknown]), values, oldLogRatio, false);
        }
    }

    /**
     * Proposes a long random-walk step. The fitted moves learn to avoid values at which the solver fails, even where those cut off
     * half of the posterior, so they alone would hide such failures.
     */
    private void stepFar(Proposal proposal) {
        double[] position = new double[current.values().length];
        double oldLogPrior = proposal.coordinates().fromValues(prior, current.values(), position);
        if (oldLogPrior > Double.NEGATIVE_INFINITY) {
            proposal.whole().addNoise(position, FAR_STEP, random);
            double[] values = new double[position.length];
            var unused =
                    tryValues(proposal.coordinates().toValues(prior, position, values), values, oldLogPrior, false);
        }
    }

    private static double logRatioOfProbe(double score) {
        return StandardNormal.logDensity(score) - StandardNormal.logDensity(score / PROBE_SPREAD);
    }

    /**
     * Evaluates proposed values, and returns whether the chain has moved to them.
     *
     * @param logRatio the log of the prior's density over the proposal's at the new values; -inf spares the evaluation
     * @param oldLogRatio that log at the current values
     */
    private boolean tryValues(double logRatio, double[] values, double oldLogRatio, boolean isBridge) {
        Particle proposed = Double.isFinite(logRatio) ? evaluations.evaluate(model, values, random) : null;
        double logWeight = proposed == null
                ? Double.NEGATIVE_INFINITY
                : logRatio + kernel.stage().logWeight(proposed);
        double oldLogWeight = oldLogRatio + kernel.stage().logWeight(current);
        if (isBridge) {
            bridge = bridge.plus(logWeight - task.logEvidence(), oldLogWeight - task.logEvidence());
        }
        if (proposed == null || !(oldLogWeight - logWeight < random.exponential())) {
            return false;
        }
        current = proposed;
        return true;
    }
}
