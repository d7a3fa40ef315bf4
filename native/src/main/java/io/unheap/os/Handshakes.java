package io.unheap.os;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Runs what makes the JVM shake hands with every thread, such as closing a shared arena, without being held up by it. A
 * thread answers only at a safepoint, and under some collectors a compiled loop runs for seconds without one.
 */
public final class Handshakes {
    private static final long PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private Handshakes() {}

    /**
     * Runs {@code handshake} on a thread of its own, and then {@code next}: on the caller's thread if the handshake ends
     * within 0.1 s, and otherwise on that other thread after this has returned. The interrupt flag is kept.
     */
    public static void run(Runnable handshake, Runnable next) {
        Thread caller = Thread.currentThread();
        CompletableFuture<Boolean> inTime = new CompletableFuture<>();
        Runnable errand = () -> {
            handshake.run();
            if (inTime.complete(true)) {
                LockSupport.unpark(caller);
            } else {
                next.run();
            }
        };
        try {
            Thread thread = new Thread(null, errand, "unheap-close", 0, false);
            thread.setDaemon(true);
            thread.start();
        } catch (OutOfMemoryError noThread) {
            errand.run();
        }
        boolean interrupted = false;
        long end = System.nanoTime() + PATIENCE_NANOS;
        for (long left = PATIENCE_NANOS; left > 0 && !inTime.isDone(); left = end - System.nanoTime()) {
            interrupted |= Thread.interrupted();
            LockSupport.parkNanos(left);
        }
        if (interrupted) {
            caller.interrupt();
        }
        if (!inTime.complete(false)) {
            next.run();
        }
    }
}
