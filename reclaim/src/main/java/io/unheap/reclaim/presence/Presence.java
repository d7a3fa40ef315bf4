package io.unheap.reclaim.presence;

/**
 * The word in which a record says where its holder is.
 *
 * <pre>
 * bit 0 protecting   bits 1-7 the slots that the gate declared   bits 8-63 the gate's id
 * </pre>
 */
public final class Presence {
    /** The most slots that a gate can declare. */
    public static final int MAX_SLOTS = 64;
    /** Outside any operation. */
    public static final long IDLE = 0;
    /** The gate of the domain's own calls, such as a sweep. Structures' gates have higher ids. */
    static final long HOUSEKEEPING_GATE = 1;
    /** Inside one of the domain's own calls. */
    public static final long HOUSEKEEPING = inside(HOUSEKEEPING_GATE, 0);

    private static final long PROTECTING = 1;

    private Presence() {}

    static long inside(long gate, int slots) {
        return (gate << 8) | ((long) slots << 1) | PROTECTING;
    }

    /** Returns whether the holder may have references to nodes. */
    public static boolean isProtecting(long presence) {
        return (presence & PROTECTING) != 0;
    }

    /** Returns how many slots the operation may use. */
    public static int slots(long presence) {
        return (int) (presence >>> 1) & 127;
    }

    /** Returns the presence inside the same gate that protects nothing. */
    public static long paused(long presence) {
        return presence & ~PROTECTING;
    }

    static long resumed(long presence) {
        return presence | PROTECTING;
    }

    static boolean isSameGate(long presence, long other) {
        return paused(presence) == paused(other);
    }
}
