package io.unheap.testing;

import io.unheap.Engine;
import io.unheap.collections.BytesMap;

/** The maps that keep the contract of {@link BytesMap}. */
public enum BytesMapKind {
    HASHED,
    SORTED;

    public BytesMap create(Engine engine) {
        return this == SORTED ? engine.newSortedBytesMap() : engine.newBytesMap();
    }
}
