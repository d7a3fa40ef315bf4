package io.unheap.algorithm;

import io.unheap.reclaim.Guard;

/** A core whose elements can be listed, a batch at a time, with nothing held between batches. */
public interface Scannable extends Core {
    /**
     * Adds the next elements to the batch, from its position on, and moves the position or finishes the batch. A core
     * with no stable order may add everything at once.
     */
    void scan(Guard guard, Batch batch);

    /** Returns whether there is no element. It is never true while some one element stays in. */
    default boolean isEmpty(Guard guard) {
        return !Batch.of(guard).start(Long.MIN_VALUE, Long.MAX_VALUE, false, 1).refill(guard, this);
    }

    @Override
    default long size(Guard guard) {
        Batch batch = Batch.of(guard).startAll();
        long size = 0;
        while (batch.refill(guard, this)) {
            size += batch.count();
        }
        return size;
    }
}
