package io.unheap.guarantees;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.memory.check.Probes;
import io.unheap.reclaim.Domain;
import io.unheap.reclaim.Gate;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Scheme;
import io.unheap.reclaim.Shape;
import io.unheap.testing.Threads;
import java.time.Duration;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Nothing cuts short the wait of a write that has found no room. The tests need only lower bounds on time. */
class BudgetWaitTest {
    private static final Shape NODE = Shape.pinnable(1, 32);
    private static final Duration LEAST_WAIT = Duration.ofMillis(70);

    private final Domain domain =
            Domain.builder().scheme(Scheme.EPOCH).maxBytes(16 << 20).build();
    private final Gate gate = domain.newGate(1);

    @AfterEach
    void close() {
        Probes.onAccess(null);
        domain.close();
    }

    /** Runs {@code body} while another thread's operation holds garbage back. */
    private void besideAnOperation(Runnable body) {
        Phaser turns = new Phaser(2);
        Threads.Running other = Threads.start("other", () -> {
            Guard guard = gate.enter();
            turns.arriveAndAwaitAdvance();
            turns.arriveAndAwaitAdvance();
            guard.close();
        });
        turns.arriveAndAwaitAdvance();
        try (Guard guard = gate.enter()) {
            guard.retire(guard.allocate(0, NODE));
        }
        try {
            body.run();
        } finally {
            turns.arrive();
            other.join();
        }
    }

    private void assertWaits() {
        long start = System.nanoTime();
        gate.recover(1);
        assertTrue(System.nanoTime() - start >= LEAST_WAIT.toNanos(), "gave up early");
    }

    @Test
    void anInterruptedThreadWaitsAndKeepsItsFlag() {
        besideAnOperation(() -> {
            Thread.currentThread().interrupt();
            try {
                assertWaits();
            } finally {
                assertTrue(Thread.interrupted());
            }
        });
    }

    @Test
    void aThreadThatIsUnparkedWaits() {
        Thread writer = Thread.currentThread();
        AtomicBoolean stop = new AtomicBoolean();
        Threads.Running waker = Threads.start("waker", () -> {
            while (!stop.get()) {
                LockSupport.unpark(writer);
            }
        });
        try {
            besideAnOperation(this::assertWaits);
        } finally {
            stop.set(true);
            waker.join();
        }
    }

    @Test
    void aWaitInVainForOneOperationDoesNotExcuseTheNext() {
        besideAnOperation(this::assertWaits);
        besideAnOperation(this::assertWaits);
    }

    @Test
    void aTrimDoesNotHideTheFreePages() {
        long bytes = 12 << 20;
        Thread writer = Thread.currentThread();
        for (int step = 1; ; step++) {
            try (Guard guard = gate.enter()) {
                long[] blocks = new long[12];
                for (int i = 0; i < blocks.length; i++) {
                    blocks[i] = guard.allocateBlock(bytes / blocks.length);
                }
                for (long block : blocks) {
                    guard.freeBlock(block);
                }
            }
            // The trim stops at one access, and goes on once the writer has either finished or begun to wait.
            int[] untilStop = {step * 7};
            Phaser stopped = new Phaser(2);
            Probes.onAccess(() -> {
                if (!Thread.currentThread().equals(writer) && --untilStop[0] == 0) {
                    stopped.arrive();
                    while (!stopped.isTerminated() && writer.getState() != Thread.State.TIMED_WAITING) {
                        Thread.onSpinWait();
                    }
                }
            });
            Threads.Running trim = Threads.start("trim", () -> {
                domain.trim();
                if (untilStop[0] > 0) {
                    stopped.arrive();
                }
            });
            stopped.arriveAndAwaitAdvance();
            try (Guard guard = gate.enter()) {
                guard.freeBlock(guard.allocateBlock(bytes));
            } finally {
                stopped.forceTermination();
                trim.join();
            }
            if (untilStop[0] > 0) {
                assertTrue(step > 3);
                return;
            }
            Probes.onAccess(null);
            domain.trim();
        }
    }
}
