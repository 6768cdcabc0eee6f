package org.episweep.solvers.backend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TieredCodeTest {
    private static final Runnable PLAIN = Thread::onSpinWait;

    private final CompletableFuture<String> log = new CompletableFuture<>();
    private final Backend backend = Backend.best(log::complete);
    private volatile Object garbage = "";

    @Test
    void codeBecomesBusyOnceAndNeverUnderThePlainBackEnd() {
        TieredCode<Runnable> code = new TieredCode<>("a test", PLAIN, width -> PLAIN);
        assertThat(code.becomesBusy(Backend.PLAIN, 2 * TieredCode.BUSY_OPERATIONS))
                .isFalse();
        assertThat(IntStream.rangeClosed(1, 30)
                        .filter(call -> code.becomesBusy(backend, TieredCode.BUSY_OPERATIONS / 10)))
                .containsExactly(11);
    }

    @Test
    void vectorCodeTakesOverOnlyOnceItStopsAllocating() {
        assumeTrue(VectorCode.width().isPresent());
        AtomicInteger allocatingCallsLeft = new AtomicInteger(300_000);
        Runnable vectors = () -> {
            if (allocatingCallsLeft.get() > 0) {
                allocatingCallsLeft.decrementAndGet();
                garbage = new double[8];
            }
        };
        TieredCode<Runnable> code = new TieredCode<>("a test", PLAIN, width -> vectors);
        code.promote(backend, Runnable::run);
        assertThat(log.join()).startsWith("The vector back end runs a test");
        assertThat(allocatingCallsLeft).hasValue(0);
        assertThat(garbage).isInstanceOf(double[].class);
        assertThat(code.best(backend)).isSameAs(vectors);
        assertThat(code.best(Backend.PLAIN)).isSameAs(PLAIN);
    }

    @Test
    void plainCodeStaysIfTheVectorCodeDoesNotCompile() {
        TieredCode<Runnable> code = new TieredCode<>("a test", PLAIN, width -> VectorCode.compile(Runnable.class, "?"));
        code.promote(backend, Runnable::run);
        assertThat(log.join()).startsWith("The plain back end runs a test, because");
        assertThat(code.best(backend)).isSameAs(PLAIN);
    }
}
