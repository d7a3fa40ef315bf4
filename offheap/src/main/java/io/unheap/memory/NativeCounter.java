package io.unheap.memory;

/**
 * A linearizable counter in an engine's native memory. It starts at 0, and wraps around as a {@code long} does. This
 * interface is for calling, not for implementing.
 *
 * <p>After the counter or its engine is closed, every method but {@link #close()} throws {@link IllegalStateException}.
 */
public interface NativeCounter extends AutoCloseable {
    /** Returns the count. */
    long get();

    /** Adds to the count, and returns what it was before. */
    long getAndAdd(long delta);

    /** Adds 1 to the count, and returns what it was before. */
    default long getAndIncrement() {
        return getAndAdd(1);
    }

    /** Returns how many compare-and-sets the finished additions have lost: a measure of contention. */
    long retries();

    /** Returns the memory to the engine, as soon as calls under way have ended. It waits for no call, and may be repeated. */
    @Override
    void close();
}
