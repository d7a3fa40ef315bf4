package io.unheap.papers.tree;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.PriorityQueueCore;
import io.unheap.algorithm.Results;
import io.unheap.collections.Progress;
import io.unheap.memory.Words;
import io.unheap.parts.Backoff;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;

/**
 * Herlihy's lock-free skew heap, as Michael (2002) gives it for hazard pointers.
 *
 * <pre>
 * node:  0 header   8 and 16 children (links)   24 priority   32 value   40 size of the subtree   44 toggle
 * </pre>
 *
 * A published node never changes. An operation melds private copies of the nodes on its path, and swings the root to
 * them; the winner retires the originals. No node leaves the heap unless the root changes, so confirming the root
 * validates any node reached from it.
 *
 * <p>Departures: melding is a loop, and keeps no list of the nodes it has made or copied, so a path may have any length.
 * Each attempt at an insertion makes its own node, where the listing hands that node out a second time. The size is our
 * addition. A poll copies nothing if the root has one child.
 */
public final class SkewHeap implements PriorityQueueCore {
    private static final int ROOT_SLOT = 0;
    private static final int SOURCE_SLOT = 1;
    /** This slot and the next take turns to hold the loser and the latest copy. */
    private static final int COPY_SLOT = 2;

    private static final int VERSION_SLOT = 4;

    public static final Declaration<PriorityQueueCore> DECLARATION =
            Declaration.of(Progress.LOCK_FREE, VERSION_SLOT + 1, (guard, options) -> new SkewHeap(guard));

    private static final Shape NODE = Shape.of(2, 48);
    private static final long PRIORITY = 24;
    private static final long VALUE = 32;
    private static final long SIZE = 40;
    private static final long TOGGLE = 44;
    /** Stands for a copy that was not made, because the root has changed. */
    private static final long STALE = -1;

    private final long root;

    SkewHeap(Guard guard) {
        root = guard.allocateBlock(64);
    }

    @Override
    public void offer(Guard guard, long priority, long value) {
        for (int failures = 0; ; failures++) {
            long node = guard.allocate(COPY_SLOT, NODE);
            fill(node, priority, value, 1, 0);
            long rootPointer = guard.protect(ROOT_SLOT, root);
            if (tryMeld(guard, rootPointer, node, root, guard.node(rootPointer) == NULL, false)) {
                retirePath(guard, priority, NULL, guard.node(rootPointer));
                return;
            }
            Backoff.pause(guard, failures);
        }
    }

    @Override
    public boolean poll(Guard guard) {
        for (int failures = 0; ; failures++) {
            long rootPointer = guard.protect(ROOT_SLOT, root);
            long top = guard.node(rootPointer);
            if (top == NULL) {
                return false;
            }
            if (tryRemove(guard, rootPointer, top)) {
                Results.found(guard, priority(top), Words.get(top + VALUE));
                guard.retire(top);
                return true;
            }
            Backoff.pause(guard, failures);
        }
    }

    private boolean tryRemove(Guard guard, long rootPointer, long top) {
        long left = child(guard, top, 0);
        long right = child(guard, top, 1);
        if (left == NULL || right == NULL) {
            return guard.swing(root, rootPointer, left == NULL ? right : left); // linearization point
        }
        long copy = guard.orRefuse(copy(guard, COPY_SLOT, rootPointer, link(top, 0), true));
        if (copy == STALE || !tryMeld(guard, rootPointer, copy, link(top, 1), false, true)) {
            return false;
        }
        retirePath(guard, priority(left), child(guard, left, toggle(left)), right);
        guard.retire(left);
        return true;
    }

    /**
     * Melds a private node with the shared heap at {@code firstLink}, and tries to make the result the root. If it fails
     * or throws, it has discarded every private node.
     */
    private boolean tryMeld(
            Guard guard, long rootPointer, long first, long firstLink, boolean empty, boolean forRemoval) {
        long version = NULL;
        long placed = 0;
        long loser = first;
        int loserSlot = COPY_SLOT;
        // An empty root is not read again: it alone can recur, so confirming it would prove nothing.
        boolean last = empty;
        for (long link = firstLink; ; placed++) {
            long winner = loser;
            if (!last) {
                int copySlot = loserSlot ^ 1;
                long copy = copy(guard, copySlot, rootPointer, link, forRemoval);
                if (copy == NULL || copy == STALE) {
                    discardPath(guard, version, placed);
                    guard.discard(loser);
                    guard.orRefuse(copy);
                    return false;
                }
                int size = size(loser) + size(copy);
                if (priority(loser) < priority(copy)) {
                    loser = copy;
                    loserSlot = copySlot;
                } else {
                    winner = copy;
                }
                Words.setIntRelease(winner + SIZE, size);
            }
            if (version == NULL) {
                version = winner;
                guard.hold(VERSION_SLOT, version);
            } else {
                guard.store(link, winner);
            }
            if (last) {
                break;
            }
            link = link(winner, toggle(winner));
            Words.setIntRelease(winner + TOGGLE, 1 - toggle(winner));
            last = guard.node(guard.peek(link)) == NULL;
        }
        if (guard.swing(root, rootPointer, version)) { // linearization point
            return true;
        }
        discardPath(guard, version, placed + 1);
        return false;
    }

