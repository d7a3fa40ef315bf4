package io.unheap.os;

/** Anonymous memory mappings. Check {@link #isAvailable()} before any other call. */
public final class VirtualMemory {
    private static final int READ = 0x1;
    private static final int WRITE = 0x2;
    private static final int FIXED = 0x10;
    private static final int PRIVATE_ANONYMOUS_UNRESERVED = 0x2 | 0x20 | 0x4000;
    private static final int DONT_NEED = 4;
    private static final int HUGE_PAGES = 14;
    private static final int PAGE_SIZE = 30;
    private static final int PHYSICAL_PAGES = 85;

    private VirtualMemory() {}

    /** Returns whether this platform has the calls. */
    public static boolean isAvailable() {
        return Libc.AVAILABLE;
    }

    /** Returns the size of the system's small pages. */
    public static long pageBytes() {
        return Libc.sysconf(PAGE_SIZE);
    }

    /** Returns the machine's physical memory. */
    public static long physicalBytes() {
        return Libc.sysconf(PHYSICAL_PAGES) * pageBytes();
    }

    /** Reserves a zeroed range. The system commits each page when it is first touched. */
    public static long reserve(long bytes) {
        return map(0, bytes, READ | WRITE, 0);
    }

    /** Frees all the memory of a reserved range in one step, and leaves its addresses readable, as zeros. */
    public static void vacate(long address, long bytes) {
        map(address, bytes, READ, FIXED);
    }

    /** Makes a vacated range, or its start, as good as newly reserved. */
    public static void reoccupy(long address, long bytes) {
        map(address, bytes, READ | WRITE, FIXED);
    }

    private static long map(long at, long bytes, int protection, int flags) {
        long address = Libc.mmap(at, bytes, protection, PRIVATE_ANONYMOUS_UNRESERVED | flags, -1, 0);
        if (address == -1) {
            throw new IllegalStateException("The system refused to reserve " + bytes + " bytes (mmap errno "
                    + Libc.errno() + "): lower maxBytes, or raise `ulimit -v`");
        }
        return address;
    }

    /** Asks for transparent huge pages, and returns whether the system took the advice. */
    public static boolean adviseHugePages(long address, long bytes) {
        return Libc.madvise(address, bytes, HUGE_PAGES) == 0;
    }

    /** Gives whole pages back, and returns whether that worked. They stay mapped and read as zero. */
    public static boolean discard(long address, long bytes) {
        return Libc.madvise(address, bytes, DONT_NEED) == 0;
    }

    /** Commits a range and keeps it from being swapped out. */
    public static void lock(long address, long bytes) {
        if (Libc.mlock(address, bytes) != 0) {
            throw new IllegalStateException("The system refused to lock " + bytes + " bytes (mlock errno "
                    + Libc.errno() + "): lower maxBytes, or raise `ulimit -l`");
        }
    }
}
