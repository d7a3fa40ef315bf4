package io.unheap.reclaim;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Deals with the record that keeps the epoch from advancing: sends it offline if it can, and otherwise names it. */
final class Stalls {
    /** Failed advances from one epoch after which the holder is taken to be stalled. An idle one is then sent offline. */
    private static final int STALLED = 2;
    /** Failed advances after which a stall is reported to Flight Recorder. */
    private static final int PATIENCE = 16;

    private final Core core;
    // Racy on purpose: a lost update only delays a report.
    private volatile @Nullable EpochGuard culprit;
    private volatile long epoch;
    private volatile int failures;

    Stalls(Core core) {
        this.core = core;
    }

    /** Returns whether {@code holder} has stopped holding back {@code stuckEpoch}. */
    boolean tryToClear(EpochGuard holder, long stuckEpoch) {
        int count = epoch == stuckEpoch ? failures + 1 : 1;
        epoch = stuckEpoch;
        failures = count;
        culprit = holder;
        // The barrier interrupts other cores, which full-fence mode promises not to do routinely.
        Adoption.sendOffline(
                holder, count > STALLED && core.asymmetric && holder.observePresence() == Participant.IDLE);
        if (!holder.holdsBack(stuckEpoch)) {
            return true;
        }
        if (count == PATIENCE && Events.ENABLED) {
            Events.stalled(core.scheme, core.roster.describeHolder(holder), core.sampleGarbage());
        }
        return false;
    }

    /** Returns the thread that has held reclamation back repeatedly and still does. */
    Optional<String> stalledThread() {
        EpochGuard holder = culprit;
        return holder != null && failures >= STALLED && holder.holdsBack(epoch) && epoch == core.clock.now()
                ? Optional.of(core.roster.describeHolder(holder))
                : Optional.empty();
    }
}
