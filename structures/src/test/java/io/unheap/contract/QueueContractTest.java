package io.unheap.contract;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.unheap.collections.LongQueue;
import io.unheap.testing.Pair;
import io.unheap.testing.Rig;
import io.unheap.testing.RingPair;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.LongConsumer;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;

/** Every queue and ring of longs, under every safe scheme, against a {@link LinkedBlockingQueue}. */
class QueueContractTest {
    @Provide
    Arbitrary<List<Step>> steps() {
        return Step.sequences();
    }

    @Property(tries = 15, seed = "1", shrinking = ShrinkingMode.OFF)
    void behavesAsTheModel(@ForAll("steps") List<Step> steps) {
        Step.forEachPair(Pair.of("queue"), LongQueue.class, queue -> check(steps, queue, Integer.MAX_VALUE));
    }

    @Property(tries = 15, seed = "1", shrinking = ShrinkingMode.OFF)
    void aRingBehavesAsABoundedModel(@ForAll("steps") List<Step> steps) {
        int capacity = 1 + steps.size() % 9;
        for (RingPair pair : RingPair.all()) {
            if (!pair.ring().ofBytes()) {
                try (Rig rig = new Rig(Rig.settings(pair.scheme()).maxBytes(8 << 20))) {
                    check(steps, (LongQueue) rig.own(pair.create(rig.engine, capacity)), capacity);
                } catch (AssertionError | RuntimeException e) {
                    throw new AssertionError(pair + ": " + e, e);
                }
            }
        }
    }

    private static void check(List<Step> steps, LongQueue queue, int capacity) {
        Queue<Long> model = new LinkedBlockingQueue<>(capacity);
        for (Step step : steps) {
            apply(step, model, queue);
        }
        List<Long> iterated = new ArrayList<>();
        queue.iterator().forEachRemaining((LongConsumer) iterated::add);
        assertEquals(List.copyOf(model), iterated);
        queue.clear();
        assertEquals(0, queue.size());
    }

    private static void apply(Step step, Queue<Long> model, LongQueue queue) {
        switch (step.choice() % 12) {
            case 0, 1, 2, 3 -> assertEquals(model.offer(step.key()), queue.offer(step.key()));
            case 4 -> {
                int fitted = !model.offer(step.key()) ? 0 : model.offer(step.value()) ? 2 : 1;
                assertEquals(fitted, queue.fill(new long[] {5, step.key(), step.value()}, 1, 2));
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
