package io.unheap.bench.replay;

import java.util.List;

/**
 * What one scheme, or the JDK's collections, made of a flow.
 *
 * @param scheme a scheme's name, or {@code jdk}
 * @param eventsPerSecond the median of the unpaced passes
 * @param passes how many unpaced passes were measured
 * @param heapBytesPerEvent what the three threads allocated in the unpaced passes
 * @param gcPauses over all measured passes, as is {@code gcPauseMillis}
 * @param peakNativeBytes the most that the engine committed in any unpaced pass
 * @param peakGarbageBytes the most native memory that awaited reclamation in any unpaced pass
 * @param topOfBookReads over all measured passes
 */
public record Run(
        String scheme,
        Book book,
        long eventsPerSecond,
        int passes,
        Latency latency,
        double heapBytesPerEvent,
        long gcPauses,
        long gcPauseMillis,
        long peakNativeBytes,
        long peakGarbageBytes,
        long topOfBookReads) {

    /** From when each event of the paced pass was due to be sent until the book had applied it. */
    public record Latency(
            long events, long p50Nanos, long p99Nanos, long p999Nanos, long maxNanos, List<Point> curve) {}

    /** A percentile, below 100, and its latency. */
    public record Point(double percentile, long nanos) {}
}
