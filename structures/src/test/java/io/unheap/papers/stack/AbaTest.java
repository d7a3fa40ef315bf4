package io.unheap.papers.stack;

import static io.unheap.memory.Pointers.NULL;
import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.algorithm.Results;
import io.unheap.algorithm.StackCore;
import io.unheap.collections.LongStack;
import io.unheap.facade.StackFacade;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Cores;
import io.unheap.testing.Frozen;
import io.unheap.testing.Rig;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A pop stops at each of its steps in turn, while another thread pops values and pushes new ones in reused nodes. */
class AbaTest {
    private static final List<Long> EVERY_VALUE_ONCE = List.of(1L, 2L, 3L, 4L);

    /** Treiber's stack with plain addresses, and a freelist that reuses nodes at once. */
    private static final class UntaggedStack implements StackCore {
        private final Deque<Long> free = new ArrayDeque<>();
        private final long top;

        UntaggedStack(Guard guard) {
            top = guard.allocateBlock(256);
            for (long node = top + 16; node < top + 64; node += 16) {
                free.add(node);
            }
        }

        @Override
        public void push(Guard guard, long value) {
            long node = free.remove();
            Words.set(node + 8, value);
            Words.set(node, Words.get(top));
            Words.set(top, node);
        }

        @Override
        public boolean pop(Guard guard) {
            for (long node; (node = Words.getAcquire(top)) != NULL; ) {
                if (Words.compareAndSet(top, node, Words.get(node))) {
                    Results.found(guard, Words.get(node + 8));
                    return free.add(node);
                }
            }
            return false;
        }

        @Override
        public long size(Guard guard) {
            return 3L - free.size();
        }

        @Override
        public void destroy(Guard guard) {
            guard.freeBlock(top);
        }
    }

    /** Returns the values that came out under each schedule. */
    private static List<List<Long>> outcomes(Supplier<LongStack> stacks) {
        List<List<Long>> outcomes = new CopyOnWriteArrayList<>();
        for (int step = 0; step < 3; step++) {
            outcomes.add(outcome(stacks.get(), step));
        }
        return outcomes;
    }

    private static List<Long> outcome(LongStack stack, int step) {
        List<Long> popped = new CopyOnWriteArrayList<>();
        List.of(1L, 2L, 3L).forEach(stack::push);
        try (Frozen frozen = new Frozen(step, () -> stack.pop(popped::add))) {
            assertThat(frozen.isInside()).isTrue();
            stack.pop(popped::add);
            stack.pop(popped::add);
            stack.push(4);
        }
        for (int i = 0; i < 4; i++) {
            stack.pop(popped::add);
        }
        return popped.stream().sorted().toList();
    }

    @Test
    void anUntaggedStackIsCorrupted() {
        try (Rig rig = new Rig(Scheme.NONE)) {
            assertThat(outcomes(() -> rig.own(new StackFacade(Cores.build(rig.engine, 0, UntaggedStack::new)))))
                    .contains(List.of(1L, 2L, 2L, 3L, 4L));
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void oursIsNot(Scheme scheme) {
        try (Rig rig = new Rig(Rig.settings(scheme).retireBatch(1))) {
            assertThat(outcomes(() -> rig.own(rig.engine.newStack()))).containsOnly(EVERY_VALUE_ONCE);
        }
    }
}
