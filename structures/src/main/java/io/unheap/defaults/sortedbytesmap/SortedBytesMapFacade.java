package io.unheap.defaults.sortedbytesmap;

import static io.unheap.bytes.Ranges.keyRange;
import static io.unheap.bytes.Ranges.valueRange;
import static io.unheap.memory.Pointers.NULL;

import io.unheap.algorithm.Change;
import io.unheap.bytes.BytesFacade;
import io.unheap.bytes.Ranges;
import io.unheap.bytes.Records;
import io.unheap.bytes.Views;
import io.unheap.collections.BytesCursor;
import io.unheap.collections.BytesView;
import io.unheap.collections.SortedBytesMap;
import io.unheap.defaults.sortedbytesmap.CopyingCursor.End;
import io.unheap.facade.Instance;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.reclaim.Guard;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A {@link RecordTree} as a {@link SortedBytesMap}. All that depends on the order is a {@link RangeWalk}. */
public final class SortedBytesMapFacade extends BytesFacade<RecordTree> implements SortedBytesMap {
    /** Wraps a built core. */
    public SortedBytesMapFacade(Instance<RecordTree> instance) {
        super(instance);
    }

    @Override
    public byte @Nullable [] getAndPut(byte[] key, byte[] value) {
        return records.exchange(Change.PUT, key, keyRange(key), value, valueRange(value));
    }

    @Override
    public byte @Nullable [] getOrPut(byte[] key, byte[] value) {
        return records.exchange(Change.PUT_IF_ABSENT, key, keyRange(key), value, valueRange(value));
    }

    @Override
    public byte @Nullable [] getAndRemove(byte[] key) {
        return records.exchange(Change.REMOVE, key, keyRange(key), null, Ranges.NONE);
    }

    @Override
    public boolean first(BiConsumer<BytesView, BytesView> action) {
        return nearest(false, null, true, action);
    }

    @Override
    public boolean last(BiConsumer<BytesView, BytesView> action) {
        return nearest(true, null, true, action);
    }

    @Override
    public boolean floor(byte[] key, BiConsumer<BytesView, BytesView> action) {
        return nearest(true, Objects.requireNonNull(key, "key"), true, action);
    }

    @Override
    public boolean ceiling(byte[] key, BiConsumer<BytesView, BytesView> action) {
        return nearest(false, Objects.requireNonNull(key, "key"), true, action);
    }

    @Override
    public boolean lower(byte[] key, BiConsumer<BytesView, BytesView> action) {
        return nearest(true, Objects.requireNonNull(key, "key"), false, action);
    }

    @Override
    public boolean higher(byte[] key, BiConsumer<BytesView, BytesView> action) {
        return nearest(false, Objects.requireNonNull(key, "key"), false, action);
    }

    private boolean nearest(
            boolean downwards, byte @Nullable [] key, boolean inclusive, BiConsumer<BytesView, BytesView> action) {
        Objects.requireNonNull(action, "action");
        try (Guard guard = gate.enter();
                RangeWalk walk = RangeWalk.over(guard, core, downwards, 1)) {
            long record = walk.from(key, inclusive).nearest(guard);
            if (record != NULL) {
                Records.lend(Views.of(guard), record, action);
            }
            return record != NULL;
        }
    }

    @Override
    public boolean isEmpty() {
        try (Guard guard = gate.enter();
                RangeWalk walk = RangeWalk.over(guard, core, false, 1)) {
            return walk.nearest(guard) == NULL;
        }
    }

    @Override
    public boolean pollFirst(BiConsumer<BytesView, BytesView> action) {
        return poll(false, action);
    }

    @Override
    public boolean pollLast(BiConsumer<BytesView, BytesView> action) {
        return poll(true, action);
    }

