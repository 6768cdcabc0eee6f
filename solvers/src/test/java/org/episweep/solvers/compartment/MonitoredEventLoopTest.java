package org.episweep.solvers.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The generated event loop with outputs, switches and events, against the same runs taken one event at a time. */
class MonitoredEventLoopTest {
    private static final String MODEL = """
            compartments: [S, I, R]
            infected: [I]
            initial: {S: 300, I: 5}
            switches:
              closed: {starts: I > 30, ends: I < 15}
              late: {starts: t > 3.3 and I > 10, lasts: 3}
            flows:
              - {from: S, to: I, rate: 0.6 * S * I / 305 * (1 - closed / 2) * (1 - late / 4), name: cases}
              - {from: I, to: R, per_head: 0.2}
            events: [{at: 1, every: 7, from: S, to: R, share: 0.05}]
            outputs:
              most: peak(I)
              when: peak_time(I)
              fewest: lowest(I + 10 * (t > 5))
              load: integral(I)
              days_closed: integral(closed + late)
              early: value_at(I, 2)
              crossing: first_time(cases > 60)
              half: first_time(I >= most / 2)
              total: final(cases)
              waves: episodes(I > 20)
              over: last_time(I > 20 and t < 30)
            """;

    private static List<Double> outputs(String model) {
        List<Double> all = new ArrayList<>();
        Simulation.outputs(
                Models.at(Models.parse(model)),
                Simulation.Plan.of(300, 40),
                (run, outputs) -> outputs.values().forEach(value -> all.add(value.orElse(-1))));
        return all;
    }

    @Test
    void theSameRandomNumbersGiveTheSameOutputs() {
        // A span of new must see every event, so this series keeps the generated loop out.
        List<Double> oneByOne = outputs(MODEL + "series: {recent: 'new(cases, 2)'}");

        assertThat(oneByOne).hasSize(300 * 11);
        assertThat(outputs(MODEL))
                .zipSatisfy(oneByOne, (got, want) -> assertThat(got).isCloseTo(want, within(1e-9)));
    }
}
