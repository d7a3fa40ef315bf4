package io.unheap.facade;

import io.unheap.algorithm.PriorityQueueCore;
import io.unheap.algorithm.Results;
import io.unheap.collections.EntryConsumer;
import io.unheap.collections.LongPriorityQueue;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Guard;
import java.util.Objects;

/** Any priority queue algorithm as a {@link LongPriorityQueue}. */
public final class PriorityQueueFacade extends Facade<PriorityQueueCore> implements LongPriorityQueue {
    /** Wraps a built core. */
    public PriorityQueueFacade(Instance<PriorityQueueCore> instance) {
        super(instance);
    }

    @Override
    public boolean offer(long priority, long value) {
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                core.offer(guard, priority, value);
                return true;
            } catch (MemoryBudgetException full) {
                if (!gate.recover(attempt)) {
                    gate.recordRefusal();
                    return false;
                }
            }
        }
    }

    @Override
    public boolean poll(EntryConsumer action) {
        return first(true, action);
    }

    @Override
    public boolean peek(EntryConsumer action) {
        return first(false, action);
    }

    private boolean first(boolean remove, EntryConsumer action) {
        Objects.requireNonNull(action, "action");
        for (int attempt = 0; ; attempt++) {
            long priority;
            long value;
            try (Guard guard = gate.enter()) {
                if (!(remove ? core.poll(guard) : core.peek(guard))) {
                    return false;
                }
                priority = Results.key(guard);
                value = Results.value(guard);
            } catch (MemoryBudgetException full) {
                recoverOrThrow(gate, full, attempt);
                continue;
            }
            action.accept(priority, value);
            return true;
        }
    }

    @Override
    public long pollOrDefault(long fallback) {
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                return core.poll(guard) ? Results.value(guard) : fallback;
            } catch (MemoryBudgetException full) {
                recoverOrThrow(gate, full, attempt);
            }
        }
    }

    @Override
    public long peekOrDefault(long fallback) {
        try (Guard guard = gate.enter()) {
            return core.peek(guard) ? Results.value(guard) : fallback;
        }
    }

    @Override
    public long peekPriorityOrDefault(long fallback) {
        try (Guard guard = gate.enter()) {
            return core.peek(guard) ? Results.key(guard) : fallback;
        }
    }

    @Override
    public boolean isEmpty() {
        try (Guard guard = gate.enter()) {
            return !core.peek(guard);
        }
    }

    @Override
    public void clear() {
        // Counted first, so that a busy producer cannot keep it going for ever.
        for (long left = size(); left > 0 && poll((priority, value) -> {}); ) {
            left--;
        }
    }
}
