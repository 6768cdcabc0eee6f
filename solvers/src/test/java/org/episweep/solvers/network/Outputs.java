package org.episweep.solvers.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;

/** Comparisons of outcomes, and the profiles that several tests use. */
final class Outputs {
    static final double INF = Double.POSITIVE_INFINITY;

    private Outputs() {}

    static Map<String, OptionalDouble> of(NetworkOutcome outcome) {
        Map<String, OptionalDouble> values = new LinkedHashMap<>();
        values.put("excess_degree", OptionalDouble.of(outcome.excessDegree()));
        values.put("r0", OptionalDouble.of(outcome.r0()));
        values.put("generation_time", outcome.generationTime());
        values.put("growth_rate", outcome.growthRate());
        values.put("growth_rate_approx", outcome.growthRateApprox());
        values.put("r0_homogeneous", outcome.r0Homogeneous());
        values.put("generation_time_homogeneous", outcome.generationTimeHomogeneous());
        values.put("growth_rate_homogeneous", outcome.growthRateHomogeneous());
        values.put("r0_from_growth", outcome.r0FromGrowth());
        values.put("attack_rate", OptionalDouble.of(outcome.attackRate()));
        return values;
    }

    static void assertAgree(NetworkOutcome actual, NetworkOutcome expected, double relative) {
        Map<String, OptionalDouble> found = of(actual);
        of(expected).forEach((name, value) -> {
            if (value.isEmpty()) {
                assertThat(found.get(name)).as(name).isEmpty();
            } else {
                assertThat(found.get(name))
                        .as(name)
                        .hasValueCloseTo(value.getAsDouble(), within(relative * Math.abs(value.getAsDouble())));
            }
        });
    }

    static void assertNear(OptionalDouble actual, double expected, double relative) {
        assertThat(actual).hasValueCloseTo(expected, within(relative * Math.abs(expected)));
    }

    static void assertNear(double actual, double expected, double relative) {
        assertNear(OptionalDouble.of(actual), expected, relative);
    }

    /** Stages in a row, each left at its rate, the last by recovery. */
    static StagedProfile chain(double[] leaving, double... transmission) {
        int last = leaving.length - 1;
        double[] entry = new double[last + 1];
        double[] recovery = new double[last + 1];
        double[][] moves = new double[last + 1][last + 1];
        entry[0] = 1;
        recovery[last] = leaving[last];
        for (int stage = 0; stage < last; stage++) {
            moves[stage][stage + 1] = leaving[stage];
        }
        return StagedProfile.of(entry, moves, recovery, transmission);
    }

    static double[] values(double... values) {
        return values;
    }
}
