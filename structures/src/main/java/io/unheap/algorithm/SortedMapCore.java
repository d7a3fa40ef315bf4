package io.unheap.algorithm;

import io.unheap.reclaim.Guard;

/** A sorted map algorithm. Its scan honours the batch's direction and bound. */
public interface SortedMapCore extends MapCore {
    /** Returns whether a key at or above {@code key} exists, leaving the least such entry in {@link Results}. */
    boolean ceiling(Guard guard, long key);

    /** Returns whether a key at or below {@code key} exists, leaving the greatest such entry in {@link Results}. */
    boolean floor(Guard guard, long key);

    /**
     * Removes an entry that was the first, or the last, at some moment of the call, and leaves it in {@link Results}. Returns
     * false if the map is empty.
     */
    default boolean poll(Guard guard, boolean last) {
        while (last ? floor(guard, Long.MAX_VALUE) : ceiling(guard, Long.MIN_VALUE)) {
            long key = Results.key(guard);
            if (update(guard, Change.REMOVE, key, 0, 0)) {
                return Results.found(guard, key, Results.value(guard));
            }
        }
        return false;
    }

    /** Scans with one search for each entry. */
    @Override
    default void scan(Guard guard, Batch batch) {
        do {
            if (!(batch.isDescending() ? floor(guard, batch.position()) : ceiling(guard, batch.position()))) {
                batch.finish();
                return;
            }
        } while (batch.offer(Results.key(guard), Results.value(guard)));
    }
}
