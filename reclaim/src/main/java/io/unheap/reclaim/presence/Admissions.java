package io.unheap.reclaim.presence;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets threads into a domain's gates, or turns them away. This is the whole way in. A gate has a short cut for the usual
 * case, in which the thread's record is idle and has no signal.
 */
public final class Admissions {
    /** Says of a gate that nobody can close that it is not closed. */
    public static final BooleanSupplier NEVER_CLOSED = () -> false;

    private final Roster roster;
    private final Seating seating;
    private final Closings closings;
    private final AtomicLong lastGate = new AtomicLong(Presence.HOUSEKEEPING_GATE);

    public Admissions(Roster roster, Seating seating, Closings closings) {
        this.roster = roster;
        this.seating = seating;
        this.closings = closings;
    }

    /** Returns the presence of those who will be inside a new gate. */
    public long newGate(int slots) {
        return Presence.inside(lastGate.incrementAndGet(), slots);
    }

    /** Returns the table in which a gate's short cut finds the thread's record. */
    public Residents residents() {
        return roster.residents();
    }

    /**
     * Returns a record of this thread that is now inside a gate, and whose scheme has been told.
     *
     * @throws IllegalStateException if the gate or the domain is closed
     */
    public Participant enter(long presence, BooleanSupplier gateClosed) {
        Participant record = tryEnter(presence, gateClosed);
        if (record == null) {
            throw new IllegalStateException(
                    closings.isDomainClosed() ? "The engine is closed" : "This structure is closed");
        }
        return record;
    }

    /** As {@link #enter}, but returns null if the gate or the domain is closed. */
    public @Nullable Participant tryEnter(long presence, BooleanSupplier gateClosed) {
        Thread thread = Thread.currentThread();
        Participant record = thread.isVirtual() ? null : seating.residentOf(thread);
        if (record != null && !record.isIdle()) {
            record = seating.annexOf(record);
        }
        while (true) {
            if (record != null && record.isIdle()) {
                record.publish(presence);
                if (closings.isDomainClosed()) {
                    record.signal(Signal.CLOSED); // a record made after the close has missed the signal
                    turnAway(record, gateClosed);
                    return null;
                }
                if (gateClosed.getAsBoolean()) {
                    turnAway(record, gateClosed);
                    return null;
                }
                if (!record.hasSignal(Signal.CLAIMED)) {
                    admit(record, gateClosed);
                    return record;
                }
                turnAway(record, gateClosed);
            }
            record = seating.borrow(thread);
        }
    }

    private void admit(Participant record, BooleanSupplier gateClosed) {
        try {
            int requests = record.signalsAmong(Signal.TIDY | Signal.UNUSED | Signal.STALLED);
            if (requests != 0) {
                record.clearSignal(requests);
                if ((requests & Signal.TIDY) != 0) {
                    record.holdings().dropProtections();
                    roster.renumber(record);
                }
            }
            record.holdings().onEntry();
        } catch (RuntimeException | Error failure) {
            turnAway(record, gateClosed);
            throw failure;
        }
    }

    /** Takes back a presence that has just been published. It leaves alone the holdings, which a sweep may be using. */
    public void turnAway(Participant record, BooleanSupplier gateClosed) {
        record.publish(Presence.IDLE);
        closings.afterLeaving(record);
        if (gateClosed.getAsBoolean()) {
            closings.finish(); // the teardown may have been put off because it saw this thread
        }
    }
}
