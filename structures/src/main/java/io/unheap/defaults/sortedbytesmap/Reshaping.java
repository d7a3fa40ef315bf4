package io.unheap.defaults.sortedbytesmap;

import static io.unheap.defaults.sortedbytesmap.Leaves.ANYWHERE;
import static io.unheap.memory.Pointers.NULL;
import static io.unheap.parts.WideNodes.FEWEST;

import io.unheap.reclaim.Guard;

/** Chooses the {@link Repairs} that the nodes on the {@link TreePath} need. */
final class Reshaping {
    private static final long NO_REPAIR = 0;

    private Reshaping() {}

    /** Makes one attempt to split the full leaf, or the full branches above it. Returns false if there was no memory. */
    static boolean split(Guard guard, int runAt) {
        int depth = TreePath.height(guard) - 1;
        while (depth >= 0 && Branches.length(TreePath.node(guard, depth)) == Branches.WIDTH) {
            depth--;
        }
        long intent = depth < 0 ? Repairs.GROW : Repairs.intent(Repairs.SPLIT, TreePath.index(guard, depth + 1), runAt);
        return Repairs.of(guard).attempt(guard, Math.max(0, depth), intent, false);
    }

    /** Makes one attempt to get past the leaf's frozen parent. Returns false if there was no memory. */
    static boolean thaw(Guard guard, boolean fromReserve) {
        return Repairs.of(guard).attempt(guard, TreePath.height(guard) - 1, Repairs.THAW, fromReserve);
    }

    /** Returns whether a leaf that shrinks one entry at a time should look for a merge now: at 7, 3, 1 and 0. */
    static boolean isTimeToMerge(int size) {
        return size < FEWEST && (size & (size + 1)) == 0;
    }

    /** Merges the underfull nodes on the way to a key, from its leaf up, as far as memory allows. */
    static void merge(Guard guard, long root, SearchKey key) {
        while (true) {
            TreePath.descend(guard, root, key);
            int depth = TreePath.height(guard);
            long intent = intentForLeaf(guard, depth);
            while (intent == NO_REPAIR && --depth > 0) {
                intent = intentForBranch(guard, depth);
            }
            if (intent == NO_REPAIR || !Repairs.of(guard).attempt(guard, depth - 1, intent, true)) {
                return;
            }
        }
    }

    /** Leaves merge only into one. Sharing entries out would need a new separator, and a removal may have no room for it. */
    private static long intentForLeaf(Guard guard, int depth) {
        int size = Leaves.size(Leaves.state(TreePath.node(guard, depth)));
        int index = TreePath.index(guard, depth);
        if (size >= FEWEST || Branches.length(TreePath.node(guard, depth - 1)) == 1) {
            return NO_REPAIR;
        }
        if (size == 0) {
            return Repairs.intent(Repairs.DROP, index, ANYWHERE);
        }
        if (mayMergeWith(guard, depth, size, true)) {
            return Repairs.intent(Repairs.MERGE, index - 1, ANYWHERE);
        }
        return mayMergeWith(guard, depth, size, false) ? Repairs.intent(Repairs.MERGE, index, ANYWHERE) : NO_REPAIR;
    }

    /** If the parent has been replaced the answer is yes, since the repair will then fail and be chosen again. */
    private static boolean mayMergeWith(Guard guard, int depth, int size, boolean downwards) {
        long link = TreePath.neighbour(guard, depth, downwards);
        if (link == NULL) {
            return false;
        }
        long sibling = guard.node(guard.pin(Repairs.CHILD_SLOT, link));
        return !TreePath.isInTree(guard, depth - 1) || size + Leaves.size(Leaves.state(sibling)) <= Repairs.MOST_MERGED;
    }

    private static long intentForBranch(Guard guard, int depth) {
        int siblings = Branches.length(TreePath.node(guard, depth - 1));
        return Branches.length(TreePath.node(guard, depth)) >= FEWEST || siblings == 1
                ? NO_REPAIR
                : Repairs.intent(Repairs.MERGE, Math.min(TreePath.index(guard, depth), siblings - 2), ANYWHERE);
    }
}
