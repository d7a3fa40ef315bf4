package io.unheap.reclaim;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A domain's participant records. A thread finds its own in a table by thread id: no {@code ThreadLocal} is involved, and
 * nothing outlives the domain.
 *
 * <p>Records that nobody needs are removed. A removed record keeps its signals for good, so a thread that still finds it
 * in a table or a {@link Pass} is turned away, and gets a new one.
 */
final class Roster {
    static final int SHORTCUTS = 256;
    private static final int MIN_TABLE = 64;
    private static final VarHandle SHORTCUT = MethodHandles.arrayElementVarHandle(Guard[].class);
    /** Borrowers spread over this many spares, which are never removed, and use the others only when they must. */
    private static final int KEPT_SPARES = Runtime.getRuntime().availableProcessors();

    /** For each remainder of a thread id, a resident that had it. Gates look here first, which takes the fewest loads. */
    final @Nullable Guard[] shortcuts = new @Nullable Guard[SHORTCUTS];

    private final Supplier<Guard> factory;
    private final AtomicReference<Members> members = new AtomicReference<>(new Members());
    /** Residents by thread id, with linear probing. Only a cache: a thread that misses here searches them all. */
    private volatile @Nullable Guard[] table = new @Nullable Guard[MIN_TABLE];

    Roster(Supplier<Guard> factory) {
        this.factory = factory;
    }

    Guard[] all() {
        return members.get().all;
    }

    Members members() {
        return members.get();
    }

    /** Returns the thread's resident record if the table has it. */
    @Nullable
    Guard find(long thread) {
        @Nullable Guard[] residents = table;
        for (int index = (int) thread; ; index++) {
            Guard guard = residents[index & (residents.length - 1)];
            if (guard == null || guard.holder == thread) {
                return guard;
            }
        }
    }

    /** Returns a platform thread's resident record: its own, a dead thread's, or a new one. */
    Guard resident(Thread thread) {
        Guard guard = find(thread.threadId());
        if (guard == null || guard.hasSignal(Participant.REMOVED)) {
            guard = moveIn(thread);
            shortcuts[(int) thread.threadId() & (SHORTCUTS - 1)] = guard;
            rebuildTable();
        }
        return guard;
    }

    private Guard moveIn(Thread thread) {
        for (Guard guard : all()) {
            if (isHabitable(guard) && guard.holder == thread.threadId()) {
                return guard;
            }
        }
        for (Guard guard : all()) {
            if (isHabitable(guard) && guard.tryMoveIn(thread)) {
                return guard;
            }
        }
        Guard guard = factory.get();
        guard.tryMoveIn(thread);
        add(guard);
        return guard;
    }

    private static boolean isHabitable(Guard guard) {
        return guard.isResidence() && !guard.hasSignal(Participant.REMOVED);
    }

    private void rebuildTable() {
        Guard[] guards = all();
        @Nullable
        Guard[] residents = new @Nullable Guard[Math.max(MIN_TABLE, Integer.highestOneBit(guards.length) * 4)];
        int mask = residents.length - 1;
        for (Guard guard : guards) {
            if (isHabitable(guard)) {
                int index = (int) guard.holder;
                while (residents[index & mask] != null) {
                    index++;
                }
                residents[index & mask] = guard;
            }
        }
        table = residents;
    }

    /** Returns the annex of the caller's resident record. */
    Guard annexOf(Guard resident) {
        Guard annex = resident.annex;
        if (annex == null || annex.hasSignal(Participant.REMOVED)) {
            annex = factory.get();
            annex.host = resident;
            annex.holder = resident.holder;
            add(annex);
            resident.annex = annex;
        }
        return annex;
    }

    /** Takes a spare for one operation. */
    Guard borrow(Thread thread) {
        Guard[] spares = members.get().spares;
        if (spares.length > 0) {
            Guard usual = spares[(int) (thread.threadId() % Math.min(spares.length, KEPT_SPARES))];
            if (usual.tryBorrow(thread)) {
                return usual;
            }
        }
        for (Guard spare : spares) {
            if (spare.tryBorrow(thread)) {
                return spare;
            }
        }
        Guard guard = factory.get();
        guard.signal(Participant.SPARE);
        guard.exitWork = true;
        guard.tryBorrow(thread);
        add(guard);
        return guard;
    }

    /** Returns whether a spare is not one of those that are kept. */
    boolean isSurplus(Guard spare) {
        Guard[] spares = members.get().spares;
        for (int i = 0; i < Math.min(spares.length, KEPT_SPARES); i++) {
            if (spares[i] == spare) {
                return false;
            }
        }
        return true;
    }

    /** Drops the records that are marked as removed, and asks those left with high numbers to take lower ones. */
    void purge() {
        Members before;
        Members after;
        do {
            before = members.get();
            after = before.withoutRemoved();
            if (after.all.length == before.all.length) {
                return;
            }
        } while (!members.compareAndSet(before, after));
        rebuildTable();
        for (int i = 0; i < SHORTCUTS; i++) {
            Guard guard = shortcuts[i];
            if (guard != null && guard.hasSignal(Participant.REMOVED)) {
                SHORTCUT.compareAndSet(shortcuts, i, guard, (Guard) null);
            }
        }
        for (Guard guard : after.all) {
            if (guard.number >= after.all.length) {
                guard.signal(Participant.TIDY);
            }
        }
    }

    /** Gives the caller's record the lowest free number, if that is lower than its own. */
    void renumber(Guard guard) {
        while (true) {
            Members before = members.get();
            int lowest = before.lowestFreeNumber();
            if (lowest > guard.number) {
                return;
            }
            if (members.compareAndSet(before, before.withNumberMoved(guard.number, lowest))) {
                guard.number = lowest;
                return;
            }
        }
    }

    /** Names the thread that holds a record. */
    String describeHolder(Participant record) {
        long id = record.holder;
        for (Guard guard : all()) {
            Thread thread = guard.residentThread();
            if (thread != null && thread.threadId() == id) {
                return "\"" + thread.getName() + "\" #" + id;
            }
        }
        return "virtual thread #" + id;
    }

    private void add(Guard guard) {
        Members before;
        do {
            before = members.get();
            guard.number = before.lowestFreeNumber();
        } while (!members.compareAndSet(before, before.with(guard)));
    }
}
