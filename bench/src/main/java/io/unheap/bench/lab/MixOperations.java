package io.unheap.bench.lab;

import io.unheap.collections.LongDeque;
import io.unheap.collections.LongMap;
import io.unheap.collections.LongPriorityQueue;
import io.unheap.collections.LongQueue;
import io.unheap.collections.LongSet;
import io.unheap.collections.LongStack;
import io.unheap.collections.NativeCollection;
import io.unheap.memory.MemoryBudgetException;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;

/** Any collection as the three operations of a {@link Mix}. Each takes a key, and says whether it had an effect. */
record MixOperations(LongPredicate read, LongPredicate insert, LongPredicate remove) {
    /** No key is negative. */
    private static final long ABSENT = -1;

    static MixOperations of(NativeCollection collection) {
        if (collection instanceof LongSet set) {
            return new MixOperations(set::contains, set::add, set::remove);
        }
        if (collection instanceof LongMap map) {
            return new MixOperations(
                    key -> map.getOrDefault(key, ABSENT) != ABSENT, key -> map.putIfAbsent(key, key), map::remove);
        }
        if (collection instanceof LongQueue queue) {
            return new MixOperations(
                    key -> queue.peekOrDefault(ABSENT) != ABSENT,
                    key -> accepted(queue.offer(key)),
                    key -> queue.pollOrDefault(ABSENT) != ABSENT);
        }
        if (collection instanceof LongStack stack) {
            return new MixOperations(
                    MixOperations::noRead, always(stack::push), key -> stack.popOrDefault(ABSENT) != ABSENT);
        }
        if (collection instanceof LongDeque deque) {
            return new MixOperations(
                    key -> deque.peekFirstOrDefault(ABSENT) != ABSENT,
                    always(deque::addLast),
                    key -> deque.pollFirstOrDefault(ABSENT) != ABSENT);
        }
        if (collection instanceof LongPriorityQueue queue) {
            return new MixOperations(
                    key -> queue.peekOrDefault(ABSENT) != ABSENT,
                    key -> accepted(queue.offer(key, key)),
                    key -> queue.pollOrDefault(ABSENT) != ABSENT);
        }
        throw new IllegalArgumentException("no workload for " + collection.getClass());
    }

    void fill(int[] distinctKeys) {
        for (int key : distinctKeys) {
            if (!insert.test(key)) {
                throw new IllegalStateException("the new key " + key + " was refused as a duplicate");
            }
        }
    }

    private static boolean noRead(long key) {
        throw new IllegalArgumentException("a stack has no read");
    }

    private static LongPredicate always(LongConsumer insertion) {
        return key -> {
            insertion.accept(key);
            return true;
        };
    }

    private static boolean accepted(boolean offered) {
        if (!offered) {
            throw new MemoryBudgetException("an offer was refused for lack of room");
        }
        return true;
    }
}
