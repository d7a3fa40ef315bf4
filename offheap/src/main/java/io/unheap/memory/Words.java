package io.unheap.memory;

import io.unheap.memory.check.Probes;
import io.unheap.memory.check.Shadow;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;

/**
 * All access to native words, by absolute address. Addresses must be aligned to the size accessed.
 *
 * <p>This is for authors of structures, and is as unsafe as C: a wrong address can crash the JVM. Develop with {@code
 * -Dunheap.checked=true}, under which an access to memory that is not allocated throws {@link IllegalStateException}.
 */
public final class Words {
    @SuppressWarnings("restricted") // a constant unbounded segment lets the JIT drop its liveness checks
    static final MemorySegment ALL = MemorySegment.NULL.reinterpret(Long.MAX_VALUE);

    private static final VarHandle LONG = ValueLayout.JAVA_LONG.varHandle().withInvokeExactBehavior();
    // Plain accesses skip the alignment check.
    private static final VarHandle PLAIN =
            ValueLayout.JAVA_LONG_UNALIGNED.varHandle().withInvokeExactBehavior();
    private static final VarHandle INT = ValueLayout.JAVA_INT.varHandle().withInvokeExactBehavior();
    // Filling needs a slice, which is an object; copying from here needs none.
    private static final MemorySegment ZEROS = MemorySegment.ofArray(new long[1024]);
    private static final boolean CHECKED = Shadow.ENABLED;

    private Words() {}

    /** Reads a word with no ordering. */
    public static long get(long address) {
        if (CHECKED) {
            Shadow.checkRead(address);
        }
        return (long) PLAIN.get(ALL, address);
    }

    /**
     * Reads any word of a region, live or not, with no ordering and no check. It is for a read that is validated
     * afterwards, and for bringing a cache line in, since Java has no prefetch; the result must then still be used, or
     * the compiler drops the read.
     */
    public static long touch(long address) {
        if (CHECKED) {
            Probes.beforeTouch();
        }
        return (long) PLAIN.get(ALL, address);
    }

    /** Reads a word; later accesses stay after it. */
    public static long getAcquire(long address) {
        if (CHECKED) {
            Shadow.checkRead(address);
        }
        return (long) LONG.getAcquire(ALL, address);
    }

    /** Reads a word in the total order of volatile accesses. */
    public static long getVolatile(long address) {
        if (CHECKED) {
            Shadow.checkRead(address);
        }
        return (long) LONG.getVolatile(ALL, address);
    }

    /** Writes a word with no ordering. */
    public static void set(long address, long value) {
        if (CHECKED) {
            Shadow.checkWrite(address);
        }
        PLAIN.set(ALL, address, value);
    }

    /** Writes a word; earlier accesses stay before it. */
    public static void setRelease(long address, long value) {
        if (CHECKED) {
            Shadow.checkWrite(address);
        }
        LONG.setRelease(ALL, address, value);
    }

    /** Writes a word in the total order of volatile accesses. */
    public static void setVolatile(long address, long value) {
        if (CHECKED) {
            Shadow.checkWrite(address);
        }
        LONG.setVolatile(ALL, address, value);
    }

    /** Replaces a word if it equals {@code expected}, with volatile ordering. */
    public static boolean compareAndSet(long address, long expected, long value) {
        return compareAndExchange(address, expected, value) == expected;
    }

    /** As {@link #compareAndSet}, but returns the word found. */
    public static long compareAndExchange(long address, long expected, long value) {
        if (CHECKED) {
            Shadow.checkRead(address);
        }
        return (long) LONG.compareAndExchange(ALL, address, expected, value);
    }

    /** Replaces a word atomically, and returns what it held. */
    public static long getAndSet(long address, long value) {
        if (CHECKED) {
            Shadow.checkWrite(address);
        }
        return (long) LONG.getAndSet(ALL, address, value);
    }

    /** Adds to a word atomically, and returns what it held. */
    public static long getAndAdd(long address, long delta) {
        if (CHECKED) {
            Shadow.checkWrite(address);
        }
        return (long) LONG.getAndAdd(ALL, address, delta);
    }

    /** Sets bits of a word atomically, and returns what it held. */
    public static long getAndBitwiseOr(long address, long bits) {
        if (CHECKED) {
            Shadow.checkWrite(address);
        }
        return (long) LONG.getAndBitwiseOr(ALL, address, bits);
    }

    /** Keeps only the given bits of a word atomically, and returns what it held. */
    public static long getAndBitwiseAnd(long address, long bits) {
        if (CHECKED) {
            Shadow.checkWrite(address);
        }
        return (long) LONG.getAndBitwiseAnd(ALL, address, bits);
    }

    /** Reads a half word; later accesses stay after it. */
    public static int getIntAcquire(long address) {
        if (CHECKED) {
            Shadow.checkRead(address);
        }
        return (int) INT.getAcquire(ALL, address);
    }

    /** Writes a half word; earlier accesses stay before it. */
    public static void setIntRelease(long address, int value) {
        if (CHECKED) {
            Shadow.checkWrite(address);
        }
        INT.setRelease(ALL, address, value);
    }

    /** Replaces a half word if it equals {@code expected}, with volatile ordering. */
    public static boolean compareAndSetInt(long address, int expected, int value) {
        if (CHECKED) {
            Shadow.checkWrite(address);
        }
        return (boolean) INT.compareAndSet(ALL, address, expected, value);
    }

    /** Adds to a half word atomically, and returns what it held. */
    public static int getAndAddInt(long address, int delta) {
        if (CHECKED) {
            Shadow.checkWrite(address);
        }
        return (int) INT.getAndAdd(ALL, address, delta);
    }

    /** Zeroes a range, with no ordering. */
    public static void zero(long address, long bytes) {
        if (CHECKED) {
            Shadow.checkWrite(address, bytes);
        }
        for (long done = 0; done < bytes; done += ZEROS.byteSize()) {
            MemorySegment.copy(ZEROS, 0, ALL, address + done, Math.min(bytes - done, ZEROS.byteSize()));
        }
    }

    /** Copies a range, with no ordering. The ranges may overlap. */
    public static void copy(long from, long to, long bytes) {
        if (CHECKED) {
            Shadow.checkRead(from, bytes);
            Shadow.checkWrite(to, bytes);
        }
        MemorySegment.copy(ALL, from, ALL, to, bytes);
    }
}
