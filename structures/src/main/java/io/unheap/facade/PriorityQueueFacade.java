package io.unheap.facade;

import io.unheap.algorithm.PriorityQueueCore;
import io.unheap.algorithm.Results;
import io.unheap.collections.EntryConsumer;
import io.unheap.collections.LongPriorityQueue;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Guard;

/** Any priority queue algorithm as a {@link LongPriorityQueue}. */
public final class PriorityQueueFacade extends ElementFacade<PriorityQueueCore> implements LongPriorityQueue {
    private static final Adder<PriorityQueueCore> OFFER = (queue, guard, priority, value) -> {
        queue.offer(guard, priority, value);
        return true;
    };

    /** Wraps a built core. */
    public PriorityQueueFacade(Instance<PriorityQueueCore> instance) {
        super(instance);
    }

    @Override
    public boolean offer(long priority, long value) {
        try (Guard guard = gate.enter()) {
            core.offer(guard, priority, value);
            return true;
        } catch (MemoryBudgetException full) {
            return add(OFFER, priority, value, false);
        }
    }

    @Override
    public boolean poll(EntryConsumer action) {
        return passEntry(PriorityQueueCore::poll, action);
    }

    @Override
    public boolean peek(EntryConsumer action) {
        return passEntry(PriorityQueueCore::peek, action);
    }

    @Override
    public long pollOrDefault(long fallback) {
        try (Guard guard = gate.enter()) {
            return core.poll(guard) ? Results.value(guard) : fallback;
        } catch (MemoryBudgetException full) {
            return valueOrDefault(PriorityQueueCore::poll, fallback);
        }
    }

    @Override
    public long peekOrDefault(long fallback) {
        return valueOrDefault(PriorityQueueCore::peek, fallback);
    }

    @Override
    public long peekPriorityOrDefault(long fallback) {
        try (Guard guard = gate.enter()) {
            return core.peek(guard) ? Results.key(guard) : fallback;
        }
    }

    @Override
    public boolean isEmpty() {
        return !finds(PriorityQueueCore::peek);
    }

    @Override
    public void clear() {
        removeAll(PriorityQueueCore::poll);
    }
}
