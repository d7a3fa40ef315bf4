package io.unheap.bench.replay;

import java.util.concurrent.atomic.AtomicLongArray;

/** What the two threads of a {@link Pipeline} tell each other beside the events, on cache lines of its own. */
final class PipelineProgress {
    // Indexes into words. The feed polls the count, so that is two cache lines from all else.
    private static final int APPLIED = 16;
    private static final int LAST_BATCH = 32;
    private static final int LONGEST_STALL = 33;
    private static final int WORDS = 50;

    private final AtomicLongArray words = new AtomicLongArray(WORDS);

    /** Starts the search for the longest stall afresh. The feed calls it when every event sent has been applied. */
    void restart(long now) {
        words.set(LAST_BATCH, now);
        words.set(LONGEST_STALL, 0);
    }

    /** The book's thread calls it after each batch, with the number of events that it has applied in all. */
    void advance(long applied, long now) {
        words.setPlain(LONGEST_STALL, Math.max(words.getPlain(LONGEST_STALL), now - words.getPlain(LAST_BATCH)));
        words.setPlain(LAST_BATCH, now);
        words.setRelease(APPLIED, applied);
    }

    long applied() {
        return words.getAcquire(APPLIED);
    }

    /** Returns the longest time between one batch and the next since {@link #restart}. */
    long longestStallNanos() {
        return words.get(LONGEST_STALL);
    }
}
