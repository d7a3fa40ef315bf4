package io.unheap.hash;

import io.unheap.core.Entries;
import io.unheap.memory.Words;

/**
 * The inline part of a {@link BucketMap} bucket: two cache lines, the first for the keys and the second for the values.
 *
 * <pre>
 * bucket:   0 control   8 seven keys   64 link (see {@link Bodies})   72 seven values
 * control:  bits 0-6 live slots   8-14 reserved slots   16-17 state   18-63 version
 * </pre>
 *
 * A live slot never changes. A writer reserves a free slot, fills it, and in one CAS makes it live and frees the slot that
 * it replaces. Every change to the live slots or the state bumps the version, so a reader that finds the control word
 * unchanged has read a consistent bucket. A reservation does not bump it, so writers cannot livelock.
 */
final class Bucket {
    static final int BYTES = 128;
    static final int SLOTS = 7;
    static final long LINK = 64;

    /** Nobody may write. A zeroed bucket is frozen. */
    static final long FROZEN = 0;
    /** The slots are the bucket's contents, and may be written. */
    static final long OPEN = 1L << 16;
    /** One thread is refilling the slots; they become the contents when it nulls the link. */
    static final long REFILLING = 2L << 16;

    private static final long STATE = 3L << 16;
    private static final int ALL_SLOTS = (1 << SLOTS) - 1;
    private static final int RESERVED_SHIFT = 8;
    private static final long RESERVED = (long) ALL_SLOTS << RESERVED_SHIFT;
    private static final long VERSION_UNIT = 1L << 18;
    private static final long KEYS = 8;
    private static final long VALUES = 72;

    private Bucket() {}

    static long control(long bucket) {
        return Words.getAcquire(bucket);
    }

    static long state(long control) {
        return control & STATE;
    }

    static int live(long control) {
        return (int) control & ALL_SLOTS;
    }

    /** Returns the slots that are neither live nor reserved. */
    static int free(long control) {
        return ~(int) (control | (control >>> RESERVED_SHIFT)) & ALL_SLOTS;
    }

    /** Returns the bit of the live slot that holds {@code key}, or 0. It has no branch to mispredict. */
    static int match(long bucket, long control, long key) {
        int equal = (same(bucket, 0, key) >>> 6)
                | (same(bucket, 1, key) >>> 5)
                | (same(bucket, 2, key) >>> 4)
                | (same(bucket, 3, key) >>> 3)
                | (same(bucket, 4, key) >>> 2)
                | (same(bucket, 5, key) >>> 1)
                | same(bucket, 6, key);
        return equal & (int) control;
    }

    /** Returns 64 if the slot's key is {@code key}, and otherwise 0. */
    private static int same(long bucket, int slot, long key) {
        return Long.numberOfLeadingZeros(Words.get(bucket + KEYS + (long) slot * Long.BYTES) ^ key) & 64;
    }

    /**
     * Returns the value of the live slot that holds {@code key}, or {@code fallback}. For a lone lookup, branches beat
     * {@link #match}: they use few registers, so the processor can run on into the caller's next lookups while this bucket
     * is on its way from memory.
     */
    static long valueOrDefault(long bucket, long control, long key, long fallback) {
        if (holds(bucket, control, 0, key)) {
            return Words.touch(bucket + VALUES);
        }
        if (holds(bucket, control, 1, key)) {
            return Words.touch(bucket + VALUES + 1 * Long.BYTES);
        }
        if (holds(bucket, control, 2, key)) {
            return Words.touch(bucket + VALUES + 2 * Long.BYTES);
        }
        if (holds(bucket, control, 3, key)) {
            return Words.touch(bucket + VALUES + 3 * Long.BYTES);
        }
        if (holds(bucket, control, 4, key)) {
            return Words.touch(bucket + VALUES + 4 * Long.BYTES);
        }
        if (holds(bucket, control, 5, key)) {
            return Words.touch(bucket + VALUES + 5 * Long.BYTES);
        }
        if (holds(bucket, control, 6, key)) {
            return Words.touch(bucket + VALUES + 6 * Long.BYTES);
        }
        return fallback;
    }

    private static boolean holds(long bucket, long control, int slot, long key) {
        return Words.touch(bucket + KEYS + (long) slot * Long.BYTES) == key && (control & (1 << slot)) != 0;
    }

    /** Returns the value in the slot with this bit, or for 0 some other word of the bucket. */
    static long value(long bucket, int slotBit) {
        return Words.get(bucket + LINK + (32L - Integer.numberOfLeadingZeros(slotBit)) * Long.BYTES);
    }

    static boolean tryRemove(long bucket, long control, int slotBit) {
        return Words.compareAndSet(bucket, control, (control ^ slotBit) + VERSION_UNIT);
    }

    /** Tries to add an entry to a bucket with a free slot, in place of the slot {@code replacedBit} if that is not 0. */
    static boolean tryPut(long bucket, long control, int replacedBit, long key, long value) {
        int slot = Integer.numberOfTrailingZeros(free(control));
        long reservation = 1L << (RESERVED_SHIFT + slot);
        if (!Words.compareAndSet(bucket, control, control | reservation)) {
            return false;
        }
        write(bucket, slot, key, value);
        for (long now = control | reservation; ; ) {
            boolean unchanged = ((now ^ control) & ~RESERVED) == 0;
            long next = unchanged ? (now ^ replacedBit ^ (1L << slot)) + VERSION_UNIT : now;
            long found = Words.compareAndExchange(bucket, now, next ^ reservation); // linearization point
            if (found == now) {
                return unchanged;
            }
            now = found;
        }
    }

    static boolean trySetState(long bucket, long control, long state) {
        return Words.compareAndSet(bucket, control, ((control & ~STATE) | state) + VERSION_UNIT);
    }

    /** Returns whether nobody is using the slots, given that the link says that they are not the contents. */
    static boolean isRefillable(long control) {
        return (control & (STATE | RESERVED)) == FROZEN;
    }

    /** Tries to take refillable slots and fill them. Returns the new control word, or 0 if another thread was first. */
    static long tryRefill(long bucket, long control, Entries entries, int from, int to) {
        long taken = ((control & ~ALL_SLOTS) | REFILLING | ((1L << (to - from)) - 1)) + VERSION_UNIT;
        if (!Words.compareAndSet(bucket, control, taken)) {
            return 0;
        }
        for (int i = from; i < to; i++) {
            write(bucket, i - from, entries.key(i), entries.value(i));
        }
        return taken;
    }

    static void copy(long bucket, long control, Entries into) {
        for (int live = live(control); live != 0; live &= live - 1) {
            long offset = (long) Integer.numberOfTrailingZeros(live) * Long.BYTES;
            into.add(Words.get(bucket + KEYS + offset), Words.get(bucket + VALUES + offset));
        }
    }

    private static void write(long bucket, int slot, long key, long value) {
        Words.set(bucket + KEYS + (long) slot * Long.BYTES, key);
        Words.set(bucket + VALUES + (long) slot * Long.BYTES, value);
    }
}
