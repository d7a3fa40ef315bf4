package io.unheap.queue;

import io.unheap.memory.Words;

/**
 * Keeps consumers a little behind a producer that is streaming. A consumer that polls the very cache line being filled takes
 * it away after each element, which slows the producer several times over, so the queue never gets ahead again.
 *
 * <p>So a consumer that has just caught up may spin for about a microsecond. If several elements arrive meanwhile, it will
 * do so again; if not, it lets up to 4,096 catch-ups go by first. A quiet queue or an exchange of single messages therefore
 * almost never waits.
 *
 * <pre>
 * state:  0 the cell last found empty   8 catch-ups to let go by   16 how many those were
 * </pre>
 *
 * Consumers share the state without synchronising: it only steers a delay.
 */
final class Slack {
    /** How many elements must arrive during a wait for it to have paid. */
    static final int WORTHWHILE = 6;

    private static final long LAST_EMPTY = 0;
    private static final long COUNTDOWN = 8;
    private static final long PERIOD = 16;
    private static final int LONGEST_PERIOD = 4096;
    private static final int SPINS = 48;

    private Slack() {}

    static void initialise(long state) {
        Words.set(state + COUNTDOWN, LONGEST_PERIOD);
    }

    /** Called on finding {@code cell} empty. Returns whether it has waited; {@code later} is where arrivals would reach. */
    static boolean maybeWait(long state, long cell, long later) {
        if (Words.get(state + LAST_EMPTY) == cell) {
            return false;
        }
        Words.set(state + LAST_EMPTY, cell);
        long countdown = Words.get(state + COUNTDOWN);
        if (countdown > 0) {
            Words.set(state + COUNTDOWN, countdown - 1);
            return false;
        }
        for (int spin = 0; spin < SPINS; spin++) {
            Thread.onSpinWait();
        }
        long period = Words.getAcquire(later) != 0 ? 0 : Math.min(4 * Words.get(state + PERIOD) + 1, LONGEST_PERIOD);
        Words.set(state + PERIOD, period);
        Words.set(state + COUNTDOWN, period);
        return true;
    }
}
