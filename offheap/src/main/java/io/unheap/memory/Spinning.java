package io.unheap.memory;

import java.util.concurrent.locks.LockSupport;

/** How a thread waits for a lock: it spins, then yields, then sleeps, so that a descheduled holder gets to run. */
public final class Spinning {
    private static final int SPINS = 128;
    private static final int YIELDS = 256;
    private static final long PARK_NANOS = 50_000;

    private Spinning() {}

    /** Waits a little. Pass 0 the first time, and after that what the last call returned. */
    @SuppressWarnings("ThreadPriorityCheck") // the yield is for a holder that has lost its core, or its carrier
    public static int pause(int waited) {
        if (waited < SPINS) {
            Thread.onSpinWait();
        } else if (waited < SPINS + YIELDS) {
            Thread.yield();
        } else {
            LockSupport.parkNanos(PARK_NANOS);
            return waited;
        }
        return waited + 1;
    }
}
