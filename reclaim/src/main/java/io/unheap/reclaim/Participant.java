package io.unheap.reclaim;

import io.unheap.memory.alloc.ThreadCache;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * The record that a thread holds while it is inside an operation: who holds it, what it is inside, and its allocator
 * cache. A platform thread keeps one as its resident, and a second, the resident's <em>annex</em>, for the calls that it
 * makes from a callback. Virtual threads and calls nested more deeply borrow a spare.
 *
 * <p>Entering stores {@code presence} and then loads {@code signals}, with no fence. Whoever needs a thread's attention
 * sets a signal, runs the process barrier and then loads {@code presence}; so at least one of the two sees the other.
 * That is how closing learns who is still inside, and how a sweep takes an idle record's garbage from a live thread.
 */
abstract class Participant extends Padding {
    /** Presence outside any operation. */
    static final long IDLE = 0;
    /** The bit of a presence that says "may hold references to nodes". The slot count and the gate lie above it. */
    static final long PROTECTING = 1;

    /** Signal: another thread is working on this record, so its holder must use a spare. */
    static final int CLAIMED = 1;
    /** Signal: a gate or the domain is closing, and may be waiting for this operation to end. */
    static final int CLOSING = 2;
    /** Signal: drop stale protections at the next entry, and take a lower number if one is free. */
    static final int TIDY = 4;
    /** Signal, never cleared: the domain is closed. */
    static final int CLOSED = 8;
    /** Signal, never cleared: the record is a spare, given back after each operation. */
    static final int SPARE = 16;
    /** Signal, never cleared: the record has left the roster, or is about to. It stays claimed too. */
    static final int REMOVED = 32;
    /** Signal, cleared on entry: whoever finds it still set knows that the record has not been used since. */
    static final int UNUSED = 64;
    /** Signal, cleared on entry and exit: a sweep has waited in vain for this operation. */
    static final int STALLED = 128;

    private static final VarHandle PRESENCE = field(MethodHandles.lookup(), "presence", long.class);
    private static final VarHandle SIGNALS = field(MethodHandles.lookup(), "signals", int.class);
    private static final VarHandle HOLDER = field(MethodHandles.lookup(), "holder", long.class);
    private static final VarHandle CLAIMER = field(MethodHandles.lookup(), "claimer", Thread.class);
    private static final VarHandle RESIDENT = field(MethodHandles.lookup(), "resident", WeakReference.class);

    final Core core;
    final ThreadCache cache;
    final long regionBytes;

    /** The holding thread's id, or 0. */
    volatile long holder;

    volatile int signals;
    /** Written by the holder only, which may therefore read it plainly. */
    long presence;
    /** The region's size while protecting and otherwise 0, so that one comparison vets both an address and the guard. */
    long reachableBytes;

    // Byte counts, written by whoever has the record and summed racily for statistics.
    long allocatedBytes;
    long discardedBytes;
    long retiredBytes;
    long reclaimedBytes;

    /** For a resident record, its annex once it has one. Only the holder uses this field. */
    @Nullable
    Guard annex;
    /** For an annex, the resident record that it belongs to, and whose thread it serves. */
    @Nullable
    Participant host;

    /** Odd while the holder is sweeping. Only the holder writes it. */
    volatile int sweepPhase;
    /** Where in the roster this record last looked for another to adopt. */
    int nextToAdopt;

    private volatile @Nullable WeakReference<Thread> resident;
    /** The thread that has the claim. */
    private volatile @Nullable Thread claimer;
    /** For a spare, the thread that has it. It counts only if it agrees with {@code holder}. */
    private @Nullable Thread borrower;

    Participant(Core core) {
        this.core = core;
        this.regionBytes = core.region.bytes();
        this.cache = new ThreadCache(core.allocator);
    }

    static VarHandle field(MethodHandles.Lookup lookup, String name, Class<?> type) {
        try {
            return lookup.findVarHandle(lookup.lookupClass(), name, type);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("No field " + name, e);
        }
    }

    static long presenceOf(long gate, int slots) {
        return (gate << 8) | ((long) slots << 1) | PROTECTING;
    }

    static int slotsOf(long presence) {
        return (int) (presence >>> 1) & 127;
    }

