package io.unheap.facade;

import io.unheap.parts.Fields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Stops a compute function that keeps writing its own key. Each such write spoils the function's own attempt, and nothing in
 * the map tells it from another thread's write, so the call would retry for ever.
 *
 * <p>A call that has lost many attempts runs its function under the map's watch, and every write asks the watch first. One
 * thread at a time is watched. Nobody waits for the watch: a call that finds it taken tries again at its next attempt.
 */
public final class OwnKeyWatch {
    private static final int UNWATCHED_ATTEMPTS = 16;
    private static final VarHandle THREAD = Fields.of(MethodHandles.lookup(), "thread", Thread.class);

    // Plain fields: only the watched thread needs to see their present values.
    private @Nullable Thread thread;
    private long key;

    /**
     * Call this just before a function, and {@link #stop} in a {@code finally} after it.
     *
     * @param lostAttempts how many of the call's attempts have found the entry changed
     * @param watchedKey the key, or for a key of bytes its 64-bit hash
     */
    public void start(int lostAttempts, long watchedKey) {
        if (lostAttempts >= UNWATCHED_ATTEMPTS
                && (isMine() || THREAD.compareAndSet(this, (Thread) null, Thread.currentThread()))) {
            key = watchedKey;
        }
    }

    /** Ends what {@link #start} began with the same number of attempts. */
    public void stop(int lostAttempts) {
        if (lostAttempts >= UNWATCHED_ATTEMPTS && isMine()) {
            THREAD.setRelease(this, (Thread) null);
        }
    }

    /** Call this before storing a value. It throws if this thread is in a watched function for the key. */
    public void checkWrite(long writtenKey) {
        if (thread != null && isMine() && key == writtenKey) {
            throw new IllegalStateException("Recursive update: a compute function must not write its own key");
        }
    }

    private boolean isMine() {
        return Thread.currentThread().equals(thread);
    }
}
