package io.unheap;

import io.unheap.core.Declaration;
import io.unheap.core.SetCore;
import io.unheap.hash.BucketMap;
import io.unheap.hash.WaitFreeHash;
import io.unheap.list.FomitchevRuppertList;
import io.unheap.list.MichaelList;
import io.unheap.list.UnorderedAdaptiveList;
import io.unheap.list.UnorderedLockFreeList;
import io.unheap.list.UnorderedWaitFreeList;
import io.unheap.ordered.FomitchevRuppertSkipList;

/** The algorithms for sets. Later releases may add constants anywhere, so store names and not ordinals. */
public enum SetAlgorithm implements Algorithm {
    /** The default: the keys of {@link MapAlgorithm#BUCKET_HASH}. */
    BUCKET_HASH(BucketMap.AS_SET),
    /** Michael's sorted lock-free list. */
    MICHAEL_LIST(MichaelList.DECLARATION),
    /** Fomitchev and Ruppert's sorted lock-free list, with flags and backlinks. */
    FOMITCHEV_RUPPERT_LIST(FomitchevRuppertList.DECLARATION),
    /** The lock-free unordered list of Zhang and others. */
    UNORDERED_LOCK_FREE_LIST(UnorderedLockFreeList.DECLARATION),
    /** The wait-free unordered list of Zhang and others. */
    UNORDERED_WAIT_FREE_LIST(UnorderedWaitFreeList.DECLARATION),
    /** The wait-free unordered list behind a fast path. Takes {@code FAST_PATH_FAILURES} and {@code HELPING_DELAY}. */
    UNORDERED_ADAPTIVE_LIST(UnorderedAdaptiveList.DECLARATION),
    /** A fixed number of buckets, each a wait-free unordered list. */
    WAIT_FREE_HASH(WaitFreeHash.DECLARATION),
    /** Fomitchev and Ruppert's lock-free skip list, with towers of separate nodes. */
    FOMITCHEV_RUPPERT_SKIP_LIST(FomitchevRuppertSkipList.DECLARATION);

    @SuppressWarnings("ImmutableEnumChecker") // a declaration does not change once its constant is initialised
    final Declaration<SetCore> declaration;

    SetAlgorithm(Declaration<SetCore> declaration) {
        this.declaration = declaration;
    }
}
