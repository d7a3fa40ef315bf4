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
    LamportRing(Guard guard, long capacity, boolean manyConsumers) {
        super(guard, capacity, Long.BYTES, manyConsumers);
    }

    @Override
    long valueAt(long position) {
        return Offsets.bounded(slots + (position & mask) * Long.BYTES);
    }

    @Override
    public boolean offer(Guard guard, long value) {
        long position = tail;
        if (position >= limit && roomAt(position) <= 0) {
            return false;
        }
        Words.set(valueAt(position), value);
        publish(position, 1);
        return true;
    }

    @Override
    public int offerSome(Guard guard, long[] from, int offset, int length) {
        long position = tail;
        int count = position + length <= limit ? length : (int) Math.max(0, Math.min(length, roomAt(position)));
        for (int i = 0; i < count; i++) {
            Words.set(valueAt(position + i), from[offset + i]);
        }
        publish(position, count);
        return count;
    }

    private void publish(long position, int count) {
        if (tail != position) {
            throw Rings.misuse("producer");
        }
        TAIL.setRelease(this, position + count); // linearization point
    }

    @Override
    boolean isReady(long position) {
        return position < known;
    }

    @Override
    boolean endsAt(long position) {
        long offered = tail; // linearization point of a poll that fails
        if (offered <= position) {
            return true;
        }
        KNOWN.setRelease(this, offered);
        return false;
    }

    @Override
    boolean isWritten(long position) {
        return true;
    }
}
