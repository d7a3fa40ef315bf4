package io.unheap;

import io.unheap.core.Declaration;
import io.unheap.core.MapCore;
import io.unheap.hash.BucketMap;
import io.unheap.hash.LockedHash;
import io.unheap.hash.ReadCopyHash;

/** The algorithms for maps. Later releases may add constants anywhere, so store names and not ordinals. */
public enum MapAlgorithm implements Algorithm {
    /** The default: entries inline in cache-line buckets, growing and shrinking online. */
    BUCKET_HASH(BucketMap.DECLARATION),
    /** The table of read-copy update: writers lock a bucket and copy an entry to change it; readers take no lock. */
    READ_COPY_HASH(ReadCopyHash.DECLARATION),
    /** A fixed number of chained buckets, each with a lock that readers take too. */
    LOCKED_HASH(LockedHash.DECLARATION);

    @SuppressWarnings("ImmutableEnumChecker") // a declaration does not change once its constant is initialised
    final Declaration<MapCore> declaration;

    MapAlgorithm(Declaration<MapCore> declaration) {
        this.declaration = declaration;
    }
}
