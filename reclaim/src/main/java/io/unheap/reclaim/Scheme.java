package io.unheap.reclaim;

import io.unheap.reclaim.scheme.CountingReclaimer;
import io.unheap.reclaim.scheme.EpochReclaimer;
import io.unheap.reclaim.scheme.HazardReclaimer;
import io.unheap.reclaim.scheme.InstalledScheme;
import io.unheap.reclaim.scheme.IntervalReclaimer;
import io.unheap.reclaim.scheme.LeakingReclaimer;
import io.unheap.reclaim.scheme.QuiescentReclaimer;
import io.unheap.reclaim.scheme.SchemeSetup;
import io.unheap.reclaim.scheme.TaggedReclaimer;
import java.util.Locale;
import java.util.function.Function;

/** How an engine decides that a removed node may be freed. */
public enum Scheme {
    /** Valois's counts, as corrected by Michael and Scott. Frees at once, and pays two atomic updates for each hop. */
    REFERENCE_COUNTING(CountingReclaimer::install),
    /** Michael's hazard pointers. Garbage stays bounded whatever other threads do. */
    HAZARD_POINTERS(HazardReclaimer::install),
    /** Fraser's epochs. Reads cost almost nothing, and a thread stalled inside an operation holds back all garbage. */
    EPOCH(EpochReclaimer::install),
    /** Quiescent states. As {@link #EPOCH}, but a thread reports only once in many operations. */
    QSBR(QuiescentReclaimer::install),
    /** The IBM freelist with ABA tags. Reuses a node at once, so readers validate what they have read. */
    TAGGED_FREELIST(TaggedReclaimer::install),
    /** Interval-based reclamation. A stalled thread holds back only the nodes that were alive while it ran. */
    INTERVAL(IntervalReclaimer::install),
    /** Never frees a removed node: the baseline for measurements. */
    NONE(LeakingReclaimer::install);

    @SuppressWarnings("ImmutableEnumChecker") // a reference to a static method
    final Function<SchemeSetup, InstalledScheme> installer;

    Scheme(Function<SchemeSetup, InstalledScheme> installer) {
        this.installer = installer;
    }

    /** Returns the name in kebab case, as the command line spells it. */
    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
