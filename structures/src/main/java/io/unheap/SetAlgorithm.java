package io.unheap;

import io.unheap.core.Declaration;
import io.unheap.core.SetCore;
import io.unheap.hash.BucketMap;
import io.unheap.list.MichaelList;

/** The algorithms for sets. Later releases may add constants anywhere, so store names and not ordinals. */
public enum SetAlgorithm implements Algorithm {
    /** The default: the keys of {@link MapAlgorithm#BUCKET_HASH}. */
    BUCKET_HASH(BucketMap.AS_SET),
    /** Michael's sorted lock-free list. */
    MICHAEL_LIST(MichaelList.DECLARATION);

    @SuppressWarnings("ImmutableEnumChecker") // a declaration does not change once its constant is initialised
    final Declaration<SetCore> declaration;

    SetAlgorithm(Declaration<SetCore> declaration) {
        this.declaration = declaration;
    }
}
