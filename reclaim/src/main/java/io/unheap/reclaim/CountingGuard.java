package io.unheap.reclaim;

import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import java.util.Arrays;

/**
 * {@link Scheme#REFERENCE_COUNTING}: Valois's method with both corrections of Michael and Scott (1995). Every slot and
 * every link counts. The last release claims the node in the same CAS, and a node is counted <em>before</em> a link
 * points to it. Releasing a chain is iterative.
 */
final class CountingGuard extends PooledGuard {
    /** Claimed nodes whose links are still to be released. A list keeps it at one entry. */
    private long[] claimed = new long[64];

    CountingGuard(Core core) {
        super(core, Reads.VIRTUAL);
    }

    @Override
    int initialReferences(Shape shape) {
        return 1;
    }

    @Override
    void resetLink(long link) {
        Words.set(link, 0);
    }

    @Override
    boolean swingCounted(long link, long expected, long pointer) {
        if (Pointers.sameNode(expected, pointer)) {
            return Words.compareAndSet(link, expected, pointer);
        }
        acquire(node(pointer));
        boolean swung = Words.compareAndSet(link, expected, pointer);
        release(node(swung ? expected : pointer));
        return swung;
    }

    @Override
    void storeCounted(long link, long pointer) {
        acquire(node(pointer));
        release(node(Words.getAndSet(link, pointer)));
    }

    @Override
    void reclaim(long first) {
        int pending = 0;
        claimed[pending++] = first;
        while (pending > 0) {
            long node = claimed[--pending];
            Shape shape = shapeOf(node);
            int links = shape.links;
            if (pending + links > claimed.length) {
                claimed = Arrays.copyOf(claimed, 2 * (pending + links));
            }
            for (int index = 0; index < links; index++) {
                long target = node(Words.getAcquire(node + shape.offsetOf(index)));
                if (target != Pointers.NULL && decrementAndClaim(target)) {
                    claimed[pending++] = target;
                }
            }
            recycle(node);
        }
    }

    /** Only for the statistics: the count frees the node. */
    @Override
    void retireNode(long node) {
        markRetired(node);
    }

    @Override
    void discardNode(long node) {
        // The count frees it, once its slot and the links to it let go.
    }
}
