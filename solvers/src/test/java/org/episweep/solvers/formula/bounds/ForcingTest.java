package org.episweep.solvers.formula.bounds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.episweep.schemas.Location;
import org.episweep.solvers.formula.Operator;
import org.episweep.solvers.formula.ScalarTerms;
import org.episweep.solvers.formula.terms.Axes;
import org.episweep.solvers.formula.terms.Axis;
import org.episweep.solvers.formula.terms.Term;
import org.episweep.solvers.formula.terms.Terms;
import org.episweep.solvers.numerics.ode.Timeline;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Forcing over the times 0 to 100, where the parameter p is 30. */
class ForcingTest {
    private static final double[] PARAMETERS = {30};

    private final Terms terms = new Terms(Location.of("test"));

    private Forcing forcing(String text) {
        return new Forcing(List.of(ScalarTerms.parse(terms, text)));
    }

    private static double[] innerCuts(Forcing forcing) {
        Timeline timeline = forcing.timeline(PARAMETERS, 0, 100);
        return IntStream.range(1, timeline.pieces())
                .mapToDouble(timeline::start)
                .toArray();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "x * (t > p) | 30",
                "x * if(t >= p and t < 30.001, 2, 1) | 30 30.001",
                "x + abs(t - p) | 30",
                "x * max(t, p) + min(t, 70) | 30 70",
                "x * floor(t / p) | 30 60 90",
                "x * mod(t, 45) | 45 90",
                "x * round(t / 80) | 40",
                "x * (t * t > 900) | 30"
            })
    void everyJumpAndKinkIsACut(String text, String times) {
        assertThat(innerCuts(forcing(text)))
                .containsExactly(
                        Arrays.stream(times.split(" "))
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        within(1e-12));
    }

    @Test
    void anArrayOfSignalsHasTheCutsOfItsParts() {
        Term byAge = terms.position(new Axis("age", 3, 0));
        Term signal = terms.plus(
                terms.times(byAge, ScalarTerms.parse(terms, "t > p")),
                terms.apply(Operator.GREATER, terms.time(), terms.times(byAge, terms.constant(40))));
        assertThat(innerCuts(new Forcing(List.of(terms.sum(signal, signal.axes())))))
                .containsExactly(new double[] {30, 40, 80}, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x * p",
                "x * (2 + sin(t / p))",
                "x * exp(-t / p)",
                "x * t^2",
                "x / (p + t)",
                "x * if(t < 200, t, sin(99 * t))"
            })
    void gentleForcingIsLeftWhole(String text) {
        assertThat(innerCuts(forcing(text))).isEmpty();
    }

    /** Each formula has a feature at time 30 that is far narrower than the span. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "x * (1000 + sin(t) + exp(-((t - p) / 0.01)^2))",
                "x * (1 / (1e-4 + (t - p)^2))",
                "x * tanh((t - p) / 0.01)",
                "x * 2^-((t - p) / 0.01)^2",
                "x * if(t < 200, exp(-((t - p) / 0.01)^2), 0)",
                "x * tan(1.5707 * cos((t - p) / 50)^2)",
                "x * cos((t - p) / 50)^50000000",
                "x * log(1e-4 + (t - p)^2)",
                "x * (1e-4 + (t - p)^2)^-0.5",
                "exp(-(x * (t - p) / 0.01)^2)"
            })
    void aNarrowFeatureGetsAShortPiece(String text) {
        Timeline timeline = forcing(text).timeline(PARAMETERS, 0, 100);
        int piece = timeline.pieceAt(30.001);
        assertThat(timeline.end(piece) - timeline.start(piece)).isLessThan(1);
        assertThat(timeline.pieces()).isLessThanOrEqualTo(2048);
    }

    @Test
    void thousandsOfJumpsAreAllFoundFarFromTimeZero() {
        Timeline timeline = forcing("x * floor(50 * t)").timeline(PARAMETERS, 1000.01, 1100.01);
        assertThat(timeline.pieces()).isEqualTo(5001);
        assertThat(IntStream.range(1, 5001)
                        .mapToDouble(piece -> Math.abs(timeline.start(piece) - 1000 - piece / 50.0))
                        .max()
                        .orElseThrow())
                .isLessThan(1e-11);
    }

    @Test
    void repeatedProductsMakeAPulseOutOfAWave() {
        Term wave = terms.times(
                ScalarTerms.parse(terms, "cos((t - p) / 50)"), terms.parameter(1, Axes.of(new Axis("age", 2, 0))));
        for (int squaring = 0; squaring < 20; squaring++) {
            wave = terms.times(wave, wave);
        }
        Timeline timeline = new Forcing(List.of(wave)).timeline(new double[] {30, 1, 1}, 0, 100);
        int piece = timeline.pieceAt(30);
        assertThat(timeline.end(piece) - timeline.start(piece)).isLessThan(1);
    }

    @Test
    void aTableIsPeriodicOnlyIfItsKeyIs() {
        Term table = terms.position(new Axis("entry", 3, 0));
        assertThat(new Forcing(List.of(terms.lookUp(terms.time(), table, table, 0))).plainlyRepeats(PARAMETERS, 30))
                .isFalse();
        assertThat(new Forcing(List.of(terms.lookUp(ScalarTerms.parse(terms, "mod(t, p)"), table, table, 0)))
                        .plainlyRepeats(PARAMETERS, 30))
                .isTrue();
        assertThat(forcing("x * p").isAbsent()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "sin(2 * pi * t / p) | true",
                "cos(-(t + 4) * 4 * pi / p) | true",
                "tan(pi * t / p) | true",
                "mod(t - 3, 10) < 2 | true",
                "t / p - floor(t / p) | true",
                "t / p + floor(-t / p) | true",
                "sin(pi * t / p) | false",
                "mod(t, 7) | false",
                "floor(t / p) | false",
                "t / 60 - floor(t / 60) | false",
                "sin(2 * pi * t / p) + t | false",
                "sin(2 * pi * t * t / p) | false",
                "sin(2 * pi * t / 30.0001) | false",
                "exp(-t) | false"
            })
    void aPeriodIsProvedOnlyWhereItHolds(String text, boolean periodic) {
        assertThat(forcing(text).plainlyRepeats(PARAMETERS, 30)).isEqualTo(periodic);
    }
}
