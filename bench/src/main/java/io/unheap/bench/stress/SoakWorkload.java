package io.unheap.bench.stress;

import java.util.SplittableRandom;

/** One round of checked work on one collection. A check that fails throws {@link WrongResultException}. */
interface SoakWorkload {
    /** Operations alternate between tides that mostly add and mostly remove, so tables resize and trees rebalance. */
    int TIDE = 400;

    /** Does one thread's share, while the other threads do theirs. */
    void work(int thread, int operations, SplittableRandom random);

    /** Checks what is left once every thread has ended. */
    void audit();

    static boolean shouldAdd(int operation, SplittableRandom random) {
        return random.nextInt(10) < (operation / TIDE % 2 == 0 ? 8 : 2);
    }
}
