package io.unheap.reclaim;

/** {@link Scheme#NONE}: a retired node is counted and kept until the domain closes. */
class LeakingGuard extends Guard {
    LeakingGuard(Core core) {
        super(core, Reads.PLAIN, Entry.NOTHING);
    }

    @Override
    void retireNode(long node) {
        retiredBytes += core.allocator.sizeOf(node);
    }
}
