package io.unheap.reclaim;

import org.jspecify.annotations.Nullable;

/**
 * A span of many operations on one thread that pays for one entry fence: Hart's "new epoch-based reclamation". While it
 * is open, the thread holds back the epoch between its operations too, so close it before going idle. It has an effect
 * only under {@link Scheme#EPOCH}, on a platform thread, outside a callback.
 */
public final class Scope implements AutoCloseable {
    private final Housekeeping housekeeping;
    private final Thread thread = Thread.currentThread();
    /** The guard of the thread's resident record, while the scope is open and has an effect. */
    private @Nullable Guard resident;

    Scope(Housekeeping housekeeping) {
        this.housekeeping = housekeeping;
        try (Guard guard = housekeeping.enter()) {
            if (guard.record.isResidence() && guard.reclaimer.openScope()) {
                resident = guard;
            }
        }
    }

    /** Ends the scope. It must be called on the thread that opened it. */
    @Override
    public void close() {
        if (!thread.equals(Thread.currentThread())) {
            throw new IllegalStateException("A scope must be closed by the thread that opened it, " + thread);
        }
        Guard own = resident;
        resident = null;
        if (own != null && own.reclaimer.closeScope()) {
            try (Guard guard = housekeeping.tryEnter()) {
                // With another record in hand, ours is either inside an operation or being rested by a sweep.
                if (guard == own) {
                    own.reclaimer.rest();
                }
            }
        }
    }
}
