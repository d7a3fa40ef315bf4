package io.unheap.defaults.counters;

import io.unheap.algorithm.Results;
import io.unheap.collections.EntryConsumer;
import io.unheap.collections.LongCounters;
import io.unheap.facade.Facade;
import io.unheap.facade.Instance;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Guard;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A {@link CounterMap} as {@link LongCounters}. */
public final class CountersFacade extends Facade<CounterMap> implements LongCounters {
    private final KeyVisitor<@Nullable EntryConsumer> reader = (key, action) -> pass(key, false, action);
    private final KeyVisitor<@Nullable EntryConsumer> remover = (key, action) -> pass(key, true, action);

    /** Wraps a built core. */
    public CountersFacade(Instance<CounterMap> instance) {
        super(instance);
    }

    @Override
    public void add(long key, long delta) {
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                core.add(guard, key, delta);
                return;
            } catch (MemoryBudgetException full) {
                recoverOrThrow(gate, attempt);
            }
        }
    }

    @Override
    public long sum(long key) {
        return pass(key, false, null);
    }

    @Override
    public long remove(long key) {
        return pass(key, true, null);
    }

    /** Returns a key's sum, or 0. If the key is present, {@code action} gets the sum too, with no node held. */
    private long pass(long key, boolean remove, @Nullable EntryConsumer action) {
        long sum;
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                if (!(remove ? core.remove(guard, key) : core.sum(guard, key))) {
                    return 0;
                }
                sum = Results.value(guard);
                break;
            } catch (MemoryBudgetException full) {
                recoverOrThrow(gate, attempt);
            }
        }
        if (action != null) {
            action.accept(key, sum);
        }
        return sum;
    }

    @Override
    public void forEach(EntryConsumer action) {
        passAll(false, Objects.requireNonNull(action, "action"));
    }

    @Override
    public void drain(EntryConsumer action) {
        passAll(true, Objects.requireNonNull(action, "action"));
    }

    @Override
    public void clear() {
        passAll(true, null);
    }

    private void passAll(boolean remove, @Nullable EntryConsumer action) {
        visitKeys(core, remove ? remover : reader, action);
    }

    @Override
    public boolean isEmpty() {
        return hasNoEntry(core);
    }
}
