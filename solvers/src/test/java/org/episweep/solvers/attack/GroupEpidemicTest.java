package org.episweep.solvers.attack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import java.util.stream.Stream;
import org.episweep.solvers.InvalidPointException;
import org.episweep.solvers.ReferenceCases;
import org.episweep.solvers.compartment.CompartmentModel;
import org.episweep.solvers.compartment.Scenario;
import org.episweep.solvers.compartment.Trajectory;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GroupEpidemicTest {
    private static final double[][] ALONE = {{3}};

    @TestFactory
    Stream<DynamicTest> reference() {
        return ReferenceCases.of("attack-rate");
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-7, 2e-4, 0.5, 0.999999})
    void oneGroupMeetsTheFinalSizeRelation(double attack) {
        assertThat(GroupEpidemic.of(ALONE, new double[] {1})
                        .at(-Math.log1p(-attack) / attack)
                        .attackRate())
                .isCloseTo(attack, withinPercentage(1e-6));
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "0.9999, 0", "1, 0", "900, 1"})
    void theEndsAreExact(double r0, double attack) {
        assertThat(GroupEpidemic.of(new double[][] {{3, 1}, {0.7, 2}}, new double[] {1, 3})
                        .at(r0)
                        .attackRate())
                .isEqualTo(attack);
    }

    @Test
    void groupsThatDoNotMeetHaveTheirOwnThresholds() {
        // The third only catches it from the first, and the empty fourth has no weight.
        double[][] contacts = {{2, 0, 0, 0}, {0, 1, 0, 0}, {1e-300, 0, 0, 0}, {2, 0, 0, 0}};
        GroupEpidemic.Result result =
                GroupEpidemic.of(contacts, new double[] {1, 1, 2, 0}).at(2 * Math.log(2));
        assertThat(result.attackRate(0)).isCloseTo(0.5, within(1e-12));
        assertThat(result.attackRate(1)).isZero();
        assertThat(result.attackRate(2)).isCloseTo(0.5e-300 * Math.log(2), withinPercentage(1e-7));
        assertThat(result.attackRate()).isCloseTo(0.125, within(1e-12));
    }

    @Test
    void anImmuneClassOnlyDilutes() {
        GroupEpidemic.Result result = GroupEpidemic.of(ALONE, new double[] {1})
                .withClasses(new double[][] {{1, 0}}, new double[][] {{5, 5}})
                .at(4 * Math.log(2));
        assertThat(result.attackRate(0, 0)).isCloseTo(0.5, within(1e-12));
        assertThat(result.attackRate(0, 1)).isZero();
        assertThat(result.rEffective()).isCloseTo(2 * Math.log(2), within(1e-12));
    }

    @Test
    void isWhereAGroupedTrajectoryEnds() {
        Scenario model = CompartmentModel.parse("""
        groups: {age: [young, middle, old]}
        compartments: [S, I, R]
        infected: [I]
        parameters:
          people: {by: age, values: [2e6, 5e6, 1e6]}
          weak: {by: age, values: [0.6, 1, 1.3]}
          contacts: {by: [age, age], values: [[9, 5, 0.5], [2, 7, 1], [1, 5, 2]]}
        flows:
          - {from: S, to: I, rate: "1.8 / radius(contacts) * weak * mix(contacts, I / people) * S", name: cases}
          - {from: I, to: R, per_head: 1, stages: 3}
        initial: {S: people, I: 1e-12 * people}
        outputs:
          all: final(sum(cases)) / sum(people)
          old: final(sum(cases / people * (age = "old")))
        """, "model.yaml").with(Map.of());
        GroupEpidemic.Result result = GroupEpidemic.of(
                        new double[][] {{9, 5, 0.5}, {2, 7, 1}, {1, 5, 2}}, new double[] {2, 5, 1})
                .withClasses(new double[][] {{0.6}, {1}, {1.3}}, new double[][] {{1}, {1}, {1}})
                .at(1.8);
        assertThat(Trajectory.outputs(model, 200).get("all")).hasValueCloseTo(result.attackRate(), within(1e-8));
        assertThat(Trajectory.outputs(model, 200).get("old")).hasValueCloseTo(result.attackRate(2), within(1e-8));
    }

    @Test
    void matricesThatDoNotFitAreInvalid() {
        double[] two = {1, 1};
        assertThatThrownBy(() -> GroupEpidemic.of(new double[][] {{1, 2}, {1}}, two))
                .isInstanceOf(InvalidPointException.class)
                .hasMessageContaining("row 2");
        assertThatThrownBy(() -> GroupEpidemic.of(new double[][] {{1, 2}, {1, -1}}, two))
                .isInstanceOf(InvalidPointException.class)
                .hasMessageContaining("-1");
        assertThatThrownBy(() -> GroupEpidemic.of(ALONE, two)).hasMessageContaining("must be 2 by 2");
        assertThatThrownBy(() ->
                        GroupEpidemic.of(new double[][] {{0, 1}, {0, 0}}, two).at(2))
                .hasMessageContaining("cannot be scaled");
    }
}
