package io.unheap.reclaim.scheme;

import io.unheap.reclaim.presence.Participant;
import io.unheap.reclaim.scheme.FastPaths.Entry;
import io.unheap.reclaim.scheme.FastPaths.Links;
import io.unheap.reclaim.scheme.FastPaths.Reads;

/** No reclamation: a retired node is counted and kept until the domain closes. */
public final class LeakingReclaimer extends Reclaimer {
    private LeakingReclaimer(Participant record, SchemeSetup setup) {
        super(record, setup);
    }

    public static InstalledScheme install(SchemeSetup setup) {
        return new InstalledScheme(record -> new LeakingReclaimer(record, setup));
    }

    @Override
    public FastPaths fastPaths() {
        return new FastPaths(Reads.PLAIN, Entry.NOTHING, Links.PLAIN);
    }

    @Override
    public boolean coversUnlinked() {
        return true;
    }

    @Override
    public void retire(long node) {
        ledger.addRetired(allocator.sizeOf(node));
    }
}
