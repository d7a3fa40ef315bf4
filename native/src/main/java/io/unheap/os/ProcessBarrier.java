package io.unheap.os;

import java.lang.foreign.Arena;
import java.lang.invoke.VarHandle;

/**
 * The heavy half of an asymmetric fence: every running thread of the process executes a full fence. The light half is
 * then only a matter of keeping the compiler from reordering, which ordered {@code VarHandle} accesses do.
 */
public final class ProcessBarrier {
    private static final long PRIVATE_EXPEDITED = 1 << 3;
    private static final long REGISTER_PRIVATE_EXPEDITED = 1 << 4;
    private static final boolean EXPEDITED = Libc.AVAILABLE && membarrier(REGISTER_PRIVATE_EXPEDITED);

    private ProcessBarrier() {}

    /** Returns whether {@link #run()} is a system call of a few microseconds, cheap enough to use routinely. */
    public static boolean isExpedited() {
        return EXPEDITED;
    }

    /** Fences every thread. */
    public static void run() {
        VarHandle.fullFence();
        if (!EXPEDITED || !membarrier(PRIVATE_EXPEDITED)) {
            // To close a shared arena the JVM shakes hands with each thread, which fences it on any platform.
            Arena.ofShared().close();
        }
        VarHandle.fullFence();
    }

    private static boolean membarrier(long command) {
        return Libc.syscall(Libc.membarrierNumber(), command, 0, 0) == 0;
    }
}
