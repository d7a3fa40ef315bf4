package io.unheap.papers.list;

import static io.unheap.memory.Pointers.MARK;
import static io.unheap.papers.list.SortedChain.NEXT;
import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.SetAlgorithm;
import io.unheap.algorithm.SetCore;
import io.unheap.collections.LongSet;
import io.unheap.facade.Instance;
import io.unheap.facade.SetFacade;
import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;
import io.unheap.testing.Frozen;
import io.unheap.testing.Rig;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** A sorted list with a view of its nodes, for use while every other thread is frozen. */
record ListUnderTest(LongSet set, Instance<SetCore> instance, long head) {
    /** More word accesses than any operation on a short list makes, unless it is spinning. */
    static final int PATIENCE = 200;

    /** Builds a list of keys given in rising order. */
    static ListUnderTest of(Rig rig, SetAlgorithm algorithm, long... keys) {
        LongSet set = rig.own(rig.engine.newSet(algorithm));
        for (int i = keys.length - 1; i >= 0; i--) {
            set.add(keys[i]);
        }
        Instance<SetCore> instance = ((SetFacade) set).instance();
        long head = instance.core() instanceof MichaelList list ? list.head : ((SortedList) instance.core()).head;
        return new ListUnderTest(set, instance, head);
    }

    /** Steps a frozen thread until a condition holds, which must be before it ends. */
    static void advanceUntil(Frozen thread, BooleanSupplier condition) {
        while (!condition.getAsBoolean()) {
            assertThat(thread.isInside()).as("the thread has yet to end").isTrue();
            thread.advance(1);
        }
    }

    Guard enter() {
        return instance.gate().enter();
    }

    /** Returns the keys of the nodes that are linked, marked or not. */
    List<Long> linkedKeys() {
        List<Long> keys = new ArrayList<>();
        try (Guard guard = enter()) {
            for (long link = head, node;
                    (node = SortedChain.target(guard, link)) != Pointers.NULL;
                    link = node + NEXT) {
                keys.add(Words.get(node + SortedChain.KEY));
            }
        }
        return keys;
    }

    /** Returns the address of the linked node with a key. */
    long node(long key) {
        try (Guard guard = enter()) {
            long node = SortedChain.target(guard, SortedChain.find(guard, head, key));
            assertThat(SortedChain.hasKey(node, key)).as("%d is linked", key).isTrue();
            return node;
        }
    }

    boolean isMarked(long key) {
        return Pointers.isMarked(Words.getAcquire(node(key) + NEXT));
    }

    boolean isLocked(long key) {
        return instance.core() instanceof SortedList && Words.getAcquire(SortedList.lockOf(node(key) + NEXT)) != 0;
    }

    /** Marks the nodes from one key to another and unlinks none, as that many stalled lock-free removals would. */
    void mark(long firstKey, long lastKey) {
        long node = node(firstKey);
        try (Guard guard = enter()) {
            while (node != Pointers.NULL && Words.get(node + SortedChain.KEY) <= lastKey) {
                assertThat(guard.mark(node + NEXT, guard.peek(node + NEXT), MARK))
                        .isTrue();
                node = SortedChain.target(guard, node + NEXT);
            }
        }
    }
}
