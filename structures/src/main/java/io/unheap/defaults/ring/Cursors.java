package io.unheap.defaults.ring;

import io.unheap.parts.Fields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** What the two ends of a {@link MessageRing} tell each other, each end on cache lines of its own. */
@SuppressWarnings("UnusedVariable") // padding
final class Cursors {
    private static final VarHandle TAIL = Fields.ofLong(MethodHandles.lookup(), "tail");
    private static final VarHandle HEAD = Fields.ofLong(MethodHandles.lookup(), "head");
    private static final VarHandle RELEASED = Fields.ofLong(MethodHandles.lookup(), "released");
    private static final VarHandle CANCELLED = Fields.ofLong(MethodHandles.lookup(), "cancelled");

    private long a0, a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11, a12, a13, a14;
    /** Every frame before it has its header. */
    volatile long tail;
    /** The tail at the last offer that failed, if there are many producers. */
    volatile long refusedAt;
    /** How many frames between the head and the tail are cancelled. */
    volatile long cancelled;

    private long b0, b1, b2, b3, b4, b5, b6, b7, b8, b9, b10, b11, b12, b13, b14;
    /** Every frame before it has been taken. */
    volatile long head;
    /** A lone consumer has finished with every frame before it. Many consumers say so in each header instead. */
    volatile long released;

    private long c0, c1, c2, c3, c4, c5, c6, c7, c8, c9, c10, c11, c12, c13, c14;

    void setTail(long cursor) {
        TAIL.setRelease(this, cursor);
    }

    void setHead(long cursor) {
        HEAD.setRelease(this, cursor);
    }

    boolean tryMoveHead(long from, long to) {
        return HEAD.compareAndSet(this, from, to);
    }

    void release(long cursor) {
        RELEASED.setRelease(this, cursor);
    }

    void addCancelled(long frames) {
        long unused = (long) CANCELLED.getAndAdd(this, frames);
    }
}
