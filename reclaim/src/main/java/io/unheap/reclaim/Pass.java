package io.unheap.reclaim;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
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
    private static final VarHandle PRESENCE = presenceHandle();

    private final Gate gate;
    private final long presence;
    /** The record of the thread that holds the pass. It is only a hint: each entry checks whose the record is. */
    private @Nullable Guard record;

    /** Makes a pass that nobody holds yet. */
    public Pass(Gate gate) {
        this.gate = Objects.requireNonNull(gate, "gate");
        this.presence = gate.presence & ~Participant.PROTECTING;
    }

    private static VarHandle presenceHandle() {
        try {
            return MethodHandles.lookup().findVarHandle(Participant.class, "presence", long.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("No field presence", e);
        }
    }

    /**
     * As {@link Gate#enter()}, and gives the pass to this thread. It is not given to a virtual thread, in a nested call, or
     * with full fences, under which a thread that stops entering could hold reclamation back.
     */
    public Guard enter() {
        Guard guard = gate.enter();
        if (record != guard && guard.allowsUnguardedReads() && guard.isResidence()) {
            record = guard;
        }
        return guard;
    }

    /** Begins an operation, or returns null if the caller must use {@link #enter()}. */
    public @Nullable Guard tryEnter() {
        Guard guard = record;
        if (guard == null || guard.holder != Thread.currentThread().threadId() || guard.presence != Participant.IDLE) {
            return null;
        }
        PRESENCE.setRelease(guard, presence); // no fence: this pairs with the process barrier of a close or a sweep
        if (guard.signals == 0 && !gate.isClosed()) {
            return guard;
        }
        leave(guard);
        return null;
    }

    /** Ends an operation that {@link #tryEnter} began. */
    public void leave(Guard guard) {
        PRESENCE.setRelease(guard, Participant.IDLE);
        if (guard.signals != 0) {
            guard.core.afterLeaving(guard);
        }
    }
}
