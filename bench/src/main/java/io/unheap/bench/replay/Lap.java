package io.unheap.bench.replay;

/**
 * What a stretch of a flow cost on its way through a {@link Pipeline}.
 *
 * @param heapBytes what both threads allocated
 * @param longestStallNanos the longest that the book took to finish one more batch of events
 */
record Lap(long events, long nanos, long heapBytes, Pauses pauses, long longestStallNanos) {
    static final Lap NONE = new Lap(0, 0, 0, Pauses.NONE, 0);

    Lap plus(Lap other) {
        return new Lap(
                events + other.events,
                nanos + other.nanos,
                heapBytes + other.heapBytes,
                pauses.plus(other.pauses),
                Math.max(longestStallNanos, other.longestStallNanos));
    }

    long eventsPerSecond() {
        return Math.round((double) events * 1e9 / (double) Math.max(1, nanos));
    }

    double heapBytesPerEvent() {
        return (double) heapBytes / (double) events;
    }
}
