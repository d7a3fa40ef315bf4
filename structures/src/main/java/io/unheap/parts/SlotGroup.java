package io.unheap.parts;

import io.unheap.memory.Words;
import java.lang.invoke.VarHandle;

/**
 * Up to 29 slots in a node, whose values change in place although every {@code long} is a legal value and no thread may
 * have to wait for another. The node has this group and, elsewhere, an array with a value for each slot.
 *
 * <pre>
 * group:  0 state   8 cell 0   16 cell 1
 * state:  bits 0-28 live slots   29 claimed   30 frozen   31 current cell   32-36 latest slot   37-63 version
 * </pre>
 *
 * The value of the slot that was written last is in the current cell, and not in the array. A writer {@linkplain #tryClaim
 * claims} the group and moves that value to the array. It puts its own in the other cell, and {@linkplain #tryPublish
 * publishes} it with a CAS on the state. Until that CAS it has written nothing that a reader uses.
 *
 * <p>So a claim is not a lock. A thread that finds one standing for long {@linkplain #freeze freezes} the group, which
 * fails the claimant's CAS, and replaces the node by a copy. A frozen group never changes and can still be read. The
 * claimant must have the node pinned, because it may go on writing after that.
 *
 * <p>A reader takes the state, reads, and checks that the state {@linkplain #isUnchanged is unchanged}. The version never
 * wraps: a group that has used it up is no longer {@linkplain #isWritable writable}, and is copied too.
 */
public final class SlotGroup {
    public static final int SLOTS = 29;
    public static final int BYTES = 24;

    private static final int ALL_SLOTS = (1 << SLOTS) - 1;
    private static final long CLAIMED = 1L << 29;
    private static final long FROZEN = 1L << 30;
    private static final int CELL_SHIFT = 31;
    private static final int LATEST_SHIFT = 32;
    private static final long LATEST = 31L << LATEST_SHIFT;
    private static final long VERSION_UNIT = 1L << 37;
    /** The version's top bit. The 26 bits below it are the writes that a group takes. */
    private static final long WORN_OUT = Long.MIN_VALUE;

    private static final long CELLS = 8;
    /** How many brief pauses a claim may last, about four microseconds in all, before its thread counts as stalled. */
    private static final int PATIENCE = 8;

    private SlotGroup() {}

    /** Completes a new group, once the array has the values of its live slots and anything at all for slot 0. */
    public static void initialise(long group, long values, int live) {
        Words.set(group + CELLS, Words.get(values));
        Words.set(group, live);
    }

    /** Returns the state. Later reads stay after it. */
    public static long state(long group) {
        return Words.getAcquire(group);
    }

    /** Returns a bit for each live slot. */
    public static int live(long state) {
        return (int) state & ALL_SLOTS;
    }

    /** Returns whether the group has been frozen. */
    public static boolean isFrozen(long state) {
        return (state & FROZEN) != 0;
    }

    /** Returns whether the group can be claimed. */
    public static boolean isWritable(long state) {
        return (state & (CLAIMED | FROZEN | WORN_OUT)) == 0;
    }

    /** Returns a live slot's value. */
    public static long value(long group, long values, long state, int slot) {
        long home = values + (slot & 31L) * Long.BYTES;
        long isLatest = ((latest(state) ^ slot) - 1L) >> 63; // all ones or 0: a branch here would often be mispredicted
        return Words.get(Offsets.bounded(home ^ ((home ^ cell(group, state)) & isLatest)));
    }

    /** Returns whether all that has been read since {@code state} was taken belongs to it. */
    public static boolean isUnchanged(long group, long state) {
        VarHandle.acquireFence();
        return stamp(state(group)) == stamp(state);
    }

    /** Returns a number that a group never has again once its contents have changed. */
    public static long stamp(long state) {
        return state & ~(CLAIMED | FROZEN);
    }

    /** Tries to empty a live slot. That needs neither a claim nor memory, and makes a claimant start again. */
    public static boolean tryRemove(long group, long state, int slot) {
        return !isFrozen(state) && Words.compareAndSet(group, state, without(state, slot));
    }

    /** Returns the state that a successful {@link #tryRemove} leaves. */
    public static long without(long state, int slot) {
        return state ^ (1L << slot);
    }

    /** Tries to change a live slot's value. */
    public static boolean trySet(long group, long values, long state, int slot, long value) {
        return tryClaim(group, state) && tryPublish(group, values, state, 0, slot, value);
    }

    /** Tries to become the only thread that writes. The claimant may then write what the node keeps for empty slots. */
    public static boolean tryClaim(long group, long state) {
        return isWritable(state) && Words.compareAndSet(group, state, state | CLAIMED);
    }

    /**
     * Tries to give a slot a value and to flip the live bits in {@code flips}. It ends the claim, whether it succeeds or not.
     */
    public static boolean tryPublish(long group, long values, long state, int flips, int slot, long value) {
        return tryAdvance(group, values, state, next(state, flips, slot), value);
    }

    /**
     * Tries to move a live slot's value to an empty slot. Returns the new state, under the same claim; or 0, with the claim
     * ended.
     */
    public static long tryMove(long group, long values, long state, int from, int to) {
        long next = next(state, (1 << from) | (1 << to), to) | CLAIMED;
        return tryAdvance(group, values, state, next, value(group, values, state, from)) ? next : 0;
    }

    private static long next(long state, int flips, int slot) {
        long kept = (state ^ flips ^ (1L << CELL_SHIFT)) & ~(LATEST | CLAIMED);
        return (kept | ((long) slot << LATEST_SHIFT)) + VERSION_UNIT;
    }

    private static boolean tryAdvance(long group, long values, long state, long next, long value) {
        Words.set(values + (long) latest(state) * Long.BYTES, Words.get(cell(group, state)));
        Words.set(cell(group, next), value);
        if (Words.compareAndSet(group, state | CLAIMED, next)) { // linearization point
            return true;
        }
        Words.getAndBitwiseAnd(group, ~CLAIMED);
        return false;
    }

    /**
     * For a thread whose write from {@code state} did not succeed: gives a claimant a moment to finish. Returns whether the
     * group has moved on, so that trying again may help. Otherwise only a copy will.
     */
    public static boolean awaitChange(long group, long state) {
        if (isFrozen(state)) {
            return false;
        }
        for (int pauses = 0; pauses < PATIENCE; pauses++) {
            long now = state(group);
            if (now == state && (now & CLAIMED) == 0) {
                return false;
            }
            Backoff.pauseBriefly(); // after a lost race too, so that the winner keeps the cache line for a while
            if (now != state) {
                return true;
            }
        }
        return false;
    }

    /** Freezes the group if it is still in this state, or was frozen in it. */
    public static boolean tryFreeze(long group, long state) {
        return isFrozen(state) || Words.compareAndSet(group, state, state | FROZEN);
    }

    /** Freezes the group, and returns its final state. */
    public static long freeze(long group) {
        return Words.getAndBitwiseOr(group, FROZEN) | FROZEN;
    }

    /** Returns the slot that was written last. It need not be live. */
    public static int latest(long state) {
        return (int) ((state & LATEST) >>> LATEST_SHIFT);
    }

    private static long cell(long group, long state) {
        return group + CELLS + ((state >>> CELL_SHIFT) & 1) * Long.BYTES;
    }
}
