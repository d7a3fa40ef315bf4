package io.unheap.os;

/** The C library's allocator, the peer that ours is measured against. Needs {@link VirtualMemory#isAvailable()}. */
public final class SystemAllocator {
    private SystemAllocator() {}

    /** Returns a block's address, or 0 when memory is exhausted. */
    public static long malloc(long bytes) {
        return Libc.malloc(bytes);
    }

    /** Frees a block from {@link #malloc}. */
    public static void free(long address) {
        Libc.free(address);
    }
}
