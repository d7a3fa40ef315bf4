package io.unheap.kafka;

import io.unheap.collections.BytesCursor;
import io.unheap.collections.SortedBytesMap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The entries of one stretch of time, which expire together. A sorted map holds them by key. A second map, if asked
 * for, holds their keys again by time, with no values.
 *
 * <p>One thread writes, and any may read. To a reader that is still here when it is freed, the slice is empty.
 */
final class TimeSlice {
    private static final byte[] NO_VALUE = {};

    /** The time of its first entry. Later writes may be older, if no slice comes before it. */
    final long start;

    private final KeyLayout layout;
    private final SortedBytesMap byKey;
    private volatile @Nullable SortedBytesMap byTime;
    private volatile long oldest = Long.MAX_VALUE;
    private volatile long newest = -1;
    private volatile boolean freed;
    private long bytesWritten;

    TimeSlice(long start, KeyLayout layout, InstanceMemory memory) {
        this.start = start;
        this.layout = layout;
        this.byKey = memory.newMap();
    }

    /** Returns the latest time that has been written. */
    long newest() {
        return newest;
    }

    /** Returns the bytes of all the puts, including those since overwritten or removed. */
    long bytesWritten() {
        return bytesWritten;
    }

    boolean overlaps(long from, long to) {
        return oldest <= to && from <= newest;
    }

    /**
     * The index is written first and removed from last. So a write that the budget stops halfway leaves only an index
     * entry with no value, which readers skip.
     */
    void put(TimedKey id, byte[] value) {
        if (id.time() < oldest) {
            oldest = id.time();
        }
        if (id.time() > newest) {
            newest = id.time();
        }
        byte[] key = layout.byKey(id);
        SortedBytesMap index = byTime;
        if (index == null) {
            byKey.put(key, value);
        } else if (!byKey.replace(key, value)) {
            index.put(layout.byTime(id), NO_VALUE);
            byKey.put(key, value);
        }
        bytesWritten += (long) key.length + value.length;
    }

    void remove(TimedKey id) {
        SortedBytesMap index = byTime;
        if (byKey.remove(layout.byKey(id)) && index != null) {
            index.remove(layout.byTime(id));
        }
    }

    /** Builds the index by time, unless it is there. */
    void indexByTime(InstanceMemory memory) {
        if (byTime != null) {
            return;
        }
        SortedBytesMap index = memory.newMap();
        try {
            BytesCursor entry = byKey.cursor(null, true, null, true);
            while (entry.next()) {
                index.put(layout.byTime(layout.readByKey(entry.key())), NO_VALUE);
            }
        } catch (RuntimeException refused) {
            index.close();
            throw refused;
        }
        byTime = index;
    }

    byte @Nullable [] get(TimedKey id) {
        try {
            return byKey.get(layout.byKey(id));
        } catch (IllegalStateException failure) {
            requireFreed(failure);
            return null;
        }
    }

    /** Returns the entries between two bounds that are laid out by key, and that all belong to the given key. */
    RowSource<TimedRow> ofKey(byte[] key, byte[] low, byte[] high, boolean forward) {
        return between(byKey, low, high, forward).map(entry -> {
            byte[] id = entry.key();
            return new TimedRow(new TimedKey(key, layout.timeOf(id), layout.tailOf(id)), entry.value());
        });
    }

    /** Returns the entries of a range, in the order of their keys. It reads these keys' other times too. */
    RowSource<TimedRow> inKeyOrder(TimedRange range) {
        byte[] low = range.firstKey() == null ? null : layout.byKey(range.firstKey(), range.from(), 0);
        byte[] high = range.lastKey() == null ? null : layout.byKey(range.lastKey(), range.to(), KeyLayout.LAST_TAIL);
        return between(byKey, low, high, range.forward()).<TimedRow>map(entry -> {
            byte[] id = entry.key();
            long time = layout.timeOf(id);
            return time < range.from() || time > range.to() ? null : new TimedRow(layout.readByKey(id), entry.value());
        });
    }

    /** Returns the entries of a range, in the order of their times. It reads these times' other keys too. */
    RowSource<TimedRow> inTimeOrder(TimedRange range) {
        SortedBytesMap index = byTime;
        if (index == null) {
            throw new IllegalStateException("The slice from " + start + " has no index by time");
        }
        byte[] low = KeyLayout.justBefore(range.from());
        // Bytes are unsigned, so the time after Long.MAX_VALUE still sorts last.
        byte[] high = KeyLayout.justBefore(range.to() + 1);
        return between(index, low, high, range.forward()).<TimedRow>map(entry -> {
            TimedKey id = layout.readByTime(entry.key());
            byte[] value = isBetween(id.key(), range.firstKey(), range.lastKey()) ? get(id) : null;
            return value == null ? null : new TimedRow(id, value);
        });
    }

    private static boolean isBetween(byte[] key, byte @Nullable [] first, byte @Nullable [] last) {
        return (first == null || Arrays.compareUnsigned(first, key) <= 0)
                && (last == null || Arrays.compareUnsigned(key, last) <= 0);
    }

    /** As {@link RowSource#between}, but the rows just end if the slice is freed. */
    private RowSource<BytesCursor> between(
            SortedBytesMap map, byte @Nullable [] low, byte @Nullable [] high, boolean forward) {
        RowSource<BytesCursor> rows;
        try {
            rows = RowSource.between(map, low, high, forward);
        } catch (IllegalStateException failure) {
            requireFreed(failure);
            return RowSource.empty();
        }
        return () -> {
            try {
                return rows.next();
            } catch (IllegalStateException failure) {
                requireFreed(failure);
                return null;
            }
        };
    }

    private void requireFreed(IllegalStateException failure) {
        if (!freed) {
            throw failure;
        }
    }

    void free() {
        freed = true;
        byKey.close();
        SortedBytesMap index = byTime;
        if (index != null) {
            index.close();
        }
    }
}
