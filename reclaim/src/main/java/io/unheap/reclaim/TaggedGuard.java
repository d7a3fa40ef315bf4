package io.unheap.reclaim;

import io.unheap.memory.Pointers;
import io.unheap.memory.Words;

/**
 * {@link Scheme#TAGGED_FREELIST}: a retired node goes straight back to its freelist. Every write to a link bumps its
 * tag, and tags survive reuse, so a stale CAS or a validation fails.
 *
 * <p>Tags cannot cover a node that is written or exposed in place. Such a node is pinnable: it has one reference until
 * it is retired and one for each pin, and is recycled when the last goes.
 */
final class TaggedGuard extends PooledGuard {
    TaggedGuard(Core core) {
        super(core, Reads.PLAIN);
    }

    @Override
    int initialReferences(Shape shape) {
        return shape.pinnable ? 2 : 0;
    }

    @Override
    void resetLink(long link) {
        Words.setRelease(link, Pointers.succeeding(Words.get(link), 0));
    }

    @Override
    void reclaim(long node) {
        recycle(node);
    }

    @Override
    void retireNode(long node) {
        markRetired(node);
        discardNode(node);
    }

    @Override
    void discardNode(long node) {
        requireLive(node);
        if (shapeOf(node).pinnable) {
            release(node);
        } else {
            recycle(node);
        }
    }
}
