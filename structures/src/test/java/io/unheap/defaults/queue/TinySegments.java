package io.unheap.defaults.queue;

import io.unheap.Engine;
import io.unheap.collections.LongQueue;
import io.unheap.testing.Cores;

/** The default queue with three cells to a segment, and a salt under which the values 2 and 3 look special. */
public final class TinySegments {
    private TinySegments() {}

    public static LongQueue queue(Engine engine, long capacity) {
        return SegmentQueueFacade.of(
                Cores.build(engine, SegmentQueue.SLOTS, guard -> new SegmentQueue(guard, capacity, 3, 2)));
    }
}
