package org.episweep.solvers.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Models and shorthand that the tests share. */
final class Models {
    static final CompartmentModel SIR = CompartmentModel.bundled("sir");
    static final CompartmentModel SEIQHR = CompartmentModel.bundled("seiqhr");

    private Models() {}

    static CompartmentModel parse(String yaml) {
        return CompartmentModel.parse(yaml, "model.yaml");
    }

    /** The model at these names and values, which alternate. */
    static Scenario at(CompartmentModel model, Object... values) {
        Map<String, Number> given = new HashMap<>();
        for (int i = 0; i < values.length; i += 2) {
            given.put((String) values[i], (Number) values[i + 1]);
        }
        return model.with(given);
    }

    /** SEIRS in a closed population, with this contact rate. {@link SeirOracle} solves the same by other means. */
    static CompartmentModel seir(String contact) {
        return parse("""
                compartments: [S, E, I, R]
                infected: [E, I]
                period: year
                parameters: {year: 365, n: 1e6, b: 1, kappa: 0.25, gamma: 0.2, omega: 0.002, first: 10}
                define:
                  phase: mod(t, period)
                  wave: (1 + cos(2 * pi * (t - 100.3) / period)) / 2
                %s
                  beta: b * (%s)
                flows:
                  - {from: S, to: E, rate: beta * S * I / n}
                  - {from: E, to: I, rate: kappa * E}
                  - {from: I, to: R, rate: gamma * I}
                  - {from: R, to: S, rate: omega * R}
                initial: {S: n - first, I: first}
                disease_free: {S: n}
                """.formatted(squares(), contact));
    }

    /** SIS with this force of infection. */
    static CompartmentModel sis(String force) {
        return parse("""
                compartments: [S, I]
                infected: [I]
                period: year
                parameters: {year: 365, n: 1000, b: 0.3, gamma: 0.2, first: 1}
                define:
                  force: %s
                flows:
                  - {from: S, to: I, rate: force * S}
                  - {from: I, to: S, rate: gamma * I}
                initial: {S: n - first, I: first}
                disease_free: {S: n}
                """.formatted(force));
    }

    /**
     * {@link #seir} cut into age groups that people move through in a ring. The groups mix evenly and are otherwise
     * alike, so the totals behave as in the undivided model.
     */
    static CompartmentModel seirByAge(String contact, int groups) {
        List<String> flows = new ArrayList<>();
        for (int g = 0; g < groups; g++) {
            flows.add("{from: S#, to: E#, rate: force# * S#}".replace("#", "" + g));
            flows.add("{from: E#, to: I#, rate: kappa * E#}".replace("#", "" + g));
            flows.add("{from: I#, to: R#, rate: gamma * I#}".replace("#", "" + g));
            flows.add("{from: R#, to: S#, rate: omega * R#}".replace("#", "" + g));
            for (String kind : List.of("S", "E", "I", "R")) {
                flows.add("{from: %s%d, to: %1$s%d, rate: %1$s%2$d / %d}"
                        .formatted(kind, g, (g + 1) % groups, 1000 + 100 * g));
            }
        }
        return parse("compartments: [" + each(groups, "S#, E#, I#, R#", ", ") + "]\n"
                + "infected: [" + each(groups, "E#, I#", ", ") + "]\n"
                + "period: 365\n"
                + "parameters: {n: 1e6, b: 1, kappa: 0.25, gamma: 0.2, omega: 0.002, first: 10, "
                + each(groups, "c#: 1", ", ") + "}\n"
                + "define:\n  beta: b * (" + contact + ")\n"
                + each(
                        groups,
                        "  force#: beta * ("
                                + each(groups, "c# * @ * I#", " + ").replace("@", "c#") + ") / n\n",
                        "")
                + "flows: [" + String.join(",\n  ", flows) + "]\n"
                + "initial: {I0: first, " + each(groups, "S#: (n - first) / " + groups, ", ") + "}\n"
                + "disease_free: {" + each(groups, "S#: n / " + groups, ", ") + "}\n");
    }

    /** The state at the end of a run. */
    static double[] finalState(Scenario scenario, double time) {
        double[][] last = new double[1][];
        Trajectory.solve(scenario, time, time, (now, counts) -> last[0] = counts);
        return last[0];
    }

    static double r0(Scenario scenario) {
        return FloquetR0.solve(scenario).r0().orElseThrow();
    }

    static double outbreak(Scenario scenario, double time, String compartment) {
        return SeasonalOutbreak.solve(scenario, new SeasonalOutbreak.Introduction(time, compartment, 1))
                .outbreakProbability();
    }

    static void assertRelative(double actual, double expected, double tolerance) {
        assertThat(actual).isCloseTo(expected, within(tolerance * Math.abs(expected)));
    }

    /** The definitions w1 = wave^2 to w17 = wave^131072, which make a pulse without a single function. */
    private static String squares() {
        return IntStream.rangeClosed(1, 17)
                .mapToObj(i -> "  w%d: %s * %2$s".formatted(i, i == 1 ? "wave" : "w" + (i - 1)))
                .collect(Collectors.joining("\n"));
    }

    private static String each(int groups, String pattern, String separator) {
        return IntStream.range(0, groups)
                .mapToObj(g -> pattern.replace("#", "" + g))
                .collect(Collectors.joining(separator));
    }
}
