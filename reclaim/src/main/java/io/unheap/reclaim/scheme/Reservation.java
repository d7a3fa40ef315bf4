package io.unheap.reclaim.scheme;

import io.unheap.reclaim.support.Padded;
import io.unheap.reclaim.support.VarHandles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** The times of an {@link EraClock} that one record has announced, for other threads to scan. */
public final class Reservation extends Padded {
    /** For the schemes without a clock. Nobody writes it, and its clock is never at its last era. */
    static final Reservation NONE = new Reservation(new EraClock());

    private static final VarHandle FIRST = VarHandles.field(MethodHandles.lookup(), "first", long.class);

    private final EraClock clock;
    /** The epoch or era at which the operation began. */
    @SuppressWarnings("UnusedVariable") // it is read and written through FIRST
    private long first;
    /** Under intervals, the latest era in which the operation has read a link. */
    private volatile long last;
    /** Under epochs and QSBR, whether {@code first} counts even outside an operation. */
    private volatile boolean lingering;

    Reservation(EraClock clock) {
        this.clock = clock;
    }

    public EraClock clock() {
        return clock;
    }

    /** Makes the present time the first, with no fence. */
    public void announce() {
        FIRST.setRelease(this, clock.now());
    }

    long observeFirst() {
        return (long) FIRST.getVolatile(this);
    }

    public long last() {
        return last;
    }

    /** Makes the present time the last, and returns it. */
    long extend() {
        long era = clock.now();
        if (era != last) {
            last = era;
            VarHandle.fullFence(); // pairs with ScanFence; once an era, so not worth sparing
        }
        return era;
    }

    boolean isLingering() {
        return lingering;
    }

    /** Announces the present time, and keeps announcing between operations. */
    void linger() {
        announce();
        lingering = true;
        VarHandle.fullFence(); // pairs with the fence in Limbo.admit
    }

    void stopLingering() {
        if (lingering) {
            lingering = false;
        }
    }
}
