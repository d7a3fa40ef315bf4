package io.unheap.papers.list;

import static io.unheap.memory.Pointers.NULL;
import static io.unheap.papers.list.UnorderedNodes.DAT;
import static io.unheap.papers.list.UnorderedNodes.INS;
import static io.unheap.papers.list.UnorderedNodes.INV;
import static io.unheap.papers.list.UnorderedNodes.KEY;
import static io.unheap.papers.list.UnorderedNodes.NEXT;
import static io.unheap.papers.list.UnorderedNodes.REM;
import static io.unheap.papers.list.UnorderedNodes.redirect;
import static io.unheap.papers.list.UnorderedNodes.state;

import io.unheap.algorithm.SetCore;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;

/**
 * What the unordered sets of Zhang and others (2013) share: all of their Figure 1 but {@code Enlist}. Comments give its
 * line numbers. {@link UnorderedNodes} has the node.
 *
 * <p>The first valid node with a key decides whether that key is present. An update takes effect when its node reaches
 * the head, and then looks behind that node to learn its result. Only its owner invalidates an unsettled node, so a
 * search can always start again from there. Nothing is inserted behind it and each node there changes state at most
 * twice, so the search and its CASes fail a bounded number of times.
 *
 * <p>Departures: a removal unlinks the element itself, since no later search need pass that far. With no room for a
 * node, an update that would change nothing is answered by a lookup.
 */
public abstract class UnorderedSet implements SetCore {
    private static final int PRED_LINK = 0;
    private static final int CURR_POINTER = 1;
    private static final int NEXT_POINTER = 2;

    private final Shape shape;

    protected UnorderedSet(Shape shape) {
        this.shape = shape;
    }

    /** Returns the head link of the list that a key belongs in. */
    protected abstract long headOf(long key);

    /** Puts a new node at the head, in the given state. This is the linearization point of every update. */
    protected abstract void enlist(Guard guard, long head, long node, int state);

    @Override
    public final boolean add(Guard guard, long key) {
        long own = UnorderedNodes.tryCreate(guard, shape, key, INS); // 2
        if (own == NULL && contains(guard, key)) {
            return false;
        }
        enlist(guard, headOf(key), guard.orRefuse(own), INS); // 3
        int related = findRelated(guard, own, key); // 4
        boolean added = related == INV || related == REM;
        if (!settle(guard, own, INS, added ? DAT : INV)) { // 5
            finishRemoval(guard, own, key); // 6, 7
        }
        return added;
    }

    @Override
    public final boolean remove(Guard guard, long key) {
        long own = UnorderedNodes.tryCreate(guard, shape, key, REM); // 10
        if (own == NULL && !contains(guard, key)) {
            return false;
        }
        enlist(guard, headOf(key), guard.orRefuse(own), REM); // 11
        return finishRemoval(guard, own, key);
    }

    @Override
    public final boolean contains(Guard guard, long key) {
        return UnorderedReads.contains(guard, headOf(key), key);
    }

    private static boolean finishRemoval(Guard guard, long own, long key) {
        boolean removed = helpRemove(guard, own, key); // 12
        settle(guard, own, REM, INV); // 13
        return removed;
    }

    /** A CAS on the state alone: it fails only if the state is not {@code from}. */
    private static boolean settle(Guard guard, long own, int from, int to) {
        for (long pointer = guard.peek(own + NEXT); state(pointer) == from; pointer = guard.peek(own + NEXT)) {
            if (guard.mark(own + NEXT, pointer, to)) {
                return true;
            }
        }
        return false;
    }

    private static boolean helpRemove(Guard guard, long own, long key) {
        long[] place = guard.scratch();
        while (true) {
            int related = findRelated(guard, own, key);
            if (related == INV || related == REM) { // 59, 67
                return false;
            }
            long curr = guard.node(place[CURR_POINTER]);
            if (guard.mark(curr + NEXT, place[NEXT_POINTER], related == INS ? REM : INV)) { // 62, 65
                if (related == DAT && !unlink(guard, place[PRED_LINK], place[CURR_POINTER], place[NEXT_POINTER])) {
                    findRelated(guard, own, key);
                }
                return true;
            }
        }
    }

    /**
     * The walk of {@code HelpInsert} and {@code HelpRemove}. Returns the state of the first valid node with the key
     * behind {@code own}, and leaves its place in the scratch words; or returns {@code INV} if there is none.
     */
    private static int findRelated(Guard guard, long own, long key) {
        restart:
        while (true) {
            int predSlot = 0;
            int currSlot = 1;
            int nextSlot = 2;
            long predLink = own + NEXT;
            long currPointer = guard.protect(currSlot, predLink);
            for (long curr; (curr = guard.node(currPointer)) != NULL; ) {
                long nextPointer = guard.protect(nextSlot, curr + NEXT);
                boolean related = Words.get(curr + KEY) == key;
                if (!guard.confirm(predLink, currPointer)) {
                    continue restart;
                }
                int freeSlot = currSlot;
                if (state(nextPointer) == INV) { // 35, 52
                    if (!unlink(guard, predLink, currPointer, nextPointer)) {
                        continue restart;
                    }
                    currPointer = guard.swung(currPointer, guard.node(nextPointer), state(currPointer));
                } else if (related) {
                    long[] place = guard.scratch();
                    place[PRED_LINK] = predLink;
                    place[CURR_POINTER] = currPointer;
                    place[NEXT_POINTER] = nextPointer;
                    return state(nextPointer);
                } else { // 39, 56
                    predLink = curr + NEXT;
                    currPointer = nextPointer;
                    freeSlot = predSlot;
                    predSlot = currSlot;
                }
                currSlot = nextSlot;
                nextSlot = freeSlot;
            }
            return INV;
        }
    }

    private static boolean unlink(Guard guard, long predLink, long currPointer, long nextPointer) {
        if (!redirect(guard, predLink, currPointer, guard.node(nextPointer))) { // 37, 54
            return false;
        }
        guard.retire(guard.node(currPointer));
        return true;
    }
}
