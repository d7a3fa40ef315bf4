package io.unheap.defaults.counters;

import io.unheap.memory.Pointers;

/**
 * A counter that is kept in the index itself, as a key's value. It remembers which stripe wrote it last, and how often
 * that has changed, which tells a key that threads share from one that is merely busy.
 *
 * <pre>
 * tally:  bit 0 unused   1 set, where a pointer has its flag   2-4 changes of writer   5-10 last stripe   11-63 sum
 * </pre>
 */
final class Tallies {
    private static final int CHANGES_SHIFT = 2;
    private static final long MOST_CHANGES = 7;
    private static final int STRIPE_SHIFT = 5;
    private static final long STRIPE_MASK = 63;
    private static final int SUM_SHIFT = 11;

    private Tallies() {}

    /** Returns whether a key's value is a tally, and not a pointer to {@link Stripes}. */
    static boolean isTally(long value) {
        return Pointers.isFlagged(value);
    }

    static boolean canHold(long sum) {
        return sum << SUM_SHIFT >> SUM_SHIFT == sum;
    }

    static long sum(long tally) {
        return tally >> SUM_SHIFT;
    }

    /** Returns whether the writer has changed so often that the key would gain from stripes. */
    static boolean isShared(long tally) {
        return changes(tally) == MOST_CHANGES;
    }

    /** Returns the tally that follows {@code previous}, a key's value of either kind, when {@code stripe} writes a sum. */
    static long next(long previous, long sum, int stripe) {
        long changes = 0;
        if (isTally(previous)) {
            boolean changed = ((previous >>> STRIPE_SHIFT) & STRIPE_MASK) != stripe;
            changes = Math.min(MOST_CHANGES, changes(previous) + (changed ? 1 : 0));
        }
        return (sum << SUM_SHIFT) | ((long) stripe << STRIPE_SHIFT) | (changes << CHANGES_SHIFT) | Pointers.FLAG;
    }

    private static long changes(long tally) {
        return (tally >>> CHANGES_SHIFT) & MOST_CHANGES;
    }
}