    /** Publishes a presence that is protecting. */
    final void arrive(long value) {
        reachableBytes = regionBytes;
        PRESENCE.setRelease(this, value);
    }

    /** Publishes a presence that is not. */
    final void withdraw(long value) {
        reachableBytes = 0;
        PRESENCE.setRelease(this, value);
    }

    /** Reads the presence from another thread. */
    final long observePresence() {
        return (long) PRESENCE.getVolatile(this);
    }

    final boolean isProtecting() {
        return (observePresence() & PROTECTING) != 0;
    }

    /** Sets a signal, and returns whether it was clear. */
    final boolean signal(int bit) {
        return ((int) SIGNALS.getAndBitwiseOr(this, bit) & bit) == 0;
    }

    final void clearSignal(int bit) {
        int unused = (int) SIGNALS.getAndBitwiseAnd(this, ~bit);
    }

    final boolean hasSignal(int bit) {
        return (signals & bit) != 0;
    }

    /** Claims the record, unless it has been removed or a thread that is still alive has the claim. */
    final boolean tryClaim() {
        Thread previous = claimer;
        if ((previous != null && previous.isAlive())
                || !CLAIMER.compareAndSet(this, previous, Thread.currentThread())) {
            return false;
        }
        if (hasSignal(REMOVED)) {
            claimer = null;
            return false;
        }
        signal(CLAIMED);
        return true;
    }

    final void releaseClaim() {
        if (!hasSignal(REMOVED)) {
            clearSignal(CLAIMED);
        }
        claimer = null;
    }

    final boolean tryBorrow(Thread thread) {
        if (holder == 0 && !hasSignal(CLAIMED) && HOLDER.compareAndSet(this, 0L, thread.threadId())) {
            borrower = thread;
            return true;
        }
        return false;
    }

    final void giveBack() {
        borrower = null;
        HOLDER.setRelease(this, 0L);
    }

    /** Returns whether a thread can have this as its resident record. */
    final boolean isResidence() {
        return host == null && !hasSignal(SPARE);
    }

    /** Makes this the thread's resident record, if it is new or its thread has died. */
    final boolean tryMoveIn(Thread thread) {
        WeakReference<Thread> previous = resident;
        if (isAlive(previous) || observePresence() != IDLE) {
            return false;
        }
        if (!RESIDENT.compareAndSet(this, previous, new WeakReference<>(thread))) {
            return false;
        }
        holder = thread.threadId();
        forgetScopes();
        if (annex != null) {
            annex.holder = holder;
        }
        return true;
    }

    /** Returns whether no thread can enter through this record without first taking it by CAS. */
    final boolean isVacant() {
        return hasSignal(SPARE) ? holder == 0 || hasDeadBorrower() : !isAlive(host == null ? resident : host.resident);
    }

    final boolean hasDeadBorrower() {
        Thread thread = borrower;
        return thread != null && !thread.isAlive() && holder == thread.threadId();
    }

    /** Returns whether a thread died inside an operation, and the record still says that it is there. */
    final boolean isAbandoned() {
        // The last read tells such a thread from one that left properly between the first two.
        return observePresence() != IDLE && isVacant() && observePresence() != IDLE;
    }

    /** Returns the resident thread, if there is one and it has not been collected. */
    final @Nullable Thread residentThread() {
        WeakReference<Thread> reference = resident;
        return reference == null ? null : reference.get();
    }

    private static boolean isAlive(@Nullable WeakReference<Thread> reference) {
        Thread thread = reference == null ? null : reference.get();
        return thread != null && thread.isAlive();
    }

    /** Returns whether retired nodes wait in this record's own lists. */
    boolean hasGarbage() {
        return false;
    }

    /** Takes over the garbage of another record. The caller has both. */
    void inherit(Guard other) {}

    /** Returns whether a {@link Scope} refers to this record. */
    boolean isInScope() {
        return false;
    }

    /** Forgets the scopes that a dead thread left open. */
    void forgetScopes() {}

    /** Frees what is safe to free now. The caller has the record, and it protects nothing. */
    void collect() {}

    /** Withdraws whatever the record still announces between operations. The caller has the record. */
    void rest() {}

    /** Returns cached blocks to where other threads can get them. The caller has the record. */
    void flush() {
        cache.flush();
    }
}
