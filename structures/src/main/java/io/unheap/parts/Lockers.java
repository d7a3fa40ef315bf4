package io.unheap.parts;

import io.unheap.memory.Spinning;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A structure's test-and-test-and-set locks, of one native word each, which an operation that throws can give up all at once.
 *
 * <pre>
 * lock:  0 if free, and otherwise  [ the holder's ticket, 40 bits ] [ the number of its guard, 24 bits ]
 * </pre>
 *
 * After a stack overflow a thread can call no method, and every write to native memory is a call. So it does not unlock.
 * It voids its ticket, which takes only field writes, and whoever then wants one of its locks takes that over:
 *
 * <pre>{@code
 * Locker locker = lockers.of(guard);
 * try {
 *     ... lock, work and unlock ...
 * } catch (RuntimeException | Error failure) {
 *     locker.voided = locker.ticket++;
 *     throw failure;
 * }
 * }</pre>
 */
public final class Lockers {
    private static final int NUMBER_BITS = 24;
    private static final int NUMBER_MASK = (1 << NUMBER_BITS) - 1;

    /** By the number of a guard. It is read racily, and a reader that misses an entry looks again. */
    private @Nullable Locker[] lockers = {};

    /** Takes locks for the operations that run under one guard's number, one after another. */
    public final class Locker {
        /** What this locker's locks are signed with now. */
        public long ticket = 1;

        /** The locks that are signed with this ticket, or an earlier one, have no holder. */
        public volatile long voided;

        private final int number;

        private Locker(int number) {
            this.number = number;
        }

        /** Takes a lock. Returns true if it took it over, in which case the last holder's work may be half done. */
        public boolean lock(long address) {
            long signature = (ticket << NUMBER_BITS) | number;
            for (int waited = 0; ; waited = Spinning.pause(waited)) {
                long found = Words.getAcquire(address);
                if ((found == 0 || isVoid(found)) && Words.compareAndSet(address, found, signature)) {
                    return found != 0;
                }
            }
        }
    }

    /** Returns the locker for an operation. */
    public Locker of(Guard guard) {
        Locker locker = find(guard.number());
        return locker != null ? locker : add(guard.number());
    }

    /** Frees a lock. */
    public static void unlock(long address) {
        Words.setRelease(address, 0);
    }

    private boolean isVoid(long signature) {
        Locker holder = find((int) signature & NUMBER_MASK);
        return holder != null && holder.voided >= signature >>> NUMBER_BITS;
    }

    private @Nullable Locker find(int number) {
        @Nullable Locker[] known = lockers;
        return number < known.length ? known[number] : null;
    }

    private synchronized Locker add(int number) {
        if (number >= lockers.length) {
            lockers = Arrays.copyOf(lockers, 2 * number + 1);
        }
        Locker locker = lockers[number];
        if (locker == null) {
            locker = new Locker(number);
            lockers[number] = locker;
        }
        return locker;
    }
}
