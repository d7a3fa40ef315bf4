package io.unheap.papers.list;

import io.unheap.algorithm.Batch;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;

/** An unordered set that is one list. It has no order to resume a scan by, so a scan takes every key at once. */
abstract class UnorderedList extends UnorderedSet {
    /** A block whose first word is the head link. */
    final long root;

    UnorderedList(Guard guard, Shape shape) {
        super(shape);
        root = guard.allocateBlock(64);
    }

    @Override
    protected final long headOf(long key) {
        return root;
    }

    @Override
    public final void scan(Guard guard, Batch batch) {
        UnorderedReads.collect(guard, root, batch);
        batch.finish();
    }

    @Override
    public final long size(Guard guard) {
        return UnorderedReads.collect(guard, root, null);
    }
}
