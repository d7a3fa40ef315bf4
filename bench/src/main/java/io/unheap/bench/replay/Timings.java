package io.unheap.bench.replay;

import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;

/** How long each event of a paced pass took, in nanoseconds. */
final class Timings {
    private static final long LONGEST = TimeUnit.HOURS.toNanos(1);
    private static final int DIGITS = 3;

    /** From when the event was due until it was in the book. */
    final Histogram latency = new Histogram(LONGEST, DIGITS);
    /** From when the book was given the event until it had applied it. */
    final Histogram service = new Histogram(LONGEST, DIGITS);

    void record(long due, long started, long finished) {
        latency.recordValue(Math.clamp(finished - due, 0, LONGEST));
        service.recordValue(Math.clamp(finished - started, 0, LONGEST));
    }

    void reset() {
        latency.reset();
        service.reset();
    }
}
