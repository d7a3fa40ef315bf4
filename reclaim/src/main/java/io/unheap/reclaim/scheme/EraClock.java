package io.unheap.reclaim.scheme;

import io.unheap.reclaim.support.Padded;
import io.unheap.reclaim.support.VarHandles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** The global epoch or era, alone on its cache line. */
public final class EraClock extends Padded {
    private static final VarHandle NOW = VarHandles.field(MethodHandles.lookup(), "now", long.class);

    private volatile long now = 1;

    @SuppressWarnings("unused")
    private long after1, after2, after3, after4, after5, after6, after7;

    EraClock() {}

    /** Returns the time, which is never 0. */
    public long now() {
        return now;
    }

    /** Steps from {@code time} to the next, unless another thread has. */
    void advanceFrom(long time) {
        NOW.compareAndSet(this, time, time + 1);
    }
}
