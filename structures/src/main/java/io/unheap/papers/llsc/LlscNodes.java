package io.unheap.papers.llsc;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.memory.Words;
import io.unheap.parts.Offsets;
import io.unheap.reclaim.Guard;

/**
 * The nodes of Doherty, Herlihy, Luchangco and Moir (2004), which free themselves by split counts under any scheme:
 * their Figures 6, 8 and 10.
 *
 * <pre>
 * node:  0 pred   8 exit   16 next   24 data
 * exit:  [ count, signed ] [ transfers left, 2 bits ] [ four flags ]
 * </pre>
 *
 * The count is on top, so it borrows from nothing when releases come before their transfer. A node is <em>clean</em>
 * once every location has left it and every pin is released. It is <em>freeable</em> once it is clean, is no longer the
 * predecessor or the successor of a node that is not, and has been given up by its user.
 *
 * <p>The successor condition is our addition: it lets a thread that has pinned a node read the next one, as a peek and
 * a scan must.
 */
public final class LlscNodes {
    /** The offset of the user's words. */
    public static final long DATA = 24;

    static final long PRED = 0;
    static final long NEXT = 16;
    private static final long EXIT = 8;

    static final long NO_LONGER_PRED = 1;
    static final long NO_LONGER_NEXT = 2;
    static final long TO_BE_FREED = 4;
    static final long TO_BE_ENQUEUED = 8;
    static final long TRANSFER = 16;
    private static final long PIN = 64;

    /** The scratch word that heads the nodes to be enqueued again. Enqueueing them on the spot could recurse. */
    private static final int RETURNING = 1;

    private LlscNodes() {}

    /** Allocates a node with zeroed data and the given exit word. */
    static long allocate(Guard guard, int words, long exit) {
        long node = guard.allocateBlock(DATA + (long) words * Long.BYTES);
        Words.set(node + EXIT, exit);
        return node;
    }

    /** Makes a node that no other thread can reach as good as new. */
    static void reset(long node, long exit) {
        Words.set(node + NEXT, 0);
        Words.set(node + EXIT, exit);
    }

    static long pred(Guard guard, long node) {
        return guard.node(Words.get(node + PRED));
    }

    static void setPred(Guard guard, long node, long pred) {
        Words.set(node + PRED, Offsets.of(guard, pred));
    }

    /** Returns the successor of a pinned node, which may be read for as long as that pin lasts, or null. */
    public static long next(Guard guard, long node) {
        return guard.node(Words.getAcquire(node + NEXT));
    }

    /** Moves a location's count of pins to the node that it has left. The caller has one of them. */
    static void transfer(long node, long pins) {
        Words.getAndAdd(node + EXIT, pins * PIN - TRANSFER); // T1 to T4
    }

    /** Pins a node that cannot be freed meanwhile, unless it is clean. Returns whether it did. */
    public static boolean tryPin(long node) {
        long exit;
        do {
            exit = Words.getAcquire(node + EXIT);
        } while (!isClean(exit) && !Words.compareAndSet(node + EXIT, exit, exit + PIN));
        return !isClean(exit);
    }

    /** Drops a pin. */
    public static void release(Guard guard, long node) {
        // Both neighbours are read before the CAS, after which another thread may free the node.
        long pred = pred(guard, node); // R1
        long next;
        long exit;
        do {
            exit = Words.getAcquire(node + EXIT); // R3
            next = next(guard, node);
        } while (!Words.compareAndSet(node + EXIT, exit, exit - PIN)); // R5
        if (isClean(exit - PIN)) {
            setFlag(guard, pred, NO_LONGER_PRED); // R6
            if (next != NULL) {
                setFlag(guard, next, NO_LONGER_NEXT);
            }
            disposeIfFreeable(guard, node, exit - PIN); // R7
        }
    }

    /** Sets a flag, which happens once for each in a node's life. */
    static void setFlag(Guard guard, long node, long flag) {
        disposeIfFreeable(guard, node, Words.getAndAdd(node + EXIT, flag) + flag); // P1 to P5
    }

    private static boolean isClean(long exit) {
        return (exit & -TRANSFER) == 0;
    }

    private static void disposeIfFreeable(Guard guard, long node, long exit) {
        if (exit == (NO_LONGER_PRED | NO_LONGER_NEXT | TO_BE_FREED)) {
            guard.freeBlock(node);
        } else if (exit == (NO_LONGER_PRED | NO_LONGER_NEXT | TO_BE_ENQUEUED)) {
            setPred(guard, node, guard.scratch()[RETURNING]);
            guard.scratch()[RETURNING] = node;
        }
    }

    /** Starts an operation in which nodes flagged {@link #TO_BE_ENQUEUED} may become freeable. */
    static void expectReturning(Guard guard) {
        guard.scratch()[RETURNING] = NULL;
    }

    /** Takes one such node, or returns null. */
    static long takeReturning(Guard guard) {
        long node = guard.scratch()[RETURNING];
        if (node != NULL) {
            guard.scratch()[RETURNING] = pred(guard, node);
        }
        return node;
    }
}
