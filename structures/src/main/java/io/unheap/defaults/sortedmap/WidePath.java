package io.unheap.defaults.sortedmap;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.parts.Offsets;
import io.unheap.parts.WideNodes;
import io.unheap.reclaim.Guard;

/**
 * The descent of a {@link WideTree}, which leaves its place in the guard's scratch words.
 *
 * <p>A node's links are all marked before it is replaced, so an unmarked link lies in a node that is in the tree. The
 * deepest unmarked link on the path is the <em>anchor</em>: while it is unchanged, every node below it on the path is in
 * the tree too. That one check validates hazard pointers and tags alike.
 *
 * <p>Leaves are written in place, so they are pinned. A pinned leaf needs no more checks: it is frozen before it leaves the
 * tree, so whatever state a thread reads from it was current at some moment of that thread's operation.
 */
final class WidePath {
    /** One slot for each level. A root splits only when full, so no tree that fits in memory is this high. */
    static final int SLOTS = 12;

    private static final int ANCHOR_LINK = 0;
    private static final int ANCHOR_POINTER = 1;
    private static final int ANCHOR_LEVEL = 2;
    private static final int LOW = 3;
    private static final int HIGH = 4;
    private static final int INDEX = 5;
    private static final int SINK = 6;
    /** The first scratch word that the path leaves alone. */
    static final int SCRATCH_WORDS = 7;

    private WidePath() {}

    /** Returns the leaf whose range has {@code key}, pinned. Unlike {@link #descendToLeaf}, it may not record its place. */
    static long findLeaf(Guard guard, long root, long key) {
        long link = root;
        long pointer = guard.protect(0, root);
        long node = guard.node(pointer);
        int height = WideNodes.level(node);
        int slot = 0;
        do {
            long childLink = WideNodes.child(node, WideNodes.rank(node + WideNodes.INNER_KEYS, key));
            long childPointer = guard.protect(++slot, childLink);
            if (Pointers.isMarked(childPointer) || (guard.reusesHeldNodes() && !guard.isUnchanged(link, pointer))) {
                return descendToLeaf(guard, root, key);
            }
            link = childLink;
            pointer = childPointer;
            node = guard.node(pointer);
        } while (slot < height);
        return !guard.reusesHeldNodes() || guard.tryPin(0, node) || guard.isUnchanged(link, pointer)
                ? node
                : descendToLeaf(guard, root, key);
    }

    /** As {@link #descend} to level 0, with the leaf pinned. */
    static long descendToLeaf(Guard guard, long root, long key) {
        while (true) {
            long leaf = descend(guard, root, key, 0);
            if (tryPinBelow(guard, 0, leaf)) {
                return leaf;
            }
        }
    }

    /** Pins a held leaf that lies below the anchor, where holding it is not enough. Returns false if the anchor has moved. */
    static boolean tryPinBelow(Guard guard, int slot, long leaf) {
        return !guard.reusesHeldNodes() || guard.tryPin(slot, leaf) || confirm(guard);
    }

    /** Returns the node at {@code level} whose range has {@code key}, held; or null if the tree is not so high. */
    static long descend(Guard guard, long root, long key, int level) {
        restart:
        while (true) {
            long anchorLink = root;
            long anchorPointer = guard.protect(0, root);
            long node = guard.node(anchorPointer);
            int height = WideNodes.level(node);
            if (!guard.confirm(anchorLink, anchorPointer)) {
                continue;
            }
            if (height < level) {
                return NULL;
            }
            int anchorLevel = height;
            long low = Long.MIN_VALUE;
            long high = Long.MAX_VALUE;
            int index = 0;
            for (int slot = 1; height > level; slot++) {
                long keys = node + WideNodes.INNER_KEYS;
                index = WideNodes.indexFor(node, key);
                long link = WideNodes.child(node, index);
                long pointer = guard.protect(slot, link);
                long before = WideNodes.key(keys, index - 1) + 1; // for index 0, a word that is not used
                low = index == 0 ? low : before;
                high = WideNodes.key(keys, index);
                if (!guard.confirm(anchorLink, anchorPointer)) {
                    continue restart;
                }
                height--;
                if (!Pointers.isMarked(pointer)) {
                    anchorLink = link;
                    anchorPointer = pointer;
                    anchorLevel = height;
                }
                node = guard.node(pointer);
            }
            long[] place = guard.scratch();
            place[ANCHOR_LINK] = anchorLink;
            place[ANCHOR_POINTER] = anchorPointer;
            place[ANCHOR_LEVEL] = anchorLevel;
            place[LOW] = low;
            place[HIGH] = high;
            place[INDEX] = index;
            return node;
        }
    }

    /** Returns whether what has been read from the node found, and from below its marked links, can be trusted. */
    static boolean confirm(Guard guard) {
        return guard.confirm(anchorLink(guard), guard.scratch()[ANCHOR_POINTER]);
    }

    /**
     * Starts to fetch the leaf found and the next ones under its parent, {@code most} in all, so that their cache misses
     * overlap. Returns how many that was.
     */
    static int fetchLeaves(Guard guard, int most, boolean downwards) {
        if (anchorLevel(guard) > 0) {
            return 1;
        }
        long[] place = guard.scratch();
        int count = (int) Math.min(most, downwards ? place[INDEX] + 1 : WideNodes.WIDTH - place[INDEX]);
        long sink = 0;
        int fetched = 0;
        for (long link = anchorLink(guard); fetched < count; link += downwards ? -Long.BYTES : Long.BYTES) {
            long leaf = guard.node(guard.peek(link));
            if (leaf == NULL) {
                break;
            }
            for (int line = 0; line < WideNodes.BYTES; line += 64) {
                sink ^= Words.touch(Offsets.bounded(leaf) + line);
            }
            fetched++;
        }
        place[SINK] = sink;
        return fetched;
    }

    /** Tries to replace the node that the anchor points to. */
    static boolean replace(Guard guard, long node) {
        return guard.swing(anchorLink(guard), guard.scratch()[ANCHOR_POINTER], node);
    }

    static long anchorLink(Guard guard) {
        return guard.scratch()[ANCHOR_LINK];
    }

    /** Returns the level of the node that the anchor points to: that of the node found, unless its parent is frozen. */
    static int anchorLevel(Guard guard) {
        return (int) guard.scratch()[ANCHOR_LEVEL];
    }

    /** Returns the least key of the found node's range. */
    static long low(Guard guard) {
        return guard.scratch()[LOW];
    }

    /** Returns the greatest key of the found node's range. */
    static long high(Guard guard) {
        return guard.scratch()[HIGH];
    }
}
