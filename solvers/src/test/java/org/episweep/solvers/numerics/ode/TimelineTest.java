package org.episweep.solvers.numerics.ode;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TimelineTest {
    /** One period of 10, with a cut at 4, event 0 at time 7 and event 1 at its end. */
    private static final Timeline PERIOD = new Timeline(new double[] {0, 4, 10}).marked(new double[] {7, 10});

    private static double[] cuts(Timeline timeline) {
        return DoubleStream.concat(
                        DoubleStream.of(timeline.start(0)),
                        IntStream.range(0, timeline.pieces()).mapToDouble(timeline::end))
                .map(time -> time + 0.0)
                .toArray();
    }

    private static int[] marks(Timeline timeline) {
        return IntStream.rangeClosed(0, timeline.pieces()).map(timeline::mark).toArray();
    }

    @Test
    void eventsAreMarkedAtTheirCuts() {
        assertThat(cuts(PERIOD)).containsExactly(0, 4, 7, 10);
        assertThat(marks(PERIOD)).containsExactly(-1, -1, 0, 1);
        assertThat(PERIOD.hasMarks()).isTrue();
        assertThat(marks(PERIOD.marked(new double[] {Math.nextDown(7.0), Math.nextUp(4.0)})))
                .containsExactly(-1, 1, 0, -1);
    }

    @Test
    void aTimeBelongsToOnePiece() {
        assertThat(DoubleStream.of(-1, 0, 3, 4, 8, 10, 11).mapToInt(PERIOD::pieceAt))
                .containsExactly(0, 0, 0, 1, 2, 2, 2);
        assertThat(PERIOD.inside(1, 0)).isStrictlyBetween(4.0, 4 + 1e-13);
        assertThat(PERIOD.inside(1, 7)).isStrictlyBetween(7 - 1e-13, 7.0);
        assertThat(PERIOD.inside(1, 5)).isEqualTo(5);
    }

    @Test
    void extraCutsKeepTheOldOnes() {
        assertThat(cuts(PERIOD.with(new double[] {9, 2, Math.nextUp(2.0), Math.nextDown(4.0), 12})))
                .containsExactly(0, 2, 4, 7, 9, 10);
        assertThat(cuts(PERIOD.withPiecesUpTo(2))).containsExactly(0, 2, 4, 5.5, 7, 8.5, 10);
        assertThat(cuts(PERIOD.from(4))).containsExactly(4, 7, 10);
        assertThat(PERIOD.from(4).length()).isEqualTo(6);
    }

    @Test
    void repeatingAPeriodRepeatsItsEvents() {
        assertThat(cuts(PERIOD.repeated(2))).containsExactly(0, 4, 7, 10, 14, 17, 20);
        assertThat(marks(PERIOD.repeated(2))).containsExactly(-1, -1, 0, 1, -1, 0, 1);
    }

    @Test
    void aPeriodRunsBackwardsFromAnyPhase() {
        assertThat(cuts(PERIOD.backwardsFrom(5))).containsExactly(-5, -4, 0, 3, 5);
        assertThat(marks(PERIOD.backwardsFrom(5))).containsExactly(-1, -1, 1, 0, -1);
        assertThat(cuts(PERIOD.backwardsFrom(7))).containsExactly(-7, -4, 0, 3);
        assertThat(marks(PERIOD.backwardsFrom(7))).containsExactly(0, -1, 1, -1);
    }
}
