package io.unheap.reclaim;

import io.unheap.memory.alloc.Patience;
import io.unheap.os.ProcessBarrier;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Frees all that is safe to free, whichever thread retired or cached it, and removes the records that nobody needs. A
 * sweep claims the records that threads hold and works on those that are idle; their holders go on with spares meanwhile.
 *
 * <p>It waits a bounded time for operations under way. One that outlasts a wait is marked as stalled until it ends, and
 * no sweep waits for it again. A write at the budget waits for every other operation, whereas {@code reclaim} and
 * {@code trim} do not wait at all if the last sweep gave up.
 */
final class Sweeper {
    /** With no more records than this, a thread that is alive keeps its own however long it stays away. */
    private static final int FEW_RECORDS = 4;

    /** Why a sweep runs. */
    enum Purpose {
        /** A write found no room. */
        ROOM,
        RECLAIM,
        /** As {@link #RECLAIM}, and free pages then go back to the system. */
        TRIM
    }

    private final Core core;
    private final boolean hasty;
    private boolean gaveUp;

    private Sweeper(Core core, boolean hasty) {
        this.core = core;
        this.hasty = hasty;
    }

    /** Returns whether memory came free while it ran, even if another thread has taken it since. */
    static boolean sweep(Core core, Purpose purpose) {
        Sweeper sweeper = new Sweeper(core, purpose != Purpose.ROOM && core.lastSweepGaveUp);
        boolean freed = sweeper.run(purpose);
        core.lastSweepGaveUp = sweeper.gaveUp;
        return freed;
    }

    private boolean run(Purpose purpose) {
        try (Guard self = core.housekeeping.enter()) {
            self.pause();
            long usedBefore = core.allocator.usedBytes();
            long reclaimedBefore = core.roster.members().bytes().reclaimed();
            core.sampleGarbage();
            boolean reachedAll = pass(self, purpose);
            // Another thread may have claimed the very records that hold the garbage.
            if (!hasty) {
                awaitOtherSweeps();
                if (!reachedAll) {
                    pass(self, Purpose.ROOM);
                }
            }
            if (purpose == Purpose.TRIM) {
                core.allocator.trim();
            }
            return core.allocator.usedBytes() < usedBefore
                    || core.roster.members().bytes().reclaimed() > reclaimedBefore;
        }
    }

    /** Returns false if some record was claimed by another thread. */
    private boolean pass(Guard self, Purpose purpose) {
        int before = self.sweepPhase;
        self.sweepPhase = before + 1;
        try {
            boolean reachedAll = collectAll(self, purpose);
            core.roster.purge();
            if (self instanceof PooledGuard pooled) {
                dissolvePools(pooled);
            }
            self.flush();
            core.allocator.releaseIdleSuperblocks();
            return reachedAll;
        } finally {
            self.sweepPhase = before + 2;
        }
    }

