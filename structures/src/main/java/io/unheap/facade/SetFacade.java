package io.unheap.facade;

import io.unheap.algorithm.SetCore;
import io.unheap.collections.LongSet;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Guard;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.function.LongConsumer;

/** Any set algorithm as a {@link LongSet}. */
public class SetFacade extends Facade<SetCore> implements LongSet {
    /** Wraps a built core. */
    public SetFacade(Instance<SetCore> instance) {
        super(instance);
    }

    @Override
    public boolean add(long key) {
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                return core.add(guard, key);
            } catch (MemoryBudgetException full) {
                recoverOrThrow(gate, full, attempt);
            }
        }
    }

    @Override
    public boolean remove(long key) {
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                return core.remove(guard, key);
            } catch (MemoryBudgetException full) {
                recoverOrThrow(gate, full, attempt);
            }
        }
    }

    @Override
    public boolean contains(long key) {
        try (Guard guard = gate.enter()) {
            return core.contains(guard, key);
        }
    }

    @Override
    public boolean isEmpty() {
        return hasNoEntry(core);
    }

    @Override
    public void clear() {
        forEach(this::remove);
    }

    @Override
    public void forEach(LongConsumer action) {
        Objects.requireNonNull(action, "action");
        visitAll(core, (key, unused) -> action.accept(key));
    }

    @Override
    public PrimitiveIterator.OfLong iterator() {
        return new BatchCursor(gate, core).keys(this::remove);
    }
}
