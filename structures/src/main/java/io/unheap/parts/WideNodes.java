package io.unheap.parts;

import io.unheap.defaults.priorityqueue.BagTree;
import io.unheap.defaults.sortedmap.WideTree;
import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;

/**
 * The inner node of a {@link WideTree} and of a {@link BagTree}.
 *
 * <pre>
 * inner:  0 header   8 thirty children (links)   248 state   256 length   264 level   272 thirty keys
 * state:  bits 0-31 intent, or 0   32-63 tag
 * </pre>
 *
 * Keys are sorted, padded with the greatest {@code long}, and never change. A key is the greatest that its child may hold.
 * The tag survives reuse, so a stale CAS on the state fails under the tagged freelist too.
 */
public final class WideNodes {
    public static final int WIDTH = 30;
    /** A node with fewer entries is merged with a sibling. */
    public static final int FEWEST = 8;

    public static final int BYTES = 512;
    public static final Shape INNER = Shape.of(WIDTH, BYTES);

    public static final long INNER_STATE = 248;
    public static final long INNER_KEYS = 272;

    private static final long LENGTH = 256;
    private static final long LEVEL = 264;
    private static final long TAG_UNIT = 1L << 32;
    private static final int GROUP = 6;

    private WideNodes() {}

    /**
     * Returns how many of 29 sorted keys are below {@code key}: two rounds of independent loads, with no branch. That serves
     * thirty children too, since the last takes whatever the others do not.
     */
    public static int rank(long keys, long key) {
        // Loops, which the JIT unrolls: nine separate reads would use up much of what it is willing to inline.
        int groups = 0;
        for (int group = 1; group < WIDTH / GROUP; group++) {
            groups += key(keys, group * GROUP - 1) < key ? 1 : 0;
        }
        int rank = (groups & 7) * GROUP;
        long group = keys + (long) rank * Long.BYTES;
        for (int index = 0; index < GROUP - 1; index++) {
            rank += key(group, index) < key ? 1 : 0;
        }
        return rank & 31;
    }

    /** Returns the index of the child whose range has {@code key}. The first and last are found without a search. */
    public static int indexFor(long inner, long key) {
        long keys = inner + INNER_KEYS;
        if (key <= key(keys, 0)) {
            return 0;
        }
        int last = length(inner) - 1;
        return key > key(keys, last - 1) ? last : rank(keys, key);
    }

    public static long key(long keys, int index) {
        return Words.get(keys + (long) index * Long.BYTES);
    }

    public static long child(long inner, int index) {
        return inner + Shape.link(index);
    }

    /** Returns the number of children: in range even if the node has been reused. */
    public static int length(long inner) {
        return Math.max(1, Math.min(WIDTH, (int) Words.get(inner + LENGTH)));
    }

    /** Returns the height above the leaves, which are at level 0. */
    public static int level(long inner) {
        return (int) Words.get(inner + LEVEL);
    }

    public static void setChild(Guard guard, long inner, int index, long bound, long child) {
        Words.set(inner + INNER_KEYS + (long) index * Long.BYTES, bound);
        guard.store(child(inner, index), child);
    }

    /** Completes a new inner node whose first {@code length} children are set. */
    public static void finishInner(long inner, int level, int length) {
        pad(inner + INNER_KEYS, length);
        Words.set(inner + LENGTH, length);
        Words.set(inner + LEVEL, level);
        Words.set(inner + INNER_STATE, nextTag(inner + INNER_STATE));
    }

    /** Fills a new node from entries that are bounds and children. */
    public static void fill(Guard guard, long node, int level, Entries entries, int from, int to) {
        for (int i = from; i < to; i++) {
            setChild(guard, node, i - from, entries.key(i), entries.value(i));
        }
        finishInner(node, level, to - from);
    }

    /** Frees a tree of inner nodes, whatever its leaves are, and the block that starts with the link to it. */
    public static void destroy(Guard guard, long root) {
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
