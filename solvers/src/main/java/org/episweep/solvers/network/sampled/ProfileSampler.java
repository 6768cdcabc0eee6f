package org.episweep.solvers.network.sampled;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.episweep.schemas.Domain;
import org.episweep.schemas.Parameter;
import org.episweep.schemas.Words;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.formula.BoundFormula;
import org.episweep.solvers.formula.Formula;
import org.episweep.solvers.formula.bounds.RateBounds;
import org.episweep.solvers.formula.bounds.SpanShape;
import org.episweep.solvers.numerics.distribution.Distribution;
import org.episweep.solvers.numerics.distribution.DistributionCache;
import org.episweep.solvers.numerics.random.RandomDraws;

/**
 * Draws the profiles of a model at one point of a sweep, and evaluates the one that it drew last. Each profile depends
 * only on the seed and its number, so a later pass can draw it again.
 */
public final class ProfileSampler {
    public static final Parameter HORIZON = Parameter.number("horizon", Domain.between(1e-12, 1e12), "time", "");
    private static final int TIME_SLOT = 0;

    private final List<RandomValue> draws;
    private final long seed;
    private final Map<String, Integer> slots = new HashMap<>();
    /** The parts of the rate's formula that do not depend on time. */
    private final List<BoundFormula> timeless = new ArrayList<>();

    private final BoundFormula[][] arguments;
    private final double[][] argumentValues;
    private final DistributionCache[] distributions;
    private final int firstDraw;
    /**
     * The values that formulas read: the time, then the parameters, the draws and the parts that do not depend on time.
     */
    private final double[] values;

    private final BoundFormula rate;
    private final RateBounds bounds;
    private final double horizon;

    /** Binds the model's formulas to the parameters' values, and checks the horizon. */
    public ProfileSampler(
            Map<String, Double> parameters, List<RandomValue> draws, Formula profile, Formula end, long seed) {
        this.seed = seed;
        this.draws = draws;
        slots.put(Formula.TIME, TIME_SLOT);
        parameters.keySet().forEach(name -> slots.put(name, slots.size()));
        firstDraw = slots.size();
        draws.forEach(draw -> slots.put(draw.name(), slots.size()));
        arguments = draws.stream()
                .map(draw -> draw.arguments().stream()
                        .map(each -> each.bind(this::slot))
                        .toArray(BoundFormula[]::new))
                .toArray(BoundFormula[][]::new);
        argumentValues =
                Arrays.stream(arguments).map(each -> new double[each.length]).toArray(double[][]::new);
        distributions = draws.stream()
                .map(draw -> new DistributionCache(draw.distribution()))
                .toArray(DistributionCache[]::new);
        Formula timed = hoistTimeless(profile);
        rate = timed.bind(this::slot);
        bounds = RateBounds.of(timed, this::slot);
        values = new double[slots.size()];
        parameters.forEach((name, value) -> values[slot(name)] = value);
        horizon = end.bind(this::slot).at(values);
        InvalidPointException.check(HORIZON, horizon);
    }

    double horizon() {
        return horizon;
    }

    boolean isRandom() {
        return !draws.isEmpty();
    }

    /** Draws the random values of the profile with this number. */
    void draw(long sample) {
        RandomDraws random = new RandomDraws(seed, sample);
        int slot = firstDraw;
        for (int i = 0; i < arguments.length; i++) {
            double[] given = argumentValues[i];
            for (int k = 0; k < given.length; k++) {
                given[k] = arguments[i][k].at(values);
            }

            Distribution distribution = distributions[i].with(given);
            if (distribution == null) {
                throw new InvalidPointException(
                        "for " + Words.cut(draws.get(i).name()) + ", " + distributions[i].problem());
            }
            values[slot++] = distribution.sample(random);
        }
        for (int i = 0; i < timeless.size(); i++) {
            values[slot++] = timeless.get(i).at(values);
        }
    }

    /** Returns the current profile's rate at this time, and makes the point invalid if it is negative or not finite. */
    double rate(double time) {
        values[TIME_SLOT] = time;
        return requireValidRate(rate.at(values), time);
    }

    /** Returns a rate that was computed for this time, after checking that it is finite and not negative. */
    double requireValidRate(double value, double time) {
        if (!(value >= 0 && value < Double.POSITIVE_INFINITY)) {
            throw new InvalidPointException("rate is " + Words.number(value, 6) + " " + describe(time)
                    + "; it must be a finite number, at least 0");
        }
        return value;
    }

    /** Bounds the current profile's rate over a span of time, by interval arithmetic. */
    SpanShape boundRate(double from, double to) {
        return bounds.over(values, from, to);
    }

    /** Names the time and the current profile's draws, for a message. */
    String describe(double time) {
        List<String> drawn = new ArrayList<>();
        for (int i = 0; i < draws.size(); i++) {
            drawn.add(draws.get(i).name() + " = " + Words.number(values[firstDraw + i], 6));
        }
        return "at t = " + Words.number(time, 6) + (drawn.isEmpty() ? "" : " with " + Words.list(drawn));
    }

    /**
     * Replaces each part of a formula that does not depend on time with a slot, which is computed once for each
     * profile.
     */
    private Formula hoistTimeless(Formula formula) {
        if (!(formula instanceof Formula.Apply apply)) {
            return formula;
        }
        if (formula.names().contains(Formula.TIME)) {
            return new Formula.Apply(
                    apply.operator(),
                    apply.parts().stream().map(this::hoistTimeless).toList());
        }
        String name = "#" + timeless.size();
        timeless.add(formula.bind(this::slot));
        slots.put(name, slots.size());
        return new Formula.Name(name);
    }

    private int slot(String name) {
        return Objects.requireNonNull(slots.get(name));
    }
}
