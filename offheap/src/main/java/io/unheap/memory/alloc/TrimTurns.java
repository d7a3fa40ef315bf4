package io.unheap.memory.alloc;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;

/**
 * Keeps a trim from making allocations fail. A trim holds each run of free pages while the system takes it back, which is
 * one <em>step</em>. An allocation that found nothing during a step waits for it and looks again, and no step starts
 * meanwhile. Both waits are bounded.
 */
final class TrimTurns {
    private final AtomicInteger begun = new AtomicInteger();
    private final AtomicInteger ended = new AtomicInteger();
    private final AtomicInteger searching = new AtomicInteger();
    /** The count of ended steps at which a wait last ran out. */
    private volatile int stalledAt = -1;

    /** Returns what {@link #searchAgain} needs to know of the time before a search. */
    int mark() {
        return ended.get();
    }

    /** Returns whether a step was under way at any time since {@code mark}. */
    boolean overlapped(int mark) {
        return begun.get() != mark;
    }

    /** Runs a search while no step is under way, if that comes about in time. */
    int searchAgain(IntSupplier search) {
        searching.incrementAndGet();
        try {
            if (stalledAt != ended.get() && !Patience.await(() -> !overlapped(mark()))) {
                stalledAt = ended.get();
            }
            return search.getAsInt();
        } finally {
            searching.decrementAndGet();
        }
    }

    /** Runs a step and returns its result, or returns -1 if a search stays in its way. */
    int step(IntSupplier step) {
        do {
            begun.incrementAndGet();
            try {
                if (searching.get() == 0) {
                    return step.getAsInt();
                }
            } finally {
                ended.incrementAndGet();
            }
        } while (Patience.await(() -> searching.get() == 0));
        return -1;
    }
}
