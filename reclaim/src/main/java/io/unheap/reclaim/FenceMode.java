package io.unheap.reclaim;

/** How hazard pointers, epochs and intervals order a reader's announcement before its reads. */
public enum FenceMode {
    /**
     * Readers execute no fence; whoever reclaims interrupts the running threads instead, once for each batch. Where
     * the system has no expedited {@code membarrier}, this means {@link #FULL}.
     */
    ASYMMETRIC,
    /** Readers execute full fences, and routine reclamation interrupts no other core. */
    FULL
}
