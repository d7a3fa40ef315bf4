package io.unheap.defaults.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.collections.LongQueue;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Rig;
import io.unheap.testing.Threads;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.YieldingIdleStrategy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SegmentQueueTest {
    @ParameterizedTest
    @EnumSource(Scheme.class)
    void specialLookingValuesAndTheCapacityAreExactAcrossSegments(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongQueue queue = rig.own(TinySegments.queue(rig.engine, 7));
            Queue<Long> model = new ArrayDeque<>();
            SplittableRandom random = new SplittableRandom(1);
            long[] into = new long[3];
            for (int i = 0; i < 5_000; i++) {
                long value = random.nextLong(6);
                if (random.nextInt(4) > 0) {
                    assertEquals(model.size() < 7 && model.add(value), queue.offer(value));
                } else {
                    for (int j = 0, drained = queue.drain(into, 0, 3); j < drained; j++) {
                        assertEquals(model.remove(), into[j]);
                    }
                }
                assertEquals(model.size(), queue.size());
                assertEquals(List.copyOf(model), List.copyOf(queue.asQueue()));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void blockingCallsPassEverythingThroughASmallBoundInOrder(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongQueue queue = rig.own(TinySegments.queue(rig.engine, 5));
            long[] next = new long[2];
            Threads.runAll(3, thread -> {
                try {
                    for (long i = 0; i < (thread == 2 ? 4_000 : 2_000); i++) {
                        assertTrue(
                                thread == 2
                                        ? queue.poll(
                                                value -> assertEquals(next[(int) value & 1]++, value >> 1),
                                                1,
                                                TimeUnit.DAYS,
                                                YieldingIdleStrategy.INSTANCE)
                                        : queue.offer(2 * i + thread, 1, TimeUnit.DAYS, YieldingIdleStrategy.INSTANCE));
                        assertThat(queue.size()).isLessThanOrEqualTo(5);
                    }
                } catch (InterruptedException e) {
                    throw new AssertionError(e);
                }
            });
        }
    }

    @Test
    void timedCallsGiveUpAndHeedAnInterrupt() throws InterruptedException {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS)) {
            LongQueue queue = rig.own(rig.engine.newBoundedQueue(1));
            assertFalse(queue.poll(value -> {}, 1, TimeUnit.MILLISECONDS, YieldingIdleStrategy.INSTANCE));
            assertEquals(1, queue.fill(new long[] {1, 2}, 0, 2));
            assertFalse(queue.offer(2, 1, TimeUnit.MILLISECONDS, YieldingIdleStrategy.INSTANCE));
            Thread.currentThread().interrupt();
            assertThatThrownBy(() -> queue.offer(2, Long.MAX_VALUE, TimeUnit.DAYS, YieldingIdleStrategy.INSTANCE))
                    .isInstanceOf(InterruptedException.class);
        }
    }
}
