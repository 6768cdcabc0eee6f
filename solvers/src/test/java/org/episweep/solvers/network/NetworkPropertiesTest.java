package org.episweep.solvers.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.episweep.solvers.network.Infectivity.perEdge;
import static org.episweep.solvers.network.NetworkEpidemic.solve;
import static org.episweep.solvers.network.Outputs.INF;
import static org.episweep.solvers.network.Outputs.assertNear;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.episweep.solvers.network.GammaProfile.Total;

class NetworkPropertiesTest {
    /** A profile at any scale of time, and a network. */
    record Case(DoubleFunction<Profile> atScale, Degrees degrees) {
        NetworkOutcome outcome() {
            return solve(atScale.apply(1), degrees);
        }

        @Override
        public String toString() {
            return atScale.apply(1) + " on " + degrees.law();
        }
    }

    @Property(seed = "1", tries = 10_000)
    void outputsAreInRangeAndInOrder(@ForAll("cases") Case example) {
        NetworkOutcome outcome = example.outcome();
        Outputs.of(outcome)
                .forEach((name, value) -> assertThat(value.orElse(0)).as(name).isFinite());
        assertThat(outcome.attackRate()).isBetween(0.0, 1.0);
        assertThat(outcome.attackRate() > 0).isEqualTo(outcome.r0() > 1);
        assertThat(outcome.r0()).isBetween(0.0, outcome.excessDegree());
        assertThat(outcome.growthRate().isPresent()).isEqualTo(outcome.r0() > 0);
        if (outcome.r0() > 0) {
            double growth = outcome.growthRate().orElseThrow();
            assertThat(Math.signum(growth)).isEqualTo(Math.signum(outcome.r0() - 1));
            // First contacts are some of the contacts, and exp(-r t) is convex.
            assertAtMost(growth, outcome.growthRateHomogeneous().orElseThrow());
            assertAtMost(outcome.r0(), outcome.r0Homogeneous().orElse(INF));
            assertAtMost(
                    Math.log(outcome.r0()), growth * outcome.generationTime().orElseThrow());
        }
    }

    @Property(seed = "2", tries = 2_000)
    void theUnitOfTimeOnlyScalesTheOutputs(@ForAll("cases") Case example) {
        NetworkOutcome days = example.outcome();
        NetworkOutcome hours = solve(example.atScale().apply(24), example.degrees());
        assertNear(hours.r0(), days.r0(), 1e-12);
        assertNear(hours.attackRate(), days.attackRate(), 1e-9);
        assertNear(hours.growthRate().orElse(0), days.growthRate().orElse(0) / 24, 1e-9);
        assertNear(hours.generationTime().orElse(0), days.generationTime().orElse(0) * 24, 1e-9);
    }

    @Property(seed = "3", tries = 300)
    void firstContactsAreNeverMoreThanContacts(@ForAll("cases") Case example) {
        List<ContactRates> rates = NetworkEpidemic.rates(example.atScale().apply(1), example.degrees());
        assertThat(rates).hasSize(200).isSortedAccordingTo(Comparator.comparingDouble(ContactRates::time));
        for (ContactRates row : rates) {
            assertThat(row.firstContactRate()).isBetween(0.0, row.contactRate() * (1 + 1e-6) + 1e-12);
        }
    }

    @Provide
    Arbitrary<Case> cases() {
        return Arbitraries.longs().withoutEdgeCases().map(seed -> {
            Random random = new Random(seed * 0x9e3779b97f4a7c15L);
            return new Case(profile(random), degrees(random));
        });
    }

    private static DoubleFunction<Profile> profile(Random random) {
        Infectivity infectivity = perEdge(spread(random, 1e-8, 1e4));
        double shape = random.nextInt(10) == 0 ? INF : spread(random, 0.1, 1e6);
        double time = spread(random, 1e-4, 1e4);
        double delay = sparse(random);
        return switch (random.nextInt(5)) {
            case 0 -> scale -> new GammaProfile(infectivity, shape, time * scale);
            case 1 -> scale -> new GammaProfile(infectivity, shape, time * scale, Total.EXPONENTIAL);
            case 2 -> scale -> new SirProfile(infectivity, shape, time * scale);
            case 3 -> scale -> new BoxProfile(infectivity, delay * time * scale, (delay + 1) * time * scale);
            default -> stages(random);
        };
    }

    private static DoubleFunction<Profile> stages(Random random) {
        int size = 1 + random.nextInt(6);
        double[] entry = new double[size];
        entry[random.nextInt(size)] += 0.75;
        entry[random.nextInt(size)] += 0.25;
        double[][] rates = new double[size + 2][size];
        for (int row = 0; row < rates.length; row++) {
            for (int stage = 0; stage < size; stage++) {
                rates[row][stage] = row == stage ? 0 : sparse(random);
            }
        }
        return scale -> {
            double[][] scaled = Arrays.stream(rates)
                    .map(row -> Arrays.stream(row).map(rate -> rate / scale).toArray())
                    .toArray(double[][]::new);
            return StagedProfile.of(entry, Arrays.copyOf(scaled, size), scaled[size], scaled[size + 1]);
        };
    }

    private static Degrees degrees(Random random) {
        double mean = spread(random, 0.01, 1e6);
        return switch (random.nextInt(5)) {
            case 0 -> Degrees.regular(1 + mean);
            case 1 -> Degrees.poisson(mean);
            case 2 -> Degrees.geometric(mean);
            case 3 -> Degrees.negativeBinomial(mean, mean * (1 + spread(random, 1e-15, 1e3)));
            default ->
                Degrees.empirical(IntStream.rangeClosed(0, random.nextInt(40))
                        .mapToDouble(degree -> degree == 0 || degree == 1 ? 1 : sparse(random))
                        .toArray());
        };
    }

    private static double sparse(Random random) {
        return random.nextBoolean() ? 0 : spread(random, 1e-3, 1e3);
    }

    private static double spread(Random random, double least, double most) {
        return least * StrictMath.pow(most / least, random.nextDouble());
    }

    private static void assertAtMost(double value, double bound) {
        assertThat(value).isLessThanOrEqualTo(bound + 1e-8 * Math.abs(bound));
    }
}
