package io.unheap.defaults.sortedmap;

import static io.unheap.parts.SlotGroup.SLOTS;

import io.unheap.memory.Words;
import io.unheap.parts.Entries;
import io.unheap.parts.SlotGroup;
import io.unheap.parts.WideNodes;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;

/**
 * The leaf of a {@link WideTree}: a sorted array with gaps, which is written in place through a {@link SlotGroup}.
 *
 * <pre>
 * leaf:  0 header   8 id   16 slot group   40 twenty-nine keys   272 twenty-nine values
 * id:    bit 0 first leaf of the tree   1 last leaf   2-63 random
 * </pre>
 *
 * The keys never fall from one slot to the next, and that includes the stale keys of empty slots. So a search need not look
 * at which slots are live until its end. A new key takes an empty slot beside its place. If there is none, the entries up to
 * the nearest gap move over, one atomic step each. The range of keys that a leaf may hold never shrinks. It
 * grows when an empty neighbour is dropped.
 */
final class WideLeaves {
    static final Shape LEAF = Shape.pinnable(0, WideNodes.BYTES);
    static final int FIRST = 1;
    static final int LAST = 2;

    private static final long ID = 8;
    private static final long GROUP = 16;
    private static final long KEYS = 40;
    private static final long VALUES = 272;
    private static final int ALL_SLOTS = (1 << SLOTS) - 1;
    /** An insertion at an end repacks the leaf rather than move this many entries, if that gains as many free slots. */
    private static final int WORTH_REPACKING = 4;

    /** Where a new leaf has its gaps: where the next keys are expected. */
    enum Gaps {
        BEFORE,
        BETWEEN,
        AFTER
    }

    private WideLeaves() {}

    static long group(long leaf) {
        return leaf + GROUP;
    }

    static long state(long leaf) {
        return SlotGroup.state(leaf + GROUP);
    }

    static boolean isUnchanged(long leaf, long state) {
        return SlotGroup.isUnchanged(leaf + GROUP, state);
    }

    static long id(long leaf) {
        return Words.get(leaf + ID);
    }

    /** Returns {@link #FIRST}, {@link #LAST}, both or neither. */
    static int ends(long leaf) {
        return (int) id(leaf) & (FIRST | LAST);
    }

    /** Makes a pinned leaf the end of the tree that its dropped neighbour was, if any. */
    static void inheritEnds(long heir, long dropped) {
        Words.getAndBitwiseOr(heir + ID, ends(dropped));
    }

    static int size(long state) {
        return Integer.bitCount(SlotGroup.live(state));
    }

    /** A leaf at an end of the tree is left until it is empty, since a sliding window is about to empty it anyway. */
    static boolean needsMerging(long leaf, int size) {
        return size < WideNodes.FEWEST && (ends(leaf) == 0 || (size == 0 && ends(leaf) != (FIRST | LAST)));
    }

    static long key(long leaf, int slot) {
        return WideNodes.key(leaf + KEYS, slot & 31);
    }

    static long value(long leaf, long state, int slot) {
        return SlotGroup.value(leaf + GROUP, leaf + VALUES, state, slot);
    }

    /** Returns the live slot that has a key or, if none has, the complement of the number of slots with lesser keys. */
    static int find(long leaf, long state, long key) {
        int rank = WideNodes.rank(leaf + KEYS, key);
        int slot = Integer.numberOfTrailingZeros(SlotGroup.live(state) & (-1 << rank));
        return slot < SLOTS && key(leaf, slot) == key ? slot : ~rank;
    }

    /** Returns the bits of the live slots whose keys are at or beyond {@code key}. */
    static int liveFrom(long leaf, long state, long key, boolean downwards) {
        int live = SlotGroup.live(state);
        if (key == (downwards ? Long.MAX_VALUE : Long.MIN_VALUE)) {
            return live;
        }
        return downwards
                ? live & ((1 << WideNodes.rank(leaf + KEYS, key + 1)) - 1)
                : live & (-1 << WideNodes.rank(leaf + KEYS, key));
    }

    static boolean trySet(long leaf, long state, int slot, long value) {
        return SlotGroup.trySet(leaf + GROUP, leaf + VALUES, state, slot, value);
    }

