package io.unheap;

import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.DequeCore;
import io.unheap.defaults.deque.ObstructionFreeDeque;

/** The algorithms for deques. Later releases may add constants anywhere, so store names and not ordinals. */
public enum DequeAlgorithm implements Algorithm {
    /**
     * The default: the array deque of Herlihy, Luchangco and Moir. The size hint is its capacity. It takes {@link
     * io.unheap.collections.Option#LINEAR}.
     */
    OBSTRUCTION_FREE(ObstructionFreeDeque.DECLARATION);

    @SuppressWarnings("ImmutableEnumChecker") // a declaration does not change once its constant is initialised
    final Declaration<DequeCore> declaration;

    DequeAlgorithm(Declaration<DequeCore> declaration) {
        this.declaration = declaration;
    }
}
