package io.unheap;

import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.SortedMapCore;
import io.unheap.defaults.sortedmap.WideTree;
import io.unheap.papers.skiplist.LazySkipList;
import io.unheap.papers.skiplist.LockFreeSkipList;

/** The algorithms for sorted maps. Later releases may add constants anywhere, so store names and not ordinals. */
public enum SortedMapAlgorithm implements Algorithm {
    /** The default: a B+ tree with wide leaves that are written in place. */
    WIDE_TREE(WideTree.DECLARATION),
    /** A lock-free skip list of marked towers: the counterpart of {@code ConcurrentSkipListMap}. */
    LOCK_FREE_SKIP_LIST(LockFreeSkipList.DECLARATION),
    /** Herlihy, Lev, Luchangco and Shavit's skip list, whose writers lock and whose lookups do not. */
    LAZY_SKIP_LIST(LazySkipList.DECLARATION);

    @SuppressWarnings("ImmutableEnumChecker") // a declaration does not change once its constant is initialised
    final Declaration<SortedMapCore> declaration;

    SortedMapAlgorithm(Declaration<SortedMapCore> declaration) {
        this.declaration = declaration;
    }
}
