package io.unheap.papers.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.unheap.StackAlgorithm;
import io.unheap.collections.LongStack;
import io.unheap.reclaim.Scheme;
import io.unheap.testing.Frozen;
import io.unheap.testing.Rig;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The wait-free stack with threads stopped just after they have announced themselves. */
class WaitFreeStackTest {
    private static Frozen announce(LongStack stack, Runnable operation) {
        Long before = stack.counters().get("pending");
        Frozen thread = new Frozen(0, operation);
        while (stack.counters().getOrDefault("pending", 0L).equals(before)) {
            assertTrue(thread.isInside(), "the operation ended unannounced");
            thread.advance(1);
        }
        return thread;
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void announcedPushIsCompletedByOthers(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongStack stack = rig.own(rig.engine.newStack(StackAlgorithm.WAIT_FREE));
            try (Frozen pusher = announce(stack, () -> stack.push(7))) {
                assertEquals(7, stack.popOrDefault(-1));
                assertTrue(pusher.isInside());
            }
            assertEquals(-1, stack.popOrDefault(-1));
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void announcedPopsKeepTheirResultsAfterOthersHaveUnlinkedThem(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongStack stack = rig.own(rig.engine.newStack(StackAlgorithm.WAIT_FREE));
            stack.push(1);
            stack.push(2);
            try (Frozen first = announce(stack, () -> assertEquals(2, stack.popOrDefault(-1)));
                    Frozen second = announce(stack, () -> assertEquals(1, stack.popOrDefault(-1)));
                    Frozen third = announce(stack, () -> assertEquals(-1, stack.popOrDefault(-1)))) {
                for (long value = 10; value < 50; value++) {
                    stack.push(value);
                    assertEquals(value, stack.popOrDefault(-1));
                    assertEquals(-1, stack.popOrDefault(-1));
                }
                assertTrue(first.isInside() && second.isInside() && third.isInside());
            }
            assertEquals(0, stack.size());
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void takenElementsAreNotBuriedByLaterPushes(Scheme scheme) {
        try (Rig rig = new Rig(scheme)) {
            LongStack stack = rig.own(rig.engine.newStack(StackAlgorithm.WAIT_FREE));
            long empty = rig.engine.stats().liveBytes();
            stack.push(0);
            long node = rig.engine.stats().liveBytes() - empty;
            for (int value = 1; value < 100; value++) {
                stack.push(-1);
                assertEquals(-1, stack.popOrDefault(0));
                stack.push(value);
            }
            assertThat(rig.engine.stats().liveBytes()).isEqualTo(empty + 100 * node);
        }
    }
}
