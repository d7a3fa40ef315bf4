package io.unheap.facade;

import io.unheap.algorithm.Results;
import io.unheap.algorithm.StackCore;
import io.unheap.collections.LongStack;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Guard;
import java.util.function.LongConsumer;

/** Any stack algorithm as a {@link LongStack}. */
public final class StackFacade extends ElementFacade<StackCore> implements LongStack {
    private static final Adder<StackCore> PUSH = (stack, guard, unused, value) -> {
        stack.push(guard, value);
        return true;
    };

    /** Wraps a built core. */
    public StackFacade(Instance<StackCore> instance) {
        super(instance);
    }

    @Override
    public void push(long value) {
        try (Guard guard = gate.enter()) {
            core.push(guard, value);
        } catch (MemoryBudgetException full) {
            add(PUSH, 0, value, true);
        }
    }

    @Override
    public long popOrDefault(long fallback) {
        try (Guard guard = gate.enter()) {
            return core.pop(guard) ? Results.value(guard) : fallback;
        } catch (MemoryBudgetException full) {
            return valueOrDefault(StackCore::pop, fallback);
        }
    }

    @Override
    public boolean pop(LongConsumer action) {
        return passValue(StackCore::pop, action);
    }

    @Override
    public boolean isEmpty() {
        try (Guard guard = gate.enter()) {
            return core.isEmpty(guard);
        }
    }

    @Override
    public void clear() {
        removeAll(StackCore::pop);
    }
}