    /** Tries to add an entry at its rank. It fails too if the leaf is full, or would do better to be repacked. */
    static boolean tryInsert(long leaf, long state, int rank, long key, long value) {
        int gaps = ~SlotGroup.live(state) & ALL_SLOTS;
        int beside = gaps & (3 << rank >>> 1);
        if (beside == 0) {
            return gaps != 0 && !wantsRepacking(state, rank) && tryShiftAndInsert(leaf, state, rank, key, value);
        }
        // Of two gaps the later one, since that is where this key was if it has been here before.
        return SlotGroup.tryClaim(leaf + GROUP, state)
                && tryFill(leaf, state, 31 - Integer.numberOfLeadingZeros(beside), key, value);
    }

    private static boolean wantsRepacking(long state, int rank) {
        int size = size(state);
        int live = SlotGroup.live(state);
        int run = Integer.numberOfTrailingZeros(rank == 0 ? ~live : Integer.reverse(~live << (Integer.SIZE - SLOTS)));
        return (rank == 0 || rank == SLOTS) && run >= WORTH_REPACKING && SLOTS - size >= WORTH_REPACKING;
    }

    /** As {@link #tryInsert}, by moving entries towards the nearest gap, however far that is. */
    static boolean tryShiftAndInsert(long leaf, long before, int rank, long key, long value) {
        int gaps = ~SlotGroup.live(before) & ALL_SLOTS;
        int above = Integer.numberOfTrailingZeros(gaps & (-1 << rank));
        int below = 31 - Integer.numberOfLeadingZeros(gaps & ((1 << rank) - 1));
        boolean up = below < 0 || (above < SLOTS && above - rank < rank - below);
        int slot = up ? rank : rank - 1;
        int step = up ? -1 : 1;
        if (!SlotGroup.tryClaim(leaf + GROUP, before)) {
            return false;
        }
        long state = before;
        for (int gap = up ? above : below; gap != slot; gap += step) {
            setKey(leaf, gap, key(leaf, gap + step));
            state = SlotGroup.tryMove(leaf + GROUP, leaf + VALUES, state, gap + step, gap);
            if (state == 0) {
                return false;
            }
        }
        return tryFill(leaf, state, slot, key, value);
    }

    private static boolean tryFill(long leaf, long state, int slot, long key, long value) {
        setKey(leaf, slot, key);
        return SlotGroup.tryPublish(leaf + GROUP, leaf + VALUES, state, 1 << slot, slot, value);
    }

    /** Returns where a leaf should have its gaps if more keys come as one of this rank has. */
    static Gaps gapsFor(long state, int rank) {
        int live = SlotGroup.live(state);
        return live >>> rank == 0 ? Gaps.AFTER : (live & ((1 << rank) - 1)) == 0 ? Gaps.BEFORE : Gaps.BETWEEN;
    }

    /** Appends the entries in the {@code chosen} slots of a frozen leaf. */
    static void copy(long leaf, long state, int chosen, Entries into) {
        for (int bits = chosen & SlotGroup.live(state); bits != 0; bits &= bits - 1) {
            int slot = Integer.numberOfTrailingZeros(bits);
            into.add(key(leaf, slot), value(leaf, state, slot));
        }
    }

    /** Fills a new leaf with sorted entries. */
    static void fill(Guard guard, long leaf, int ends, Gaps gaps, Entries entries, int from, int to) {
        int size = to - from;
        // An entry's slot, in 65,536ths.
        int stride = gaps == Gaps.BETWEEN && size > 0 ? (SLOTS << 16) / size : 1 << 16;
        int position = gaps == Gaps.BEFORE ? (SLOTS - size) << 16 : gaps == Gaps.BETWEEN ? stride / 2 : 0;
        int live = 0;
        int slot = 0;
        for (int i = from; i < to; i++, position += stride) {
            long key = entries.key(i);
            for (; slot < position >>> 16; slot++) {
                setKey(leaf, slot, i == from ? Long.MIN_VALUE : key);
            }
            setKey(leaf, slot, key);
            Words.set(leaf + VALUES + (long) slot * Long.BYTES, entries.value(i));
            live |= 1 << slot++;
        }
        for (; slot < SLOTS; slot++) {
            setKey(leaf, slot, Long.MAX_VALUE);
        }
        Words.set(leaf + ID, (guard.nextRandom() & ~(FIRST | LAST)) | ends);
        SlotGroup.initialise(leaf + GROUP, leaf + VALUES, live);
    }

    private static void setKey(long leaf, int slot, long key) {
        Words.set(leaf + KEYS + (slot & 31L) * Long.BYTES, key);
    }
}
