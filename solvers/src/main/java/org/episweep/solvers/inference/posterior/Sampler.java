package org.episweep.solvers.inference.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.episweep.schemas.Words;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.inference.Workers;
import org.episweep.solvers.numerics.random.RandomDraws;
import org.episweep.solvers.numerics.random.RandomStreams;

/**
 * Draws from a posterior by waste-free sequential Monte Carlo (Dau and Chopin 2022), with nothing for the user to tune.
 *
 * <p>Four independent runs each start from the prior and pass through a series of {@link Stage}s. In a
 * {@link Round}, a run reweights its particles for the next stage, fits proposals to them, and runs short chains from a resample.
 * Once all have reached the posterior, sampling rounds follow, with longer chains each time until the runs agree. The runs
 * never exchange particles, but these rounds use proposals fitted to all four, so that a peak which one has found is not lost to
 * the others. Runs that still disagree begin again with more particles.
 */
public final class Sampler {
    private static final int RUNS = SamplerSettings.RUNS;

    /** The draws from the prior that one task evaluates. */
    private static final int PRIOR_DRAWS_IN_TASK = 4;

    /** The most rounds of draws from the prior, if none is possible and if a few are. */
    private static final int PRIOR_ROUNDS_FOR_ONE = 50;

    private static final int PRIOR_ROUNDS_FOR_ENOUGH = 1000;

    /** The states that a chain keeps on the way to the posterior, and the least draws that it keeps there. */
    private static final int CHAIN_LENGTH = 4;

    private static final int DRAWS_IN_CHAIN = 8;
    private static final int WARM_UP_DRAWS = 2;
    private static final int MAX_SAMPLING_CHAINS = 250;

    /** The correlation to aim for between neighbouring particles, and between neighbouring draws. */
    private static final double PARTICLE_CORRELATION = 0.65;

    private static final double DRAW_CORRELATION = 0.15;

    /** A population whose neighbours are more correlated than this is moved again before its next stage. */
    private static final double STUCK_CORRELATION = 0.9;

    /** No stage may take more than this share of the evaluations that are allowed. */
    private static final double SHARE_FOR_STAGE = 0.025;

    /** Runs that mix well have found different peaks if R-hat is above this. */
    private static final double DISAGREEING_RHAT = 1.04;

    private static final double MAX_FAILED_SHARE = 0.05;
    private static final int MAX_GROWTH = 3;
    private static final int MAX_STALLS = 100;

    /** The search for the ranges ends once it has ruled out all but e^-x of the prior, where x is this times the ranges plus 3. */
    private static final double LOG_NARROWING_FOR_RANGE = 10;

    /** Bounds the rounds, since a round in which every proposal is outside the prior makes no evaluation. */
    private static final int MAX_ROUNDS = 100_000;

    private final Workers<? extends BayesianModel> workers;
    private final SamplerSettings settings;
    private SamplerState state;

    private Sampler(Workers<? extends BayesianModel> workers, SamplerSettings settings) {
        this.workers = workers;
        this.settings = settings;
        state = workers.savedState().map(SamplerState.class::cast).orElseGet(SamplerState::initial);
    }

    /**
     * Samples until the draws have converged.
     *
     * @throws SolveFailedException if they do not within the evaluations allowed, if no values are possible, or if the solver often fails
     */
    public static Posterior sample(Workers<? extends BayesianModel> workers, SamplerSettings settings) {
        return new Sampler(workers, settings).run();
    }

    private Posterior run() {
        while (state.round() < MAX_ROUNDS) {
            if (state.populations().isEmpty()) {
                drawFromPrior();
            } else if (!state.populations().stream()
                    .allMatch(population -> population.stage().isPosterior())) {
                advance();
            } else {
                Optional<Posterior> posterior = sampleOnce();
                if (posterior.isPresent()) {
                    return posterior.get();
                }
            }
            workers.save(state);
        }
        throw new SolveFailedException(
                "the sampler had not converged after " + Words.count(MAX_ROUNDS, "round") + "; narrow the priors");
    }

