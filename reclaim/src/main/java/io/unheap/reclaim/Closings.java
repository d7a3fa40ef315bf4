package io.unheap.reclaim;

import io.unheap.os.Handshakes;
import io.unheap.os.ProcessBarrier;
import java.lang.invoke.VarHandle;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Closes gates and the domain without waiting. The closer bars the way in, signals every record and runs the barrier.
 * From then on, whoever finds nobody inside does the freeing: the closer, or the last operation to leave.
 */
final class Closings {
    private final Core core;
    private final Queue<Teardown> pending = new ConcurrentLinkedQueue<>();
    final AtomicBoolean closed = new AtomicBoolean();
    /** Set while the region waits for the last operation to leave. */
    private final AtomicBoolean vacatePending = new AtomicBoolean();

    private record Teardown(Gate gate, Consumer<Guard> action) {}

    Closings(Core core) {
        this.core = core;
    }

    boolean isDomainClosed() {
        return closed.get();
    }

    /** Closes the domain, and returns whether it was open. */
    boolean closeDomain() {
        if (!closed.compareAndSet(false, true)) {
            helpToBar();
            finish(); // the operation that held it up may have died since
            return false;
        }
        alert(Participant.CLOSED, null);
        return true;
    }

    /**
     * Signals the records of a closed domain that the closer has yet to reach, and returns true. Entering looks only at
     * the signals, so whoever tells a caller that the domain is closed must do this first.
     */
    boolean helpToBar() {
        for (Guard guard : core.roster.all()) {
            if (!guard.hasSignal(Participant.CLOSED)) {
                guard.signal(Participant.CLOSED);
            }
        }
        return true;
    }

    /** Schedules the teardown of a gate that has just been barred. */
    void closeGate(Gate gate, Consumer<Guard> action) {
        alert(Participant.CLOSING, new Teardown(gate, action));
    }

    /** Makes every thread see the close of a gate or, given null, of the domain, and then schedules the freeing. */
    private void alert(int signal, @Nullable Teardown teardown) {
        signalAll(signal);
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
        for (Guard guard : core.roster.all()) {
            if (!guard.isVacant() && guard.holder != Thread.currentThread().threadId()) {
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

    void signalAll(int signal) {
        for (Guard guard : core.roster.all()) {
            guard.signal(signal);
        }
    }

    /** Completes every close that no operation is holding up. */
    @SuppressWarnings("ModifyCollectionInEnhancedForLoop") // the queue is concurrent, and remove picks one winner
    void finish() {
        VarHandle.fullFence(); // of two threads that leave together, one must see that the other has left
        if (isDomainClosed()) {
            pending.clear();
            if (vacatePending.get() && isEmpty(0, 0) && vacatePending.compareAndSet(true, false)) {
                core.region.close();
            }
            return;
        }
        for (Teardown teardown : pending) {
            if (isEmpty(teardown.gate().presence, ~Participant.PROTECTING) && pending.remove(teardown)) {
                teardown.gate().tearDown(teardown.action());
            }
        }
    }

    /** Returns whether no living thread has a presence that agrees with {@code presence} on the bits of {@code mask}. */
    private boolean isEmpty(long presence, long mask) {
        for (Guard guard : core.roster.all()) {
            long found = guard.observePresence();
            if (found != Participant.IDLE && ((found ^ presence) & mask) == 0 && !guard.isVacant()) {
                return false;
            }
        }
        return true;
    }
}
