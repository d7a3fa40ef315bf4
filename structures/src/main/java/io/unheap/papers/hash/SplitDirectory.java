package io.unheap.papers.hash;

import io.unheap.memory.MemoryBudgetException;
import io.unheap.memory.Words;
import io.unheap.parts.ResizeEvent;
import io.unheap.reclaim.Guard;

/**
 * The buckets of a {@link SplitOrderedMap}: an array of zeroed cells that doubles by gaining a segment, so that no cell
 * ever moves. Segment 0 has the first buckets, and each later one as many as all before it.
 *
 * <pre>
 * root:  0 number of buckets   8 each segment's distance from the root, or 0   320 segment 0
 * </pre>
 *
 * A segment is installed before the number of buckets covers it.
 */
final class SplitDirectory {
    /** A bucket's number has at most this many bits. */
    static final int BUCKET_BITS = 32;

    private static final long CELL_BYTES = 32;
    private static final long MAX_BUCKETS = 1L << BUCKET_BITS;
    private static final long BUCKETS = 0;
    private static final long SEGMENTS = 8;
    private static final long FIRST_SEGMENT = 320;

    private final long root;
    private final long firstBuckets;
    private final int firstBits;

    SplitDirectory(Guard guard, long buckets) {
        this.firstBuckets = Math.min(TableSizes.powerOfTwo(buckets), MAX_BUCKETS);
        this.firstBits = Long.numberOfTrailingZeros(firstBuckets);
        this.root = TableSizes.allocate(guard, FIRST_SEGMENT + firstBuckets * CELL_BYTES);
        Words.set(entry(0), FIRST_SEGMENT);
        Words.setRelease(root + BUCKETS, firstBuckets);
    }

    long buckets() {
        return Words.getAcquire(root + BUCKETS);
    }

    /** Returns the address of a bucket's cell. */
    long cell(long bucket) {
        int segment = segmentOf(bucket);
        long firstInSegment = (firstBuckets << segment >>> 1) & -firstBuckets;
        return root + Words.get(entry(segment)) + (bucket - firstInSegment) * CELL_BYTES;
    }

    private int segmentOf(long bucket) {
        return Long.SIZE - Long.numberOfLeadingZeros(bucket >>> firstBits);
    }

    private long entry(int segment) {
        return root + SEGMENTS + (long) segment * Long.BYTES;
    }

    /** Doubles the buckets if there are still {@code buckets} of them, and there is room. */
    void tryDouble(Guard guard, long buckets) {
        if (buckets < MAX_BUCKETS
                && tryInstall(guard, entry(segmentOf(buckets)), buckets)
                && Words.compareAndSet(root + BUCKETS, buckets, 2 * buckets)) {
            ResizeEvent.emit("split-ordered", buckets, 2 * buckets);
        }
    }

    private boolean tryInstall(Guard guard, long entry, long cells) {
        if (Words.getAcquire(entry) != 0) {
            return true;
        }
        long segment;
        try {
            segment = TableSizes.allocate(guard, cells * CELL_BYTES);
        } catch (MemoryBudgetException full) {
            return false; // the insertion that asked has taken effect, and longer chains are still correct
        }
        if (!Words.compareAndSet(entry, 0, segment - root)) {
            guard.freeBlock(segment);
        }
        return true;
    }

    void free(Guard guard) {
        for (int segment = 1; segment <= segmentOf(MAX_BUCKETS - 1); segment++) {
            long distance = Words.get(entry(segment));
            if (distance != 0) {
                guard.freeBlock(root + distance);
            }
        }
        guard.freeBlock(root);
    }
}
