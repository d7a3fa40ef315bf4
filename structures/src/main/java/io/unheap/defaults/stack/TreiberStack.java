package io.unheap.defaults.stack;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.Results;
import io.unheap.algorithm.StackCore;
import io.unheap.collections.Progress;
import io.unheap.memory.Words;
import io.unheap.parts.Backoff;
import io.unheap.parts.Chains;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;

/**
 * Treiber's lock-free stack, with the backoff of Michael and Scott (1998).
 *
 * <pre>
 * node:  0 header   8 next (link)   16 value   24 depth
 * </pre>
 *
 * A node is reachable from {@code top} from its push to its pop. The thread that pops it retires it. The depth is our
 * addition: it makes {@code size} exact and constant-time.
 */
public final class TreiberStack implements StackCore {
    public static final Declaration<StackCore> DECLARATION =
            Declaration.of(Progress.LOCK_FREE, 2, (guard, options) -> new TreiberStack(guard));

    private static final Shape NODE = Shape.of(1, 32);
    private static final long NEXT = Shape.link(0);
    public static final long VALUE = 16;
    private static final long DEPTH = 24;
    private static final int TOP_SLOT = 0;
    private static final int NEW_SLOT = 1;

    private final long top;

    public TreiberStack(Guard guard) {
        top = guard.allocateBlock(64);
    }

    @Override
    public void push(Guard guard, long value) {
        long node = newNode(guard, value);
        for (int failures = 0; !tryPush(guard, node); failures++) {
            Backoff.pause(guard, failures);
        }
    }

    @Override
    public boolean pop(Guard guard) {
        for (int failures = 0; ; failures++) {
            Attempt attempt = tryPop(guard);
            if (attempt != Attempt.LOST) {
                return attempt == Attempt.POPPED;
            }
            Backoff.pause(guard, failures);
        }
    }

    /** How one try at popping ended. */
    public enum Attempt {
        POPPED,
        EMPTY,
        LOST
    }

    public long newNode(Guard guard, long value) {
        long node = guard.allocate(NEW_SLOT, NODE);
        Words.set(node + VALUE, value);
        return node;
    }

    public boolean tryPush(Guard guard, long node) {
        long pointer = guard.protect(TOP_SLOT, top);
        long below = guard.node(pointer);
        guard.store(node + NEXT, below);
        Words.set(node + DEPTH, depthOf(below) + 1);
        return guard.swing(top, pointer, node); // linearization point
    }

    public Attempt tryPop(Guard guard) {
        // Holding the node keeps it from being reused, or else its tag changes, so the CAS cannot meet ABA.
        long pointer = guard.protect(TOP_SLOT, top);
        long node = guard.node(pointer);
        if (node == NULL) {
            return Attempt.EMPTY;
        }
        if (!guard.swing(top, pointer, guard.node(guard.peek(node + NEXT)))) { // linearization point
            return Attempt.LOST;
        }
        Results.found(guard, Words.get(node + VALUE));
        guard.retire(node);
        return Attempt.POPPED;
    }

    @Override
    public long size(Guard guard) {
        while (true) {
            long pointer = guard.protect(TOP_SLOT, top);
            long depth = depthOf(guard.node(pointer));
            if (guard.confirm(top, pointer)) {
                return depth;
            }
        }
    }

    private static long depthOf(long node) {
        return node == NULL ? 0 : Words.get(node + DEPTH);
    }

    @Override
    public void destroy(Guard guard) {
        Chains.discardAll(guard, top);
        guard.freeBlock(top);
    }
}
