package io.unheap.defaults.map;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.parts.Entries;
import io.unheap.reclaim.Guard;

/**
 * A bucket's link says where its entries are: in the {@link Spill} that it names or, if it is null, in the inline
 * {@link Bucket}. To move them, a thread freezes the present body, builds the next and swings the link. A frozen body
 * stays readable, and any thread may replace it, so nobody waits for the freezer.
 *
 * <p>The link is 0 until a new table's bucket has {@link #ARRIVED}, and is {@link #MOVED} for good once its entries are
 * on their way to the next table. Its tag is bumped under every scheme, because null recurs.
 */
final class Bodies {
    static final int ARRIVED = Pointers.FLAG;
    static final int MOVED = Pointers.MARK;

    // The map's slots.
    static final int TABLE_SLOT = 0;
    static final int NEXT_TABLE_SLOT = 1;
    static final int SPILL_SLOT = 2;
    static final int OTHER_SPILL_SLOT = 3;
    static final int NEW_SLOT = 4;

    private Bodies() {}

    /** Makes a zeroed bucket of a table that nobody shares yet empty and open. */
    static void initialise(Guard guard, long bucket) {
        Words.set(bucket, Bucket.OPEN);
        guard.store(bucket + Bucket.LINK, NULL, ARRIVED);
    }

    static boolean hasArrived(long pointer) {
        return Pointers.isFlagged(pointer);
    }

    static boolean hasMoved(long pointer) {
        return Pointers.isMarked(pointer);
    }

    /** Freezes the body that a pinned link names and copies it, or returns false if the link has changed. */
    static boolean freezeAndCopy(Guard guard, long bucket, long pointer, Entries into) {
        long spill = guard.node(pointer);
        if (spill != NULL) {
            Spill.freeze(spill);
            Spill.copy(spill, into);
            return true;
        }
        while (true) {
            long control = Bucket.control(bucket);
            if (!guard.isUnchanged(bucket + Bucket.LINK, pointer)) {
                return false;
            }
            if (Bucket.state(control) == Bucket.FROZEN) {
                // Slots are rewritten only after the link changes, and then whatever is built on this copy fails.
                Bucket.copy(bucket, control, into);
                return true;
            }
            Bucket.trySetState(bucket, control, Bucket.FROZEN);
        }
    }

    /** Tries to make entries a bucket's contents inline, in place of a frozen spill or of nothing. */
    static boolean tryInstallInline(Guard guard, long bucket, long pointer, Entries entries, int from, int to) {
        if (to - from > Bucket.SLOTS || (hasArrived(pointer) && guard.node(pointer) == NULL)) {
            return false;
        }
        // In this order: the link turns null only through a refill, which would change the control word.
        long control = Bucket.control(bucket);
        if (!Bucket.isRefillable(control) || !guard.isUnchanged(bucket + Bucket.LINK, pointer)) {
            return false;
        }
        long refilling = Bucket.tryRefill(bucket, control, entries, from, to);
        if (refilling == 0) {
            return false;
        }
        boolean installed = swing(guard, bucket, pointer, NULL);
        Bucket.trySetState(bucket, refilling, installed ? Bucket.OPEN : Bucket.FROZEN);
        return installed;
    }

    /** Tries to make entries a bucket's contents in {@code spill}, a new node, which is discarded on failure. */
    static boolean tryInstallSpill(
            Guard guard, long bucket, long pointer, long spill, Entries entries, int from, int to) {
        Spill.fill(spill, entries, from, to);
        if (swing(guard, bucket, pointer, spill)) {
            return true;
        }
        guard.discard(spill);
        return false;
    }

    static long tryAllocateSpill(Guard guard, int length, boolean fromReserve) {
        return fromReserve
                ? guard.tryAllocateForRemoval(NEW_SLOT, Spill.SHAPE, Spill.bytes(length))
                : guard.tryAllocate(NEW_SLOT, Spill.SHAPE, Spill.bytes(length));
    }

    /** Moves a spill's entries back inline if they fit and the slots are free. */
    static void tryUnspill(Guard guard, long bucket) {
        long pointer = guard.pin(SPILL_SLOT, bucket + Bucket.LINK);
        long spill = guard.node(pointer);
        if (spill != NULL
                && !hasMoved(pointer)
                && Spill.liveCount(spill) <= Bucket.SLOTS
                && Bucket.isRefillable(Bucket.control(bucket))) {
            Entries entries = Entries.cleared(guard);
            freezeAndCopy(guard, bucket, pointer, entries);
            tryInstallInline(guard, bucket, pointer, entries, 0, entries.size());
        }
    }

    /** Unlinks the spill, if any, of a bucket whose entries have all arrived in the next table. */
    static void dropMoved(Guard guard, long bucket) {
        if (guard.node(guard.peek(bucket + Bucket.LINK)) != NULL) {
            long pointer = guard.pin(SPILL_SLOT, bucket + Bucket.LINK);
            long spill = guard.node(pointer);
            if (spill != NULL && guard.swingTagged(bucket + Bucket.LINK, pointer, NULL, ARRIVED | MOVED)) {
                guard.retire(spill);
            }
        }
    }

    private static boolean swing(Guard guard, long bucket, long pointer, long spill) {
        if (!guard.swingTagged(bucket + Bucket.LINK, pointer, spill, ARRIVED)) {
            return false;
        }
        if (guard.node(pointer) != NULL) {
            guard.retire(guard.node(pointer));
        }
        return true;
    }
}
