package io.unheap.guarantees;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.unheap.collections.LongStack;
import io.unheap.reclaim.Gate;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Rig;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Threads that die inside an operation, as one can of a stack overflow. */
class DeadThreadsTest {
    @ParameterizedTest
    @EnumSource(value = Scheme.class, mode = EnumSource.Mode.EXCLUDE, names = "NONE")
    void theyHoldNoGarbageBack(Scheme scheme) throws InterruptedException {
        try (Rig rig = new Rig(scheme)) {
            LongStack stack = rig.own(rig.engine.newStack());
            Gate gate = rig.engine.newGate(0);
            Runnable neverLeaves = () -> {
                for (int depth = 0; depth < 3; depth++) {
                    gate.enter();
                }
            };
            Thread.ofPlatform().start(neverLeaves).join();
            Thread.ofVirtual().start(neverLeaves).join();
            for (int i = 0; i < 5_000; i++) {
                stack.push(i);
                stack.popOrDefault(-1);
            }
            assertThat(rig.engine.stats().retiredBytes()).isLessThan(500 * 32);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCloseThatOneHeldUpEndsWithTheNextSweep(boolean virtual) throws InterruptedException {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS)) {
            Gate gate = rig.engine.newGate(0);
            Semaphore inside = new Semaphore(0);
            Semaphore die = new Semaphore(0);
            Thread thread = (virtual ? Thread.ofVirtual() : Thread.ofPlatform()).start(() -> {
                Guard unused = gate.enter();
                inside.release();
                die.acquireUninterruptibly();
            });
            inside.acquire();
            AtomicInteger teardowns = new AtomicInteger();
            gate.close(guard -> teardowns.incrementAndGet());
            assertEquals(0, teardowns.get());
            die.release();
            thread.join();
            rig.engine.reclaim();
            assertEquals(1, teardowns.get());
        }
    }
}
