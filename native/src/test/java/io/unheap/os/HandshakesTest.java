package io.unheap.os;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class HandshakesTest {
    @Test
    void aSlowHandshakeIsLeftToAnotherThreadAndTheInterruptFlagIsKept() throws Exception {
        Semaphore answer = new Semaphore(0);
        CompletableFuture<Thread> finisher = new CompletableFuture<>();
        Thread.currentThread().interrupt();
        Handshakes.run(answer::acquireUninterruptibly, () -> finisher.complete(Thread.currentThread()));
        assertTrue(Thread.interrupted());
        assertFalse(finisher.isDone());
        answer.release();
        assertNotEquals(Thread.currentThread(), finisher.get(2, TimeUnit.MINUTES));
    }
}
