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

    /**
     * Returns a bit for each live slot that lies before a cut, or {@link TreePath#STALE}. The answer holds only if the state
     * turns out to be unchanged.
     */
    static int slotsBefore(Guard guard, long leaf, long state, SearchKey cut, long head) {
        int before = 0;
        int tied = 0;
        for (int slots = SlotGroup.live(state); slots != 0; slots &= slots - 1) {
            long other = Templates.headOf(Leaves.reference(leaf, state, Integer.numberOfTrailingZeros(slots)));
            int bit = slots & -slots;
            before |= other < head ? bit : 0;
            tied |= other == head ? bit : 0;
        }
        return tied == 0 ? before : breakTie(guard, leaf, state, cut, before, tied);
    }

    /** The slot written last is tried first. Keys that arrive in order are strays, and tie, but each belongs next to it. */
    private static int breakTie(Guard guard, long leaf, long state, SearchKey cut, int known, int allTied) {
        int before = known;
        for (int tied = allTied; tied != 0; ) {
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
