package io.unheap.facade;

import io.unheap.algorithm.Results;
import io.unheap.algorithm.SortedMapCore;
import io.unheap.collections.EntryConsumer;
import io.unheap.collections.EntryCursor;
import io.unheap.collections.LongSortedMap;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Guard;
import java.util.Objects;

/** Any sorted map algorithm as a {@link LongSortedMap}. */
public class SortedMapFacade extends MapFacade<SortedMapCore> implements LongSortedMap {
    /** Wraps a built core. */
    public SortedMapFacade(Instance<SortedMapCore> instance) {
        super(instance);
    }

    @Override
    public long floorKeyOrDefault(long key, long fallback) {
        try (Guard guard = gate.enter()) {
            return core.floor(guard, key) ? Results.key(guard) : fallback;
        }
    }

    @Override
    public long ceilingKeyOrDefault(long key, long fallback) {
        try (Guard guard = gate.enter()) {
            return core.ceiling(guard, key) ? Results.key(guard) : fallback;
        }
    }

    @Override
    public boolean floor(long key, EntryConsumer action) {
        return nearest(key, true, action);
    }

    @Override
    public boolean ceiling(long key, EntryConsumer action) {
        return nearest(key, false, action);
    }

    private boolean nearest(long from, boolean below, EntryConsumer action) {
        Objects.requireNonNull(action, "action");
        long key;
        long value;
        try (Guard guard = gate.enter()) {
            if (!(below ? core.floor(guard, from) : core.ceiling(guard, from))) {
                return false;
            }
            key = Results.key(guard);
            value = Results.value(guard);
        }
        action.accept(key, value);
        return true;
    }

    @Override
    public boolean pollFirst(EntryConsumer action) {
        return poll(false, action);
    }

    @Override
    public boolean pollLast(EntryConsumer action) {
        return poll(true, action);
    }

    private boolean poll(boolean last, EntryConsumer action) {
        Objects.requireNonNull(action, "action");
        long key;
        long value;
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                if (!core.poll(guard, last)) {
                    return false;
                }
                key = Results.key(guard);
                value = Results.value(guard);
                break;
            } catch (MemoryBudgetException full) {
                recoverOrThrow(gate, full, attempt);
            }
        }
        action.accept(key, value);
        return true;
    }

    @Override
    public long scan(long low, long high, long limit, EntryConsumer action) {
        requireNotNegative("limit", limit);
        return visit(core, low, high, false, limit, Objects.requireNonNull(action, "action"));
    }

    @Override
    public long scanDescending(long high, long low, long limit, EntryConsumer action) {
        requireNotNegative("limit", limit);
        return visit(core, high, low, true, limit, Objects.requireNonNull(action, "action"));
    }

    @Override
    public EntryCursor cursor(long low, long high) {
        return new BatchCursor(gate, core, low, high, false);
    }

    @Override
    public EntryCursor descendingCursor(long high, long low) {
        return new BatchCursor(gate, core, high, low, true);
    }
}
