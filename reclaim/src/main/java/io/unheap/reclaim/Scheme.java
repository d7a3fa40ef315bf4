package io.unheap.reclaim;

import java.util.Locale;

/** How an engine decides that a removed node may be freed. */
public enum Scheme {
    /** Valois's counts, as corrected by Michael and Scott. Frees at once, and pays two atomic updates for each hop. */
    REFERENCE_COUNTING,
    /** Michael's hazard pointers. Garbage stays bounded whatever other threads do. */
    HAZARD_POINTERS,
    /** Fraser's epochs. Reads cost almost nothing, and a thread stalled inside an operation holds back all garbage. */
    EPOCH,
    /** Quiescent states. As {@link #EPOCH}, but a thread reports only once in many operations. */
    QSBR,
    /** The IBM freelist with ABA tags. Reuses a node at once, so readers validate what they have read. */
    TAGGED_FREELIST,
    /** Interval-based reclamation. A stalled thread holds back only the nodes that were alive while it ran. */
    INTERVAL,
    /** Never frees a removed node: the baseline for measurements. */
    NONE;

    /** Returns the name in kebab case, as the command line spells it. */
    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
