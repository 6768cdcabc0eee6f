package org.episweep.solvers.compartment.model;

import java.util.Arrays;
import org.episweep.schemas.Words;
import org.episweep.solvers.compartment.file.Flow;
import org.episweep.solvers.formula.bounds.Forcing;
import org.episweep.solvers.formula.terms.Program;
import org.episweep.solvers.numerics.ode.Timeline;

/** Tests whether rates repeat with the stated period, where their form does not prove it. */
final class Repetition {
    private static final int PERIODS = 128;
    private static final double[] SHARES = {0.1387, 0.4621, 0.8093};

    private final BoundModel bound;
    private final Channels channels;
    private final Forcing forcing;
    private final Timeline cycle;
    private final Program.Evaluator rates;
    private final double[] state;
    private final double[] first;
    private final double[] later;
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
        first = new double[channels.count()];
        later = new double[first.length];
        largest = new double[first.length];
    }

    /** Looks inside every feature of the first period and of many later ones, so that a one-off pulse is caught too. */
    void check() {
        double period = cycle.length();
        for (double time : samples(cycle)) {
            rates.at(time, state, first);
            Arrays.setAll(largest, i -> Math.abs(first[i]) > largest[i] ? Math.abs(first[i]) : largest[i]);
        }
        for (double time : samples(cycle)) {
            compare(time, time + period);
        }
        bound.forEachTimeline(forcing, period, PERIODS * period, timeline -> {
            for (double time : samples(timeline)) {
                compare(time % period, time);
            }
        });
    }

    private double[] samples(Timeline timeline) {
        double[] times = new double[timeline.pieces() * SHARES.length];
        int count = 0;
        for (int piece = 0; piece < timeline.pieces(); piece++) {
            double width = timeline.end(piece) - timeline.start(piece);
            for (int k = 0; k < SHARES.length && width > 1e-9 * cycle.length(); k++) {
                times[count++] = timeline.start(piece) + SHARES[k] * width;
            }
        }
        return Arrays.copyOf(times, count);
    }

    private void compare(double early, double late) {
        rates.at(early, state, first);
        rates.at(late, state, later);
        for (int i = 0; i < first.length; i++) {
            if (Math.abs(first[i] - later[i]) > 1e-7 * Math.max(largest[i], Math.abs(first[i]))) {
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
