package io.unheap.memory.alloc;

import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** The wait for another thread that stands between a write and free memory. Nothing cuts it short, and it is bounded. */
public final class Patience {
    private static final int SPINS = 64;
    private static final int NAPS = 400;
    private static final long NAP_NANOS = 200_000;

    private Patience() {}

    /** Returns true once {@code done} does, or false after about 0.1 s. The thread's interrupt flag is kept. */
    public static boolean await(BooleanSupplier done) {
        for (int round = 0; round < SPINS + NAPS; round++) {
            if (done.getAsBoolean()) {
                return true;
            }
            if (round < SPINS) {
                Thread.onSpinWait();
            } else {
                nap();
            }
        }
        return false;
    }

    /** A bare park returns at once if the thread is interrupted or has been unparked. */
    private static void nap() {
        boolean interrupted = false;
        long end = System.nanoTime() + NAP_NANOS;
        for (long left = NAP_NANOS; left > 0; left = end - System.nanoTime()) {
            interrupted |= Thread.interrupted();
            LockSupport.parkNanos(left);
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
