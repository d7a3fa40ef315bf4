package io.unheap;

import io.unheap.core.Declaration;
import io.unheap.core.SortedMapCore;
import io.unheap.ordered.WideTree;

/** The algorithms for sorted maps. Later releases may add constants anywhere, so store names and not ordinals. */
public enum SortedMapAlgorithm implements Algorithm {
    /** The default: a B+ tree with thirty entries to a node. */
    WIDE_TREE(WideTree.DECLARATION);

    @SuppressWarnings("ImmutableEnumChecker") // a declaration does not change once its constant is initialised
    final Declaration<SortedMapCore> declaration;

    SortedMapAlgorithm(Declaration<SortedMapCore> declaration) {
        this.declaration = declaration;
    }
}
