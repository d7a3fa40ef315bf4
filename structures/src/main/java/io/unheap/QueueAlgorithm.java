package io.unheap;

import io.unheap.core.Declaration;
import io.unheap.core.QueueCore;
import io.unheap.queue.MichaelScottQueue;
import io.unheap.queue.SegmentQueue;
import io.unheap.queue.ValoisQueue;

/** The algorithms for queues. Later releases may add constants anywhere, so store names and not ordinals. */
public enum QueueAlgorithm implements Algorithm {
    /** The default: linked array segments. It takes {@link io.unheap.collections.Option#CAPACITY}. */
    SEGMENTED(SegmentQueue.DECLARATION),
    /** Michael and Scott's lock-free queue. */
    MICHAEL_SCOTT(MichaelScottQueue.DECLARATION),
    /** Valois's lock-free queue, with Michael and Scott's correction. */
    VALOIS(ValoisQueue.DECLARATION);

    @SuppressWarnings("ImmutableEnumChecker") // a declaration does not change once its constant is initialised
    final Declaration<QueueCore> declaration;

    QueueAlgorithm(Declaration<QueueCore> declaration) {
        this.declaration = declaration;
    }
}
