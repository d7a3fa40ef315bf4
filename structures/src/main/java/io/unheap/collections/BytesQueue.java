package io.unheap.collections;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/**
 * A first-in, first-out queue of messages, written and read in place. An offer returns false if the queue's capacity or
 * the engine's budget leaves no room. While a callback has a view, its operation is still under way, so under epochs a
 * slow callback delays reclamation.
 *
 * <p>It is lock-free and serves any number of producers and consumers, unless it is a ring. A ring has a {@link
 * QueueShape}: {@code offer} and {@code fill} belong to the producers, and {@code poll}, {@code peek}, {@code drain} and
 * {@code clear} to the consumers. Any thread may ask for the size or close. A ring throws {@link
 * IllegalArgumentException} for a message that is longer than it allows, and a message keeps its room there until its
 * reader has returned.
 */
@SuppressWarnings("exports") // callers do not need the nullness annotations
public interface BytesQueue extends NativeCollection {
    /** The longest message: 1 GiB. A ring has a limit of its own, which follows from its capacity. */
    int MAX_MESSAGE_BYTES = 1 << 30;

    /**
     * Appends a message of {@code length} bytes that {@code writer} fills in. If the writer throws, nothing is appended.
     * When room runs out during the call, the writer may run more than once, or for an offer that then fails. A ring runs it once, and only if there is room.
     */
    boolean offer(int length, Consumer<WritableBytesView> writer);

    /** As {@link #offer(int, Consumer)}, idling while there is no room; returns false if the time runs out. */
    boolean offer(int length, Consumer<WritableBytesView> writer, long timeout, TimeUnit unit, IdleStrategy idle)
            throws InterruptedException;

    /** Appends a copy of an array. */
    boolean offer(byte[] message);

    /** Appends a copy of part of an array. */
    boolean offer(byte[] message, int offset, int length);

    /** Appends a copy of a segment. */
    boolean offer(MemorySegment message);

    /** Appends a copy of a buffer's remaining bytes, without moving its position. */
    boolean offer(ByteBuffer message);

    /** Appends a copy of part of a buffer. */
    boolean offer(DirectBuffer message, int offset, int length);

    /** Appends up to {@code limit} messages of {@code length} bytes until there is no room, and returns how many. */
    int fill(int length, Consumer<WritableBytesView> writer, int limit);

    /** Removes the oldest message and returns a copy of it on the heap, or returns null. */
    byte @Nullable [] poll();

    /** Removes the oldest message and then lends it to {@code reader}; returns false if there is none. */
    boolean poll(Consumer<BytesView> reader);

    /** As {@link #poll(Consumer)}, idling while the queue is empty; returns false if the time runs out. */
    boolean poll(Consumer<BytesView> reader, long timeout, TimeUnit unit, IdleStrategy idle)
            throws InterruptedException;

    /** Lends the oldest message to {@code reader} without removing it; returns false if there is none. */
    boolean peek(Consumer<BytesView> reader);

    /** Polls until the queue is empty, and returns how many messages {@code reader} got. */
    default int drain(Consumer<BytesView> reader) {
        return drain(reader, Integer.MAX_VALUE);
    }

    /** Polls up to {@code limit} messages, and returns how many. If {@code reader} throws, later ones stay queued. */
    int drain(Consumer<BytesView> reader, int limit);
}
