package io.unheap.defaults.ring;

import io.unheap.memory.Words;
import io.unheap.parts.Offsets;
import io.unheap.reclaim.Guard;

/**
 * Lamport's ring, for one producer. It writes the slot and then moves the tail, so every position below the tail holds
 * its value, and no value has to stand for "empty".
 *
 * <pre>
 * slot:  0 value
 * </pre>
 *
 * <p>Departures: each end remembers the other's count, and reads it again only when that one is used up. The producer
 * zeroes up to 1,024 free slots in one run, which fetches their cache lines together. If there are many consumers, each
 * reads a slot and then claims it by a CAS on the head.
 */
final class LamportRing extends LongRing {
    private static final int FEWEST_WORTH_WARMING = 64;
    private static final int WARM_SLOTS = 1024;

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
     * Zeroes the next free slots, and returns false if there are none. Their cache lines are in the consumer's cache, and
     * one run of stores fetches them side by side instead of one at a time.
     */
    private boolean warm(long position) {
        long room = position < limit ? limit - position : roomAt(position);
        long count = Math.min(Math.min(room, WARM_SLOTS), mask + 1 - (position & mask));
        if (count >= FEWEST_WORTH_WARMING) {
            Words.zero(valueAt(position), count * Long.BYTES);
        }
        warmed = position + count;
        return count > 0;
    }

    /** Returns whether the producer has no room. It needs no guard. */
    boolean isFull() {
        return tail - head >= capacity;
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
