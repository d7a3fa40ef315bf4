package io.unheap.os;

/**
 * What Unheap asks of Linux about memory, as an interface so that a test can play a system that refuses. As in the
 * kernel's own convention, a call that fails returns minus its error number.
 */
public interface Kernel {
    /** The real one. Only {@link #read} works unless {@link VirtualMemory#isAvailable()}. */
    Kernel LINUX = new Linux();

    /** Maps anonymous memory, and returns its address. */
    long mmap(long address, long bytes, int protection, int flags);

    /** Unmaps a range. */
    int munmap(long address, long bytes);

    /** Sets how a range may be accessed. */
    int mprotect(long address, long bytes, int protection);

    /** Gives advice about a range. */
    int madvise(long address, long bytes, int advice);

    /** Commits a range and keeps it out of swap. */
    int mlock(long address, long bytes);

    /** Undoes {@link #mlock}. */
    int munlock(long address, long bytes);

    /** Returns the size of the small pages. */
    long pageBytes();

    /** Returns the machine's physical memory, or a negative number if it is unknown. */
    long physicalBytes();

    /** Returns the text of a file under {@code /proc} or {@code /sys}, or nothing if it cannot be read. */
    String read(String path);
}
