package io.unheap.contract;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.unheap.collections.LongDeque;
import io.unheap.testing.Pair;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.Function;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;

/** Every deque and its view, under every safe scheme, against an {@link ArrayDeque}. */
class DequeContractTest {
    @Provide
    Arbitrary<List<Step>> steps() {
        return Step.sequences();
    }

    @Property(tries = 15, seed = "1", shrinking = ShrinkingMode.OFF)
    void behavesAsTheModel(@ForAll("steps") List<Step> steps) {
        Step.forEachPair(Pair.of("deque"), LongDeque.class, deque -> {
            Deque<Long> model = new ArrayDeque<>();
            for (Step step : steps) {
                apply(step, model, deque);
            }
            assertEquals(List.copyOf(model), List.copyOf(deque.asDeque()));
            deque.asDeque().clear();
            assertEquals(0, deque.size());
        });
    }

    private static void apply(Step step, Deque<Long> model, LongDeque deque) {
        long value = step.key();
        switch (step.choice() % 24) {
            case 0, 1, 2 -> assertEquals(model.offerFirst(value), deque.offerFirst(value));
            case 3, 4, 5 -> assertEquals(model.offerLast(value), deque.offerLast(value));
            case 6 -> {
                model.addFirst(value);
                deque.addFirst(value);
            }
            case 7 -> {
                model.addLast(value);
                deque.addLast(value);
            }
            case 8 -> assertEquals(Objects.requireNonNullElse(model.pollFirst(), 77L), deque.pollFirstOrDefault(77));
            case 9 -> assertEquals(Objects.requireNonNullElse(model.pollLast(), 77L), deque.pollLastOrDefault(77));
            case 10 -> assertEquals(!model.isEmpty(), deque.pollFirst(got -> assertEquals(model.removeFirst(), got)));
            case 11 -> assertEquals(!model.isEmpty(), deque.pollLast(got -> assertEquals(model.removeLast(), got)));
            case 12 -> assertEquals(Objects.requireNonNullElse(model.peekFirst(), 77L), deque.peekFirstOrDefault(77));
            case 13 -> assertEquals(Objects.requireNonNullElse(model.peekLast(), 77L), deque.peekLastOrDefault(77));
            case 14 -> assertEquals(model.isEmpty(), deque.isEmpty());
            case 15 -> assertEquals(model.size(), deque.size());
            default -> assertEquals(outcome(step, model), outcome(step, deque.asDeque()));
        }
    }

    private static Object outcome(Step step, Deque<Long> view) {
        List<Function<Deque<Long>, Object>> calls = List.of(
                deque -> deque.add(step.key()),
                deque -> deque.reversed().add(step.key()),
                deque -> {
                    deque.push(step.key());
                    return deque.size();
                },
                Deque::pop,
                Deque::removeLast,
                Deque::getFirst,
                Deque::getLast,
                deque -> String.valueOf(deque.poll()),
                deque -> String.valueOf(deque.peek()),
                deque -> deque.contains(step.key()),
                deque -> deque.stream().toList(),
                deque -> List.copyOf(deque.reversed()) + " "
                        + deque.descendingIterator().next());
        try {
            return calls.get(step.choice() / 24 % calls.size()).apply(view);
        } catch (NoSuchElementException empty) {
            return NoSuchElementException.class;
        }
    }
}
