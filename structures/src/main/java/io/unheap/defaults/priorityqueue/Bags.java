package io.unheap.defaults.priorityqueue;

import io.unheap.memory.Words;
import io.unheap.parts.Entries;
import io.unheap.reclaim.Shape;
import java.lang.invoke.VarHandle;

/**
 * The leaf of a {@link BagTree}: up to 31 entries in no order, which come and go in place.
 *
 * <pre>
 * bag:    0 header   8 state   16 thirty-one cells, each a priority and a value
 * state:  bits 0-30 live cells   31 writer   32 frozen   33-63 version
 * </pre>
 *
 * One thread at a time, the writer, fills a dead cell and then makes it live with a new version. A live cell does not
 * change, so whatever was read from live cells holds if the state is the same afterwards. A bag is replaced before its
 * version can wrap. A frozen bag's state and live cells never change again.
 */
final class Bags {
    static final int CELLS = 31;
    static final Shape BAG = Shape.pinnable(0, 512);

    private static final long STATE = 8;
    private static final long FIRST_CELL = 16;
    private static final long CELL_BYTES = 16;
    private static final int LIVE = Integer.MAX_VALUE;
    private static final long WRITER = 1L << 31;
    private static final long FROZEN = 1L << 32;
    private static final long VERSION_UNIT = 1L << 33;
    private static final long WORN_OUT = 1L << 63;

    private Bags() {}

    static long state(long bag) {
        return Words.getAcquire(bag + STATE);
    }

    /** Returns whether the state is the same, reading it after all earlier reads. */
    static boolean isUnchanged(long bag, long state) {
        VarHandle.acquireFence();
        return state(bag) == state;
    }

    static int count(long state) {
        return Integer.bitCount(live(state));
    }

    private static int live(long state) {
        return (int) state & LIVE;
    }

    static boolean isFrozen(long state) {
        return (state & FROZEN) != 0;
    }

    static boolean hasWriter(long state) {
        return (state & WRITER) != 0;
    }

    /** Returns whether the bag can take an entry in place, once it has no writer. */
    static boolean hasRoom(long state) {
        return (state & (FROZEN | WORN_OUT)) == 0 && live(state) != LIVE;
    }

    static long priority(long bag, int cell) {
        return Words.get(address(bag, cell));
    }

    static long value(long bag, int cell) {
        return Words.get(address(bag, cell) + Long.BYTES);
    }

    private static long address(long bag, int cell) {
        return bag + FIRST_CELL + cell * CELL_BYTES;
    }

    private static void set(long bag, int cell, long priority, long value) {
        Words.set(address(bag, cell), priority);
        Words.set(address(bag, cell) + Long.BYTES, value);
    }

    /** Returns the live cell with the lowest priority. There must be one. */
    static int least(long bag, long state) {
        int least = Integer.numberOfTrailingZeros(live(state));
        long lowest = Long.MAX_VALUE;
        for (int cells = live(state); cells != 0; cells &= cells - 1) {
            int cell = Integer.numberOfTrailingZeros(cells);
            long priority = priority(bag, cell);
            if (priority < lowest) {
                lowest = priority;
                least = cell;
            }
        }
        return least;
    }

    /** Tries to add an entry to a bag whose state has room and no writer. */
    static boolean tryAdd(long bag, long state, long priority, long value) {
        long seen = state | WRITER;
        if (!Words.compareAndSet(bag + STATE, state, seen)) {
            return false;
        }
        int cell = Integer.numberOfTrailingZeros(~live(state));
        set(bag, cell, priority, value);
        while (!isFrozen(seen)) { // each further turn follows another thread's removal
            long expected = seen;
            seen = Words.compareAndExchange(bag + STATE, expected, (expected ^ WRITER ^ (1L << cell)) + VERSION_UNIT);
            if (seen == expected) {
                return true;
            }
        }
        return false;
    }

    /** Tries to empty a live cell of a bag whose state is not frozen. */
    static boolean tryRemove(long bag, long state, int cell) {
        return Words.compareAndSet(bag + STATE, state, state ^ (1L << cell));
    }

    /** Tries to freeze a bag in a given state. It succeeds if that state is frozen already. */
    static boolean tryFreeze(long bag, long state) {
        return isFrozen(state) || Words.compareAndSet(bag + STATE, state, state | FROZEN);
    }

    /** Adds a frozen bag's entries to a list, and sorts it by priority. */
    static void copySorted(long bag, long state, Entries into) {
        for (int cells = live(state); cells != 0; cells &= cells - 1) {
            int cell = Integer.numberOfTrailingZeros(cells);
            long priority = priority(bag, cell);
            int index = into.size();
            into.add(priority, 0);
            for (; index > 0 && into.key(index - 1) > priority; index--) {
                into.set(index, into.key(index - 1), into.value(index - 1));
            }
            into.set(index, priority, value(bag, cell));
        }
    }

    /** Fills a new bag. It leaves the first cells free, since they share a cache line with the state. */
    static void fill(long bag, Entries entries, int from, int to) {
        int firstCell = CELLS - (to - from);
        for (int i = from; i < to; i++) {
            set(bag, firstCell + i - from, entries.key(i), entries.value(i));
        }
        Words.set(bag + STATE, LIVE & (-1 << firstCell));
    }
}
