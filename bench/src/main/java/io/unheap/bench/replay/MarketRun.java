package io.unheap.bench.replay;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one contender made of a market. Only the memory figures cover more than the measured events.
 *
 * @param scheme a scheme's name, {@code jdk}, {@code agrona} or {@code control}
 * @param collector {@code g1} or {@code zgc}
 * @param jvmFlags those that choose the collector and size its heap
 * @param eventsPerSecond all the measured events over all their time
 * @param spread of equal stretches of the measured events
 * @param longestStallNanos the longest that the book took to finish one more batch of events
 * @param peakResidentBytes the most physical memory that the whole process held, or null if the system does not say
 * @param liveBytes the heap in use after a full collection at the end, plus the engine's memory in use
 */
public record MarketRun(
        String scheme,
        String collector,
        List<String> jvmFlags,
        MarketBook book,
        long eventsPerSecond,
        Spread spread,
        long longestStallNanos,
        @Nullable Long peakResidentBytes,
        long liveBytes,
        double heapBytesPerEvent,
        long gcPauses,
        long gcPauseMillis,
        long topOfBookReads) {

    String label() {
        return scheme.equals(Contender.JDK) ? scheme + ", " + collector : Labels.of(scheme);
    }
}
