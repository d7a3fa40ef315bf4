package io.unheap.bench.replay;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;

/** A number of garbage-collection pauses and their total length. Under G1, all that its beans count is a pause. */
record Pauses(long count, long millis) {
    static final Pauses NONE = new Pauses(0, 0);

    private static final List<GarbageCollectorMXBean> COLLECTORS = ManagementFactory.getGarbageCollectorMXBeans();

    static Pauses soFar() {
        Pauses total = NONE;
        for (GarbageCollectorMXBean collector : COLLECTORS) {
            total = total.plus(new Pauses(collector.getCollectionCount(), collector.getCollectionTime()));
        }
        return total;
    }

    Pauses plus(Pauses other) {
        return new Pauses(count + other.count, millis + other.millis);
    }

    Pauses minus(Pauses other) {
        return new Pauses(count - other.count, millis - other.millis);
    }
}
