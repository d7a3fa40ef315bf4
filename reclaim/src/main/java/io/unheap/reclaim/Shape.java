package io.unheap.reclaim;

import io.unheap.reclaim.scheme.NodeLayout;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A type of node. Keep each shape in a constant: type-stable schemes recycle a node only as the same shape and size.
 *
 * <pre>
 * node:  0 header (the scheme's)   8 links, a word each   then the structure's other fields
 * </pre>
 *
 * A node whose size is a multiple of 64 or of 128 bytes is aligned to that.
 */
public final class Shape {
    /** The bytes at the start of each node that belong to the scheme, and so the offset of the first link. */
    public static final int HEADER = NodeLayout.HEADER;

    private static final AtomicInteger IDS = new AtomicInteger();

    final NodeLayout layout;

    private Shape(long firstLink, int links, long bytes, boolean pinnable) {
        if (links < 0 || bytes < Math.max(2L * Long.BYTES, link(links))) {
            throw new IllegalArgumentException(
                    "bytes must be at least 16 and hold the header and " + links + " links, but is " + bytes);
        }
        int id = IDS.getAndIncrement();
        if (id >>> NodeLayout.ID_BITS != 0) {
            throw new IllegalStateException(
                    "More than " + (1 << NodeLayout.ID_BITS) + " shapes: keep each in a constant");
        }
        this.layout = new NodeLayout(id, firstLink, links, bytes, pinnable);
    }

    /** Returns a new shape of {@code bytes} in all, header included, that starts with {@code links} links. */
    public static Shape of(int links, long bytes) {
        return new Shape(HEADER, links, bytes, false);
    }

    /** As {@link #of}, for nodes that are reached by {@link Guard#pin}. */
    public static Shape pinnable(int links, long bytes) {
        return new Shape(HEADER, links, bytes, true);
    }

    /**
     * Returns a new shape whose links come last, from the offset {@code firstLink} on. Nodes with different numbers of
     * links, such as a skip list's, can then have their other fields at the same offsets.
     */
    public static Shape withLinksAt(long firstLink, int links) {
        if (firstLink < HEADER || firstLink % Long.BYTES != 0) {
            throw new IllegalArgumentException("firstLink must be a positive multiple of 8, but is " + firstLink);
        }
        return new Shape(firstLink, links, firstLink + (long) links * Long.BYTES, false);
    }

    /** Returns the offset of a link, or, given the number of links, of the first field after them. */
    public static long link(int index) {
        return HEADER + (long) index * Long.BYTES;
    }

    /** Returns the node's size, header included; for nodes of varying size, the least. */
    public long bytes() {
        return layout.bytes();
    }
}
