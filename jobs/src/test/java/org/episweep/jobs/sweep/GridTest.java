package org.episweep.jobs.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.episweep.jobs.Sweeps.column;
import static org.episweep.jobs.Sweeps.numbers;
import static org.episweep.jobs.Sweeps.rows;
import static org.episweep.jobs.Sweeps.toy;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.episweep.jobs.Sweeps;
import org.episweep.jobs.sweep.design.Sweep;
import org.episweep.jobs.sweep.point.PointSolver;
import org.episweep.schemas.Fingerprint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GridTest {

    @Property(seed = "1", tries = 60)
    void idsCountThroughRowsThenAxesThenRepetitions(
            @ForAll @IntRange(min = 1, max = 3) int rowCount,
            @ForAll @IntRange(min = 1, max = 4) int scales,
            @ForAll @IntRange(min = 1, max = 5) int xs,
            @ForAll @IntRange(min = 1, max = 3) int repeats) {
        Sweep sweep = toy(
                "rows: "
                        + IntStream.range(0, rowCount)
                                .mapToObj(i -> "{label: " + i + "}")
                                .toList(),
                "parameters:",
                "  scale_factor: " + IntStream.range(0, scales).boxed().toList(),
                "  x: {from: 1, to: " + xs + ", step: 1}",
                "repeat: " + repeats);
        List<List<Object>> expected = new ArrayList<>();
        for (long row = 0; row < rowCount; row++) {
            for (int scale = 0; scale < scales; scale++) {
                for (int x = 1; x <= xs; x++) {
                    for (long repetition = 0; repetition < repeats; repetition++) {
                        expected.add(List.of((long) expected.size(), row, (double) scale, (double) x, repetition));
                    }
                }
            }
        }
        assertThat(rows(sweep))
                .map(row -> Stream.of("point_id", "label", "scale_factor", "x", "repetition")
                        .map(row::get)
                        .toList())
                .isEqualTo(expected);
        assertThat(column(sweep, "noise")).doesNotHaveDuplicates();
    }

    @Property(seed = "2", tries = 200)
    void aRangeHoldsTheNumbersThatWouldBeTyped(
            @ForAll @IntRange(min = -9999, max = 9999) int from,
            @ForAll @IntRange(min = 1, max = 999) int step,
            @ForAll @IntRange(min = 0, max = 30) int steps,
            @ForAll @IntRange(min = -25, max = 25) int scale,
            @ForAll boolean overshoots) {
        IntFunction<BigDecimal> typed = i -> BigDecimal.valueOf(from + (long) i * step, scale);
        BigDecimal end = typed.apply(steps).add(BigDecimal.valueOf(overshoots ? 5 : 0, scale + 1));
        Sweep sweep = toy("parameters: {x: 1, scale_factor: {from: " + typed.apply(0) + ", to: " + end + ", step: "
                + BigDecimal.valueOf(step, scale) + "}}");
        assertThat(numbers(sweep, "scale_factor"))
                .containsExactly(IntStream.rangeClosed(0, steps)
                        .mapToDouble(i -> Double.parseDouble(typed.apply(i).toString()))
                        .toArray());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {from: 0, to: 0.3, step: 0.1}                | 0 0.1 0.2 0.3
            {from: 0.3, to: 0, step: -0.15}              | 0.3 0.15 0
            {from: 0, to: 1, step: 1/3}                  | 0 0.3333333333333333 0.6666666666666666 1
            {from: 0.1, to: 0.7, count: 4}               | 0.1 0.3 0.5 0.7
            {from: 1e-3, to: 10, count: 5, scale: log}   | 0.001 0.01 0.1 1 10
            {from: 1, to: 64, count: 4, scale: log}      | 1 4 16 64
            [1/2, .5, 1e-3, "2", 2**3, .inf ^ 0, 3 − 1]  | 0.5 0.5 0.001 2 8 1 2
            """)
    void axesHaveTheseValues(String axis, String values) {
        assertThat(numbers(toy("parameters: {x: " + axis + "}"), "x"))
                .containsExactly(Arrays.stream(values.split(" ", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray());
    }

    @Test
    void aTrillionPointsAreNeverHeld() {
        Sweep sweep = toy(
                "parameters:", "  x: {from: 1, to: 1e6, step: 1}", "  scale_factor: {from: 1, to: 1e6, count: 1e6}");
        PointSolver points = new PointSolver(sweep);
        points.solve(999_999_999_999L);
        assertThat(sweep.points()).isEqualTo(1_000_000_000_000L);
        assertThat(points.number(points.slot("square"))).isEqualTo(1e18);
    }

    @Test
    void formulasReadNamesInAnyOrderAndDefaultsToo() {
        Sweep sweep = toy("parameters:", "  weights: [x, half]", "  x: half * terms", "  half: [1, 3]");
        assertThat(column(sweep, "weights")).containsExactly(List.of(2.0, 1.0), List.of(6.0, 3.0));
    }

    @Test
    void aListParameterIsAnAxisOneLevelDeeper() {
        assertThat(column(toy("parameters: {x: 1, weights: [[1, 2], [4]]}"), "total"))
                .containsExactly(3.0, 4.0);
        assertThat(toy("parameters: {x: 1, mixing: [[1, 2], [3, 4]]}").points()).isOne();
        assertThat(toy("parameters: {x: 1, mixing: [[[1]], [[2]]]}").points()).isEqualTo(2);
    }

    @Test
    void whereLeavesGaps() {
        assertThat(column(toy("parameters: {x: [0, 1, 2, 3]}", "where: x < 1 or x = 2"), "point_id"))
                .containsExactly(0L, 2L);
    }

    @Test
    void emptyCellsTakeDefaultsOrStayNull() {
        Sweep sweep = toy("rows: [{x: 1, terms: 5, weights: [2]}, {x: 2}, {terms: 1}]");
        assertThat(column(sweep, "terms")).containsExactly(5L, 2L, 1L);
        assertThat(column(sweep, "total")).containsExactly(2.0, null, null);
        assertThat(column(sweep, "message"))
                .containsExactly(null, null, "x is missing; it must be a finite number, at least 0");
    }

    @Test
    void computedValuesOutsideTheDomainMakeInvalidRows() {
        assertThat(column(toy("parameters: {a: [-1, 0, 0.07, 0.255], x: a / abs(a), terms: 100 * abs(a)}"), "message"))
                .containsExactly(
                        "x is -1; it must be a finite number, at least 0",
                        "x is undefined: \"(a / abs(a))\" has no value at this point",
                        null,
                        "terms is 25.5; it must be a whole number, at least 0 and at most 10000000");
    }

    @Test
    void anUndefinedWhereKeepsTheRowAsInvalid() {
        assertThat(column(toy("rows: [{x: 1, a: 1}, {x: 1}]", "where: a > 0"), "message"))
                .containsExactly(null, "where is undefined: a has no value");
    }

    @Test
    void exactlyOneOfHoldsPointByPoint() {
        Sweep sweep = Sweeps.load("""
                solver: household
                rows: [{household_size: 2}, {people_by_size: [0, 1]}, {household_size: 2, people_by_size: [1]}, {}]
                parameters: {community_rate: 2, household_rate: 1, recovery_rate: 1, day_fraction: 0.5}
                """);
        assertThat(column(sweep, "status")).containsExactly("ok", "ok", "invalid", "invalid");
    }

    @Test
    void theSeedChangesEveryStream() {
        assertThat(column(toy("parameters: {x: [0, 0]}", "seed: 1"), "noise"))
                .doesNotContainAnyElementsOf(column(toy("parameters: {x: [0, 0]}"), "noise"));
    }

    @Test
    void aLongChainOfDefinitionsNeedsNoDeepStack() {
        String chain = IntStream.range(0, 4000)
                .mapToObj(i -> "  a" + i + ": a" + (i + 1) + " + 1")
                .collect(Collectors.joining("\n"));
        assertThat(column(toy("parameters:", "  x: a0", chain, "  a4000: 0"), "x"))
                .containsExactly(4000.0);
    }

    @Test
    void theFingerprintIgnoresHowASweepIsWritten() {
        Fingerprint plain = toy("parameters: {x: [0.5, 2*a], a: 1}").fingerprint();
        assertThat(toy("# a comment", "seed: 0", "parameters:", "  x: ['.50', 2 * a]", "  a: 1e0")
                        .fingerprint())
                .isEqualTo(plain);
        assertThat(toy("parameters: {x: [0.5, 2*a], a: 2}").fingerprint().changesFrom(plain))
                .containsExactly("parameter a");
    }
}
