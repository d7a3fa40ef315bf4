package io.unheap.collections;

import java.util.Map;

/**
 * A thread-safe collection in an engine's native memory. These interfaces are for calling, not for implementing: later
 * releases may add methods.
 *
 * <p>An operation on one element is linearizable. One on many is weakly consistent: it sees every element that is there
 * throughout, once, and may or may not see those that come or go meanwhile. A write that does not fit the engine's
 * budget throws {@link io.unheap.memory.MemoryBudgetException} and changes nothing. After the collection or its engine
 * is closed, every method but {@link #close()} throws {@link IllegalStateException}. A callback may call back into the
 * engine, or throw.
 */
public interface NativeCollection extends AutoCloseable {
    /** Returns the number of elements, which is exact while nobody writes. The papers' algorithms count by walking. */
    long size();

    /**
     * Returns whether there is no element. A hash table that counts its entries answers from the count, and takes an entry
     * that another thread is still adding or removing as present.
     */
    boolean isEmpty();

    /** Removes the elements, one at a time. */
    void clear();

    /** Returns the algorithm's own statistics by name, such as a stack's eliminations. Most have none. */
    Map<String, Long> counters();

    /** Returns the memory to the engine, as soon as calls under way have ended. It waits for no call, and may be repeated. */
    @Override
    void close();
}
