package io.unheap.reclaim.presence;

/** A sweep's bounded wait for the operations that are under way. */
public interface GracePeriod {
    /** Returns whether an operation protects nodes and is not worth waiting for: it has stalled, or called the sweep. */
    boolean isHeldBack();

    /** Waits, and returns whether each record has been seen to protect nothing. */
    boolean awaitOperations();
}
