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
            sleep();
            return waited;
        }
        return waited + 1;
    }

    /** An interrupted thread does not park, and a virtual one would then keep the holder from its carrier. */
    private static void sleep() {
        boolean interrupted = Thread.interrupted();
        LockSupport.parkNanos(PARK_NANOS);
        if (interrupted) {
            LockSupport.parkNanos(PARK_NANOS); // the first only used up the permit that the interrupt left
            Thread.currentThread().interrupt();
        }
    }
}
