package io.unheap.memory.alloc;

import io.unheap.os.Limits;

/** The budget of an engine that was given none: half of whatever the process would run out of first. */
final class DefaultBudget {
    private static final long COMMITTED_AT_ONCE = 256L << 20;

    private DefaultBudget() {}

    /** The Java heap may yet grow by {@code heapGrowth}, and {@code vacantBytes} of addresses are reserved already. */
    static long of(Limits limits, boolean committedAtOnce, long heapGrowth, long vacantBytes) {
        long memory = limits.memoryBytes();
        long bytes = committedAtOnce || memory == Limits.NONE ? COMMITTED_AT_ONCE : Region.MAX_BYTES;
        bytes = Math.min(bytes, memory / 2);
        // The JVM dies if its heap cannot grow. A heap that could never reach its maximum must not starve the engine.
        long writable = limits.writableBytesLeft();
        bytes = Math.min(bytes, Math.max((writable - heapGrowth) / 2, writable / 8));
        bytes = Math.min(bytes, Math.max(limits.addressesLeft() / 2, vacantBytes));
        return Math.max(bytes, Region.MIN_BYTES);
    }
}