    /** Adds a population's worth of draws to each run, and begins the runs if each has enough that are possible. */
    private void drawFromPrior() {
        int particles = settings.particles(state.attempt());
        report("drawing from the priors");
        requireEvaluations((long) RUNS * particles + PriorDraws.Diagnosis.DRAWS);
        int tasks = particles / PRIOR_DRAWS_IN_TASK;
        List<PriorDraws.Result> results = workers.run(IntStream.range(0, RUNS * tasks)
                .mapToObj(task -> new PriorDraws(PRIOR_DRAWS_IN_TASK, seedOf(task)))
                .toList());
        List<List<Particle>> found = IntStream.range(0, RUNS)
                .mapToObj(run -> Stream.concat(
                                state.possible().get(run).stream(),
                                results.subList(run * tasks, (run + 1) * tasks).stream()
                                        .flatMap(result -> result.possible().stream()))
                        .toList())
                .toList();
        state = state.afterPriorDraws(
                found, particles, Evaluations.total(results.stream().map(PriorDraws.Result::evaluations)));
        int fewest = found.stream().mapToInt(List::size).min().orElseThrow();
        long rounds = state.drawn() / particles;
        boolean givesUp = rounds
                        >= (found.stream().allMatch(List::isEmpty) ? PRIOR_ROUNDS_FOR_ONE : PRIOR_ROUNDS_FOR_ENOUGH)
                || evaluationsLeft()
                        < Math.max(settings.maxEvaluations() / 2, (long) RUNS * particles + PriorDraws.Diagnosis.DRAWS);
        // A search that has lasted long makes do with enough particles to fit a proposal.
        int enough = rounds < PRIOR_ROUNDS_FOR_ONE
                ? particles / 2
                : 3 * (settings.unknowns().size() + 3);
        if (fewest >= enough || (givesUp && fewest > 0)) {
            state = state.begun();
        } else if (givesUp) {
            String obstacle =
                    workers.run(List.of(new PriorDraws.Diagnosis(seedOf(0)))).get(0);
            throw new SolveFailedException((found.stream().allMatch(List::isEmpty) ? "no" : "too few")
                    + " parameters were found at which the data are possible, in "
                    + Words.count(RUNS * state.drawn(), "draw") + " from the priors; most often, " + obstacle
                    + "; check that, or change the priors");
        }
    }

    /** Takes each run that has not reached the posterior to its next stage. */
    private void advance() {
        List<Population> before = state.populations();
        boolean narrowing =
                before.stream().anyMatch(population -> population.stage().hasWidenedRanges());
        double power = before.stream()
                .mapToDouble(population -> population.stage().power())
                .min()
                .orElseThrow();
        report(narrowing ? "narrowing the ranges" : "tempering at the power " + Words.number(power, 2));

        List<Integer> runs = new ArrayList<>();
        List<Round.Planning> plans = new ArrayList<>();
        for (int run = 0; run < RUNS; run++) {
            Population population = before.get(run);
            int particles = settings.particles(state.attempt()) * growthFor(population);
            double mostSpacing = Math.max(4, SHARE_FOR_STAGE * (double) settings.maxEvaluations() / (RUNS * particles));
            int spacing = (int) Math.min(
                    mostSpacing,
                    Math.ceil(Math.min(population.stepsUntil(PARTICLE_CORRELATION), 3.0 * population.spacing())));
            boolean stuck = population.correlation() > STUCK_CORRELATION && spacing > population.spacing();
            if (!population.stage().isPosterior()) {
                runs.add(run);
                plans.add(new Round.Planning(
                        List.of(population),
                        !stuck,
                        new Round.Shape(particles / CHAIN_LENGTH, 0, CHAIN_LENGTH, spacing, false),
                        seedOf(run)));
            }
        }
        var unused = runRound(runs, plans);
        double leastLogEvidence = -LOG_NARROWING_FOR_RANGE * (settings.ranges().size() + 3);
        if (state.stalls() > MAX_STALLS
                || state.populations().stream()
                        .anyMatch(population -> population.stage().hasWidenedRanges()
                                && population.evidence().log() < leastLogEvidence)) {
            throw new SolveFailedException(describeUnmetRanges() + "; widen that range, or change the priors");
        }
    }

