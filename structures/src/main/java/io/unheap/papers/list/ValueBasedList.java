package io.unheap.papers.list;

import static io.unheap.memory.Pointers.NULL;
import static io.unheap.papers.list.SortedChain.NEXT;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.Need;
import io.unheap.algorithm.SetCore;
import io.unheap.collections.Progress;
import io.unheap.memory.Pointers;
import io.unheap.papers.list.LocklessSearch.Mark;
import io.unheap.parts.Lockers;
import io.unheap.parts.Lockers.Locker;
import io.unheap.reclaim.Guard;

/**
 * The value-based list (VBL), a concurrency-optimal set. Comments give the line numbers of the paper's Algorithms 2 and 3.
 *
 * <pre>
 * node:  0 header   8 next (link; its mark is the paper's deleted flag)   16 key   24 lock
 * </pre>
 *
 * An update that changes nothing takes no lock, and a removal validates the <em>key</em> after its predecessor, not the
 * node. Searches ignore marks when they answer, so a removal takes effect when it unlinks.
 *
 * <p>Departure: under hazard pointers and intervals a {@link LocklessSearch} goes back to the head when the link behind
 * it changes, so there the list rejects some correct schedules.
 */
public final class ValueBasedList extends SortedList {
    public static final Declaration<SetCore> DECLARATION = Declaration.<SetCore>of(
                    Progress.BLOCKING, SortedChain.SLOTS, (guard, options) -> new ValueBasedList(guard))
            .withWaitFreeReads()
            .needs(Need.STABLE_NODES, "it locks a node before it knows that the node is still linked");

    private ValueBasedList(Guard guard) {
        super(guard);
    }

    @Override
    public boolean add(Guard guard, long key) {
        Locker locker = lockers.of(guard);
        try {
            long node = NULL;
            long curr = LocklessSearch.seek(guard, head, key); // 24
            for (; !SortedChain.hasKey(curr, key); curr = LocklessSearch.seekOnwards(guard, head, key)) { // 25, 29
                if (node == NULL) {
                    node = SortedChain.newNode(guard, key, 0); // 26
                }
                long predLink = LocklessSearch.predLink(guard);
                if (lockNextAt(guard, locker, predLink, curr)) { // 28
                    SortedChain.link(guard, predLink, node, curr); // 27, 30: linearization point
                    SortedChain.publish();
                    Lockers.unlock(lockOf(predLink));
                    return true;
                }
            }
            if (node != NULL) {
                guard.discard(node);
            }
            return false;
        } catch (RuntimeException | Error failure) {
            locker.voided = locker.ticket++;
            throw failure;
        }
    }

    @Override
    public boolean remove(Guard guard, long key) {
        Locker locker = lockers.of(guard);
        try {
            long curr = LocklessSearch.seek(guard, head, key); // 35
            for (; SortedChain.hasKey(curr, key); curr = LocklessSearch.seekOnwards(guard, head, key)) { // 36
                long next = guard.node(LocklessSearch.nextPointer(guard)); // 38
                if (tryRemove(guard, locker, LocklessSearch.predLink(guard), key, next)) {
                    return true;
                }
            }
            return false;
        } catch (RuntimeException | Error failure) {
            locker.voided = locker.ticket++;
            throw failure;
        }
    }

    private static boolean tryRemove(Guard guard, Locker locker, long predLink, long key, long next) {
        if (!lockNextAtValue(guard, locker, predLink, key)) { // 39
            return false;
        }
        long curr = SortedChain.target(guard, predLink); // 40: perhaps not the node that the search held
        SortedChain.hold(guard, curr);
        if (!lockNextAt(guard, locker, curr + NEXT, next)) { // 41
            Lockers.unlock(lockOf(predLink));
            return false;
        }
        SortedChain.mark(guard, curr); // 44
        SortedChain.unlink(guard, predLink, curr); // 45: linearization point
        SortedChain.publish();
        Lockers.unlock(lockOf(curr + NEXT));
        Lockers.unlock(lockOf(predLink));
        guard.retire(curr);
        return true;
    }

    /** Locks a link's node, unless that is deleted or is not followed by {@code node}. */
    private static boolean lockNextAt(Guard guard, Locker locker, long link, long node) {
        lockLink(guard, locker, link); // 8
        long pointer = guard.peek(link);
        return keepLockIf(link, !Pointers.isMarked(pointer) && guard.node(pointer) == node);
    }

    /** Locks a link's node, unless that is deleted or is not followed by {@code key}. */
    private static boolean lockNextAtValue(Guard guard, Locker locker, long link, long key) {
        lockLink(guard, locker, link); // 14
        long pointer = guard.peek(link);
        // The successor of a locked, unmarked node cannot be removed, so it needs no protection.
        return keepLockIf(link, !Pointers.isMarked(pointer) && SortedChain.hasKey(guard.node(pointer), key));
    }

    private static boolean keepLockIf(long link, boolean valid) {
        if (!valid) {
            Lockers.unlock(lockOf(link));
        }
        return valid;
    }

    @Override
    public boolean contains(Guard guard, long key) {
        return LocklessSearch.contains(guard, head, key, Mark.WARNS);
    }

    @Override
    public void scan(Guard guard, Batch batch) {
        LocklessSearch.scan(guard, head, batch, Mark.WARNS);
    }
}
