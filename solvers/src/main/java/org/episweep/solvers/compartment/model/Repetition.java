package org.episweep.solvers.compartment.model;

import java.util.Arrays;
import org.episweep.schemas.Words;
import org.episweep.solvers.compartment.file.Flow;
import org.episweep.solvers.formula.bounds.Forcing;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.numerics.ode.Timeline;

/** Tests by sampling whether rates repeat with the stated period, where their formulas do not prove it. */
final class Repetition {
    /** How many periods are compared with the first. */
    private static final int PERIODS = 128;
    /** Where the samples lie in each smooth piece. The shares are irregular, so that no symmetry hides a difference. */
    private static final double[] SAMPLE_POSITIONS = {0.1387, 0.4621, 0.8093};

    /** A piece of less than this share of the period is not sampled. */
    private static final double SHORTEST_PIECE = 1e-9;

    /** Rates repeat if they differ by no more than this share of their largest value. */
    private static final double TOLERANCE = 1e-7;

    private final BoundModel bound;
    private final Channels channels;
    private final Forcing forcing;
    private final Timeline cycle;
    private final Program.Evaluator rates;
    private final double[] state;
    private final double[] earlyRates;
    private final double[] lateRates;
    private final double[] largest;

    Repetition(BoundModel bound, Channels channels, Forcing forcing, Timeline cycle) {
        this.channels = channels;
        this.forcing = forcing;
        this.bound = bound;
        this.cycle = cycle;
        Model model = bound.model();
        rates = bound.evaluator(channels.rates());
        // Somebody in every compartment, so that no rate is zero merely for want of people.
        double[] initial = bound.interpret(model.initial, 0, new double[0]);
        double total =
                Arrays.stream(initial).filter(Double::isFinite).map(Math::abs).reduce(0, Double::sum);
        state = new double[model.countedSize()];
        Arrays.setAll(state, i -> (total > 0 ? total : 1) * (0.5 + 0.3 / (i + 1.5)) / state.length);
        earlyRates = new double[channels.count()];
        lateRates = new double[earlyRates.length];
        largest = new double[earlyRates.length];
    }

    /**
     * Throws a {@link ModelMistake} unless the rates repeat. It samples every smooth piece of the first period and of
     * many later ones, so that a single pulse is caught too.
     */
    void check() {
        double period = cycle.length();
        for (double time : sampleTimes(cycle)) {
            rates.at(time, state, earlyRates);
            Arrays.setAll(largest, i -> Math.abs(earlyRates[i]) > largest[i] ? Math.abs(earlyRates[i]) : largest[i]);
        }
        for (double time : sampleTimes(cycle)) {
            compare(time, time + period);
        }
        bound.forEachTimeline(forcing, period, PERIODS * period, timeline -> {
            for (double time : sampleTimes(timeline)) {
                compare(time % period, time);
            }
        });
    }

    /** Returns the times to sample in a timeline, leaving out pieces so short that rounding could misplace them. */
    private double[] sampleTimes(Timeline timeline) {
        double[] times = new double[timeline.pieces() * SAMPLE_POSITIONS.length];
        int count = 0;
        for (int piece = 0; piece < timeline.pieces(); piece++) {
            double width = timeline.end(piece) - timeline.start(piece);
            for (int k = 0; k < SAMPLE_POSITIONS.length && width > SHORTEST_PIECE * cycle.length(); k++) {
                times[count++] = timeline.start(piece) + SAMPLE_POSITIONS[k] * width;
            }
        }
        return Arrays.copyOf(times, count);
    }

    /** Throws a {@link ModelMistake} if any rate differs between two times that are whole periods apart. */
    private void compare(double early, double late) {
        rates.at(early, state, earlyRates);
        rates.at(late, state, lateRates);
        for (int i = 0; i < earlyRates.length; i++) {
            if (Math.abs(earlyRates[i] - lateRates[i]) > TOLERANCE * Math.max(largest[i], Math.abs(earlyRates[i]))) {
                Flow flow = channels.flow(i);
                throw new ModelMistake(
                        flow.location(),
                        "the rate of " + flow.label() + " does not repeat with the period of "
                                + Words.number(cycle.length()) + ": it differs between t = " + Words.number(early, 6)
                                + " and t = " + Words.number(late, 6)
                                + "; for a season, correct the period, and for a change that happens once, use trajectory or simulate, or floquet-r0 with at_time");
            }
        }
    }
}
