package io.unheap.reclaim.scheme;

/**
 * What a scheme knows of a shape: a type of node.
 *
 * @param id a number that no other shape has
 * @param firstLink the offset of the first of the node's links, which lie side by side
 * @param bytes the node's least size, header included
 * @param pinnable whether nodes of this type may be pinned
 */
public record NodeLayout(int id, long firstLink, int links, long bytes, boolean pinnable) {
    /** The bytes at the start of each node that belong to the scheme. */
    public static final int HEADER = 8;
    /** The bits that an id may take. */
    public static final int ID_BITS = 24;

    /** Returns the offset of a link or, given the number of links, of what follows them. */
    long offsetOf(int index) {
        return firstLink + (long) index * Long.BYTES;
    }
}
