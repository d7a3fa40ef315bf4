package io.unheap.parts;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;

/** Teardown of singly linked nodes. */
public final class Chains {
    private Chains() {}

    /** Discards every node reachable from {@code root} by first links, and leaves it null. Uses slot 0. */
    public static void discardAll(Guard guard, long root) {
        for (long node; (node = guard.node(guard.protect(0, root))) != NULL; ) {
            guard.store(root, guard.node(guard.peek(node + Shape.link(0))));
            guard.discard(node);
        }
    }
}
