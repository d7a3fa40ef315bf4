package io.unheap.facade;

import io.unheap.algorithm.Change;
import io.unheap.algorithm.MapCore;
import io.unheap.algorithm.Results;
import io.unheap.collections.EntryConsumer;
import io.unheap.collections.EntryCursor;
import io.unheap.collections.LongMap;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Guard;
import java.util.Objects;
import java.util.function.LongBinaryOperator;
import java.util.function.LongConsumer;
import java.util.function.LongUnaryOperator;

/**
 * Any map algorithm as a {@link LongMap}.
 *
 * @param <C> the kind of core
 */
public class MapFacade<C extends MapCore> extends Facade<C> implements LongMap {
    /** Asked by every call that may store a value. */
    protected final OwnKeyWatch watch = new OwnKeyWatch();

    /** Wraps a built core. */
    public MapFacade(Instance<C> instance) {
        super(instance);
    }

    @Override
    public long getOrDefault(long key, long fallback) {
        try (Guard guard = gate.enter()) {
            return core.get(guard, key) ? Results.value(guard) : fallback;
        }
    }

    @Override
    public boolean get(long key, LongConsumer action) {
        Objects.requireNonNull(action, "action");
        long value;
        try (Guard guard = gate.enter()) {
            if (!core.get(guard, key)) {
                return false;
            }
            value = Results.value(guard);
        }
        action.accept(value);
        return true;
    }

    @Override
    public final int getAll(long[] keys, long[] values, long fallback) {
        if (Objects.requireNonNull(values, "values").length < Objects.requireNonNull(keys, "keys").length) {
            throw new IllegalArgumentException(
                    "values must be at least as long as keys, " + keys.length + ", but has length " + values.length);
        }
        try (Guard guard = gate.enter()) {
            return core.getAll(guard, keys, values, fallback);
        }
    }

    @Override
    public boolean containsKey(long key) {
        try (Guard guard = gate.enter()) {
            return core.get(guard, key);
        }
    }

    @Override
    public boolean put(long key, long value) {
        watch.checkWrite(key);
        return !wasPresent(Change.PUT, key, value);
    }

    @Override
    public final long getAndPut(long key, long value, long fallback) {
        watch.checkWrite(key);
        return previous(Change.PUT, key, value, 0, fallback);
    }

    @Override
    public final boolean putIfAbsent(long key, long value) {
        watch.checkWrite(key);
        return !wasPresent(Change.PUT_IF_ABSENT, key, value);
    }

    @Override
    public final boolean replace(long key, long value) {
        watch.checkWrite(key);
        return wasPresent(Change.REPLACE, key, value);
    }

    @Override
    public final boolean replace(long key, long expected, long value) {
        watch.checkWrite(key);
        return previous(Change.REPLACE_IF_EQUAL, key, value, expected, ~expected) == expected;
    }

    @Override
    public final long addAndGet(long key, long delta) {
        watch.checkWrite(key);
        return previous(Change.ADD, key, delta, 0, 0) + delta;
    }

    @Override
    public final long compute(long key, long absent, LongUnaryOperator function) {
        watch.checkWrite(key);
        return remap(key, 0, absent, Objects.requireNonNull(function, "function"), Remapping.UNARY);
    }

    @Override
    public final long accumulate(long key, long operand, long absent, LongBinaryOperator function) {
        watch.checkWrite(key);
        return remap(key, operand, absent, Objects.requireNonNull(function, "function"), Remapping.BINARY);
    }

    /** Looks a key up, calls the user's function with no node held, and writes its result unless the entry has changed. */
    protected <F> long remap(long key, long operand, long absent, F function, Remapping<F> call) {
        for (int lost = 0; ; lost++) {
            boolean present;
            long current;
            try (Guard guard = gate.enter()) {
                present = core.get(guard, key);
                current = present ? Results.value(guard) : absent;
            }
            long next;
            try {
                watch.start(lost, key);
                next = call.apply(function, current, operand);
            } finally {
                watch.stop(lost);
            }
            if (trySettle(key, present, current, next, absent)) {
                return next;
            }
        }
    }

    /** Writes what a function has returned, if the entry is still what the function was given. */
    protected final boolean trySettle(long key, boolean present, long current, long next, long absent) {
        if (!present) {
            return next == absent || putIfAbsent(key, next);
        }
        return next == absent ? remove(key, current) : replace(key, current, next);
    }

    @Override
    public boolean remove(long key) {
        return wasPresent(Change.REMOVE, key, 0);
    }

    @Override
    public final boolean remove(long key, long expected) {
        return previous(Change.REMOVE_IF_EQUAL, key, 0, expected, ~expected) == expected;
    }

    @Override
    public final long getAndRemove(long key, long fallback) {
        return previous(Change.REMOVE, key, 0, 0, fallback);
    }

    /** Applies a change, and returns whether the key was present. */
    protected boolean wasPresent(Change change, long key, long operand) {
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                return core.update(guard, change, key, operand, 0);
            } catch (MemoryBudgetException full) {
                recoverOrThrow(gate, full, attempt);
            }
        }
    }

    /** Applies a change, and returns the value that the key had, or {@code fallback}. */
    protected long previous(Change change, long key, long operand, long expected, long fallback) {
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                return core.update(guard, change, key, operand, expected) ? Results.value(guard) : fallback;
            } catch (MemoryBudgetException full) {
                recoverOrThrow(gate, full, attempt);
            }
        }
    }

    @Override
    public final boolean isEmpty() {
        return hasNoEntry(core);
    }

    @Override
    public final void clear() {
        visitAll(core, (key, value) -> remove(key));
    }

    @Override
    public final void forEach(EntryConsumer action) {
        visitAll(core, Objects.requireNonNull(action, "action"));
    }

    @Override
    public final EntryCursor cursor() {
        return new BatchCursor(gate, core);
    }
}
