package io.unheap.facade;

import io.unheap.algorithm.DequeCore;
import io.unheap.algorithm.DequeCore.End;
import io.unheap.algorithm.Results;
import io.unheap.collections.LongDeque;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Guard;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.function.LongConsumer;

/** Any deque algorithm as a {@link LongDeque}. */
public final class DequeFacade extends Facade<DequeCore> implements LongDeque {
    /** Wraps a built core. */
    public DequeFacade(Instance<DequeCore> instance) {
        super(instance);
    }

    @Override
    public void addFirst(long value) {
        add(End.FIRST, value);
    }

    @Override
    public void addLast(long value) {
        add(End.LAST, value);
    }

    private void add(End end, long value) {
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                if (core.push(guard, end, value)) {
                    return;
                }
                throw core.full();
            } catch (MemoryBudgetException full) {
                recoverOrThrow(gate, full, attempt);
            }
        }
    }

    @Override
    public boolean offerFirst(long value) {
        return offer(End.FIRST, value);
    }

    @Override
    public boolean offerLast(long value) {
        return offer(End.LAST, value);
    }

    private boolean offer(End end, long value) {
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                return core.push(guard, end, value);
            } catch (MemoryBudgetException full) {
                if (!gate.recover(attempt)) {
                    gate.recordRefusal();
                    return false;
                }
            }
        }
    }

    @Override
    public long pollFirstOrDefault(long fallback) {
        return valueOrDefault(End.FIRST, true, fallback);
    }

    @Override
    public long pollLastOrDefault(long fallback) {
        return valueOrDefault(End.LAST, true, fallback);
    }

    @Override
    public long peekFirstOrDefault(long fallback) {
        return valueOrDefault(End.FIRST, false, fallback);
    }

    @Override
    public long peekLastOrDefault(long fallback) {
        return valueOrDefault(End.LAST, false, fallback);
    }

    @Override
    public boolean pollFirst(LongConsumer action) {
        return pass(End.FIRST, true, action);
    }

    @Override
    public boolean pollLast(LongConsumer action) {
        return pass(End.LAST, true, action);
    }

    @Override
    public boolean peekFirst(LongConsumer action) {
        return pass(End.FIRST, false, action);
    }

    @Override
    public boolean peekLast(LongConsumer action) {
        return pass(End.LAST, false, action);
    }

    private long valueOrDefault(End end, boolean remove, long fallback) {
        try (Guard guard = gate.enter()) {
            return find(guard, end, remove) ? Results.value(guard) : fallback;
        }
    }

    private boolean pass(End end, boolean remove, LongConsumer action) {
        Objects.requireNonNull(action, "action");
        long value;
        try (Guard guard = gate.enter()) {
            if (!find(guard, end, remove)) {
                return false;
            }
            value = Results.value(guard);
        }
        action.accept(value);
        return true;
    }

    private boolean find(Guard guard, End end, boolean remove) {
        return remove ? core.pop(guard, end) : core.peek(guard, end);
    }

    @Override
    public boolean isEmpty() {
        return !peekFirst(value -> {});
    }

    @Override
    public void clear() {
        // Counted first, so that a busy producer cannot keep it going for ever.
        for (long left = size(); left > 0 && pollFirst(value -> {}); ) {
            left--;
        }
    }

    @Override
    public PrimitiveIterator.OfLong iterator() {
        return new BatchCursor(gate, core).keys(null);
    }
}