    /** The factor on the size of a population that is in several clusters, each of which needs particles enough for its own fit. */
    private static int growthFor(Population population) {
        int clusters = population.proposals().stream()
                .mapToInt(proposal -> proposal.mixture().components().size())
                .min()
                .orElse(1);
        return Math.max(1, Math.min(MAX_GROWTH, clusters - 1));
    }

    /** Runs a sampling round, and returns its draws if they have converged. */
    private Optional<Posterior> sampleOnce() {
        report("sampling");
        int draws = settings.drawsOfRun();
        int chains = Math.min(MAX_SAMPLING_CHAINS, draws / DRAWS_IN_CHAIN);
        int drawsInChain = (draws + chains - 1) / chains;
        double drawSpacing = state.drawSpacing() > 0
                ? state.drawSpacing()
                : state.populations().stream()
                        .mapToDouble(population -> population.stepsUntil(DRAW_CORRELATION))
                        .average()
                        .orElseThrow();
        // The states between two draws are kept too, if the next fit of the proposals needs more than the draws.
        int statesForDraw = Math.max(1, settings.particles(state.attempt()) / draws);
        int length = drawsInChain * statesForDraw;
        int spacing = (int) Math.ceil(Math.min(drawSpacing / statesForDraw, Integer.MAX_VALUE));
        int warmUp = WARM_UP_DRAWS * statesForDraw;
        int affordable = (int) Math.min(spacing, evaluationsLeft() / ((long) RUNS * chains * (warmUp + length)));
        Round.Shape shape = new Round.Shape(
                chains,
                warmUp,
                length,
                2L * affordable >= spacing ? affordable : spacing,
                state.evaluations().failed() > 0);
        Evaluations made = runRound(
                IntStream.range(0, RUNS).boxed().toList(),
                List.of(new Round.Planning(state.populations(), false, shape, seedOf(0))));
        if ((double) made.failed() > MAX_FAILED_SHARE * (double) made.count()) {
            throw new SolveFailedException(
                    Words.count(made.failed()) + " of the last round's " + Words.count(made.count(), "evaluation")
                            + " failed, " + made.describeFailures(settings.unknowns()));
        }
        DrawDiagnostics diagnostics = DrawDiagnostics.of(
                state.populations().stream()
                        .map(population -> IntStream.rangeClosed(1, draws)
                                .mapToObj(draw -> population.particles().get(draw * statesForDraw - 1))
                                .toList())
                        .toList(),
                settings.draws());
        if (diagnostics.hasConverged()) {
            return Optional.of(posterior(diagnostics));
        }
        double used = (double) shape.spacing() * statesForDraw;
        double growth = Math.max(1.5, Math.min(4, settings.draws() / diagnostics.effectiveDraws()));
        boolean mixesWell = state.populations().stream()
                .allMatch(population -> population.stepsUntil(2 * DRAW_CORRELATION) <= used);
        state = state.notConverged(growth * used, diagnostics.describeShortfall(settings.unknowns()));
        if (diagnostics.rhat() > DISAGREEING_RHAT
                && (mixesWell
                        || (double) (RUNS * shape.steps())
                                > (double) state.evaluations().count() / 2)) {
            state = state.restarted();
        }
        return Optional.empty();
    }

    /** Plans a round for some of the runs, runs its chains, and returns the evaluations that those made. */
    private Evaluations runRound(List<Integer> runs, List<Round.Planning> plans) {
        requireEvaluations(plans.stream()
                .mapToLong(plan -> plan.populations().size() * plan.shape().steps())
                .sum());
        List<Round> rounds = workers.run(plans).stream()
                .flatMap(planned -> planned.rounds().stream())
                .toList();
        List<Chain.Result> results = workers.run(
                rounds.stream().flatMap(round -> round.chains().stream()).toList());
        List<Population> moved = new ArrayList<>(state.populations());
        Iterator<Round> nextRound = rounds.iterator();
        int first = 0;
        boolean stalled = false;
        for (int run : runs) {
            Round round = nextRound.next();
            Population before = moved.get(run);
            moved.set(
                    run,
                    before.after(
                            round, results.subList(first, first + round.starts().size())));
            first += round.starts().size();
            stalled |= round.kernel().stage().hasWidenedRanges()
                    && round.evidence().log() == before.evidence().log();
        }
        Evaluations made = Evaluations.total(results.stream().map(Chain.Result::evaluations));
        state = state.afterChains(moved, stalled, made);
        return made;
    }

