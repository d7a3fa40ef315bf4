package io.unheap;

import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.QueueCore;
import io.unheap.defaults.queue.SegmentQueue;
import io.unheap.papers.queue.FoberQueue;
import io.unheap.papers.queue.LockedQueue;
import io.unheap.papers.queue.MichaelScottQueue;
import io.unheap.papers.queue.OptimisticQueue;
import io.unheap.papers.queue.SpaceAdaptiveQueue;
import io.unheap.papers.queue.ValoisQueue;

/** The algorithms for queues. Later releases may add constants anywhere, so store names and not ordinals. */
public enum QueueAlgorithm implements Algorithm {
    /** The default: linked array segments. It takes {@link io.unheap.collections.Option#CAPACITY}. */
    SEGMENTED(SegmentQueue.DECLARATION),
    /** Michael and Scott's lock-free queue. */
    MICHAEL_SCOTT(MichaelScottQueue.DECLARATION),
    /** Valois's lock-free queue, with Michael and Scott's correction. */
    VALOIS(ValoisQueue.DECLARATION),
    /** Michael and Scott's queue with a lock for each end. It takes {@link io.unheap.collections.Option#LOCK}. */
    TWO_LOCK(LockedQueue.TWO_LOCK),
    /** A linked queue behind one lock. It takes {@link io.unheap.collections.Option#LOCK}. */
    SINGLE_LOCK(LockedQueue.SINGLE_LOCK),
    /** Ladan-Mozes and Shavit's doubly linked queue, with one CAS an operation. */
    OPTIMISTIC(OptimisticQueue.DECLARATION),
    /** The queue of Fober, Orlarey and Letz, which passes cells from removals to insertions. */
    FOBER(FoberQueue.DECLARATION),
    /** The LL/SC queue of Doherty and others, whose memory shrinks even while a thread is stalled. */
    SPACE_ADAPTIVE(SpaceAdaptiveQueue.DECLARATION);

    @SuppressWarnings("ImmutableEnumChecker") // a declaration does not change once its constant is initialised
    final Declaration<QueueCore> declaration;

    QueueAlgorithm(Declaration<QueueCore> declaration) {
        this.declaration = declaration;
    }
}
