package io.unheap;

import io.unheap.core.Declaration;
import io.unheap.core.MapCore;
import io.unheap.hash.BucketMap;

/** The algorithms for maps. Later releases may add constants anywhere, so store names and not ordinals. */
public enum MapAlgorithm implements Algorithm {
    /** The default: entries inline in cache-line buckets, growing and shrinking online. */
    BUCKET_HASH(BucketMap.DECLARATION);

    @SuppressWarnings("ImmutableEnumChecker") // a declaration does not change once its constant is initialised
    final Declaration<MapCore> declaration;

    MapAlgorithm(Declaration<MapCore> declaration) {
        this.declaration = declaration;
    }
}
