package io.unheap.reclaim;

import io.unheap.reclaim.presence.Admissions;
import io.unheap.reclaim.presence.Presence;
import io.unheap.reclaim.presence.Sweeper;
import org.jspecify.annotations.Nullable;

/** The domain's own operations. They enter like any other, so the memory stays while they run. */
final class Housekeeping {
    private final Admissions admissions;
    private final Sweeper sweeper;

    Housekeeping(Admissions admissions, Sweeper sweeper) {
        this.admissions = admissions;
        this.sweeper = sweeper;
    }

    /** Begins an operation with no slots, or throws if the domain is closed. */
    Guard enter() {
        return Guard.admitted(admissions.enter(Presence.HOUSEKEEPING, Admissions.NEVER_CLOSED));
    }

    /** As {@link #enter()}, but returns null if the domain is closed. */
    @Nullable
    Guard tryEnter() {
        return Guard.ifAdmitted(admissions.tryEnter(Presence.HOUSEKEEPING, Admissions.NEVER_CLOSED));
    }

    /** Sweeps, and returns whether memory came free meanwhile. */
    boolean sweep(Sweeper.Purpose purpose) {
        try (Guard guard = enter()) {
            guard.pause();
            return sweeper.sweep(guard.record, purpose);
        }
    }
}
