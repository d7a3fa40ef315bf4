package io.unheap.reclaim.presence;

import io.unheap.memory.alloc.Patience;
import java.util.function.BooleanSupplier;

/**
 * The waiting of one sweep. Each wait is bounded. An operation that outlasts one is marked as stalled until it ends, and
 * no sweep waits for it again. A <em>hasty</em> sweep only looks twice, and marks nobody.
 */
final class SweepWait implements GracePeriod {
    private final Roster roster;
    private final Participant self;
    private final boolean hasty;
    private boolean gaveUp;

    SweepWait(Roster roster, Participant self, boolean hasty) {
        this.roster = roster;
        this.self = self;
        this.hasty = hasty;
    }

    /** Returns whether any wait so far was in vain. */
    boolean gaveUp() {
        return gaveUp;
    }

    /** Returns whether waiting for this record's operation is of no use: it has stalled, or it called the sweep. */
    boolean isStuck(Participant other) {
        return other.holder() == self.holder() || other.hasSignal(Signal.STALLED);
    }

    @Override
    public boolean isHeldBack() {
        for (Participant other : roster.all()) {
            if (other.isProtecting() && isStuck(other)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean awaitOperations() {
        boolean ended = true;
        for (Participant other : roster.all()) {
            boolean[] left = {false};
            if (!until(() -> {
                left[0] = !other.isProtecting() || other.isVacant();
                return left[0] || isStuck(other);
            })) {
                return false;
            }
            ended &= left[0];
        }
        return ended;
    }

    /** Waits for the sweeps that are under way now, and not for later ones. */
    void awaitOtherSweeps() {
        for (Participant other : roster.all()) {
            int phase = other.sweepPhase;
            if ((phase & 1) != 0
                    && !Patience.await(() -> other.sweepPhase != phase || other.hasSignal(Signal.STALLED))) {
                other.signal(Signal.STALLED);
            }
        }
    }

    /** Returns true once {@code done} does, or false if it gives up. */
    boolean until(BooleanSupplier done) {
        if (hasty ? looksTwice(done) : Patience.await(done)) {
            return true;
        }
        gaveUp = true;
        if (hasty) {
            return false;
        }
        for (Participant other : roster.all()) {
            if (other.isInside() && (other.sweepPhase & 1) == 0) {
                other.signal(Signal.STALLED); // those that are not to blame soon leave, which clears it
            }
        }
        return false;
    }

    private static boolean looksTwice(BooleanSupplier done) {
        for (int look = 0; look < 2; look++) {
            if (done.getAsBoolean()) {
                return true;
            }
        }
        return false;
    }
}
