package io.unheap.defaults.bytesqueue;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.Results;
import io.unheap.collections.Option;
import io.unheap.collections.Progress;
import io.unheap.defaults.queue.SegmentQueue;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;

/**
 * The queue of messages: a {@link SegmentQueue} whose segments end in a data area, and whose values say where in their
 * own segment a message lies.
 *
 * <pre>
 * after the cells:  data bytes      producers' line:  144 data bytes reserved   152 data bytes in all
 * value:            offset in the high half, length in the low
 * </pre>
 *
 * A producer reserves space, writes at leisure, and only then takes a cell, so a stalled writer holds nobody up. If its
 * segment has ended meanwhile, it copies the message onwards.
 */
public final class MessageQueue extends SegmentQueue {
    public static final Declaration<MessageQueue> DECLARATION = Declaration.of(
                    Progress.LOCK_FREE,
                    SLOTS,
                    (guard, options) -> new MessageQueue(guard, options.getOrDefault(Option.CAPACITY, Long.MAX_VALUE)))
            .accepts(Option.CAPACITY);

    private static final long RESERVED = 144;
    private static final long DATA_BYTES = 152;
    private static final int CELL_COUNT = 447;
    private static final int SEGMENT_BYTES = 32 << 10;

    /** How an offer ended. */
    public enum Offer {
        ADDED,
        AT_CAPACITY,
        NO_MEMORY
    }

    /** Puts a message's bytes in place. */
    @FunctionalInterface
    public interface Writer<S> {
        /** Writes {@code length} bytes of {@code source}, from {@code offset} on, at {@code address}. */
        void write(Guard guard, S source, int offset, int length, long address);
    }

    private MessageQueue(Guard guard, long capacity) {
        super(guard, capacity, CELL_COUNT, 0);
    }

    /** Appends a message, calling {@code writer} at most once. If that throws, nothing is appended. */
    public <S> Offer offer(Guard guard, Writer<S> writer, S source, int offset, int length) {
        long pointer = pinLast(guard);
        long segment = guard.node(pointer);
        if (isFull(segment)) {
            return Offer.AT_CAPACITY;
        }
        long place = reserve(segment, length);
        if (place != NULL) {
            writer.write(guard, source, offset, length, place);
            if (tryAdd(segment, describe(place - segment, length))) {
                return Offer.ADDED;
            }
        }
        return offerInNewSegment(guard, writer, source, offset, length, place);
    }

    private <S> Offer offerInNewSegment(Guard guard, Writer<S> writer, S source, int offset, int length, long written) {
        long dataBytes = Math.max(SEGMENT_BYTES - cellsEnd(), padded(length));
        long fresh = tryNewSegment(guard, describe(cellsEnd(), length), dataBytes);
        if (fresh == NULL) {
            return Offer.NO_MEMORY;
        }
        Words.set(fresh + RESERVED, padded(length));
        Words.set(fresh + DATA_BYTES, dataBytes);
        long message = fresh + cellsEnd();
        try {
            if (written == NULL) {
                writer.write(guard, source, offset, length, message);
            } else {
                Words.copy(written, message, length);
            }
        } catch (Throwable failed) { // only here: after a later Error, the queue may have the segment
            guard.discard(fresh);
            throw failed;
        }
        while (true) {
            long pointer = pinLast(guard);
            long segment = guard.node(pointer);
            if (isFull(segment)) {
                guard.discard(fresh);
                return Offer.AT_CAPACITY;
            }
            // Another producer may have linked a segment first. Sharing it wastes less than ending it.
            long place = reserve(segment, length);
            if (place != NULL) {
                Words.copy(message, place, length);
                if (tryAdd(segment, describe(place - segment, length))) {
                    guard.discard(fresh);
                    return Offer.ADDED;
                }
            }
            if (tryAppend(guard, pointer, fresh)) {
                return Offer.ADDED;
            }
        }
    }

    /** Returns the address of room for a message in a segment, or null. */
    private long reserve(long segment, int length) {
        long start = Words.getAndAdd(segment + RESERVED, padded(length));
        return start + length <= Words.get(segment + DATA_BYTES) ? segment + cellsEnd() + start : NULL;
    }

    private static long padded(int length) {
        return (length + 7L) & -8;
    }

    private static long describe(long offset, int length) {
        return (offset << 32) | length;
    }

    /** Returns the address of the message that a successful poll or peek has just found, and holds pinned. */
    public static long foundAddress(Guard guard) {
        return Results.key(guard) + (Results.value(guard) >>> 32);
    }

    /** Returns that message's length. */
    public static int foundLength(Guard guard) {
        return (int) Results.value(guard);
    }
}
