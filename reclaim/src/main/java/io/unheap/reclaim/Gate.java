package io.unheap.reclaim;

import io.unheap.memory.MemoryBudgetException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The way into one structure. Every operation runs between {@link #enter()} and {@link Guard#close()}, which is what
 * makes closing safe while other threads are at work.
 *
 * <pre>{@code
 * for (int attempt = 0; ; attempt++) {
 *     try (Guard guard = gate.enter()) {
 *         return insert(guard, key);
 *     } catch (MemoryBudgetException full) {
 *         if (!gate.recover(attempt)) {
 *             throw gate.refusal();
 *         }
 *     }
 * }
 * }</pre>
 */
public final class Gate {
    private static final int MAX_RECOVERIES = 8;
    private static final VarHandle CLOSED = Participant.field(MethodHandles.lookup(), "closed", boolean.class);

    final long presence;
    private final Core core;
    private final Roster roster;
    private final @Nullable Guard[] shortcuts;
    private final AtomicBoolean domainClosed;
    /** Keeps the domain from its cleaner for as long as a structure is reachable. */
    private final Object owner;

    private volatile boolean closed;

    Gate(Core core, Object owner, int slots) {
        this.core = core;
        this.roster = core.roster;
        this.shortcuts = roster.shortcuts;
        this.domainClosed = core.closings.closed;
        this.owner = owner;
        this.presence = Participant.presenceOf(core.nextGateId(), slots);
    }

    /**
     * Begins an operation. Operations may nest; each has a guard of its own.
     *
     * @throws IllegalStateException if this gate or its engine is closed
     */
    public Guard enter() {
        Guard guard = residentOf(Thread.currentThread().threadId());
        if (guard != null && guard.presence != Participant.IDLE) {
            guard = guard.annex;
        }
        if (guard != null && guard.presence == Participant.IDLE) {
            guard.arrive(presence);
            if (guard.signals == 0 && !closed) {
                guard.begin();
                return guard;
            }
            turnAway(guard);
        }
        guard = tryEnter();
        if (guard == null) {
            throw new IllegalStateException(
                    core.closings.isDomainClosed() ? "The engine is closed" : "This structure is closed");
        }
        return guard;
    }

    private @Nullable Guard residentOf(long thread) {
        Guard guard = shortcuts[(int) thread & (Roster.SHORTCUTS - 1)];
        return guard != null && guard.holder == thread ? guard : roster.find(thread);
    }

    /** Returns null if closed. */
    @Nullable
    Guard tryEnter() {
        Thread thread = Thread.currentThread();
        Guard guard = thread.isVirtual() ? null : roster.resident(thread);
        if (guard != null && guard.presence != Participant.IDLE) {
            guard = roster.annexOf(guard);
        }
        while (true) {
            if (guard != null && guard.presence == Participant.IDLE) {
                guard.arrive(presence);
                if (core.closings.isDomainClosed()) {
                    guard.signal(Participant.CLOSED); // a record made after the close has missed the signal
                    turnAway(guard);
                    return null;
                }
                if (closed) {
                    turnAway(guard);
                    return null;
                }
                if (!guard.hasSignal(Participant.CLAIMED)) {
                    return admit(guard);
                }
                turnAway(guard);
            }
            guard = roster.borrow(thread);
        }
    }

    private Guard admit(Guard guard) {
        try {
            int requests = guard.signals & (Participant.TIDY | Participant.UNUSED | Participant.STALLED);
            if (requests != 0) {
                guard.clearSignal(requests);
                if ((requests & Participant.TIDY) != 0) {
                    guard.dropProtections();
                    roster.renumber(guard);
                }
            }
            guard.begin();
            return guard;
        } catch (RuntimeException | Error failure) {
            turnAway(guard);
            throw failure;
        }
    }

    /** Leaves without touching the record's other state, which a sweep may be using. */
    private void turnAway(Guard guard) {
        guard.withdraw(Participant.IDLE);
        core.afterLeaving(guard);
        if (closed) {
            core.closings.finish(); // the teardown may have been put off because it saw this thread
        }
    }

    /**
     * Reclaims after an operation ran out of memory, and returns whether to try it again. Call it outside the
     * operation, whose own guard would hold garbage back.
     *
     * @param attempt how often this operation has called it before
     */
    public boolean recover(int attempt) {
        return attempt < MAX_RECOVERIES && (Sweeper.sweep(core, Sweeper.Purpose.ROOM) || attempt == 0);
    }

    /** Records that a write was refused for lack of memory, without making an exception. */
    public void recordRefusal() {
        core.refusals.incrementAndGet();
        if (Events.ENABLED) {
            Stats stats = new Stats(core);
            Events.refused(stats.maxBytes(), stats.liveBytes(), stats.retiredBytes());
        }
    }

    /** Records a refusal, and returns an exception that says what fills the budget. */
    public MemoryBudgetException refusal() {
        recordRefusal();
        Stats stats = new Stats(core);
        String blame = stats.stalledThread()
                .map(thread -> "; thread " + thread + " is holding reclamation back")
                .orElse(core.scheme == Scheme.NONE ? "; scheme none never frees" : "");
        return new MemoryBudgetException("No room within maxBytes of " + stats.maxBytes() + ": " + stats.liveBytes()
                + " bytes are live and " + stats.retiredBytes() + " await reclamation" + blame);
    }

    /**
     * Refuses new operations, and waits for none. Once those under way have ended, {@code teardown} runs, usually on this
     * thread or on the last to leave, and should {@link Guard#discard} every node. It does not run if the engine closes first.
     * Later calls do nothing.
     */
    public void close(Consumer<Guard> teardown) {
        Objects.requireNonNull(teardown, "teardown");
        if (CLOSED.compareAndSet(this, false, true)) {
            core.closings.closeGate(this, teardown);
        }
    }

    /** Returns whether this gate or its engine is closed. Once it has returned true, {@link #enter()} throws. */
    public boolean isClosed() {
        return closed || (domainClosed.get() && core.closings.helpToBar());
    }

    void tearDown(Consumer<Guard> teardown) {
        try (Guard guard = new Gate(core, owner, Participant.slotsOf(presence)).tryEnter()) {
            if (guard != null) {
                teardown.accept(guard);
            }
        }
    }
}
