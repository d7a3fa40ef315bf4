package io.unheap.papers.sync;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.memory.CounterKind;
import io.unheap.memory.NativeCounter;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Rig;
import io.unheap.testing.Threads;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CounterTest {
    @ParameterizedTest
    @EnumSource
    void handsOutEachNumberOnce(CounterKind kind) {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS);
                NativeCounter counter = rig.engine.newCounter(kind)) {
            AtomicIntegerArray seen = new AtomicIntegerArray(20_000);
            Threads.runAll(4, thread -> {
                for (int i = 0; i < 5_000; i++) {
                    assertEquals(0, seen.getAndIncrement((int) counter.getAndIncrement()));
                }
            });
            assertEquals(20_000, counter.getAndAdd(Long.MAX_VALUE));
            assertEquals(Long.MIN_VALUE + 19_999, counter.get());
        }
    }

    @Test
    void countsALostCompareAndSet() {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS);
                NativeCounter counter = rig.engine.newCounter(CounterKind.COMPARE_AND_SET)) {
            try (Frozen loser = new Frozen(1, () -> assertEquals(5, counter.getAndIncrement()))) {
                assertTrue(loser.isInside());
                assertEquals(0, counter.getAndAdd(5));
            }
            assertEquals(6, counter.get());
            assertEquals(1, counter.retries());
        }
    }

    @ParameterizedTest
    @EnumSource
    void anAdditionUnderWayOutlivesClose(CounterKind kind) {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS)) {
            NativeCounter counter = rig.engine.newCounter(kind);
            try (Frozen adder = new Frozen(0, () -> assertEquals(0, counter.getAndIncrement()))) {
                assertTrue(adder.isInside());
                counter.close();
                assertThatThrownBy(counter::get).hasMessageContaining("closed");
            }
        }
    }
}
