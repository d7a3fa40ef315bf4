package io.unheap.defaults.ring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.collections.LongQueue;
import io.unheap.collections.QueueShape;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Interruptions;
import io.unheap.testing.Rig;
import io.unheap.testing.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LongRingTest {
    private final Rig rig = new Rig(Scheme.HAZARD_POINTERS);

    @AfterEach
    void audit() {
        rig.close();
    }

    private LongQueue ring(QueueShape shape, long capacity) {
        return rig.own(rig.engine.newRing(shape, capacity));
    }

    @ParameterizedTest
    @EnumSource(QueueShape.class)
    void holdsExactlyItsCapacityOfAnyValuesOnEveryLap(QueueShape shape) {
        long[] awkward = {0, 1, -1, Long.MIN_VALUE, Long.MAX_VALUE};
        for (int capacity : new int[] {1, 2, 3, 5, 8, 9}) {
            LongQueue ring = ring(shape, capacity);
            for (int lap = 0; lap < 5; lap++) {
                for (int i = 0; i < capacity; i++) {
                    assertTrue(ring.offer(awkward[(lap + i) % awkward.length]));
                }
                assertFalse(ring.offer(7));
                assertEquals(capacity, ring.size());
                for (int i = 0; i < capacity; i++) {
                    assertEquals(awkward[(lap + i) % awkward.length], ring.pollOrDefault(7));
                }
                assertEquals(7, ring.pollOrDefault(7));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(QueueShape.class)
    void batchesWrapAndStopAtTheCapacity(QueueShape shape) {
        LongQueue ring = ring(shape, 300);
        long[] values = LongStream.range(0, 400).toArray();
        for (int lap = 0; lap < 4; lap++) {
            assertEquals(300, ring.fill(values, 1, 399));
            assertEquals(0, ring.fill(values, 0, 1));
            long[] drained = new long[400];
            assertEquals(300, ring.drain(drained, 1, 399));
            assertArrayEquals(LongStream.range(0, 400).map(n -> n > 300 ? 0 : n).toArray(), drained);
        }
    }

    @ParameterizedTest
    @EnumSource(QueueShape.class)
    void everyShortCutNoticesAClose(QueueShape shape) {
        for (int left = 0; left <= 2; left++) {
            LongQueue ring = ring(shape, 2);
            assertTrue(ring.offer(0));
            assertTrue(ring.offer(0) && ring.drain(value -> {}) == 2 && ring.offer(1));
            assertTrue(left == 0 ? ring.poll(value -> {}) : left == 1 || ring.offer(2));
            assertEquals(left == 0, ring.isEmpty());
            ring.close();
            for (int call = 0; call < 2; call++) {
                assertThatIllegalStateException()
                        .isThrownBy(() -> ring.offer(3))
                        .withMessageEndingWith("closed");
                assertThatIllegalStateException().isThrownBy(() -> ring.pollOrDefault(3));
                assertThatIllegalStateException().isThrownBy(() -> ring.poll(value -> {}));
            }
        }
    }

    @Test
    void aCapacityThatCannotBeHadIsRefusedByName() {
        for (long capacity : new long[] {0, -1, (1L << 32) + 1, Long.MAX_VALUE}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> ring(QueueShape.ONE_TO_ONE, capacity))
                    .withMessage("capacity must be from 1 to 4294967296, but is " + capacity);
        }
        assertThatThrownBy(() -> ring(QueueShape.ONE_TO_ONE, 1L << 32)).isInstanceOf(MemoryBudgetException.class);
    }

    @ParameterizedTest
    @EnumSource(QueueShape.class)
    void aCallbackMayThrowOrUseTheRing(QueueShape shape) {
        LongQueue ring = ring(shape, 3);
        ring.fill(new long[] {1, 2, 3}, 0, 3);
        List<Long> seen = new ArrayList<>();
        assertThatThrownBy(() -> ring.drain(value -> {
                    assertTrue(ring.offer(4) && ring.poll(seen::add));
                    throw new ArithmeticException();
                }))
                .isInstanceOf(ArithmeticException.class);
        ring.drain(seen::add);
        assertThat(seen).containsExactly(2L, 3L, 4L);
    }

    @ParameterizedTest
    @EnumSource(QueueShape.class)
    void rolesPassFromThreadToThread(QueueShape shape) {
        LongQueue ring = ring(shape, 4);
        for (long turn = 0; turn < 10; turn++) {
            long value = turn;
            Threads.runAll(1, thread -> assertTrue(ring.offer(value)));
            Threads.runAll(1, thread -> assertEquals(value, ring.pollOrDefault(-1)));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"ONE_TO_ONE", "ONE_TO_MANY"})
    void aSecondProducerIsReported(QueueShape shape) {
        LongQueue ring = ring(shape, 4);
        try (Frozen first = new Frozen(
                0,
                () -> assertThatIllegalStateException()
                        .isThrownBy(() -> ring.offer(1))
                        .withMessageContaining("as its producer at once"))) {
            assertTrue(first.isInside() && ring.offer(2));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"ONE_TO_ONE", "MANY_TO_ONE"})
    void aSecondConsumerIsReported(QueueShape shape) {
        LongQueue ring = ring(shape, 4);
        ring.offer(1);
        try (Frozen first = new Frozen(
                0,
                () -> assertThatIllegalStateException()
                        .isThrownBy(() -> ring.drain(new long[1], 0, 1))
                        .withMessageContaining("as its consumer at once"))) {
            assertTrue(first.isInside() && ring.poll(value -> {}));
        }
    }

    @ParameterizedTest
    @EnumSource(QueueShape.class)
    void aPollWithNoGuardNeverReturnsWhatAnotherStructureWrote(QueueShape shape) {
        Interruptions.atEveryAccess(accesses -> {
            LongQueue ring = ring(shape, 4);
            ring.fill(new long[] {1, 2}, 0, 2);
            ring.pollOrDefault(-1);
            try (Frozen poll = Frozen.countingTouches(accesses, () -> {
                try {
                    assertEquals(2, ring.pollOrDefault(-1));
                } catch (IllegalStateException closed) {
                    assertThat(closed).hasMessage("This structure is closed");
                }
            })) {
                ring.close();
                rig.engine.reclaim();
                for (int i = 0; i < 64; i++) {
                    ring(shape, 4).fill(new long[] {9, 9}, 0, 2);
                }
                return poll.isInside();
            }
        });
    }

    @ParameterizedTest
    @EnumSource(names = {"ONE_TO_MANY", "MANY_TO_MANY"})
    void aConsumerThatIsLappedTakesTheValueThatIsOldestThen(QueueShape shape) {
        Interruptions.atEveryAccess(accesses -> {
            LongQueue ring = ring(shape, 2);
            ring.offer(0);
            List<Long> taken = new ArrayList<>();
            long[] late = new long[1];
            boolean inside;
            try (Frozen poll = Frozen.countingTouches(accesses, () -> late[0] = ring.pollOrDefault(-1))) {
                inside = poll.isInside();
                for (long value = 1; value <= 4; value++) {
                    ring.poll(taken::add);
                    assertTrue(ring.offer(value));
                }
            }
            taken.add(late[0]);
            ring.drain(taken::add);
            assertThat(taken).containsExactlyInAnyOrder(0L, 1L, 2L, 3L, 4L);
            return inside;
        });
    }
}
