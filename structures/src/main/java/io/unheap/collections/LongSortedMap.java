package io.unheap.collections;

import java.util.Map;
import java.util.concurrent.ConcurrentNavigableMap;
import org.jspecify.annotations.Nullable;

/**
 * A {@link LongMap} in signed key order. Each search has two forms: one returns the key or a fallback, and the other
 * passes the entry to a callback and returns whether there was one. Ranges include both ends.
 */
public interface LongSortedMap extends LongMap {
    /** Returns the least key, or {@code fallback}. */
    default long firstKeyOrDefault(long fallback) {
        return ceilingKeyOrDefault(Long.MIN_VALUE, fallback);
    }

    /** Returns the greatest key, or {@code fallback}. */
    default long lastKeyOrDefault(long fallback) {
        return floorKeyOrDefault(Long.MAX_VALUE, fallback);
    }

    /** Returns the greatest key at or below {@code key}, or {@code fallback}. */
    long floorKeyOrDefault(long key, long fallback);

    /** Returns the least key at or above {@code key}, or {@code fallback}. */
    long ceilingKeyOrDefault(long key, long fallback);

    /** Finds the entry with the least key. */
    default boolean first(EntryConsumer action) {
        return ceiling(Long.MIN_VALUE, action);
    }

    /** Finds the entry with the greatest key. */
    default boolean last(EntryConsumer action) {
        return floor(Long.MAX_VALUE, action);
    }

    /**
     * Removes the entry with the least key and then passes it to {@code action}; returns false if there is none. The key
     * was the least at some moment of the call: a lesser one may have arrived before it was removed.
     */
    default boolean pollFirst(EntryConsumer action) {
        return passOn(asMap().pollFirstEntry(), action);
    }

    /** As {@link #pollFirst}, for the greatest key. */
    default boolean pollLast(EntryConsumer action) {
        return passOn(asMap().pollLastEntry(), action);
    }

    private static boolean passOn(Map.@Nullable Entry<Long, Long> entry, EntryConsumer action) {
        if (entry != null) {
            action.accept(entry.getKey(), entry.getValue());
        }
        return entry != null;
    }

    /** Finds the entry with the greatest key at or below {@code key}. */
    boolean floor(long key, EntryConsumer action);

    /** Finds the entry with the least key at or above {@code key}. */
    boolean ceiling(long key, EntryConsumer action);

    /** Passes up to {@code limit} entries to {@code action}, from {@code low} up to {@code high}; returns how many. */
    long scan(long low, long high, long limit, EntryConsumer action);

    /** Passes up to {@code limit} entries to {@code action}, from {@code high} down to {@code low}; returns how many. */
    long scanDescending(long high, long low, long limit, EntryConsumer action);

    /** Returns a cursor from {@code low} up to {@code high}. */
    EntryCursor cursor(long low, long high);

    /** Returns a cursor from {@code high} down to {@code low}. */
    EntryCursor descendingCursor(long high, long low);

    @Override
    default ConcurrentNavigableMap<Long, Long> asMap() {
        return new SortedMapView(this, KeyRange.ALL, false);
    }
}
