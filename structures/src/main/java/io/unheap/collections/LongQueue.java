package io.unheap.collections;

import java.util.PrimitiveIterator;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import org.agrona.concurrent.IdleStrategy;

/**
 * A first-in, first-out queue. Every {@code long} is a legal element.
 *
 * <p>It serves any number of producers and consumers, unless it is a ring with a narrower {@link QueueShape}. There
 * {@code offer} and {@code fill} belong to the producers, and {@code poll}, {@code drain} and {@code clear} to the
 * consumers. Any thread may peek, iterate, ask for the size or close.
 */
public interface LongQueue extends NativeCollection {
    /** Appends a value, and returns false if the queue's capacity or the engine's budget leaves no room. */
    boolean offer(long value);

    /** Appends a value, idling while there is no room, and returns false if the time runs out. */
    boolean offer(long value, long timeout, TimeUnit unit, IdleStrategy idle) throws InterruptedException;

    /** Removes and returns the oldest value, or returns {@code fallback}. */
    long pollOrDefault(long fallback);

    /** Removes the oldest value and then passes it to {@code action}; returns false if there is none. */
    boolean poll(LongConsumer action);

    /** As {@link #poll(LongConsumer)}, idling while the queue is empty; returns false if the time runs out. */
    boolean poll(LongConsumer action, long timeout, TimeUnit unit, IdleStrategy idle) throws InterruptedException;

    /** Returns the oldest value, or {@code fallback}. */
    long peekOrDefault(long fallback);

    /** Passes the oldest value to {@code action} without removing it; returns false if there is none. */
    boolean peek(LongConsumer action);

    /** Polls until the queue is empty, and returns how many values {@code action} got. */
    default int drain(LongConsumer action) {
        return drain(action, Integer.MAX_VALUE);
    }

    /** Polls up to {@code limit} values, and returns how many. If {@code action} throws, later values stay queued. */
    int drain(LongConsumer action, int limit);

    /** Moves up to {@code length} values into an array, many in each atomic step, and returns how many. */
    int drain(long[] into, int offset, int length);

    /** Appends an array's values in order until there is no room, and returns how many. Others' may come between. */
    int fill(long[] from, int offset, int length);

    /** Returns an iterator over a weakly consistent copy of the values, oldest first. It cannot remove. */
    PrimitiveIterator.OfLong iterator();

    /** Returns a live, boxing view. It removes at the head only: {@code remove(Object)} and its kin are unsupported. */
    default Queue<Long> asQueue() {
        return new QueueView(this);
    }
}
