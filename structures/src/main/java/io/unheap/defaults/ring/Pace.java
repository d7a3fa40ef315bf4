package io.unheap.defaults.ring;

import io.unheap.parts.Backoff;

/**
 * Keeps one end of a ring some way behind the other while both are streaming. An end that follows closely takes the
 * other's cache lines away every few elements, which slows both several times over, so the gap never opens again.
 *
 * <p>So an end that finds the other only a little ahead may pause for about a microsecond. The pause has paid if several
 * elements went by in it, and the next may then be twice as long, up to eight times the first. After one that has not, up to 4,096 such occasions pass
 * before the next. A quiet ring or an exchange of single messages therefore almost never waits, and a call that finds the
 * ring empty or full never does.
 *
 * <p>The threads of one end share the state without synchronising: it only steers a delay.
 */
@SuppressWarnings("UnusedVariable") // padding
final class Pace {
    private static final int SPINS_PER_STEP = 48;
    private static final int MOST_STEPS = 8;
    /** How many elements must go by in each step of a pause for it to have paid. */
    private static final int WORTHWHILE = 6;

    private static final int LEAST_CAPACITY = 256;
    private static final int LONGEST_PERIOD = 4096;
    private static final int WIDE_GAP = 2048;

    private long a0, a1, a2, a3, a4, a5, a6, a7;
    private long countdown = LONGEST_PERIOD;
    private long period;
    private long steps = 1;
    private long b0, b1, b2, b3, b4, b5, b6, b7;

    /** Returns whether to pause, given the elements that this end can go on with and how many the ring holds. */
    boolean isDue(long gap, long capacity) {
        // A small ring would fill up or run dry during the pause.
        if (gap <= 0 || gap >= Math.min(WIDE_GAP, capacity / 4) || capacity < LEAST_CAPACITY) {
            return false;
        }
        long left = countdown;
        if (left > 0) {
            countdown = left - 1;
        }
        return left <= 0;
    }

    void pause() {
        Backoff.spin((int) steps * SPINS_PER_STEP);
    }

    /** Learns from how many elements went by during a pause. */
    void record(long elements) {
        boolean paid = elements >= WORTHWHILE * steps;
        period = paid ? 0 : Math.min(4 * period + 1, LONGEST_PERIOD);
        countdown = period;
        steps = paid ? Math.min(2 * steps, MOST_STEPS) : 1;
    }
}
