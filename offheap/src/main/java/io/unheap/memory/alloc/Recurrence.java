package io.unheap.memory.alloc;

import java.util.Arrays;

/**
 * Learns which sizes of huge block come again. A table that a map has outgrown is best given back to the system at once,
 * but doing so with a value that is overwritten costs a system call and its page faults every time. So a size class is
 * given back until one of its blocks is asked for after that, and is kept from then on.
 *
 * <p>The states are hints. A race between threads costs at most another system call.
 */
final class Recurrence {
    private static final byte UNSEEN = 0;
    private static final byte FREED = 1;
    private static final byte RECURRING = 2;

    private final byte[] states = new byte[SizeClasses.ALL];

    /** Notes that a block is taken. */
    void taken(long bytes) {
        int sizeClass = SizeClasses.of(bytes);
        if (states[sizeClass] == FREED) {
            states[sizeClass] = RECURRING;
        }
    }

    /** Notes that a block is freed, and returns whether its size recurs. */
    boolean freed(long bytes) {
        int sizeClass = SizeClasses.of(bytes);
        if (states[sizeClass] == UNSEEN) {
            states[sizeClass] = FREED;
        }
        return states[sizeClass] == RECURRING;
    }

    void forget() {
        Arrays.fill(states, UNSEEN);
    }
}
