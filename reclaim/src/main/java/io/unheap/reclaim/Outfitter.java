package io.unheap.reclaim;

import io.unheap.reclaim.presence.Closings;
import io.unheap.reclaim.presence.Participant;
import io.unheap.reclaim.scheme.InstalledScheme;
import io.unheap.reclaim.scheme.Reclaimer;
import java.util.concurrent.atomic.AtomicLong;

/** Gives each new record of a domain its reclaimer and its guard. This is where the module's three jobs are joined. */
final class Outfitter {
    private final InstalledScheme scheme;
    private final DomainMemory memory;
    private final Closings closings;
    private final boolean asymmetric;
    private final AtomicLong seeds;

    Outfitter(InstalledScheme scheme, DomainMemory memory, Closings closings, boolean asymmetric, long seed) {
        this.scheme = scheme;
        this.memory = memory;
        this.closings = closings;
        this.asymmetric = asymmetric;
        this.seeds = new AtomicLong(seed);
    }

    void equip(Participant record) {
        Reclaimer reclaimer = scheme.reclaimers().apply(record);
        long seed = SplitMix.mix(seeds.addAndGet(SplitMix.GAMMA));
        Guard guard = new Guard(record, reclaimer, memory, closings, asymmetric, seed);
        record.equip(reclaimer, guard, guard::revoke);
    }
}
