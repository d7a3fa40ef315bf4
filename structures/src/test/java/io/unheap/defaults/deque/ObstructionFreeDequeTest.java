package io.unheap.defaults.deque;

import static io.unheap.testing.Interruptions.atEveryAccess;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.DequeAlgorithm;
import io.unheap.collections.LongDeque;
import io.unheap.collections.Option;
import io.unheap.collections.Options;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Rig;
import io.unheap.testing.Threads;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ObstructionFreeDequeTest {
    private static LongDeque deque(Rig rig, long capacity, boolean linear) {
        return rig.own(rig.engine.newDeque(
                DequeAlgorithm.OBSTRUCTION_FREE,
                Options.of(Option.SIZE_HINT, capacity).with(Option.LINEAR, linear)));
    }

    @ParameterizedTest
    @EnumSource
    void theDefaultFitsTheSmallestBudgetUnderEveryScheme(Scheme scheme) {
        try (Rig rig = new Rig(Rig.settings(scheme).maxBytes(256 << 10))) {
            LongDeque deque = rig.own(rig.engine.newDeque());
            deque.addFirst(Long.MIN_VALUE);
            assertEquals(Long.MIN_VALUE, deque.pollLastOrDefault(0));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 7})
    void theCircleHoldsExactlyItsCapacityWhereverItsEndsAre(int capacity) {
        try (Rig rig = new Rig(Scheme.TAGGED_FREELIST)) {
            LongDeque deque = deque(rig, capacity, false);
            Deque<Long> model = new ArrayDeque<>();
            SplittableRandom random = new SplittableRandom(capacity);
            for (long i = 0; i < 2_000; i++) {
                boolean room = model.size() < capacity;
                switch (random.nextInt(4)) {
                    case 0 -> assertEquals(room && model.offerFirst(i), deque.offerFirst(i));
                    case 1 -> assertEquals(room && model.offerLast(i), deque.offerLast(i));
                    case 2 -> assertEquals(Objects.requireNonNullElse(model.poll(), -1L), deque.pollFirstOrDefault(-1));
                    default ->
                        assertEquals(Objects.requireNonNullElse(model.pollLast(), -1L), deque.pollLastOrDefault(-1));
                }
                assertEquals(model.size(), deque.size());
                assertEquals(List.copyOf(model), List.copyOf(deque.asDeque()));
            }
        }
    }

    @Test
    void theLineIsFullAtItsEdgeEvenWhenEmpty() {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS)) {
            LongDeque deque = deque(rig, 6, true);
            for (int i = 0; i < 3; i++) {
                deque.addLast(i);
                assertEquals(i, deque.pollFirstOrDefault(-1));
            }
            assertTrue(deque.isEmpty());
            assertFalse(deque.offerLast(9));
            for (int i = 0; i < 6; i++) {
                deque.addFirst(i);
            }
            assertFalse(deque.offerFirst(9));
            assertThat(deque.asDeque()).containsExactly(5L, 4L, 3L, 2L, 1L, 0L);
        }
    }

    @Test
    void refusalsNameTheirCause() {
        try (Rig rig = new Rig(Scheme.HAZARD_POINTERS)) {
            LongDeque deque = deque(rig, 1, false);
            deque.addLast(1);
            assertThatThrownBy(() -> deque.addFirst(2))
                    .isInstanceOf(MemoryBudgetException.class)
                    .hasMessageContaining("capacity of 1");
            assertThatThrownBy(() -> deque.asDeque().addLast(2L)).isInstanceOf(IllegalStateException.class);
            assertThatThrownBy(() -> deque.asDeque().removeLastOccurrence(1L))
                    .isInstanceOf(UnsupportedOperationException.class);
            assertThatThrownBy(() -> deque(rig, Long.MAX_VALUE, false)).isInstanceOf(MemoryBudgetException.class);
        }
    }

    @ParameterizedTest
    @CsvSource({"2,false,TAGGED_FREELIST", "3,false,REFERENCE_COUNTING", "2,false,INTERVAL", "4,true,HAZARD_POINTERS"})
    void nothingIsLostWhereTheEndsMeet(long capacity, boolean linear, Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongDeque deque = deque(rig, capacity, linear);
            AtomicLong inside = new AtomicLong();
            Threads.runAll(4, thread -> {
                SplittableRandom random = new SplittableRandom(thread);
                for (int i = 0; i < 4_000; i++) {
                    long value = random.nextLong();
                    inside.addAndGet(
                            switch (random.nextInt(4)) {
                                case 0 -> deque.offerFirst(value) ? value : 0;
                                case 1 -> deque.offerLast(value) ? value : 0;
                                case 2 -> -deque.pollFirstOrDefault(0);
                                default -> -deque.pollLastOrDefault(0);
                            });
                }
            });
            assertEquals(
                    inside.get(),
                    deque.asDeque().stream().mapToLong(Long::longValue).sum());
        }
    }

    /** Between the reads of the two entries at an end, that end can move away and leave nulls that look like "empty". */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDequeThatIsNeverEmptyNeverSeemsSo(boolean mirrored) {
        try (Rig rig = new Rig(Scheme.TAGGED_FREELIST)) {
            for (int stride = 1; stride <= 2; stride++) {
                int accessesBetween = stride;
                atEveryAccess(accesses -> {
                    Deque<Long> whole = deque(rig, 6, false).asDeque();
                    Deque<Long> deque = mirrored ? whole.reversed() : whole;
                    deque.addAll(List.of(1L, 2L));
                    try (Frozen popper = new Frozen(
                            accesses, () -> assertThat(deque.pollLast()).isNotNull())) {
                        boolean inside = popper.isInside();
                        for (long i = 0; i < 3; i++) {
                            deque.addLast(i);
                            deque.removeFirst();
                        }
                        popper.advance(accessesBetween);
                        for (long i = 0; i < 3; i++) {
                            deque.addFirst(i);
                            deque.removeLast();
                        }
                        return inside;
                    }
                });
            }
        }
    }

    @Test
    void aScanThatNeverFindsTheEndsStillReportsSteadyValuesInOrder() {
        try (Rig rig = new Rig(Scheme.TAGGED_FREELIST)) {
            LongDeque deque = deque(rig, 6, false);
            deque.asDeque().addAll(List.of(0L, 1L, 2L, 3L));
            try (Frozen scanner = new Frozen(
                    0,
                    () -> assertThat(deque.asDeque().stream().filter(value -> value > 0))
                            .containsExactly(1L, 2L, 3L))) {
                for (int steps = 0; steps < 100; steps++) {
                    deque.addFirst(-1);
                    deque.pollFirstOrDefault(0);
                    scanner.advance(3);
                }
            }
        }
    }
}
