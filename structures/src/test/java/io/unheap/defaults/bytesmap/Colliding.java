package io.unheap.defaults.bytesmap;

import io.unheap.Engine;
import io.unheap.collections.BytesMap;
import io.unheap.testing.Cores;

/** A map of bytes with a one-bit hash. */
public final class Colliding {
    private Colliding() {}

    public static BytesMap map(Engine engine) {
        return new BytesMapFacade(Cores.build(engine, RecordMap.SLOTS, guard -> new RecordMap(guard, 0, 1)));
    }
}
