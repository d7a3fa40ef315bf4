package io.unheap.ring;

import io.unheap.core.Offsets;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;

/**
 * Lamport's ring, for one producer. It writes the slot and then moves the tail, so every position below the tail holds
 * its value, and no value has to stand for "empty".
 *
 * <pre>
 * slot:  0 value
 * </pre>
 */
final class LamportRing extends LongRing {
    private static final int SLOTS_PER_LINE = 8;
    private static final int WARM_SLOTS = 512;

    LamportRing(Guard guard, long capacity, boolean manyConsumers) {
        super(guard, capacity, Long.BYTES, manyConsumers);
    }

    @Override
    long valueAt(long position) {
        return Offsets.bounded(slots + (position & mask) * Long.BYTES);
    }

    /** The common case. False proves nothing. */
    boolean tryOfferToWarmSlot(long value) {
        long position = tail;
        if (position >= warmed) {
            return false;
        }
        Words.set(valueAt(position), value);
        publish(position, 1);
        return true;
    }

    @Override
    public boolean offer(Guard guard, long value) {
        long position = tail;
        if (position >= warmed && !warm(position)) {
            return false;
        }
        Words.set(valueAt(position), value);
        publish(position, 1);
        return true;
    }

    @Override
    public int offerSome(Guard guard, long[] from, int offset, int length) {
        long position = tail;
        int count = position + length <= limit ? length : (int) Math.min(length, roomAt(position));
        for (int i = 0; i < count; i++) {
            Words.set(valueAt(position + i), from[offset + i]);
        }
        publish(position, count);
        return count;
    }

    /**
     * Stores to each cache line of the next free slots, and returns false if there are none. The lines are in the
     * consumer's cache, and stores that follow each other closely fetch them side by side instead of one at a time.
     */
    private boolean warm(long position) {
        long room = position < limit ? limit - position : roomAt(position);
        long end = position + Math.min(room, WARM_SLOTS);
        for (long ahead = position + SLOTS_PER_LINE; ahead < end; ahead += SLOTS_PER_LINE) {
            Words.set(valueAt(ahead), 0);
        }
        warmed = end;
        return room > 0;
    }

    private void publish(long position, int count) {
        if (tail != position) {
            throw Rings.misuse("producer");
        }
        TAIL.setRelease(this, position + count); // linearization point
    }

    @Override
    boolean isWritten(long position) {
        return true;
    }
}
