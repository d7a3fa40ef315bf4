package io.unheap.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.PriorityQueueAlgorithm;
import io.unheap.collections.LongPriorityQueue;
import io.unheap.memory.check.Probes;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Pair;
import io.unheap.testing.Rig;
import io.unheap.testing.Threads;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Priority queues that are large enough to be tall, deep or out of memory. */
class PriorityQueueScaleTest {
    private static final int THREADS = 4;
    /** Enough for a bag tree to gain a second inner level, or in the deep profile a third. */
    private static final int EACH = Pair.DEEP ? 10_000 : 400;

    static List<Pair> pairs() {
        return Pair.of("priority-queue");
    }

    static List<Pair> reclaiming() {
        return pairs().stream().filter(pair -> pair.scheme() != Scheme.NONE).toList();
    }

    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("pairs")
    void threadsThatFillAndThenDrainEachSeeRisingPriorities(Pair pair) {
        try (Rig rig = new Rig(pair.scheme())) {
            LongPriorityQueue queue = (LongPriorityQueue) rig.create(pair.algorithm(), 0);
            long[] offered = new SplittableRandom(1)
                    .longs((long) THREADS * EACH, -EACH, EACH)
                    .toArray();
            Threads.runAll(THREADS, thread -> {
                for (int i = thread; i < offered.length; i += THREADS) {
                    assertTrue(queue.offer(offered[i], ~offered[i]));
                }
            });
            assertEquals(offered.length, queue.size());
            long[][] polled = new long[THREADS][];
            Threads.runAll(
                    THREADS,
                    thread -> polled[thread] = LongStream.range(0, EACH)
                            .map(i -> ~queue.pollOrDefault(Long.MAX_VALUE))
                            .toArray());
            assertTrue(queue.isEmpty());
            Arrays.stream(polled).forEach(priorities -> assertThat(priorities).isSorted());
            Arrays.sort(offered);
            assertThat(Arrays.stream(polled)
                            .flatMapToLong(Arrays::stream)
                            .sorted()
                            .toArray())
                    .isEqualTo(offered);
        }
    }

    /** The facade tries again after each failure, so a copy that is cut short must leave no trace. */
    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("pairs")
    void anAllocationThatFailsHalfwayThroughACopyLosesAndLeaksNothing(Pair pair) {
        try (Rig rig = new Rig(pair.scheme())) {
            LongPriorityQueue queue = (LongPriorityQueue) rig.create(pair.algorithm(), 0);
            SplittableRandom random = new SplittableRandom(1);
            long[] offered = random.longs(200).toArray();
            int[] untilFailure = {0};
            Probes.failAllocations(() -> untilFailure[0]-- == 0);
            try {
                for (long priority : offered) {
                    untilFailure[0] = random.nextInt(4);
                    assertTrue(queue.offer(priority, priority));
                }
                Arrays.sort(offered);
                for (long priority : offered) {
                    untilFailure[0] = random.nextInt(4);
                    assertEquals(priority, queue.pollOrDefault(~priority));
                }
            } finally {
                Probes.failAllocations(null);
            }
            assertTrue(queue.isEmpty());
        }
    }

    @Tag("deep")
    @ParameterizedTest(allowZeroInvocations = true)
    @MethodSource("reclaiming")
    void aQueueThatFillsItsBudgetDrainsInOrder(Pair pair) {
        try (Rig rig = new Rig(Rig.settings(pair.scheme()).maxBytes(512 << 10))) {
            LongPriorityQueue queue = (LongPriorityQueue) rig.create(pair.algorithm(), 0);
            SplittableRandom random = new SplittableRandom(1);
            LongStream.Builder offered = LongStream.builder();
            for (long priority = 0; queue.offer(priority, priority); priority = random.nextLong()) {
                offered.add(priority);
            }
            long[] sorted = offered.build().sorted().toArray();
            assertThat(sorted).hasSizeGreaterThan(1_000);
            for (long priority : sorted) {
                assertEquals(priority, queue.pollOrDefault(~priority));
            }
            assertTrue(queue.isEmpty());
        }
    }

    @Test
    void aSkewHeapAsDeepAsItIsLargeNeedsNoStack() {
        try (Rig rig = new Rig(Rig.settings(Scheme.EPOCH).retireBatch(1024))) {
            LongPriorityQueue queue = rig.own(rig.engine.newPriorityQueue(PriorityQueueAlgorithm.SKEW_HEAP));
            for (long priority = 50_000; priority > 0; priority--) {
                assertTrue(queue.offer(priority, priority));
            }
            assertEquals(1, queue.pollOrDefault(-1));
            assertEquals(49_999, queue.size());
            assertFalse(queue.isEmpty());
        }
    }
}
