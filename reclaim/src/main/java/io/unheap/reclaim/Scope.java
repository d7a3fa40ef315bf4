package io.unheap.reclaim;

import org.jspecify.annotations.Nullable;

/**
 * A span of many operations on one thread that pays for one entry fence: Hart's "new epoch-based reclamation". While it
 * is open, the thread holds back the epoch between its operations too, so close it before going idle. It has an effect
 * only under {@link Scheme#EPOCH}, on a platform thread, outside a callback.
 */
public final class Scope implements AutoCloseable {
    private final Core core;
    private final Thread thread = Thread.currentThread();
    private @Nullable EpochGuard record;

    Scope(Core core) {
        this.core = core;
        try (Guard guard = core.housekeeping.enter()) {
            if (core.scheme == Scheme.EPOCH && guard.isResidence() && guard instanceof EpochGuard own) {
                own.scopes++;
                own.linger();
                record = own;
            }
        }
    }

    /** Ends the scope. It must be called on the thread that opened it. */
    @Override
    public void close() {
        if (!thread.equals(Thread.currentThread())) {
            throw new IllegalStateException("A scope must be closed by the thread that opened it, " + thread);
        }
        EpochGuard own = record;
        record = null;
        if (own != null && --own.scopes == 0) {
            try (Guard guard = core.housekeeping.tryEnter()) {
                // With another record in hand, ours is either inside an operation or being rested by a sweep.
                if (guard == own) {
                    own.rest();
                }
            }
        }
    }
}
