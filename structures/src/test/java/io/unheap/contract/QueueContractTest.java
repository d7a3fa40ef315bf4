package io.unheap.contract;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.unheap.collections.LongQueue;
import io.unheap.testing.Pair;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.function.LongConsumer;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;

/** Every queue, under every safe scheme, against an {@link ArrayDeque}. */
class QueueContractTest {
    @Provide
    Arbitrary<List<Step>> steps() {
        return Step.sequences();
    }

    @Property(tries = 15, seed = "1", shrinking = ShrinkingMode.OFF)
    void behavesAsTheModel(@ForAll("steps") List<Step> steps) {
        Step.forEachPair(Pair.of("queue"), LongQueue.class, queue -> {
            Queue<Long> model = new ArrayDeque<>();
            for (Step step : steps) {
                apply(step, model, queue);
            }
            List<Long> iterated = new ArrayList<>();
            queue.iterator().forEachRemaining((LongConsumer) iterated::add);
            assertEquals(List.copyOf(model), iterated);
            queue.clear();
            assertEquals(0, queue.size());
        });
    }

    private static void apply(Step step, Queue<Long> model, LongQueue queue) {
        switch (step.choice() % 12) {
            case 0, 1, 2, 3 -> assertEquals(model.offer(step.key()), queue.offer(step.key()));
            case 4 -> {
                model.addAll(List.of(step.key(), step.value()));
                assertEquals(2, queue.fill(new long[] {5, step.key(), step.value()}, 1, 2));
            }
            case 5 -> assertEquals(Objects.requireNonNullElse(model.poll(), 77L), queue.pollOrDefault(77));
            case 6 -> assertEquals(!model.isEmpty(), queue.poll(value -> assertEquals(model.remove(), value)));
            case 7 ->
                assertEquals(Math.min(1, model.size()), queue.drain(value -> assertEquals(model.remove(), value), 1));
            case 8 -> {
                long[] into = new long[3];
                int drained = queue.drain(into, 1, 2);
                assertEquals(Math.min(2, model.size()), drained);
                for (int i = 1; i <= drained; i++) {
                    assertEquals(model.remove(), into[i]);
                }
            }
            case 9 -> assertEquals(Objects.requireNonNullElse(model.peek(), 77L), queue.peekOrDefault(77));
            case 10 -> assertEquals(model.isEmpty(), queue.isEmpty());
            default -> assertEquals(model.size(), queue.size());
        }
    }
}
