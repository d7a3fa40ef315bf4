package io.unheap.memory;

/**
 * The one-word pointer that a link holds.
 *
 * <pre>
 * 63        34 33                      2   1      0
 * [ ABA tag  ] [ offset in 16-byte units ] [flag] [mark]
 * </pre>
 *
 * Offset 0 is null. A null pointer can still carry marks and a tag.
 */
public final class Pointers {
    /** The address of no node. */
    public static final long NULL = 0;
    /** The first mark bit, by convention "deleted". */
    public static final int MARK = 1;
    /** The second mark bit. */
    public static final int FLAG = 2;

    private static final long MARKS = MARK | FLAG;
    private static final int TAG_SHIFT = 34;
    private static final long TAG_UNIT = 1L << TAG_SHIFT;
    private static final long OFFSET = (TAG_UNIT - 1) & ~MARKS;
    private static final int OFFSET_SCALE = 2;
    // It changes no address, and gives the JIT a range, from which it proves the bounds checks on a node's fields.
    private static final long ADDRESS_BITS = (1L << 60) - 1;

    private Pointers() {}

    /** Returns an untagged, unmarked pointer to {@code node}, or to nothing, in the region at {@code base}. */
    public static long to(long base, long node) {
        return node == NULL ? 0 : (node - base) >>> OFFSET_SCALE;
    }

    /** Returns the address that a pointer names in the region at {@code base}, or {@link #NULL}. */
    public static long address(long base, long pointer) {
        long offset = pointer & OFFSET;
        return offset == 0 ? NULL : (base & ADDRESS_BITS) + (offset << OFFSET_SCALE);
    }

    /** Returns whether a pointer names no node. */
    public static boolean isNull(long pointer) {
        return (pointer & OFFSET) == 0;
    }

    /** Returns whether two pointers name one node, whatever their marks and tags. */
    public static boolean sameNode(long first, long second) {
        return ((first ^ second) & OFFSET) == 0;
    }

    /** Returns whether {@link #MARK} is set. */
    public static boolean isMarked(long pointer) {
        return (pointer & MARK) != 0;
    }

    /** Returns whether {@link #FLAG} is set. */
    public static boolean isFlagged(long pointer) {
        return (pointer & FLAG) != 0;
    }

    /** Returns both mark bits. */
    public static int marks(long pointer) {
        return (int) (pointer & MARKS);
    }

    /** Returns the pointer with exactly these mark bits. */
    public static long withMarks(long pointer, int marks) {
        return (pointer & ~MARKS) | (marks & MARKS);
    }

    /** Returns the tag. */
    public static long tag(long pointer) {
        return pointer >>> TAG_SHIFT;
    }

    /** Returns the pointer with this tag, cut to the tag's width. */
    public static long withTag(long pointer, long tag) {
        return (pointer & (TAG_UNIT - 1)) | (tag << TAG_SHIFT);
    }

    /** Returns {@code pointer} with the tag that follows that of {@code previous}, wrapping around. */
    public static long succeeding(long previous, long pointer) {
        return withTag(pointer, tag(previous) + 1);
    }
}
