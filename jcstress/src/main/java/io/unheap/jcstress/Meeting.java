package io.unheap.jcstress;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/**
 * Lines up two actors whose work differs in length, and which would otherwise drift apart and never race. Every wait is
 * bounded, since jcstress also runs the actors one after the other.
 */
final class Meeting {
    private static final int MAX_SPINS = 1_000;
    private static final int MAX_JITTER_SPINS = 8;

    private final AtomicInteger arrivals = new AtomicInteger();

    /** Waits for the other actor, and then a moment more at random, so that each gets to lead. */
    void arrive() {
        arrivals.incrementAndGet();
        awaitBriefly(() -> arrivals.get() == 2);
        for (int spins = ThreadLocalRandom.current().nextInt(MAX_JITTER_SPINS); spins > 0; spins--) {
            Thread.onSpinWait();
        }
    }

    static void awaitBriefly(BooleanSupplier condition) {
        for (int spins = 0; spins < MAX_SPINS && !condition.getAsBoolean(); spins++) {
            Thread.onSpinWait();
        }
    }
}
