package org.episweep.solvers.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.episweep.solvers.compartment.Models.at;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.episweep.solvers.compartment.course.Course;
import org.junit.jupiter.api.Test;

/** The long steps of a run without rows, against the short ones that the reference cases check. */
class ShortCourseTest {
    private static final String AGES = """
        groups: {age: [a, b, c]}
        compartments: [S, E, I, R]
        infected: [E, I]
        parameters: {b: 1, kappa: 1, gamma: 1, omega: 0, first: 1, contacts: {by: [age, age], values: [[1, 0.2, 0.01], [0.2, 0.6, 0.1], [0.01, 0.1, 0.3]]}}
        flows:
          - {from: S, to: E, rate: "b * mix(contacts, I / 1e6) * S"}
          - {from: E, to: I, per_head: kappa}
          - {from: I, to: R, per_head: gamma}
          - {from: R, to: S, per_head: omega}
        initial: {S: each(1e6), I: each(first)}
        """;

    @Test
    void itGivesUpOnAFlatCrestBesideAFastRate() {
        for (double first = 0.001; first < 200; first *= 1.02) {
            Scenario point = at(
                    Models.seir("1 / (1 + I / 1000)"),
                    "gamma",
                    0.529,
                    "b",
                    6.09,
                    "kappa",
                    0.111,
                    "omega",
                    0.0322,
                    "first",
                    first);
            assertThat(Trajectory.ifShort(point, 1500)).isEmpty();
        }
    }

    @Test
    void itKeepsTheStatedAccuracyOrGivesUp() {
        Random random = new Random(1);
        List<CompartmentModel> models = List.of(
                Models.parse(AGES),
                Models.seir("1"),
                Models.seir("1 + 0.4 * cos(2 * pi * t / period)"),
                Models.seir("1 / (1 + I / 1000)"));
        int finished = 0;
        double[] worst = new double[3];
        for (int round = 0; round < 4000; round++) {
            double gamma = random.nextDouble(0.05, 0.6);
            Scenario point = at(
                    models.get(round % models.size()),
                    "gamma",
                    gamma,
                    "b",
                    gamma * Math.exp(random.nextDouble(-0.3, 2.5)),
                    "kappa",
                    Math.exp(random.nextDouble(-3, 1)),
                    "omega",
                    random.nextInt(3) * random.nextDouble(0.02),
                    "first",
                    Math.exp(random.nextDouble(-8, 8)));
            double end = Math.exp(random.nextDouble(3, 7.5));
            Optional<Course.Result> quick = Trajectory.ifShort(point, end);
            if (quick.isPresent()) {
                finished++;
                Trajectory.Result exact = Trajectory.solve(point, end);
                worst[0] = Math.max(worst[0], Math.abs(quick.get().infections() / exact.infections() - 1));
                worst[1] = Math.max(worst[1], Math.abs(quick.get().infected().value() / exact.peakInfected() - 1));
                worst[2] = Math.max(
                        worst[2],
                        Math.abs(quick.get().infected().time() - exact.peakTime()) / Math.max(exact.peakTime(), 1));
            }
        }

        assertThat(finished).isBetween(2000, 3000);
        assertThat(worst).containsExactly(new double[3], within(1e-6));
    }
}
