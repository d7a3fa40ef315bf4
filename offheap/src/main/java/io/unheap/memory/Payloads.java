package io.unheap.memory;

import io.unheap.memory.check.Shadow;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Plain access to native payload bytes: little-endian, at any alignment. It is as unsafe as {@link Words}. */
public final class Payloads {
    private static final VarHandle BYTE = handle(ValueLayout.JAVA_BYTE);
    private static final VarHandle SHORT = handle(ValueLayout.JAVA_SHORT_UNALIGNED);
    private static final VarHandle INT = handle(ValueLayout.JAVA_INT_UNALIGNED);
    private static final VarHandle LONG = handle(ValueLayout.JAVA_LONG_UNALIGNED);

    private Payloads() {}

    private static VarHandle handle(ValueLayout layout) {
        return layout.withOrder(ByteOrder.LITTLE_ENDIAN).varHandle().withInvokeExactBehavior();
    }

    /** Reads one {@code byte}. */
    public static byte getByte(long address) {
        checkRead(address, Byte.BYTES);
        return (byte) BYTE.get(Words.ALL, address);
    }

    /** Writes one {@code byte}. */
    public static void putByte(long address, byte value) {
        checkWrite(address, Byte.BYTES);
        BYTE.set(Words.ALL, address, value);
    }

    /** Reads one {@code short}. */
    public static short getShort(long address) {
        checkRead(address, Short.BYTES);
        return (short) SHORT.get(Words.ALL, address);
    }

    /** Writes one {@code short}. */
    public static void putShort(long address, short value) {
        checkWrite(address, Short.BYTES);
        SHORT.set(Words.ALL, address, value);
    }

    /** Reads one {@code int}. */
    public static int getInt(long address) {
        checkRead(address, Integer.BYTES);
        return (int) INT.get(Words.ALL, address);
    }

    /** Writes one {@code int}. */
    public static void putInt(long address, int value) {
        checkWrite(address, Integer.BYTES);
        INT.set(Words.ALL, address, value);
    }

    /** Reads one {@code long}. */
    public static long getLong(long address) {
        checkRead(address, Long.BYTES);
        return (long) LONG.get(Words.ALL, address);
    }

    /** Writes one {@code long}. */
    public static void putLong(long address, long value) {
        checkWrite(address, Long.BYTES);
        LONG.set(Words.ALL, address, value);
    }

    /** Copies from native memory to an array. */
    public static void read(long address, byte[] into, int offset, int length) {
        checkRead(address, length);
        MemorySegment.copy(Words.ALL, ValueLayout.JAVA_BYTE, address, into, offset, length);
    }

    /** Copies from native memory to a segment. */
    public static void read(long address, MemorySegment into, long offset, long length) {
        checkRead(address, length);
        MemorySegment.copy(Words.ALL, address, into, offset, length);
    }

    /** Copies from an array to native memory. */
    public static void write(long address, byte[] from, int offset, int length) {
        checkWrite(address, length);
        MemorySegment.copy(from, offset, Words.ALL, ValueLayout.JAVA_BYTE, address, length);
    }

    /** Copies from a segment to native memory. */
    public static void write(long address, MemorySegment from, long offset, long length) {
        checkWrite(address, length);
        MemorySegment.copy(from, offset, Words.ALL, address, length);
    }

    private static void checkRead(long address, long length) {
        if (Shadow.ENABLED) {
            Shadow.checkRead(address, length);
        }
    }

    private static void checkWrite(long address, long length) {
        if (Shadow.ENABLED) {
            Shadow.checkWrite(address, length);
        }
    }
}
