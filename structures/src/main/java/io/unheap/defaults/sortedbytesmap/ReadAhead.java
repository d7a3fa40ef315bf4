package io.unheap.defaults.sortedbytesmap;

import static io.unheap.defaults.sortedbytesmap.TreePath.STALE;

import io.unheap.memory.Pointers;
import io.unheap.parts.SlotGroup;
import io.unheap.reclaim.Guard;
import org.jspecify.annotations.Nullable;

/**
 * Brings what a {@link RangeWalk} is about to read into the cache: first the next leaves under one parent, all at once, and then
 * all their records. Misses that overlap cost a twentieth of those that do not. It affects only speed.
 */
final class ReadAhead {
    private static final int MOST_RECORDS = 128;
    private static final int TYPICAL_LEAF = 20;
    /** The count of records fetched is rough, so a few that seem to be left over do not put off the next round. */
    private static final int FEW = 8;

    private final long[] nodes = new long[MOST_RECORDS];
    /** How many more entries the caller may want. */
    private long wanted;
    /** What {@link #wanted} will be once the records fetched are used up. */
    private long fetchedUntil;

    private boolean downwards;
    private int laterLeaves;

    void start(boolean descending, long limit) {
        downwards = descending;
        wanted = limit;
        fetchedUntil = limit;
    }

    void countEntry() {
        wanted--;
    }

    boolean isDue() {
        return wanted > 1 && fetchedUntil > 0 && wanted - fetchedUntil < FEW;
    }

    /** Fetches the leaf at the end of the path and its next siblings, up to the one with the cut {@code end}, if any. */
    void fetchLeaves(Guard guard, @Nullable SearchKey end) {
        int depth = TreePath.height(guard);
        long parent = TreePath.node(guard, depth - 1);
        int index = TreePath.index(guard, depth);
        int last = end == null ? STALE : TreePath.childFor(guard, depth - 1, parent, end);
        if (last == STALE) {
            last = downwards ? 0 : Branches.length(parent) - 1;
        }
        int needed = ((int) Math.min(wanted, MOST_RECORDS) + TYPICAL_LEAF / 2) / TYPICAL_LEAF;
        laterLeaves = Math.clamp(downwards ? index - last : last - index, 0, needed);
        long touched = 0;
        for (int later = 0; later <= laterLeaves; later++) {
            long leaf = guard.node(guard.peek(Branches.child(parent, downwards ? index - later : index + later)));
            touched ^= Leaves.touch(leaf, later == 0 || end != null);
        }
        TreePath.sink(guard, touched);
    }

    /** Fetches the records in some slots of the leaf at the end of the path, and then those of the siblings just fetched. */
    void fetchRecords(Guard guard, long leaf, long state, int slots) {
        int most = (int) Math.min(wanted, MOST_RECORDS);
        int count = gather(guard, leaf, state, slots, 0, most);
        int depth = TreePath.height(guard);
        long parent = TreePath.node(guard, depth - 1);
        int index = TreePath.index(guard, depth);
        for (int later = 1; later <= laterLeaves && count < most; later++) {
            long link = Branches.child(parent, downwards ? index - later : index + later);
            long pointer = guard.pin(TreePath.COMPARED_SLOT, link);
            if (Pointers.isMarked(pointer)) {
                break;
            }
            long sibling = guard.node(pointer);
            long itsState = Leaves.state(sibling);
            // A leaf is fetched whole or not at all, unless the caller wants no more.
            if (most < wanted && count + Leaves.size(itsState) > most) {
                break;
            }
            count = gather(guard, sibling, itsState, SlotGroup.live(itsState), count, most);
        }
        TreePath.sink(guard, RecordNodes.touch(nodes, count));
        fetchedUntil = wanted - count;
    }

    /** Adds the nodes in the first of some slots, until there are {@code most}. Returns how many there are then. */
    private int gather(Guard guard, long leaf, long state, int slots, int count, int most) {
        int excess = Math.max(0, count + Integer.bitCount(slots) - most);
        int first = downwards ? -1 << excess : (1 << (Integer.bitCount(slots) - excess)) - 1;
        return Leaves.listNodes(guard, leaf, state, Integer.expand(first, slots), nodes, count);
    }
}
