package io.unheap.reclaim.scheme;

import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.reclaim.presence.Participant;
import io.unheap.reclaim.scheme.FastPaths.Entry;
import io.unheap.reclaim.scheme.FastPaths.Links;
import io.unheap.reclaim.scheme.FastPaths.Reads;

/**
 * The freelist with ABA tags: a retired node goes straight back to its freelist. Every write to a link bumps its
 * tag, and tags survive reuse, so a stale CAS or a validation fails.
 *
 * <p>Tags cannot cover a node that is written or exposed in place. Such a node is pinnable: it has one reference until
 * it is retired and one for each pin, and is recycled when the last goes.
 */
public final class TaggedReclaimer extends PooledReclaimer {
    private TaggedReclaimer(Participant record, SchemeSetup setup, Freelists freelists) {
        super(record, setup, freelists);
    }

    public static InstalledScheme install(SchemeSetup setup) {
        setup.region().shadow().allowStaleReads();
        Freelists freelists = new Freelists(setup.region().base());
        return new InstalledScheme(record -> new TaggedReclaimer(record, setup, freelists));
    }

    @Override
    public FastPaths fastPaths() {
        return new FastPaths(Reads.PLAIN, Entry.NOTHING, Links.TAGGED);
    }

    @Override
    public boolean coversUnlinked() {
        return false;
    }

    @Override
    int initialReferences(NodeLayout layout) {
        return layout.pinnable() ? 2 : 0;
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
    public void retire(long node) {
        markRetired(node);
        discard(node);
    }

    @Override
    public void discard(long node) {
        requireLive(node);
        if (layoutOf(node).pinnable()) {
            release(node);
        } else {
            recycle(node);
        }
    }
}
