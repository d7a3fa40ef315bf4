package io.unheap.algorithm;

import io.unheap.facade.Facade;
import io.unheap.reclaim.Guard;
import java.util.Map;

/**
 * An algorithm, bare. Each call is one operation under the guard that it is given; a {@link Facade} adds entering,
 * closing, retrying at the budget, argument checks and callbacks.
 *
 * <p>When an allocation throws, the call must have changed nothing that can be observed and must hold no lock and no
 * unlinked node: the facade reclaims and calls again. Results beside the return value go through {@link Results}.
 */
public interface Core {
    /** Returns the number of elements: exact if nobody writes meanwhile. */
    long size(Guard guard);

    /** Frees all of the structure's memory. No other thread is inside, and none will come. It must not allocate. */
    void destroy(Guard guard);

    /** Returns the algorithm's own statistics. */
    default Map<String, Long> counters(Guard guard) {
        return Map.of();
    }
}