    private boolean collectAll(Guard self, Purpose purpose) {
        Guard[] all = core.roster.all();
        List<Guard> claimed = new ArrayList<>(all.length); // it must not need the heap between a claim and its entry
        boolean reachedAll = true;
        try {
            for (Guard other : all) {
                if (other == self) {
                    continue;
                }
                if (!other.tryClaim()) {
                    reachedAll &= other.hasSignal(Participant.REMOVED);
                    continue;
                }
                claimed.add(other);
                if (other.isVacant()) {
                    // A spare is let go at once, or each thread that is turned away would have to make a new one.
                    Adoption.takeOver(self, other);
                    claimed.removeLast().releaseClaim();
                }
            }
            if (!claimed.isEmpty()) {
                ProcessBarrier.run();
            }
            if (await(() -> collectIdle(self, claimed)) && hasGarbage(self, claimed)) {
                awaitOperations(self); // beside the stalled operation, a brief one may hold some of it
                collectIdle(self, claimed);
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
    private boolean collectIdle(Guard self, List<Guard> claimed) {
        boolean settled = true;
        List<Guard> idle = new ArrayList<>(List.of(self));
        for (Guard other : claimed) {
            if (other.isAbandoned()) {
                Adoption.vacate(other);
            }
            if (other.observePresence() == Participant.IDLE) {
                other.rest();
                idle.add(other);
            } else if (!isStuck(self, other) && (other.isProtecting() || isPausedWithGarbage(other))) {
                settled = false;
            }
        }
        boolean garbage = false;
        for (Guard guard : idle) {
            guard.collect();
            guard.flush();
            garbage |= guard.hasGarbage();
        }
        return settled && (!garbage || isHeldBack(self));
    }

    private static boolean hasGarbage(Guard self, List<Guard> claimed) {
        boolean garbage = self.hasGarbage();
        for (Guard other : claimed) {
            garbage |= other.hasGarbage();
        }
        return garbage;
    }

    /** Such a thread is sealing a batch, or holds a pass. A sweep is paused too, but frees its own garbage. */
    private boolean isPausedWithGarbage(Guard other) {
        return other instanceof DeferredGuard
                && other.retiredBytes != other.reclaimedBytes
                && (other.observePresence() | Participant.PROTECTING) != core.housekeeping.presence;
    }

    /** Returns whether waiting for this record's operation is of no use: it has stalled, or it called the sweep. */
    private static boolean isStuck(Guard self, Guard other) {
        return other.holder == self.holder || other.hasSignal(Participant.STALLED);
    }

    private boolean isHeldBack(Guard self) {
        for (Guard other : core.roster.all()) {
            if (other.isProtecting() && isStuck(self, other)) {
                return true;
            }
        }
        return false;
    }

    /** Removes the records that have not been entered since this last ran. */
    private static void removeUnused(Guard self, List<Guard> claimed) {
        for (Guard other : claimed) {
            if (other.observePresence() == Participant.IDLE
                    && !other.isInScope()
                    && !other.signal(Participant.UNUSED)) {
                other.rest();
                Adoption.remove(self, other);
            }
        }
    }

    /** Type stability matters only to operations under way, so a pool can dissolve once each of those has ended. */
    private void dissolvePools(PooledGuard self) {
        if (isHeldBack(self) || !awaitOperations(self)) {
            return;
        }
        long[] chains = core.freelists.detachAll();
        if (chains.length == 0) {
            return;
        }
        ProcessBarrier.run();
        if (awaitOperations(self)) {
            self.dissolve(chains);
        } else {
            core.freelists.reattach(chains);
        }
    }

    /** Returns whether each record has been seen to protect nothing. */
    private boolean awaitOperations(Guard self) {
        boolean ended = true;
        for (Guard other : core.roster.all()) {
            boolean[] left = {false};
            if (!await(() -> {
                left[0] = !other.isProtecting() || other.isVacant();
                return left[0] || isStuck(self, other);
            })) {
                return false;
            }
            ended &= left[0];
        }
        return ended;
    }

    /** Waits for the sweeps that are under way now, and not for later ones. */
    private void awaitOtherSweeps() {
        for (Guard other : core.roster.all()) {
            int phase = other.sweepPhase;
            if ((phase & 1) != 0) {
                if (!Patience.await(() -> other.sweepPhase != phase || other.hasSignal(Participant.STALLED))) {
                    other.signal(Participant.STALLED);
                }
            }
        }
    }

    private static boolean looksTwice(BooleanSupplier done) {
        for (int look = 0; look < 2; look++) {
            if (done.getAsBoolean()) {
                return true;
            }
        }
        return false;
    }

    private boolean await(BooleanSupplier done) {
        if (hasty ? looksTwice(done) : Patience.await(done)) {
            return true;
        }
        gaveUp = true;
        if (hasty) {
            return false;
        }
        for (Guard other : core.roster.all()) {
            if (other.observePresence() != Participant.IDLE && (other.sweepPhase & 1) == 0) {
                other.signal(Participant.STALLED); // those that are not to blame soon leave, which clears it
            }
        }
        return false;
    }
}
