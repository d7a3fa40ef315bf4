package io.unheap.facade;

import io.unheap.algorithm.Results;
import io.unheap.algorithm.StackCore;
import io.unheap.collections.LongStack;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Guard;
import java.util.Objects;
import java.util.function.LongConsumer;

/** Any stack algorithm as a {@link LongStack}. */
public final class StackFacade extends Facade<StackCore> implements LongStack {
    /** Wraps a built core. */
    public StackFacade(Instance<StackCore> instance) {
        super(instance);
    }

    @Override
    public void push(long value) {
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                core.push(guard, value);
                return;
            } catch (MemoryBudgetException full) {
                recoverOrThrow(gate, full, attempt);
            }
        }
    }

    @Override
    public long popOrDefault(long fallback) {
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                return core.pop(guard) ? Results.value(guard) : fallback;
            } catch (MemoryBudgetException full) {
                recoverOrThrow(gate, full, attempt);
            }
        }
    }

    @Override
    public boolean pop(LongConsumer action) {
        Objects.requireNonNull(action, "action");
        for (int attempt = 0; ; attempt++) {
            long value;
            try (Guard guard = gate.enter()) {
                if (!core.pop(guard)) {
                    return false;
                }
                value = Results.value(guard);
            } catch (MemoryBudgetException full) {
                recoverOrThrow(gate, full, attempt);
                continue;
            }
            action.accept(value);
            return true;
        }
    }

    @Override
    public boolean isEmpty() {
        return size() == 0;
    }

    @Override
    public void clear() {
        // Counted first, so that a busy producer cannot keep it going for ever.
        for (long left = size(); left > 0 && pop(value -> {}); ) {
            left--;
        }
    }
}
