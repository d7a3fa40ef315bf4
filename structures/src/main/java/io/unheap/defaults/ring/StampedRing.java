package io.unheap.defaults.ring;

import io.unheap.memory.Spinning;
import io.unheap.memory.Words;
import io.unheap.parts.Backoff;
import io.unheap.parts.Offsets;
import io.unheap.reclaim.Guard;
import java.lang.invoke.VarHandle;

/**
 * A ring for many producers, after Vyukov. A producer claims a position by a CAS on the tail, writes the value, and then
 * stamps the slot with the position. Consumers wait for a slot that is claimed and not yet stamped, so the ring blocks.
 * Unlike Vyukov's they do not stamp it back: producers learn of room from the head.
 *
 * <pre>
 * slot:  0 stamp, the position plus 1   8 value
 * </pre>
 *
 * <p>The original reports "empty" at a claimed slot, even if a later offer has returned. That is not linearizable,
 * which is why a poll waits here.
 */
final class StampedRing extends LongRing {
    private static final int SLOT_BYTES = 16;
    private static final long VALUE = 8;
    private static final int NOTED_VALUES = 2;

    /** A note holds a position, how many values from there on are written, and then all the values. */
    private final Leftovers leftovers = new Leftovers(this::writeNoted);

    StampedRing(Guard guard, long capacity, boolean manyConsumers) {
        super(guard, capacity, SLOT_BYTES, manyConsumers);
    }

    private long stampAt(long position) {
        return Offsets.bounded(slots + (position & mask) * SLOT_BYTES);
    }

    @Override
    long valueAt(long position) {
        return stampAt(position) + VALUE;
    }

    @Override
    public boolean offer(Guard guard, long value) {
        while (true) {
            long position = tail;
            if (position >= limit && roomAt(position) == 0) {
                return false;
            }
            if (tryClaim(position, 1)) {
                try {
                    write(position, value);
                } catch (Error cutShort) { // this makes no call
                    synchronized (leftovers) {
                        while (true) {
                            try {
                                leftovers.owed++;
                                leftovers.notes = new Object[] {new long[] {position, 0, value}, leftovers.notes};
                                break;
                            } catch (StackOverflowError onEntry) {
                                // see Leftovers
                            }
                        }
                    }
                    throw cutShort;
                }
                return true;
            }
        }
    }

    @Override
    public int offerSome(Guard guard, long[] from, int offset, int length) {
        while (true) {
            long position = tail;
            int count = position + length <= limit ? length : (int) Math.min(length, roomAt(position));
            if (count == 0 || tryClaim(position, count)) {
                int written = 0;
                try {
                    for (; written < count; written++) {
                        write(position + written, from[offset + written]);
                    }
                } catch (Error cutShort) { // this makes no call
                    synchronized (leftovers) {
                        while (true) {
                            try {
                                leftovers.owed++;
                                long[] note = new long[NOTED_VALUES + count];
                                note[0] = position;
                                note[1] = written;
                                for (int i = written; i < count; i++) {
                                    note[NOTED_VALUES + i] = from[offset + i];
                                }
                                leftovers.notes = new Object[] {note, leftovers.notes};
                                break;
                            } catch (StackOverflowError onEntry) {
                                // see Leftovers
                            }
                        }
                    }
                    throw cutShort;
                }
                return count;
            }
        }
    }

    private boolean tryClaim(long position, int count) {
        if (TAIL.compareAndSet(this, position, position + count)) { // linearization point
            return true;
        }
        Backoff.pauseBriefly();
        return false;
    }

    private void write(long position, long value) {
        long stamp = stampAt(position);
        Words.set(stamp + VALUE, value);
        Words.setRelease(stamp, position + 1);
    }

    private void writeNoted(long[] note) {
        for (; NOTED_VALUES + note[1] < note.length; note[1]++) {
            write(note[0] + note[1], note[NOTED_VALUES + (int) note[1]]);
        }
    }

    @Override
    void finishOffers() {
        leftovers.settle();
    }

    private long stamp(long position) {
        long stamp = Words.touch(stampAt(position));
        VarHandle.acquireFence();
        return stamp;
    }

    @Override
    boolean isWritten(long position) {
        return stamp(position) == position + 1;
    }

    @Override
    int awaitWrite(long position, int waited) {
        // A later lap's stamp at the head means that the head has moved back. Waiting would never end.
        if (stamp(position) > position + 1 && head == position) {
            throw Rings.misuse("consumer");
        }
        finishOffers();
        return Spinning.pause(waited);
    }
}
