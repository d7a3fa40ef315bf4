package io.unheap.reclaim.presence;

import io.unheap.os.Handshakes;
import io.unheap.os.ProcessBarrier;
import java.lang.invoke.VarHandle;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Closes gates and the domain without waiting. The closer bars the way in, signals every record and runs the barrier.
 * From then on, whoever finds nobody inside does the freeing: the closer, or the last operation to leave.
 */
public final class Closings {
    private final Roster roster;
    private final Adoption adoption;
    private final Runnable freeMemory;
    private final Queue<Teardown> pending = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean closed = new AtomicBoolean();
    /** Set while the memory waits for the last operation to leave. */
    private final AtomicBoolean vacatePending = new AtomicBoolean();

    private record Teardown(long gatePresence, Runnable action) {}

    /** {@code freeMemory} runs once, when the domain is closed and nobody is inside. */
    public Closings(Roster roster, Runnable freeMemory) {
        this.roster = roster;
        this.adoption = new Adoption(roster);
        this.freeMemory = freeMemory;
    }

    /** Returns the flag that closing the domain sets, for a gate to read with one load fewer. It must not write it. */
    public AtomicBoolean domainClosedFlag() {
        return closed;
    }

    boolean isDomainClosed() {
        return closed.get();
    }

    /** Returns whether the domain is closed. Once it has returned true, nobody gets in. */
    public boolean isDomainBarred() {
        if (!isDomainClosed()) {
            return false;
        }
        helpToBar();
        return true;
    }

    /** Closes the domain, and returns whether it was open. */
    public boolean closeDomain() {
        if (!closed.compareAndSet(false, true)) {
            helpToBar();
            finish(); // the operation that held it up may have died since
            return false;
        }
        alert(Signal.CLOSED, null);
        return true;
    }

    /**
     * Signals the records of a closed domain that the closer has yet to reach. Entering looks only at the signals, so
     * whoever tells a caller that the domain is closed must do this first.
     */
    private void helpToBar() {
        for (Participant record : roster.all()) {
            if (!record.hasSignal(Signal.CLOSED)) {
                record.signal(Signal.CLOSED);
            }
        }
    }

    /** Schedules the teardown of a gate that has just been barred, for when nobody is inside it. */
    public void closeGate(long gatePresence, Runnable teardown) {
        alert(Signal.CLOSING, new Teardown(gatePresence, teardown));
    }

    /**
     * Ends the operations of the threads that died inside a closed gate, and returns whether its teardown may go ahead. Under
     * counting, letting go of a node writes to it, so that must not come after the teardown. If another thread has claimed
     * such a record, {@code teardown} is scheduled again. The caller is inside an operation, so the memory stays.
     */
    public boolean tryEvictDead(long gatePresence, Runnable teardown) {
        for (Participant record : roster.all()) {
            if (isIn(record, gatePresence)) {
                adoption.sendOffline(record, false);
                if (isIn(record, gatePresence) && record.isAbandoned()) {
                    pending.add(new Teardown(gatePresence, teardown));
                    if (!record.isAbandoned()) { // the claimer may have looked for teardowns already
                        roster.signalAll(Signal.CLOSING);
                    }
                    return false;
                }
            }
        }
        return true;
    }

    private static boolean isIn(Participant record, long gatePresence) {
        return Presence.isSameGate(record.observePresence(), gatePresence);
    }

    /** Makes every thread see the close of a gate or, given null, of the domain, and then schedules the freeing. */
    private void alert(int signal, @Nullable Teardown teardown) {
        roster.signalAll(signal);
        if (ProcessBarrier.isExpedited()) {
            ProcessBarrier.run();
            schedule(teardown);
        } else if (isAlone()) {
            schedule(teardown);
        } else {
            Handshakes.run(ProcessBarrier::run, () -> schedule(teardown));
        }
    }

    /** Another thread would have to take a record by CAS, and would then see the close with no barrier. */
    private boolean isAlone() {
        for (Participant record : roster.all()) {
            if (!record.isVacant() && record.holder() != Thread.currentThread().threadId()) {
                return false;
            }
        }
        return true;
    }

    private void schedule(@Nullable Teardown teardown) {
        if (teardown == null) {
            vacatePending.set(true);
        } else {
            pending.add(teardown);
        }
        finish();
    }

    /** Answers a record's signals once its operation has ended or been turned away, and finishes what it held up. */
    public void afterLeaving(Participant record) {
        boolean closing = record.hasSignal(Signal.CLOSING | Signal.CLOSED);
        if (closing) {
            record.clearSignal(Signal.CLOSING);
        }
        if (record.hasSignal(Signal.STALLED)) {
            record.clearSignal(Signal.STALLED);
        }
        if (record.isSpare()) {
            record.giveBack();
        }
        if (closing) {
            finish();
        }
    }

    /** Completes every close that no operation is holding up. */
    @SuppressWarnings("ModifyCollectionInEnhancedForLoop") // the queue is concurrent, and remove picks one winner
    void finish() {
        VarHandle.fullFence(); // of two threads that leave together, one must see that the other has left
        if (isDomainClosed()) {
            pending.clear();
            if (vacatePending.get() && isDomainEmpty() && vacatePending.compareAndSet(true, false)) {
                freeMemory.run();
            }
            return;
        }
        for (Teardown teardown : pending) {
            if (isGateEmpty(teardown.gatePresence()) && pending.remove(teardown)) {
                teardown.action().run();
            }
        }
    }

    private boolean isDomainEmpty() {
        for (Participant record : roster.all()) {
            if (record.isInside() && !record.isVacant()) {
                return false;
            }
        }
        return true;
    }

    private boolean isGateEmpty(long gatePresence) {
        for (Participant record : roster.all()) {
            if (isIn(record, gatePresence) && !record.isVacant()) {
                return false;
            }
        }
        return true;
    }
}
