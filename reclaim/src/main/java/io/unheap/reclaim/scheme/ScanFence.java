package io.unheap.reclaim.scheme;

import io.unheap.os.ProcessBarrier;
import io.unheap.reclaim.presence.Roster;
import java.lang.invoke.VarHandle;

/** The fence between unlinking nodes and scanning what other threads announce. Each reader's fence pairs with it. */
final class ScanFence {
    private final Roster roster;
    private final boolean asymmetric;

    ScanFence(Roster roster, boolean asymmetric) {
        this.roster = roster;
        this.asymmetric = asymmetric;
    }

    /** Fences this thread and, if readers do not fence themselves, all the others. */
    void run() {
        VarHandle.fullFence();
        // A lone record is the caller's, and a thread that adds another does so by CAS before it reads any link.
        if (asymmetric && roster.all().length > 1) {
            ProcessBarrier.run();
        }
    }
}
