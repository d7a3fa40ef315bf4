package io.unheap.parts;

import io.unheap.algorithm.Batch;

/**
 * The order in which a table that resizes is scanned, when a hash's high bits choose its place.
 *
 * <p>A scan cuts the range of hashes into equal <em>cells</em>, each a few places of the table as it is when the scan starts,
 * and keeps those cells however the table changes. It takes them in golden-ratio strides, so that any stretch of the scan is
 * spread over the whole range. In plain order, the keys left after removing a scan's first part would share one corner of the
 * range, and a table that shrank would pile them into a few places. So would keys put into a small table in a scan's order.
 *
 * <pre>
 * position:  bits 32-37 the number n of a cell's bits   then n bits, how many cells are done   then the offset in the cell
 * </pre>
 *
 * Offsets count in the high 32 bits of a hash. Hashes are unsigned.
 */
public final class ScanOrder {
    private static final long GOLDEN = 0x9E37_79B9_7F4A_7C15L;

    private ScanOrder() {}

    /** Gives a scan that has not begun as many cells as this, rounded down to a power of two. */
    public static void begin(Batch batch, long cells) {
        if (batch.position() == Long.MIN_VALUE) {
            batch.resumeAt((long) Long.numberOfTrailingZeros(Long.highestOneBit(cells | 1)) << Integer.SIZE);
        }
    }

    /** Returns the first hash that the scan has yet to cover in its cell. */
    public static long firstHash(Batch batch) {
        return startOfCell(batch, 0) | ((batch.position() << Integer.SIZE) & withinCell(batch));
    }

    /** Returns the last hash of the scan's cell. */
    public static long lastHash(Batch batch) {
        return startOfCell(batch, 0) | withinCell(batch);
    }

    /** Returns the first hash of the cell that comes so many cells after the scan's own. */
    public static long startOfCell(Batch batch, int ahead) {
        int shift = -cellBits(batch);
        long step = ((batch.position() << Integer.SIZE) >>> shift) + ahead;
        // The stride is odd, so the steps meet each cell once.
        return ((step * ((GOLDEN >>> shift) | 1)) << shift) & ~withinCell(batch);
    }

    /** Moves a scan past the hashes from {@link #firstHash} to {@code last}, which is in the same cell. */
    public static void advance(Batch batch, long last) {
        long next = batch.position() + ((last - firstHash(batch)) >>> Integer.SIZE) + 1;
        if (next >>> Integer.SIZE == cellBits(batch)) {
            batch.resumeAt(next);
        } else {
            batch.finish();
        }
    }

    private static int cellBits(Batch batch) {
        return (int) (batch.position() >>> Integer.SIZE);
    }

    private static long withinCell(Batch batch) {
        return -1L >>> cellBits(batch);
    }
}
