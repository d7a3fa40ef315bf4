package io.unheap.contract;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.unheap.collections.LongStack;
import io.unheap.testing.Pair;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;

/** Every stack, under every safe scheme, against an {@link ArrayDeque}. */
class StackContractTest {
    @Provide
    Arbitrary<List<Step>> steps() {
        return Step.sequences();
    }

    @Property(tries = 15, seed = "1", shrinking = ShrinkingMode.OFF)
    void behavesAsTheModel(@ForAll("steps") List<Step> steps) {
        Step.forEachPair(Pair.of("stack"), LongStack.class, stack -> {
            Deque<Long> model = new ArrayDeque<>();
            for (Step step : steps) {
                switch (step.choice() % 7) {
                    case 0, 1, 2 -> {
                        model.push(step.key());
                        stack.push(step.key());
                    }
                    case 3 -> assertEquals(Objects.requireNonNullElse(model.poll(), 77L), stack.popOrDefault(77));
                    case 4 -> assertEquals(!model.isEmpty(), stack.pop(value -> assertEquals(model.pop(), value)));
                    case 5 -> assertEquals(model.isEmpty(), stack.isEmpty());
                    default -> assertEquals(model.size(), stack.size());
                }
            }
            stack.clear();
            assertEquals(0, stack.size());
        });
    }
}
