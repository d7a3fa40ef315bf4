package io.unheap.facade;

import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.IdleStrategy;

/** The steps of a timed wait, which runs outside any operation. They take no lambda, so they allocate nothing. */
public final class Waiting {
    private Waiting() {}

    /** Checks the arguments, resets the strategy and returns the deadline. */
    public static long start(long timeout, TimeUnit unit, IdleStrategy idle) {
        Objects.requireNonNull(idle, "idle").reset();
        return System.nanoTime()
                + Math.max(0, Objects.requireNonNull(unit, "unit").toNanos(timeout));
    }

    /** Idles once and returns true, or returns false if the deadline has passed. */
    public static boolean idle(long deadline, IdleStrategy idle) throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        if (deadline - System.nanoTime() <= 0) {
            return false;
        }
        idle.idle();
        return true;
    }
}
