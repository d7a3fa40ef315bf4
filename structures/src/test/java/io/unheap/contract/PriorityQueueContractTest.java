package io.unheap.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.collections.LongPriorityQueue;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Pair;
import io.unheap.testing.Rig;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;

/** Every priority queue, under every safe scheme, against a {@link TreeMap} from each priority to its values. */
class PriorityQueueContractTest {
    private static final long FALLBACK = 77;

    @Provide
    Arbitrary<List<Step>> steps() {
        return Step.sequences();
    }

    @Property(tries = 15, seed = "1", shrinking = ShrinkingMode.OFF)
    void behavesAsTheModel(@ForAll("steps") List<Step> steps) {
        Step.forEachPair(Pair.of("priority-queue"), LongPriorityQueue.class, queue -> {
            Model model = new Model();
            for (Step step : steps) {
                apply(step, model, queue);
            }
            while (model.size > 5) {
                assertTrue(queue.poll(model::remove));
            }
            queue.clear();
            assertEquals(0, queue.size());
            assertFalse(queue.poll(model::remove));
        });
    }

    private static void apply(Step step, Model model, LongPriorityQueue queue) {
        boolean empty = model.size == 0;
        switch (step.choice() % 12) {
            case 0, 1, 2, 3, 4 -> {
                model.add(step.key(), step.value());
                assertTrue(queue.offer(step.key(), step.value()));
            }
            case 5 -> assertEquals(!empty, queue.poll(model::remove));
            case 6 -> {
                long value = queue.pollOrDefault(FALLBACK);
                if (empty) {
                    assertEquals(FALLBACK, value);
                } else {
                    model.remove(model.lowest(), value);
                }
            }
            case 7 -> assertEquals(!empty, queue.peek(model::assertFirst));
            case 8 -> assertThat(queue.peekOrDefault(FALLBACK)).isIn(empty ? List.of(FALLBACK) : model.firstValues());
            case 9 -> assertEquals(empty ? FALLBACK : model.lowest(), queue.peekPriorityOrDefault(FALLBACK));
            case 10 -> assertEquals(empty, queue.isEmpty());
            default -> assertEquals(model.size, queue.size());
        }
    }

    @Example
    void keepsEveryEntryOfOnePriority() {
        Step.forEachPair(Pair.of("priority-queue"), LongPriorityQueue.class, queue -> {
            Model model = new Model();
            for (long value = 0; value < 200; value++) {
                model.add(Long.MAX_VALUE, value % 100);
                assertTrue(queue.offer(Long.MAX_VALUE, value % 100));
            }
            assertEquals(200, queue.size());
            while (model.size > 0) {
                assertTrue(queue.poll(model::remove));
            }
            assertTrue(queue.isEmpty());
        });
    }

    @Example
    void aCallbackMayUseTheQueueOrThrow() {
        Step.forEachPair(Pair.of("priority-queue"), LongPriorityQueue.class, queue -> {
            queue.offer(1, 10);
            assertTrue(queue.poll((priority, value) -> queue.offer(priority + 1, value)));
            assertEquals(2, queue.peekPriorityOrDefault(FALLBACK));
            assertThatThrownBy(() -> queue.poll((priority, value) -> {
                        throw new ArithmeticException();
                    }))
                    .isInstanceOf(ArithmeticException.class);
            assertTrue(queue.isEmpty());
        });
    }

    @Example
    void theDefaultRunsUnderEveryScheme() {
        for (Scheme scheme : Scheme.values()) {
            try (Rig rig = new Rig(scheme)) {
                LongPriorityQueue queue = rig.own(rig.engine.newPriorityQueue());
                queue.offer(2, 20);
                queue.offer(-1, 10);
                assertEquals(10, queue.pollOrDefault(FALLBACK));
            }
        }
    }

    private static final class Model {
        private final NavigableMap<Long, List<Long>> values = new TreeMap<>();
        int size;

        void add(long priority, long value) {
            values.computeIfAbsent(priority, absent -> new ArrayList<>()).add(value);
            size++;
        }

        long lowest() {
            return values.firstKey();
        }

        List<Long> firstValues() {
            return values.firstEntry().getValue();
        }

        void assertFirst(long priority, long value) {
            assertEquals(lowest(), priority);
            assertTrue(firstValues().contains(value), "the value was never offered at this priority");
        }

        void remove(long priority, long value) {
            assertFirst(priority, value);
            firstValues().remove(Long.valueOf(value));
            values.remove(priority, List.of());
            size--;
        }
    }
}
