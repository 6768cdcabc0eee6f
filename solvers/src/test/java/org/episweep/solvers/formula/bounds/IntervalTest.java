package org.episweep.solvers.formula.bounds;

import static java.lang.StrictMath.cos;
import static java.lang.StrictMath.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.episweep.solvers.formula.Operator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class IntervalTest {
    private static final double[] ENDS = {-7, -2, -1, -0.25, 0, 0.5, 1, 2, 3, 8};

    private static List<Interval> intervals() {
        return Arrays.stream(ENDS)
                .boxed()
                .flatMap(low ->
                        Arrays.stream(ENDS).filter(high -> high >= low).mapToObj(high -> new Interval(low, high)))
                .toList();
    }

    /** The ends, the middle, and each of {@link #ENDS} between them. */
    private static double[] samples(Interval range) {
        return DoubleStream.concat(
                        DoubleStream.of((range.low() + range.high()) / 2),
                        Arrays.stream(ENDS).filter(x -> x >= range.low() && x <= range.high()))
                .toArray();
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "IF")
    void boundsContainEveryFiniteValue(Operator operator) {
        List<String> escapes = new ArrayList<>();
        for (Interval a : intervals()) {
            for (Interval b : operator.arity() == 1 ? List.of(a) : intervals()) {
                Interval bounds = operator.arity() == 1 ? a.apply(operator) : a.apply(operator, b);
                for (double x : samples(a)) {
                    for (double y : samples(b)) {
                        double value = operator.arity() == 1 ? operator.apply(x) : operator.apply(x, y);
                        if (Double.isFinite(value) && !(value >= bounds.low() && value <= bounds.high())) {
                            escapes.add(x + ", " + y + " in " + a + ", " + b);
                        }
                    }
                }
            }
        }
        assertThat(escapes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "SUBTRACT, 1, 2, 3, 5, -4, -1",
        "MULTIPLY, -1, 2, -3, 5, -6, 10",
        "MULTIPLY, 0, 0, 1, Infinity, 0, 0",
        "DIVIDE, 1, 2, 4, 8, 0.125, 0.5",
        "DIVIDE, -1, 2, -4, -2, -1, 0.5",
        "DIVIDE, 0, 2, 0, 1, 0, Infinity",
        "DIVIDE, 0, 0, -1, 1, 0, 0",
        "POWER, -3, 2, 2, 2, 0, 9",
        "POWER, -3, 2, 3, 3, -27, 8",
        "POWER, 0.5, 2, 1, 3, 0.125, 8",
        "POWER, -1, 4, 0.5, 0.5, 0, 2",
        "MOD, 8, 9, 7, 7, 1, 2",
        "MOD, 6, 9, 7, 7, 0, 7",
        "MOD, 8, 9, 6, 7, 1, 3",
        "LESS, 1, 2, 3, 4, 1, 1",
        "LESS, 2, 3, 1, 2, 0, 0",
        "AT_MOST, 1, 2, 2, 3, 1, 1",
        "EQUAL, 1, 1, 1, 1, 1, 1",
        "EQUAL, 1, 2, 3, 4, 0, 0",
        "AND, 1, 2, -2, -1, 1, 1",
        "AND, 0, 0, 0, 1, 0, 0",
        "OR, 0, 1, 1, 1, 1, 1",
        "OR, 0, 0, 0, 0, 0, 0"
    })
    void boundsAreNoWiderThanTheTrueRange(
            Operator operator, double aLow, double aHigh, double bLow, double bHigh, double low, double high) {
        assertThat(new Interval(aLow, aHigh).apply(operator, new Interval(bLow, bHigh)))
                .isEqualTo(new Interval(low, high));
    }

    @Test
    void wavesReachOneOnlyAtTheirCrests() {
        assertThat(new Interval(1, 2).apply(Operator.SIN).high()).isEqualTo(1);
        assertThat(new Interval(3, 4).apply(Operator.COS).low()).isEqualTo(-1);
        assertThat(new Interval(8, 9).apply(Operator.SIN).high()).isCloseTo(sin(8), within(1e-15));
        assertThat(new Interval(4, 6).apply(Operator.COS).low()).isCloseTo(cos(4), within(1e-15));
        assertThat(new Interval(1, 2).apply(Operator.TAN)).isEqualTo(Interval.UNBOUNDED);
        assertThat(new Interval(2, 4).apply(Operator.TAN).high()).isCloseTo(sin(4) / cos(4), within(1e-15));
    }
}
