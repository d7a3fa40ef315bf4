package io.unheap.ordered;

import io.unheap.core.Entries;
import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;

/**
 * The two nodes of a {@link WideTree}, 512 bytes each.
 *
 * <pre>
 * leaf:   0 header   8 state   16 id   32 thirty keys   272 thirty values
 * inner:  0 header   8 thirty children (links)   248 state   256 length   264 level   272 thirty keys
 *
 * a leaf's state:         bits 0-29 live entries   31 frozen   32-63 tag
 * an inner node's state:  bits 0-31 intent, or 0               32-63 tag
 * </pre>
 *
 * Keys are sorted, padded with the greatest {@code long}, and never change. An inner node's key is the greatest that its
 * child may hold. The tags survive reuse, so a stale CAS on a state fails under the tagged freelist too.
 */
final class WideNodes {
    static final int WIDTH = 30;
    /** A node with fewer entries is merged with a sibling. */
    static final int FEWEST = 8;

    static final int BYTES = 512;
    static final Shape LEAF = Shape.of(0, BYTES);
    static final Shape INNER = Shape.of(WIDTH, BYTES);

    static final long LEAF_STATE = 8;
    static final long LEAF_ID = 16;
    static final long LEAF_KEYS = 32;
    static final long FROZEN = 1L << 31;
    static final long INNER_STATE = 248;
    static final long INNER_KEYS = 272;

    private static final long LEAF_VALUES = 272;
    private static final long LENGTH = 256;
    private static final long LEVEL = 264;
    private static final long TAG_UNIT = 1L << 32;
    private static final int GROUP = 6;

    private WideNodes() {}

    /** Returns how many of a node's keys are below {@code key}: two rounds of independent loads, with no branch. */
    static int rank(long keys, long key) {
        int start = GROUP * (below(keys, 5, key) + below(keys, 11, key) + below(keys, 17, key) + below(keys, 23, key));
        long group = keys + (long) start * Long.BYTES;
        return start
                + (below(group, 0, key) + below(group, 1, key) + below(group, 2, key))
                + (below(group, 3, key) + below(group, 4, key) + below(group, 5, key));
    }

    /** The sign of the difference, corrected for overflow. */
    private static int below(long keys, int index, long key) {
        long found = key(keys, index);
        long difference = found - key;
        return (int) ((difference ^ ((found ^ key) & (difference ^ found))) >>> 63);
    }

    static long key(long keys, int index) {
        return Words.get(keys + (long) index * Long.BYTES);
    }

    static long leafKey(long leaf, int index) {
        return key(leaf + LEAF_KEYS, index);
    }

    static long leafValue(long leaf, int index) {
        return key(leaf + LEAF_VALUES, index);
    }

    static long leafState(long leaf) {
        return Words.getAcquire(leaf + LEAF_STATE);
    }

    static int live(long leafState) {
        return (int) leafState & ((1 << WIDTH) - 1);
    }

    static long child(long inner, int index) {
        return inner + Shape.link(index);
    }

    /** Returns the number of children: in range even if the node has been reused. */
    static int length(long inner) {
        return Math.clamp(Words.get(inner + LENGTH), 1, WIDTH);
    }

    /** Returns the height above the leaves, which are at level 0. */
    static int level(long inner) {
        return (int) Words.get(inner + LEVEL);
    }

    static void setEntry(long leaf, int index, long key, long value) {
        Words.set(leaf + LEAF_KEYS + (long) index * Long.BYTES, key);
        Words.set(leaf + LEAF_VALUES + (long) index * Long.BYTES, value);
    }

    static void setChild(Guard guard, long inner, int index, long bound, long child) {
        Words.set(inner + INNER_KEYS + (long) index * Long.BYTES, bound);
        guard.store(child(inner, index), child);
    }

    /** Completes a new leaf whose first {@code length} entries are set. */
    static void finishLeaf(Guard guard, long leaf, int length) {
        pad(leaf + LEAF_KEYS, length);
        Words.set(leaf + LEAF_ID, guard.nextRandom());
        Words.set(leaf + LEAF_STATE, nextTag(leaf + LEAF_STATE) | ((1L << length) - 1));
    }

    /** Completes a new inner node whose first {@code length} children are set. */
    static void finishInner(long inner, int level, int length) {
        pad(inner + INNER_KEYS, length);
        Words.set(inner + LENGTH, length);
        Words.set(inner + LEVEL, level);
        Words.set(inner + INNER_STATE, nextTag(inner + INNER_STATE));
    }

    /** Fills a new node of either kind; an inner node's entries are bounds and children. */
    static void fill(Guard guard, long node, int level, Entries entries, int from, int to) {
        for (int i = from; i < to; i++) {
            if (level == 0) {
                setEntry(node, i - from, entries.key(i), entries.value(i));
            } else {
                setChild(guard, node, i - from, entries.key(i), entries.value(i));
            }
        }
        if (level == 0) {
            finishLeaf(guard, node, to - from);
        } else {
            finishInner(node, level, to - from);
        }
    }

    /** Frees a tree of inner nodes, whatever its leaves are, and the block that starts with the link to it. */
    static void destroy(Guard guard, long root) {
        long top = guard.node(guard.protect(0, root));
        discard(guard, top, level(top));
        guard.store(root, Pointers.NULL);
        guard.freeBlock(root);
    }

    private static void discard(Guard guard, long node, int level) {
        for (int index = 0; level > 0 && index < length(node); index++) {
            discard(guard, guard.node(guard.peek(child(node, index))), level - 1);
        }
        guard.discard(node);
    }

    private static long nextTag(long state) {
        return (Words.get(state) & -TAG_UNIT) + TAG_UNIT;
    }

    private static void pad(long keys, int length) {
        for (int i = length; i < WIDTH; i++) {
            Words.set(keys + (long) i * Long.BYTES, Long.MAX_VALUE);
        }
    }
}
