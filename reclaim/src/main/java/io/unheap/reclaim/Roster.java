package io.unheap.reclaim;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A domain's participant records. They are reused and never removed, so their number follows how many threads use the
 * domain at once. A thread finds its own in a table by thread id: no {@code ThreadLocal} is involved, and nothing
 * outlives the domain.
 */
final class Roster {
    static final int SHORTCUTS = 256;
    private static final int MIN_TABLE = 64;

    /** For each remainder of a thread id, a resident that had it. Gates look here first, which takes the fewest loads. */
    final @Nullable Guard[] shortcuts = new @Nullable Guard[SHORTCUTS];

    private final Supplier<Guard> factory;
    private final AtomicReference<Guard[]> all = new AtomicReference<>(new Guard[0]);
    private final AtomicReference<Guard[]> spares = new AtomicReference<>(new Guard[0]);
    /** Residents by thread id, with linear probing. Only a cache: a thread that misses here searches them all. */
    private volatile @Nullable Guard[] table = new @Nullable Guard[MIN_TABLE];

    Roster(Supplier<Guard> factory) {
        this.factory = factory;
    }

    Guard[] all() {
        return all.get();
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
        if (guard == null) {
            guard = moveIn(thread);
            shortcuts[(int) thread.threadId() & (SHORTCUTS - 1)] = guard;
            rebuildTable();
        }
        return guard;
    }

    private Guard moveIn(Thread thread) {
        for (Guard guard : all()) {
            if (guard.isResidence() && guard.holder == thread.threadId()) {
                return guard;
            }
        }
        for (Guard guard : all()) {
            if (guard.isResidence() && guard.tryMoveIn(thread)) {
                return guard;
            }
        }
        Guard guard = factory.get();
        guard.tryMoveIn(thread);
        append(all, guard);
        return guard;
    }

    private void rebuildTable() {
        Guard[] guards = all();
        @Nullable
        Guard[] residents = new @Nullable Guard[Math.max(MIN_TABLE, Integer.highestOneBit(guards.length) * 4)];
        int mask = residents.length - 1;
        for (Guard guard : guards) {
            if (guard.isResidence()) {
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
        if (annex == null) {
            annex = factory.get();
            annex.host = resident;
            annex.holder = resident.holder;
            append(all, annex);
            resident.annex = annex;
        }
        return annex;
    }

    /** Takes a spare for one operation. */
    Guard borrow(long thread) {
        Guard[] guards = spares.get();
        int start = guards.length == 0 ? 0 : (int) (thread % guards.length);
        for (int i = start; i < start + guards.length; i++) {
            Guard guard = guards[i < guards.length ? i : i - guards.length];
            if (guard.tryBorrow(thread)) {
                return guard;
            }
        }
        Guard guard = factory.get();
        guard.signal(Participant.SPARE);
        guard.exitWork = true;
        guard.holder = thread;
        append(all, guard);
        append(spares, guard);
        return guard;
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

    private static void append(AtomicReference<Guard[]> list, Guard guard) {
        Guard[] before;
        Guard[] after;
        do {
            before = list.get();
            after = Arrays.copyOf(before, before.length + 1);
            after[before.length] = guard;
        } while (!list.compareAndSet(before, after));
    }
}
