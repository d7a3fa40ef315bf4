package io.unheap.reclaim.presence;

import io.unheap.memory.alloc.Allocator;
import io.unheap.os.ProcessBarrier;
import java.util.ArrayList;
import java.util.List;

/**
 * Frees all that is safe to free, whichever thread retired or cached it, and removes the records that nobody needs. A
 * sweep claims the records that threads hold and works on those that are idle; their holders go on with spares meanwhile.
 *
 * <p>It {@linkplain SweepWait waits} a bounded time for operations under way. A write at the budget always does, whereas
 * {@code reclaim} and {@code trim} do not wait at all if the last sweep gave up.
 */
public final class Sweeper {
    /** With no more records than this, a thread that is alive keeps its own however long it stays away. */
    private static final int FEW_RECORDS = 4;

    /** Why a sweep runs. */
    public enum Purpose {
        /** A write found no room. */
        ROOM,
        RECLAIM,
        /** As {@link #RECLAIM}, and free pages then go back to the system. */
        TRIM
    }

    private final Roster roster;
    private final Adoption adoption;
    private final Allocator allocator;
    private volatile boolean lastSweepGaveUp;

    public Sweeper(Roster roster, Allocator allocator) {
        this.roster = roster;
        this.adoption = new Adoption(roster);
        this.allocator = allocator;
    }

    /**
     * Returns whether memory came free while it ran, even if another thread has taken it since.
     *
     * @param self the caller's record, paused inside {@link Presence#HOUSEKEEPING}
     */
    public boolean sweep(Participant self, Purpose purpose) {
        boolean hasty = purpose != Purpose.ROOM && lastSweepGaveUp;
        SweepWait wait = new SweepWait(roster, self, hasty);
        long usedBefore = allocator.usedBytes();
        long reclaimedBefore = roster.totals().reclaimed();
        roster.sampleGarbage();
        boolean reachedAll = pass(self, wait, purpose);
        // Another thread may have claimed the very records that hold the garbage.
        if (!hasty) {
            wait.awaitOtherSweeps();
            if (!reachedAll) {
                pass(self, wait, Purpose.ROOM);
            }
        }
        if (purpose == Purpose.TRIM) {
            allocator.trim();
        }
        lastSweepGaveUp = wait.gaveUp();
        return allocator.usedBytes() < usedBefore || roster.totals().reclaimed() > reclaimedBefore;
    }

    /** Returns false if some record was claimed by another thread. */
    private boolean pass(Participant self, SweepWait wait, Purpose purpose) {
        int before = self.sweepPhase;
        self.sweepPhase = before + 1;
        try {
            boolean reachedAll = collectAll(self, wait, purpose);
            roster.purge();
            self.holdings().dissolvePools(wait);
            self.flush();
            allocator.releaseIdleSuperblocks();
            return reachedAll;
        } finally {
            self.sweepPhase = before + 2;
        }
    }

    private boolean collectAll(Participant self, SweepWait wait, Purpose purpose) {
        Participant[] all = roster.all();
        // Full size at once: it must not need the heap between a claim and its entry.
        List<Participant> claimed = new ArrayList<>(all.length);
        boolean reachedAll = true;
        try {
            for (Participant other : all) {
                if (other == self) {
                    continue;
                }
                if (!other.tryClaim()) {
                    reachedAll &= other.isRemoved();
                    continue;
                }
                claimed.add(other);
                if (other.isVacant()) {
                    // A spare is let go at once, or each thread that is turned away would have to make a new one.
                    adoption.takeOver(self, other);
                    claimed.removeLast().releaseClaim();
                }
            }
            if (!claimed.isEmpty()) {
                ProcessBarrier.run(); // from here on, a holder either shows as inside or will see the claim
            }
            if (wait.until(() -> collectIdle(self, wait, claimed)) && hasGarbage(self, claimed)) {
                wait.awaitOperations(); // beside the stalled operation, a brief one may hold some of it
                collectIdle(self, wait, claimed);
            }
            if (purpose != Purpose.ROOM && all.length > FEW_RECORDS) {
                removeUnused(self, claimed);
            }
            return reachedAll;
        } finally {
            for (int i = 0; i < claimed.size(); i++) {
                claimed.get(i).releaseClaim();
            }
        }
    }

    /** Returns whether there is nothing left to wait for. */
    private boolean collectIdle(Participant self, SweepWait wait, List<Participant> claimed) {
        boolean settled = true;
        List<Participant> idle = new ArrayList<>(List.of(self));
        for (Participant other : claimed) {
            if (other.isAbandoned()) {
                adoption.vacate(other);
            }
            if (!other.isInside()) {
                other.holdings().rest();
                idle.add(other);
            } else if (!wait.isStuck(other) && (other.isProtecting() || isPausedWithGarbage(other))) {
                settled = false;
            }
        }
        boolean garbage = false;
        for (Participant record : idle) {
            record.holdings().collect();
            record.flush();
            garbage |= record.holdings().hasGarbage();
        }
        return settled && (!garbage || wait.isHeldBack());
    }

    private static boolean hasGarbage(Participant self, List<Participant> claimed) {
        boolean garbage = self.holdings().hasGarbage();
        for (Participant other : claimed) {
            garbage |= other.holdings().hasGarbage();
        }
        return garbage;
    }

    /** Such a thread is sealing a batch, or holds a pass. A sweep is paused too, but frees its own garbage. */
    private static boolean isPausedWithGarbage(Participant other) {
        return other.holdings().awaitsCollection()
                && !Presence.isSameGate(other.observePresence(), Presence.HOUSEKEEPING);
    }

    /** Removes the records that have not been entered since this last ran. */
    private void removeUnused(Participant self, List<Participant> claimed) {
        for (Participant other : claimed) {
            if (!other.isInside() && !other.holdings().isInScope() && !other.signal(Signal.UNUSED)) {
                other.holdings().rest();
                adoption.remove(self, other);
            }
        }
    }
}
