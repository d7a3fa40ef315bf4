package io.unheap.reclaim.scheme;

import io.unheap.reclaim.presence.Adoption;
import io.unheap.reclaim.presence.Participant;
import io.unheap.reclaim.presence.Roster;
import io.unheap.reclaim.support.ReclaimEvents;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A domain's epochs, for the two schemes that have them: the clock, and who keeps it from advancing. Such a record is sent
 * offline if it can be, and is otherwise named.
 */
final class Epochs {
    /** Failed advances from one epoch after which the holder is taken to be stalled. An idle one is then sent offline. */
    private static final int STALLED = 2;
    /** Failed advances after which a stall is reported to Flight Recorder. */
    private static final int PATIENCE = 16;

    final EraClock clock = new EraClock();

    private final Roster roster;
    private final Adoption adoption;
    private final boolean asymmetric;
    private final String schemeName;
    // The latest failure to advance. Racy on purpose: a lost update only delays a report.
    private volatile @Nullable Participant culprit;
    private volatile long stuckEpoch;
    private volatile int failures;

    Epochs(SchemeSetup setup) {
        this.roster = setup.roster();
        this.adoption = new Adoption(roster);
        this.asymmetric = setup.asymmetric();
        this.schemeName = setup.name();
    }

    /** Returns whether no record keeps the clock from leaving {@code epoch}. */
    boolean allHaveAnnounced(long epoch) {
        for (Participant record : roster.all()) {
            if (holdsBack(record, epoch) && !tryToClear(record, epoch)) {
                return false;
            }
        }
        return true;
    }

    private static boolean holdsBack(Participant record, long epoch) {
        Reservation reservation = Reclaimer.of(record).reservation();
        return (record.isProtecting() || reservation.isLingering()) && reservation.observeFirst() < epoch;
    }

    /** Returns whether {@code record} has stopped holding back {@code epoch}. */
    private boolean tryToClear(Participant record, long epoch) {
        int count = stuckEpoch == epoch ? failures + 1 : 1;
        stuckEpoch = epoch;
        failures = count;
        culprit = record;
        // The barrier interrupts other cores, which full-fence mode promises not to do routinely.
        adoption.sendOffline(record, count > STALLED && asymmetric && !record.isInside());
        if (!holdsBack(record, epoch)) {
            return true;
        }
        if (count == PATIENCE && ReclaimEvents.ENABLED) {
            ReclaimEvents.stalled(schemeName, roster.describeHolder(record), roster.sampleGarbage());
        }
        return false;
    }

    /** Returns the thread that has held reclamation back repeatedly and still does. */
    Optional<String> stalledThread() {
        Participant record = culprit;
        return record != null && failures >= STALLED && holdsBack(record, stuckEpoch) && stuckEpoch == clock.now()
                ? Optional.of(roster.describeHolder(record))
                : Optional.empty();
    }
}