    private Posterior posterior(DrawDiagnostics diagnostics) {
        Evaluations all = state.evaluations();
        return new Posterior(
                diagnostics.kept(new RandomDraws(seedOf(0), 0)),
                Evidence.pooled(
                        state.populations().stream().map(Population::evidence).toList()),
                diagnostics.rhat(),
                diagnostics.effectiveDraws(),
                all.count(),
                all.failed(),
                all.failed() == 0
                        ? null
                        : Words.count(all.failed(), "evaluation")
                                + " failed and may have hidden a peak of the posterior, "
                                + all.describeFailures(settings.unknowns())
                                + "; if such values are impossible, truncate the priors with min or max");
    }

    private long evaluationsLeft() {
        return settings.maxEvaluations()
                - settings.reserved()
                - state.evaluations().count();
    }

    /** Fails the posterior, and says how far it had come, unless this many more evaluations are allowed. */
    private void requireEvaluations(long count) {
        if (count <= evaluationsLeft()) {
            return;
        }
        String reached = state.populations().stream()
                        .anyMatch(population -> population.stage().hasWidenedRanges())
                ? describeUnmetRanges()
                : state.shortfall() != null
                        ? state.shortfall()
                        : Words.list(settings.unknowns())
                                + " had not yet reached the posterior, so rhat and effective_draws are unknown";
        throw new SolveFailedException(
                "max_evaluations (" + Words.count(settings.maxEvaluations()) + ") was reached, and " + reached + "; "
                        + adviceOnNoise().orElse("raise max_evaluations, narrow the priors, or fix an unknown"));
    }

    /** The task of judging the likelihood's noise at one particle. Its result is empty if the noise is harmless. */
    private record NoiseTrial(Particle particle) implements Workers.Task<BayesianModel, String> {
        @Override
        public String run(BayesianModel model) {
            return model.adviceOnNoise(particle.values(), particle.seed()).orElse("");
        }
    }

    /** What the model says of its noise, at the likeliest particle so far. */
    private Optional<String> adviceOnNoise() {
        return Stream.concat(state.populations().stream().map(Population::particles), state.possible().stream())
                .flatMap(List::stream)
                .max(Comparator.comparingDouble(Particle::logLikelihood))
                .map(best -> workers.run(List.of(new NoiseTrial(best))).get(0))
                .filter(advice -> !advice.isEmpty());
    }

    /** Names the range that most particles miss, with the least distance by which any of those does. */
    private String describeUnmetRanges() {
        List<Particle> particles = state.populations().stream()
                .filter(population -> population.stage().hasWidenedRanges())
                .flatMap(population -> population.particles().stream())
                .toList();
        IntFunction<DoubleStream> missesOf = range -> particles.stream()
                .mapToDouble(particle -> particle.misses()[range])
                .filter(miss -> miss > 0);
        int worst = IntStream.range(0, settings.ranges().size())
                .boxed()
                .max(Comparator.comparingLong(range -> missesOf.apply(range).count()))
                .orElseThrow();
        boolean anyMet = particles.stream()
                .anyMatch(particle -> Arrays.stream(particle.misses()).allMatch(miss -> miss == 0));
        return (anyMet ? "too few" : "no")
                + " parameters were found that meet every range; the target most often missed is "
                + Words.cut(settings.ranges().get(worst)) + ", by "
                + Words.number(missesOf.apply(worst).min().orElse(0), 3) + " or more";
    }

    private void report(String stage) {
        workers.report(stage, state.evaluations().count());
    }

    /** The seed of one task of the current round. */
    private long seedOf(int task) {
        return RandomStreams.derive(RandomStreams.derive(settings.seed(), state.round()), task);
    }
}
