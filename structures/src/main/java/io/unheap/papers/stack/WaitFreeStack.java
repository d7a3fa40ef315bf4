package io.unheap.papers.stack;

import static io.unheap.memory.Pointers.NULL;
import static io.unheap.papers.list.UnorderedNodes.DAT;
import static io.unheap.papers.list.UnorderedNodes.INS;
import static io.unheap.papers.list.UnorderedNodes.INV;
import static io.unheap.papers.list.UnorderedNodes.KEY;
import static io.unheap.papers.list.UnorderedNodes.NEXT;
import static io.unheap.papers.list.UnorderedNodes.REM;
import static io.unheap.papers.list.UnorderedNodes.state;

import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.Results;
import io.unheap.algorithm.StackCore;
import io.unheap.memory.Words;
import io.unheap.papers.list.UnorderedNodes;
import io.unheap.papers.list.WaitFreeEnlist;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;
import java.util.Map;

/**
 * The wait-free stack that Zhang and others (2013, section 6) sketch: their wait-free list, with a removal whose key is
 * a wildcard. The paper says no more, and the rest is ours.
 *
 * <pre>
 * node:  0 to 40 as in {@link WaitFreeEnlist}, with the value for a key   48 shares
 * </pre>
 *
 * A push or a pop takes effect when its node is enlisted. Unlike a keyed removal, a pop cannot stop at an earlier pop,
 * so requests settle oldest first, and anyone may settle them. A request settles once its successor is an element or
 * null, by one CAS that also freezes its link: a push becomes an element, and a pop becomes invalid, which means that
 * <em>its successor is the element it took</em>. The next request unlinks the two together.
 *
 * <pre>
 * REM -&gt; INV -&gt; DAT b -&gt; DAT a     a pop, behind which another has taken b
 * REM -&gt; DAT a                     it unlinks the pair
 * INV -&gt; DAT a                     and takes a
 * </pre>
 *
 * Others can settle and unlink a node before its owner has read the result. So a node has two shares, its owner's and
 * the list's, and whoever drops the second retires it. A taken element's list share passes to its pop.
 */
public final class WaitFreeStack implements StackCore {
    public static final Declaration<StackCore> DECLARATION =
            WaitFreeEnlist.declare((guard, options) -> new WaitFreeStack(guard));

    private static final long SHARES = WaitFreeEnlist.NODE_BYTES;
    private static final Shape NODE = Shape.of(2, SHARES + Long.BYTES);

    private final long root;
    /** Raised before a push and lowered after a pop, so never below the number of elements. */
    private final long count;

    private WaitFreeStack(Guard guard) {
        root = guard.allocateBlock(64);
        count = root + WaitFreeEnlist.ROOT_BYTES;
    }

    @Override
    public void push(Guard guard, long value) {
        long own = newRequest(guard, value, INS);
        Words.getAndAdd(count, 1);
        WaitFreeEnlist.enlist(guard, root, own, INS); // linearization point
        settle(guard, own);
        dropShare(guard, own);
    }

    @Override
    public boolean pop(Guard guard) {
        if (size(guard) == 0) { // linearization point of a pop that then needs no node
            return false;
        }
        long own = newRequest(guard, 0, REM);
        WaitFreeEnlist.enlist(guard, root, own, REM); // linearization point
        long taken = settle(guard, own);
        if (taken != NULL) {
            Results.found(guard, Words.get(taken + KEY));
            Words.getAndAdd(count, -1);
        }
        dropShare(guard, own);
        return taken != NULL;
    }

    private static long newRequest(Guard guard, long value, int state) {
        long node = guard.orRefuse(UnorderedNodes.tryCreate(guard, NODE, value, state));
        Words.set(node + SHARES, 2);
        return node;
    }

    /** Returns a request's successor once it has settled. Each round settles or unlinks a node, or sees that done. */
    private static long settle(Guard guard, long own) {
        while (true) {
            long pointer = guard.protect(0, own + NEXT);
            if (isSettled(pointer)) {
                return guard.node(pointer);
            }
            helpOldest(guard, own, pointer);
        }
    }

    /** Takes one step for the last of the unsettled requests that start at {@code own}, whose successor is in slot 0. */
    private static void helpOldest(Guard guard, long own, long ownPointer) {
        long link = own + NEXT;
        long pointer = ownPointer;
        for (int slot = 1; ; slot = (slot + 1) % UnorderedNodes.OWN_SLOT) {
            long next = guard.node(pointer);
            long nextPointer = next == NULL ? DAT : guard.protect(slot, next + NEXT);
            if (!guard.confirm(link, pointer)) {
                return;
            }
            if (state(nextPointer) == DAT) {
                guard.mark(link, pointer, state(pointer) == INS ? DAT : INV);
                return;
            }
            if (state(nextPointer) == INV) {
                long taken = guard.node(nextPointer);
                long rest = taken == NULL ? NULL : guard.node(guard.peek(taken + NEXT));
                if (UnorderedNodes.redirect(guard, link, pointer, rest)) {
                    dropShare(guard, next);
                }
                return;
            }
            link = next + NEXT;
            pointer = nextPointer;
        }
    }

    private static boolean isSettled(long nextPointer) {
        return state(nextPointer) == DAT || state(nextPointer) == INV;
    }

    private static void dropShare(Guard guard, long first) {
        for (long node = first; node != NULL && Words.getAndAdd(node + SHARES, -1) == 1; ) {
            long pointer = guard.peek(node + NEXT);
            guard.retire(node);
            node = state(pointer) == INV ? guard.node(pointer) : NULL;
        }
    }

    /**
     * The count will not do, since an {@code Error} can leave it too high for good. This looks for a push that no later pop
     * accounts for. Settled links are frozen, so each step is confirmed by the last link before it that is not.
     */
    @Override
    public boolean isEmpty(Guard guard) {
        restart:
        while (size(guard) != 0) {
            int anchorSlot = 0;
            int currSlot = 1;
            long anchorLink = root;
            long anchorPointer = guard.protect(UnorderedNodes.OWN_SLOT, root);
            long pops = 0;
            for (long curr = guard.node(anchorPointer); curr != NULL; ) {
                int nextSlot = 3 - anchorSlot - currSlot;
                long nextPointer = guard.protect(nextSlot, curr + NEXT);
                if (!guard.confirm(anchorLink, anchorPointer)) {
                    continue restart;
                }
                pops += state(nextPointer) == REM || state(nextPointer) == INV ? 1 : -1;
                if (pops < 0) {
                    return false;
                }
                if (!isSettled(nextPointer)) {
                    anchorLink = curr + NEXT;
                    anchorPointer = nextPointer;
                    anchorSlot = currSlot;
                }
                currSlot = nextSlot;
                curr = guard.node(nextPointer);
            }
            break;
        }
        return true;
    }

    @Override
    public long size(Guard guard) {
        return Words.getVolatile(count);
    }

    @Override
    public Map<String, Long> counters(Guard guard) {
        return WaitFreeEnlist.counters(guard, root, 1);
    }

    @Override
    public void destroy(Guard guard) {
        WaitFreeEnlist.discardAll(guard, root);
        guard.freeBlock(root);
    }
}
