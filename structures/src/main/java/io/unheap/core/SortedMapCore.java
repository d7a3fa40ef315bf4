package io.unheap.core;

import io.unheap.reclaim.Guard;

/** A sorted map algorithm. Its scan honours the batch's direction and bound. */
public interface SortedMapCore extends MapCore {
    /** Returns whether a key at or above {@code key} exists, leaving the least such entry in {@link Results}. */
    boolean ceiling(Guard guard, long key);

    /** Returns whether a key at or below {@code key} exists, leaving the greatest such entry in {@link Results}. */
    boolean floor(Guard guard, long key);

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