    /** Returns a private copy of the node at a link; or {@link #STALE}; or null if there is no room. */
    private long copy(Guard guard, int slot, long rootPointer, long link, boolean forRemoval) {
        long source = guard.node(guard.protect(SOURCE_SLOT, link));
        // Under every scheme, so that a lost attempt ends early.
        if (!guard.isUnchanged(root, rootPointer) || source == NULL) {
            return STALE;
        }
        long copy = forRemoval
                ? guard.tryAllocateForRemoval(slot, NODE, NODE.bytes())
                : guard.tryAllocate(slot, NODE, NODE.bytes());
        if (copy != NULL) {
            // Under tags this may be torn, but then the root has changed, and the next copy or the swing fails.
            fill(copy, priority(source), Words.get(source + VALUE), size(source), toggle(source));
            guard.store(link(copy, 0), child(guard, source, 0));
            guard.store(link(copy, 1), child(guard, source, 1));
        }
        return copy;
    }

    /** Discards the first nodes of an unpublished version, each of which has toggled away from the next. */
    private static void discardPath(Guard guard, long version, long length) {
        long node = version;
        for (long left = length; left > 0; left--) {
            long next = child(guard, node, 1 - toggle(node));
            guard.discard(node);
            node = next;
        }
    }

    /**
     * Retires the nodes that a successful meld has copied, by making its comparisons again on them. They need no slots:
     * only this thread can retire them, and under counting the old root holds them.
     */
    private static void retirePath(Guard guard, long firstPriority, long firstChild, long heap) {
        long loserPriority = firstPriority;
        long loserChild = firstChild;
        for (long node = heap; node != NULL; ) {
            long priority = priority(node);
            long child = child(guard, node, toggle(node));
            guard.retire(node);
            if (loserPriority < priority) {
                node = loserChild;
                loserPriority = priority;
                loserChild = child;
            } else {
                node = child;
            }
        }
    }

    @Override
    public boolean peek(Guard guard) {
        while (true) {
            long rootPointer = guard.protect(ROOT_SLOT, root);
            long top = guard.node(rootPointer);
            boolean found = top != NULL && Results.found(guard, priority(top), Words.get(top + VALUE));
            if (guard.confirm(root, rootPointer)) {
                return found;
            }
        }
    }

    @Override
    public long size(Guard guard) {
        while (true) {
            long rootPointer = guard.protect(ROOT_SLOT, root);
            long top = guard.node(rootPointer);
            long size = top == NULL ? 0 : size(top);
            if (guard.confirm(root, rootPointer)) {
                return size;
            }
        }
    }

    /** Rotates the root's left child up until there is none, so that it needs no stack. */
    @Override
    public void destroy(Guard guard) {
        for (long top; (top = guard.node(guard.protect(ROOT_SLOT, root))) != NULL; ) {
            long left = guard.node(guard.protect(SOURCE_SLOT, link(top, 0)));
            if (left == NULL) {
                guard.store(root, child(guard, top, 1));
                guard.discard(top);
            } else {
                guard.store(link(top, 0), child(guard, left, 1));
                guard.store(link(left, 1), top);
                guard.store(root, left);
            }
        }
        guard.freeBlock(root);
    }

    private static void fill(long node, long priority, long value, int size, int toggle) {
        Words.set(node + PRIORITY, priority);
        Words.set(node + VALUE, value);
        Words.setIntRelease(node + SIZE, size);
        Words.setIntRelease(node + TOGGLE, toggle);
    }

    private static long link(long node, int side) {
        return node + Shape.link(side);
    }

    private static long child(Guard guard, long node, int side) {
        return guard.node(guard.peek(link(node, side)));
    }

    private static long priority(long node) {
        return Words.get(node + PRIORITY);
    }

    /** The largest budget holds fewer nodes than an {@code int} can count. */
    private static int size(long node) {
        return Words.getIntAcquire(node + SIZE);
    }

    /** Returns the side on which the next meld goes down. */
    private static int toggle(long node) {
        return Words.getIntAcquire(node + TOGGLE);
    }
}
