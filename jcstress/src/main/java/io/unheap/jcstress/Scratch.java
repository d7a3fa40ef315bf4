package io.unheap.jcstress;

import io.unheap.memory.Words;
import java.lang.foreign.Arena;
import java.util.concurrent.atomic.AtomicLong;

/** Native words for a test's state, each on a cache line of its own, from a ring far longer than the states alive. */
final class Scratch {
    private static final long LINE = 64;
    private static final long WORDS = 1 << 17;
    private static final long BASE = Arena.global().allocate(WORDS * LINE, LINE).address();
    private static final AtomicLong TAKEN = new AtomicLong();

    private Scratch() {}

    /** Returns the address of a word that holds 0. */
    static long word() {
        long address = BASE + TAKEN.getAndIncrement() % WORDS * LINE;
        Words.set(address, 0);
        return address;
    }
}
