package io.unheap.memory;

/**
 * A mutual-exclusion lock in an engine's native memory, for any number of platform or virtual threads. It is not
 * reentrant, and waiting ignores interrupts. Unlocking happens before the next locking. This interface is for calling,
 * not for implementing.
 *
 * <p>After the lock or its engine is closed, {@link #lock}, {@link #tryLock} and {@link #unlock} throw {@link
 * IllegalStateException}, also in threads that were waiting.
 */
public interface NativeLock extends AutoCloseable {
    /**
     * Takes the lock, waiting for as long as that needs.
     *
     * @throws IllegalMonitorStateException if this thread holds it already
     */
    void lock();

    /** Takes the lock if nobody holds it or contends for it, and returns whether it did. */
    boolean tryLock();

    /**
     * Frees the lock.
     *
     * @throws IllegalMonitorStateException if this thread does not hold it
     */
    void unlock();

    /** Returns the memory to the engine, as soon as calls under way have ended. It waits for no call, and may be repeated. */
    @Override
    void close();
}
