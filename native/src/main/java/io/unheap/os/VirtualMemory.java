package io.unheap.os;

/**
 * Anonymous memory mappings. A range is <i>vacant</i>, when it reads as zeros and costs only addresses, or <i>occupied</i>,
 * when it is writable too. Check {@link #isAvailable()} before any other call.
 *
 * <p>A failed {@code mmap(MAP_FIXED)} may have unmapped its range, which any thread can then be given. So occupying, which
 * the system often refuses, uses {@code mprotect}, and only {@link #vacate} replaces a mapping.
 */
public final class VirtualMemory {
    private static final int READ = 0x1;
    private static final int WRITE = 0x2;
    private static final int FIXED = 0x10;
    private static final int FIXED_NO_REPLACE = 0x10_0000;
    private static final int PRIVATE_ANONYMOUS_UNRESERVED = 0x2 | 0x20 | 0x4000;
    private static final int DONT_NEED = 4;
    private static final int HUGE_PAGES = 14;
    private static final int NO_HUGE_PAGES = 15;
    private static final int ATTEMPTS_TO_FILL_A_HOLE = 3;

    private final Kernel kernel;
    private final long pageBytes;

    /** Maps memory through a kernel. */
    public VirtualMemory(Kernel kernel) {
        this.kernel = kernel;
        this.pageBytes = kernel.pageBytes();
    }

    /** Returns whether this platform has the calls. */
    public static boolean isAvailable() {
        return Libc.AVAILABLE;
    }

    /** Returns the size of the system's small pages. */
    public long pageBytes() {
        return pageBytes;
    }

    /** Reserves a vacant range. Its address is a multiple of {@code alignment}, as {@code bytes} must be. */
    public long reserve(long bytes, long alignment) {
        long mapped = kernel.mmap(0, bytes + alignment, READ, PRIVATE_ANONYMOUS_UNRESERVED);
        if (mapped < 0) {
            throw refusal(bytes + alignment, "mmap", mapped);
        }
        // The system hands addresses out downwards, so the highest choice tends to adjoin the previous range.
        long address = (mapped + alignment) & -alignment;
        release(mapped, address - mapped);
        release(address + bytes, mapped + alignment - address);
        return address;
    }

    /** Reserves exactly this range as vacant if nothing is mapped in it, and returns whether it did. */
    public boolean reserveAt(long address, long bytes) {
        long mapped = kernel.mmap(address, bytes, READ, PRIVATE_ANONYMOUS_UNRESERVED | FIXED_NO_REPLACE);
        if (mapped >= 0 && mapped != address) {
            release(mapped, bytes); // before Linux 4.17 the address is only a hint
        }
        return mapped == address;
    }

    /** Unmaps a range that no thread has ever read. If that fails, only addresses are lost. */
    public void release(long address, long bytes) {
        if (bytes > 0) {
            kernel.munmap(address, bytes);
        }
    }

    /** Makes a vacant range writable, or throws and leaves it vacant. Each page is committed when first touched. */
    public void occupy(long address, long bytes) {
        int result = kernel.mprotect(address, bytes, READ | WRITE);
        if (result < 0) {
            kernel.mprotect(address, bytes, READ); // a part may have changed
            throw refusal(bytes, "mprotect", result);
        }
    }

    /**
     * Frees all the memory of a range and leaves it vacant. If it returns false, the addresses may be somebody else's by
     * now, and must never be written, advised or mapped again.
     */
    public boolean vacate(long address, long bytes) {
        // The pages go first, while the range is certainly ours.
        if (!discard(address, bytes)) {
            kernel.munlock(address, bytes);
            discard(address, bytes);
        }
        // Only a new mapping drops the page tables, the advice and the charge against the commit limit.
        if (kernel.mmap(address, bytes, READ, PRIVATE_ANONYMOUS_UNRESERVED | FIXED) == address) {
            return true;
        }
        // A late reader would fault in a hole. If there is none, nothing tells our old mapping from a newcomer's.
        for (int attempt = 0; attempt < ATTEMPTS_TO_FILL_A_HOLE; attempt++) {
            if (reserveAt(address, bytes)) {
                return true;
            }
        }
        return false;
    }

    /** Asks for transparent huge pages, or for none. A system that has none refuses, which does no harm. */
    public void adviseHugePages(long address, long bytes, boolean wanted) {
        if (bytes > 0) {
            kernel.madvise(address, bytes, wanted ? HUGE_PAGES : NO_HUGE_PAGES);
        }
    }

    /** Gives whole pages back, and returns whether that worked. They stay mapped and read as zero. */
    public boolean discard(long address, long bytes) {
        return kernel.madvise(address, bytes, DONT_NEED) == 0;
    }

    /** Commits a range and keeps it from being swapped out. */
    public void lock(long address, long bytes) {
        int result = kernel.mlock(address, bytes);
        if (result < 0) {
            throw new IllegalStateException("The system refused to lock " + bytes + " bytes (mlock errno " + -result
                    + "): lower maxBytes, or raise `ulimit -l`");
        }
    }

    private IllegalStateException refusal(long bytes, String call, long result) {
        return new IllegalStateException("The system refused to reserve " + bytes + " bytes (" + call + " errno "
                + -result + "): " + new Limits(kernel).remedy(bytes));
    }
}