    private boolean poll(boolean downwards, BiConsumer<BytesView, BytesView> action) {
        Objects.requireNonNull(action, "action");
        for (int attempt = 0; ; ) {
            boolean removed = false;
            try (Guard guard = gate.enter();
                    RangeWalk walk = RangeWalk.over(guard, core, downwards, 1)) {
                long record = walk.nearest(guard);
                if (record == NULL) {
                    return false;
                }
                removed = core.tryRemove(guard, record);
                if (removed) {
                    Records.lend(Views.of(guard), record, action);
                    return true;
                }
            } catch (MemoryBudgetException full) {
                if (removed) { // it is the callback's
                    throw full;
                }
                recoverOrThrow(gate, full, attempt++);
            }
        }
    }

    @Override
    public long scan(
            byte @Nullable [] low, byte @Nullable [] high, long limit, BiConsumer<BytesView, BytesView> action) {
        try (Guard guard = gate.enter();
                RangeWalk walk = RangeWalk.over(guard, core, false, limit)) {
            return lendAll(guard, walk.from(low, true).to(high, true), limit, action);
        }
    }

    @Override
    public long scanDescending(
            byte @Nullable [] high, byte @Nullable [] low, long limit, BiConsumer<BytesView, BytesView> action) {
        try (Guard guard = gate.enter();
                RangeWalk walk = RangeWalk.over(guard, core, true, limit)) {
            return lendAll(guard, walk.from(high, true).to(low, true), limit, action);
        }
    }

    @Override
    public long scanPrefix(byte[] prefix, long limit, BiConsumer<BytesView, BytesView> action) {
        Objects.requireNonNull(prefix, "prefix");
        try (Guard guard = gate.enter();
                RangeWalk walk = RangeWalk.over(guard, core, false, limit)) {
            return lendAll(guard, walk.from(prefix, true).toEndOf(prefix), limit, action);
        }
    }

    @Override
    public void forEach(BiConsumer<BytesView, BytesView> action) {
        scan(null, null, Long.MAX_VALUE, action);
    }

    private static long lendAll(Guard guard, RangeWalk walk, long limit, BiConsumer<BytesView, BytesView> action) {
        requireNotNegative("limit", limit);
        Objects.requireNonNull(action, "action");
        Views views = Views.of(guard);
        long lent = 0;
        for (long record; lent < limit && (record = walk.next(guard)) != NULL; lent++) {
            Records.lend(views, record, action);
        }
        return lent;
    }

    @Override
    public long removeRange(byte @Nullable [] low, byte @Nullable [] high, long limit) {
        requireNotNegative("limit", limit);
        long removed = 0;
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter();
                    RangeWalk walk = RangeWalk.over(guard, core, false, limit - removed)) {
                walk.from(low, true).to(high, true);
                for (long record; removed < limit && (record = walk.next(guard)) != NULL; ) {
                    removed += core.removeCurrent(guard, walk, record, removed + 1 == limit) ? 1 : 0;
                }
                return removed;
            } catch (MemoryBudgetException full) {
                recoverOrThrow(gate, full, attempt);
            }
        }
    }

    @Override
    public void clear() {
        removeRange(null, null, Long.MAX_VALUE);
    }

    @Override
    public BytesCursor cursor(
            byte @Nullable [] low, boolean lowInclusive, byte @Nullable [] high, boolean highInclusive) {
        return new CopyingCursor(gate, core, false, low, lowInclusive, high, End.of(highInclusive));
    }

    @Override
    public BytesCursor descendingCursor(
            byte @Nullable [] high, boolean highInclusive, byte @Nullable [] low, boolean lowInclusive) {
        return new CopyingCursor(gate, core, true, high, highInclusive, low, End.of(lowInclusive));
    }

    @Override
    public BytesCursor prefixCursor(byte[] prefix) {
        Objects.requireNonNull(prefix, "prefix");
        return new CopyingCursor(gate, core, false, prefix, true, prefix, End.AFTER_EXTENSIONS);
    }

    @Override
    public Iterator<Map.Entry<byte[], byte[]>> iterator() {
        return new CopyingCursor(gate, core, false, null, true, null, End.AT_KEY).asIterator();
    }
}
