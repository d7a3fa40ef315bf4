package io.unheap;

import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.StackCore;
import io.unheap.defaults.stack.TreiberStack;
import io.unheap.papers.stack.EliminationStack;
import io.unheap.papers.stack.FoberStack;
import io.unheap.papers.stack.WaitFreeStack;

/** The algorithms for stacks. Later releases may add constants anywhere, so store names and not ordinals. */
public enum StackAlgorithm implements Algorithm {
    /** The default: Treiber's lock-free stack. */
    TREIBER(TreiberStack.DECLARATION),
    /** A wait-free stack made from the unordered list of Zhang and others. */
    WAIT_FREE(WaitFreeStack.DECLARATION),
    /** The stack of Fober, Orlarey and Letz, which passes cells from pops to pushes and counts pops only. */
    FOBER(FoberStack.DECLARATION),
    /** The elimination-backoff stack of Hendler, Shavit and Yerushalmi. It counts {@code "eliminations"}, in pairs. */
    ELIMINATION(EliminationStack.DECLARATION);

    @SuppressWarnings("ImmutableEnumChecker") // a declaration does not change once its constant is initialised
    final Declaration<StackCore> declaration;

    StackAlgorithm(Declaration<StackCore> declaration) {
        this.declaration = declaration;
    }
}
