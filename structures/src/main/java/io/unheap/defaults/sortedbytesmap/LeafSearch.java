package io.unheap.defaults.sortedbytesmap;

import static io.unheap.defaults.sortedbytesmap.TreePath.STALE;
import static io.unheap.memory.Pointers.NULL;

import io.unheap.parts.SlotGroup;
import io.unheap.reclaim.Guard;
import java.lang.invoke.VarHandle;

/** Reads the entries of the leaf at the end of the {@link TreePath}, as they are in one of its states. */
final class LeafSearch {
    private LeafSearch() {}

    /** Returns the record in a live slot, pinned; or null if the leaf has changed or left the tree. */
    static long pin(Guard guard, int pinSlot, long leaf, long state, int slot) {
        long record = RecordNodes.pin(guard, pinSlot, Leaves.reference(leaf, state, slot));
        VarHandle.acquireFence();
        long now = Leaves.state(leaf);
        // A frozen leaf keeps its state for ever, but its records can be retired once a copy has replaced it.
        return SlotGroup.stamp(now) == SlotGroup.stamp(state)
                        && (!SlotGroup.isFrozen(now) || TreePath.isInTree(guard, TreePath.height(guard)))
                ? record
                : NULL;
    }

    /** Returns a cut's <em>place</em>: the live slots whose heads are {@link #lesser} than its own, and those {@link #tied}. */
    static long placeByHeads(long leaf, long state, SearchKey cut) {
        return placeOf(leaf, state, Templates.head(Leaves.template(leaf), cut));
    }

    static long placeOf(long leaf, long state, long head) {
        int lesser = 0;
        int tied = 0;
        for (int slots = SlotGroup.live(state); slots != 0; slots &= slots - 1) {
            long other = Templates.headOf(Leaves.reference(leaf, state, Integer.numberOfTrailingZeros(slots)));
            int bit = slots & -slots;
            lesser |= other < head ? bit : 0;
            tied |= other == head ? bit : 0;
        }
        return ((long) tied << Integer.SIZE) | lesser;
    }

    static int lesser(long place) {
        return (int) place;
    }

    static int tied(long place) {
        return (int) (place >>> Integer.SIZE);
    }

    /**
     * Returns a bit for each live slot that lies before a cut, or {@link TreePath#STALE}. It reads records to break the ties
     * in the cut's place. The answer holds only if the state turns out to be unchanged.
     */
    static int slotsBefore(Guard guard, long leaf, long state, SearchKey cut, long place) {
        int before = lesser(place);
        for (int tied = tied(place); tied != 0; ) {
            // The slot written last is tried first. Keys that arrive in order are strays, and tie, but each belongs
            // beside it.
            int bit = tied & (1 << SlotGroup.latest(state));
            if (bit == 0) {
                bit = Integer.expand(1 << (Integer.bitCount(tied) / 2), tied);
            }
            long record = pin(guard, TreePath.COMPARED_SLOT, leaf, state, Integer.numberOfTrailingZeros(bit));
            if (record == NULL) {
                return STALE;
            }
            if (cut.isAfter(record)) {
                before |= tied & (2 * bit - 1);
                tied &= ~before;
            } else {
                tied &= bit - 1;
            }
        }
        return before;
    }
}
