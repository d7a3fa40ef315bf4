package io.unheap.papers.list;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;

/**
 * The node of the unordered lists of Zhang, Zhao, Yang, Liu and Spear (2013). A node is a request: it enters at the
 * head, and nowhere else, and then settles.
 *
 * <pre>
 * node:  0 header   8 next (link; its two marks are the state)   16 prev (link)   24 key
 * </pre>
 *
 * The paper keeps the state in a word of its own and unlinks by plain stores, so an unlinked node can reappear and no
 * thread could retire it. Here the state shares a word with the link. An invalid node's link is therefore frozen, a node
 * is unlinked once, by a CAS on a valid node, and the winner retires it. Only {@link WaitFreeEnlist} uses {@code prev}.
 */
public final class UnorderedNodes {
    public static final long NEXT = Shape.link(0);
    public static final long KEY = 24;

    /** A settled element. */
    public static final int DAT = 0;
    /** Settled, and waiting to be unlinked. */
    public static final int INV = 1;
    /** An insertion under way. */
    public static final int INS = 2;
    /** A removal under way. */
    public static final int REM = 3;

    /** Holds the operation's own node. The slots below it are for walking and helping. */
    public static final int OWN_SLOT = 3;

    public static final int SLOTS = 4;

    static final long PREV = Shape.link(1);

    private UnorderedNodes() {}

    /** Returns the state of the node whose {@code next} held this pointer. */
    public static int state(long nextPointer) {
        return Pointers.marks(nextPointer);
    }

    /** Returns a new request in state {@link #INS} or {@link #REM}, or null if there is no room. */
    public static long tryCreate(Guard guard, Shape shape, long key, int state) {
        long node = state == REM
                ? guard.tryAllocateForRemoval(OWN_SLOT, shape, shape.bytes())
                : guard.tryAllocate(OWN_SLOT, shape, shape.bytes());
        if (node != NULL) {
            Words.set(node + KEY, key);
        }
        return node;
    }

    /** Points a valid node's link at {@code target} if it holds {@code expected}, and keeps the node's state. */
    public static boolean redirect(Guard guard, long link, long expected, long target) {
        return guard.swing(link, expected, target, state(expected));
    }
}
