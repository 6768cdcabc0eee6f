package org.episweep.solvers.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.episweep.solvers.network.Outputs.assertNear;
import static org.episweep.solvers.network.Outputs.chain;
import static org.episweep.solvers.network.Outputs.values;

import java.util.List;
import java.util.stream.IntStream;
import org.episweep.schemas.Yaml;
import org.episweep.solvers.DetailRows;
import org.episweep.solvers.Results;
import org.episweep.solvers.SolveFailedException;
import org.episweep.solvers.Solver;
import org.episweep.solvers.Solving;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfileTableTest {
    private static final String NETWORK = "degree_distribution: poisson, mean_degree: 2, ";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            network-gamma  | edge_infectivity: 1.5, shape: 3, mean_time: 4
            network-gamma  | edge_infectivity: 1.5, shape: 1, mean_time: 4, total: exponential
            network-gamma  | edge_infectivity: 1.5, shape: 1e6, mean_time: 4
            network-box    | edge_infectivity: 1.5, start_time: 0, end_time: 3
            network-box    | edge_infectivity: 1.5, start_time: 5, end_time: 5.01
            network-sir    | edge_infectivity: 1.5, shape: 2, mean_time: 4
            network-sir    | edge_infectivity: 1.5, shape: 1e4, mean_time: 4
            network-sir    | edge_infectivity: 1.5, shape: inf, mean_time: 4
            network-stages | entry: [1, 0], transitions: [[0, 1], [0.2, 0]], recovery_rates: [0, 1], transmission_rates: [0, 2]
            network-stages | entry: [1, 0], transitions: [[0, 1e6], [1e6, 0]], recovery_rates: [0, 1], transmission_rates: [1, 0]
            network-random | samples: 3000
            """)
    void theRatesAddUpToTheOutputs(String name, String values) {
        Solver solver =
                name.equals("network-random") ? Solving.solver(name, Yaml.parse("""
                        draw: {peak: {distribution: uniform, min: 2, max: 6}}
                        rate: 1000 * (abs(t - peak) < 0.001)
                        horizon: 1000
                        """, "model")) : Solving.solver(name);
        Results results = Solving.solve(solver, NETWORK + values, "profile");
        DetailRows rows = results.details("profile").orElseThrow();
        assertThat(rows.size()).isEqualTo(200);
        double step = rows.number(1, 0) - rows.number(0, 0);
        double contacts = 0;
        double first = 0;
        double timed = 0;
        for (int row = 0; row < rows.size(); row++) {
            contacts += step * rows.number(row, 1);
            first += step * rows.number(row, 2);
            timed += step * rows.number(row, 2) * rows.number(row, 0);
        }
        assertNear(results.number("r0_homogeneous"), 2 * contacts, 0.003);
        assertNear(results.number("r0"), 2 * first, 0.003);
        assertNear(results.number("generation_time"), timed / first, 0.005);
    }

    @Test
    void withoutRecoveryTheTimesCoverTheFirstContacts() {
        List<ContactRates> rates = NetworkEpidemic.rates(chain(values(0), 0.5), Degrees.poisson(2));
        assertThat(rates).hasSize(200);
        for (ContactRates row : rates) {
            assertNear(row.contactRate(), 0.5, 1e-12);
            assertNear(row.firstContactRate(), 0.5 * Math.exp(-0.5 * row.time()), 1e-10);
        }
        assertThat(rates.get(199).firstContactRate()).isLessThan(1e-3);
    }

    @Test
    void aBriefStageKeepsSixDigitsOrIsRefused() {
        List<ContactRates> rates = NetworkEpidemic.rates(chain(values(1e9, 1), 0, 1), Degrees.poisson(2));
        assertThat(rates).hasSize(200);
        for (ContactRates row : rates) {
            assertNear(row.contactRate(), Math.exp(-row.time()), 1e-6);
        }
        assertThatThrownBy(() -> NetworkEpidemic.rates(chain(values(1e12, 1), 0, 1), Degrees.poisson(2)))
                .isInstanceOf(SolveFailedException.class)
                .hasMessageContaining("too short for the profile table");
    }

    @Test
    void reedFrostIsNullAtItsInstantAndZeroElsewhere() {
        DetailRows rows = Solving.solve(
                        Solving.solver("network-gamma"),
                        NETWORK + "edge_infectivity: 1, shape: inf, mean_time: 3",
                        "profile")
                .details("profile")
                .orElseThrow();
        assertThat(IntStream.range(0, rows.size()).filter(row -> rows.number(row, 1) != 0))
                .singleElement()
                .satisfies(row -> {
                    assertThat(rows.number(row, 0)).isEqualTo(3);
                    assertThat(rows.number(row, 2)).isNaN();
                });
    }
}
