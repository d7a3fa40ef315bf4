package io.unheap.papers.sync;

import io.unheap.memory.LockKind;
import io.unheap.memory.Spinning;
import io.unheap.memory.WordLock;
import java.util.function.BooleanSupplier;

/**
 * A lock in zeroed native memory that its user owns. Acquiring never allocates, so it works when the budget is full.
 *
 * <pre>
 * 0 the kind's own words   64 turnstile   72 holder's note   80 owner   128 places, for the kinds that queue nodes
 * </pre>
 *
 * A first-come lock stands still while the waiter at its front has no processor. A virtual thread that yields goes
 * behind every other one, and they would all join the line meanwhile and keep it stalled for good. So virtual threads
 * first only try the lock, and then join the line one at a time, through the turnstile.
 */
public abstract class SpinLock {
    static final int HEADER_BYTES = 128;

    private static final long TURNSTILE = 64;
    private static final long NOTE = 72;
    private static final long OWNER = 80;
    /** The spins that a backoff may spend before waiting turns into {@link Spinning}. */
    private static final int BACKOFF_SPINS = 128;
    /** How often a virtual thread tries before it joins the line: through the spins and well into the yields. */
    private static final int VIRTUAL_TRIES = 384;

    final long address;
    /** A word for the holder alone, in which a queue lock remembers its node. */
    final long note;

    private final BooleanSupplier closed;

    SpinLock(long address, BooleanSupplier closed) {
        this.address = address;
        this.note = address + NOTE;
        this.closed = closed;
    }

    /** Returns the size of a lock, a multiple of 128. */
    public static long bytes(LockKind kind) {
        return switch (kind) {
            case TEST_AND_SET, TICKET, PROPORTIONAL_TICKET -> HEADER_BYTES;
            case MCS, CLH, K42 -> HEADER_BYTES + Places.BYTES;
        };
    }

    /** Returns the lock at {@code address}. Its waiters give up, and leave it unusable, once {@code closed} is true. */
    public static SpinLock at(long address, LockKind kind, BooleanSupplier closed) {
        return switch (kind) {
            case TEST_AND_SET -> new TestAndSetLock(address, closed);
            case TICKET -> new TicketLock(address, closed, 0);
            case PROPORTIONAL_TICKET -> new TicketLock(address, closed, TicketLock.SPINS_PER_PLACE);
            case MCS -> new McsLock(address, closed);
            case CLH -> new ClhLock(address, closed);
            case K42 -> new K42Lock(address, closed);
        };
    }

    /** Takes the lock. */
    public final void lock() {
        if (Thread.currentThread().isVirtual() && hasLine()) {
            lockOnVirtualThread();
        } else {
            acquire();
        }
    }

    private void lockOnVirtualThread() {
        int waited = 0;
        for (int tries = 0; !tryLock(); tries++) {
            if (tries >= VIRTUAL_TRIES && WordLock.tryLock(address + TURNSTILE)) {
                acquire();
                WordLock.unlock(address + TURNSTILE);
                return;
            }
            waited = pause(waited, 1);
        }
    }

    /** Takes the lock if that needs no waiting, and returns whether it did. */
    public abstract boolean tryLock();

    /** Frees the lock, which the caller holds. */
    public abstract void unlock();

    /** Takes the lock as the algorithm does. */
    abstract void acquire();

    /** Returns whether waiters are served in order. */
    boolean hasLine() {
        return true;
    }

    /** Returns the address of a word that the algorithms leave to their user. */
    final long ownerWord() {
        return address + OWNER;
    }

    /** Waits for {@code spins} spins at first, and later yields or sleeps. Pass 0, then what the last call returned. */
    final int pause(int waited, int spins) {
        if (waited < BACKOFF_SPINS) {
            int until = Math.min(waited + spins, BACKOFF_SPINS);
            for (int spun = waited; spun < until; spun++) {
                Thread.onSpinWait();
            }
            return until;
        }
        if (closed.getAsBoolean()) {
            throw new IllegalStateException("The lock or its engine was closed while this thread waited");
        }
        return BACKOFF_SPINS + Spinning.pause(waited - BACKOFF_SPINS);
    }
}
