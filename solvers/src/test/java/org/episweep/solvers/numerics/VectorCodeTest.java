package org.episweep.solvers.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class VectorCodeTest {
    private static void dawdle(int millis) {
        long end = System.nanoTime() + Duration.ofMillis(millis).toNanos();
        while (System.nanoTime() < end) {
            LockSupport.parkNanos(100_000);
        }
    }

    @Test
    void workIsHeavyOnceAndOnlyIfItComesQuickly() {
        AtomicLong nanos = new AtomicLong();
        Workload workload = new Workload(nanos::get);
        IntPredicate afterMillis = millis -> {
            nanos.addAndGet(Duration.ofMillis(millis).toNanos());
            return workload.becomesHeavy(1_000_000);
        };

        assertThat(IntStream.generate(() -> 100).limit(1000).filter(afterMillis))
                .isEmpty();
        assertThat(IntStream.generate(() -> 1).limit(1000).filter(afterMillis)).hasSize(1);
    }

    @Test
    void aRivalTakesOverOnlyOnceItIsTheFaster() {
        assumeTrue(VectorCode.width().isPresent());
        AtomicInteger slowCallsLeft = new AtomicInteger(20);
        Runnable rival = () -> dawdle(slowCallsLeft.getAndDecrement() > 0 ? 40 : 0);
        CompletableFuture<Integer> leftAtTheWin = new CompletableFuture<>();

        VectorCode.<Runnable>race(
                () -> dawdle(1), width -> rival, Runnable::run, winner -> leftAtTheWin.complete(slowCallsLeft.get()));

        assertThat(leftAtTheWin).succeedsWithin(Duration.ofMinutes(1)).matches(left -> left < 0);
    }
}
