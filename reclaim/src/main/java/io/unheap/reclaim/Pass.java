package io.unheap.reclaim;

import io.unheap.reclaim.presence.Participant;
import io.unheap.reclaim.presence.Presence;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A shorter way through a {@link Gate}, for the one thread that usually comes. It keeps the structure's blocks from being
 * freed by a close, and protects no node: the guard that it gives is {@linkplain Guard#pause paused}.
 *
 * <pre>{@code
 * Guard guard = pass.tryEnter();
 * if (guard == null) {
 *     try (Guard ordinary = pass.enter()) {
 *         return write(value);
 *     }
 * }
 * try {
 *     return write(value);
 * } finally {
 *     pass.leave(guard);
 * }
 * }</pre>
 */
@SuppressWarnings("exports") // callers do not need the nullness annotations
public final class Pass {
    private final Gate gate;
    private final long presence;
    /** The guard of the thread that holds the pass. It is only a hint: each entry checks whose its record is. */
    private @Nullable Guard usual;

    /** Makes a pass that nobody holds yet. */
    public Pass(Gate gate) {
        this.gate = Objects.requireNonNull(gate, "gate");
        this.presence = Presence.paused(gate.presence);
    }

    /**
     * As {@link Gate#enter()}, and gives the pass to this thread. It is not given to a virtual thread, in a nested call, or
     * with full fences, under which a thread that stops entering could hold reclamation back.
     */
    public Guard enter() {
        Guard guard = gate.enter();
        if (usual != guard && guard.allowsUnguardedReads() && guard.record.isResidence()) {
            usual = guard;
        }
        return guard;
    }

    /** Begins an operation, or returns null if the caller must use {@link #enter()}. */
    public @Nullable Guard tryEnter() {
        Guard guard = usual;
        if (guard == null) {
            return null;
        }
        Participant record = guard.record;
        if (record.holder() != Thread.currentThread().threadId() || !record.isIdle()) {
            return null;
        }
        record.publish(presence); // no fence: this pairs with the process barrier of a close or a sweep
        if (!record.isSignalled() && !gate.isClosed()) {
            return guard;
        }
        leave(guard);
        return null;
    }

    /** Ends an operation that {@link #tryEnter} began. */
    public void leave(Guard guard) {
        Participant record = guard.record;
        record.publish(Presence.IDLE);
        if (record.isSignalled()) {
            guard.closings.afterLeaving(record);
        }
    }
}
