package io.unheap.papers.sync;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.unheap.Engine;
import io.unheap.memory.CounterKind;
import io.unheap.memory.Freelist;
import io.unheap.memory.LlscVariable;
import io.unheap.memory.LockKind;
import io.unheap.memory.NativeLock;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The building blocks' operations make no objects. */
class BuildingBlockHeapTest {
    private static final int CALLS = 2_000;

    private final Engine engine = Engine.builder().maxBytes(8 << 20).build();

    @AfterEach
    void close() {
        engine.close();
    }

    /** One object a call would show in every round, while the JVM's own linking and compiling shows in few. */
    private static void assertNoHeap(Runnable operation) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        for (int round = 0; round < 5 && least > 0; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int call = 0; call < CALLS; call++) {
                operation.run();
            }
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        assertThat(least).isLessThan(CALLS);
    }

    @ParameterizedTest
    @EnumSource
    void lockingCostsNoHeap(LockKind kind) {
        NativeLock lock = engine.newLock(kind);
        assertNoHeap(() -> {
            lock.lock();
            lock.unlock();
        });
    }

    @ParameterizedTest
    @EnumSource
    void countingCostsNoHeap(CounterKind kind) {
        assertNoHeap(engine.newCounter(kind)::getAndIncrement);
    }

    @Test
    void loadingAndStoringCostNoHeap() {
        LlscVariable.Link link = engine.newLlscVariable(2).newLink();
        long[] value = new long[2];
        assertNoHeap(() -> {
            link.loadLinked(value);
            link.storeConditional(value);
        });
    }

    @Test
    void gettingAndPuttingCostNoHeap() {
        Freelist list = engine.newFreelist(1);
        list.expand();
        Freelist.Lease lease = list.newLease();
        assertNoHeap(() -> {
            lease.get();
            lease.put();
        });
    }
}
