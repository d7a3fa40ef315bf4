package io.unheap.memory.alloc;

/**
 * Block sizes: steps of 16 bytes up to 256, then four steps to each doubling. A block whose size is a multiple of 64 or
 * of 128 is aligned to that.
 */
public final class SizeClasses {
    /** The largest block that is cut from a superblock. Larger ones take whole pages. */
    public static final int MAX_SMALL_BYTES = 64 << 10;
    /** How many classes are cut from superblocks. */
    public static final int SMALL = of(MAX_SMALL_BYTES) + 1;
    /** How many classes cover every size that a region can hold. */
    public static final int ALL = of(Region.MAX_BYTES) + 1;

    private static final int FINE_CLASSES = 16;
    private static final int FINE_LIMIT_LOG = 8;

    private SizeClasses() {}

    /** Returns the smallest class that holds {@code bytes}, which is at least 1. */
    public static int of(long bytes) {
        long last = bytes - 1;
        if (last < 1 << FINE_LIMIT_LOG) {
            return (int) (last >>> 4);
        }
        int log = 63 - Long.numberOfLeadingZeros(last);
        return FINE_CLASSES + (log - FINE_LIMIT_LOG) * 4 + (int) ((last >>> (log - 2)) & 3);
    }

    /** Returns the size of a class's blocks. */
    public static long bytes(int sizeClass) {
        if (sizeClass < FINE_CLASSES) {
            return (sizeClass + 1L) << 4;
        }
        int step = sizeClass - FINE_CLASSES;
        return (5L + (step & 3)) << (FINE_LIMIT_LOG - 2 + (step >>> 2));
    }

    /** Returns the fewest pages that a class's blocks fill with at most a sixteenth left over. */
    static int superblockPages(int sizeClass) {
        long block = bytes(sizeClass);
        int pages = 1;
        while (pages * Pages.BYTES < block || (pages * Pages.BYTES % block) * 16 > pages * Pages.BYTES) {
            pages++;
        }
        return pages;
    }
}
