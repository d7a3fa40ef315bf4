package io.unheap.reclaim;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** The global epoch or era, alone on its cache line. */
final class Clock extends Padding {
    private static final VarHandle NOW = Participant.field(MethodHandles.lookup(), "now", long.class);

    private volatile long now = 1;

    @SuppressWarnings("unused")
    private long after1, after2, after3, after4, after5, after6, after7;

    long now() {
        return now;
    }

    /** Steps from {@code time} to the next, unless another thread has. */
    void advanceFrom(long time) {
        NOW.compareAndSet(this, time, time + 1);
    }
}
