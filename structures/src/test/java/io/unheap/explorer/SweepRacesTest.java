package io.unheap.explorer;

import io.unheap.Engine;
import io.unheap.collections.LongStack;
import io.unheap.reclaim.Scheme;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;

/** A sweep must not take a record for idle when its holder has entered, and the presence is not visible yet. */
@ExtendWith(Sandboxed.class)
class SweepRacesTest {
    /** A stack, where the second thread, which makes the most calls, often sweeps instead. */
    private record Swept(AtomicReference<Engine> current, StackModel stacks) implements Model<LongStack> {
        @Override
        public Contents contents(LongStack stack) {
            return stacks.contents(stack);
        }

        @Override
        public Call next(LongStack stack, Dice dice) {
            if (dice.thread != 1 || !dice.oneIn(3)) {
                return stacks.next(stack, dice);
            }
            Engine engine = Objects.requireNonNull(current.get());
            return new Call("engine.reclaim").doing(call -> {
                engine.reclaim();
                stack.isEmpty(); // a model's call must be refused once the stack is closed
            });
        }
    }

    /** QSBR runs no other barrier, which would hide the loss of the sweep's. */
    @TestFactory
    Stream<DynamicTest> aSweepLeavesAloneAThreadThatHasJustEntered() {
        AtomicReference<Engine> current = new AtomicReference<>();
        return new Subject<>("sweeping:stack", new Swept(current, new StackModel()), (engine, dice) -> {
                    current.set(engine);
                    return engine.newStack();
                })
                .blocking(false) // a sweep waits for operations under way
                .test(Scheme.QSBR, 6_000);
    }
}
