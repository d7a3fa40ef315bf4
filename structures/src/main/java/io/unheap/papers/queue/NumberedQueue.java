package io.unheap.papers.queue;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.QueueCore;
import io.unheap.memory.Words;
import io.unheap.parts.QueueEnds;
import io.unheap.reclaim.Guard;

/** A queue that is linked from a dummy at the head to its tail, and is sized and scanned by its {@link Sequences}. */
abstract class NumberedQueue implements QueueCore {
    final QueueEnds ends;

    /** Starts with a new node as the dummy. */
    NumberedQueue(Guard guard, long dummy) {
        Words.set(dummy + Sequences.SEQUENCE, 0);
        this.ends = new QueueEnds(guard, dummy);
    }

    @Override
    public final long size(Guard guard) {
        return Sequences.size(guard, ends);
    }

    @Override
    public final void scan(Guard guard, Batch batch) {
        Sequences.scan(guard, ends, batch);
    }

    @Override
    public void destroy(Guard guard) {
        ends.destroy(guard);
    }
}
