package io.unheap.reclaim;

import io.unheap.reclaim.presence.Participant;
import io.unheap.reclaim.scheme.FastPaths;
import io.unheap.reclaim.scheme.InstalledScheme;
import io.unheap.reclaim.scheme.Reclaimer;
import io.unheap.reclaim.scheme.SchemeSetup;

/** A canary: a scheme that frees each node the moment it is retired. The suites must catch it. */
public final class HastyScheme extends Reclaimer {
    private HastyScheme(Participant record, SchemeSetup setup) {
        super(record, setup);
    }

    public static Domain newDomain() {
        return new Domain(
                Domain.builder().scheme(Scheme.NONE).maxBytes(1 << 20).seed(1),
                setup -> new InstalledScheme(record -> new HastyScheme(record, setup)));
    }

    @Override
    public FastPaths fastPaths() {
        return new FastPaths(FastPaths.Reads.PLAIN, FastPaths.Entry.NOTHING, FastPaths.Links.PLAIN);
    }

    @Override
    public boolean coversUnlinked() {
        return true;
    }

    @Override
    public void retire(long node) {
        discard(node);
    }
}
