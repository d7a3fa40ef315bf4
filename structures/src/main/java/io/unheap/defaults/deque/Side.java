package io.unheap.defaults.deque;

import io.unheap.memory.Pointers;
import io.unheap.memory.Words;

/**
 * The deque's array as one end sees it, so that the paper's right-hand operations serve both ends. For the left end,
 * "outward" is to the left, and LN and RN change places.
 *
 * <p>An entry is a link whose tag is the paper's counter. It names a node, or is one of three nulls, told apart by their
 * marks. RN has none, so zeroed memory is all RN.
 */
final class Side {
    static final int RN = 0;
    static final int LN = Pointers.MARK;
    static final int DN = Pointers.FLAG;

    /** This end's null: RN on the right. */
    final int ownNull;
    /** The other end's null. */
    final int otherNull;

    private final long first;
    private final long last;
    private final long step;
    private final long hint;

    /** Views {@code entries} links from {@code first} on, with the word at {@code hint} for this end's offset. */
    Side(long first, long entries, boolean right, long hint) {
        this.ownNull = right ? RN : LN;
        this.otherNull = right ? LN : RN;
        this.first = first;
        this.last = first + (entries - 1) * Long.BYTES;
        this.step = right ? Long.BYTES : -Long.BYTES;
        this.hint = hint;
    }

    static boolean is(long entry, int kindOfNull) {
        return Pointers.isNull(entry) && Pointers.marks(entry) == kindOfNull;
    }

    /** The paper's k + 1, around the circle. */
    long outward(long link) {
        return wrap(link + step);
    }

    /** The paper's k - 1, around the circle. */
    long inward(long link) {
        return wrap(link - step);
    }

    private long wrap(long link) {
        if (link > last) {
            return first;
        }
        return link < first ? last : link;
    }

    /** Returns whether a link is the array's outermost on this side: the paper's MAX + 1. */
    boolean isAtEdge(long link) {
        return link == (step > 0 ? last : first);
    }

    /** Returns whether an entry and the one inward of it show this end of the deque. */
    boolean isEnd(long inner, long outer) {
        return !is(inner, ownNull) && (is(outer, ownNull) || (is(outer, DN) && !is(inner, DN)));
    }

    /**
     * Returns the link that seems to hold this end's innermost null. It searches both ways from the hint, so the cost is
     * the hint's error. The end may slip past a search under way, so each of a doubling series starts afresh.
     */
    long oracle() {
        for (long radius = 2; ; radius = Math.min(2 * radius, last - first)) {
            long ahead = first + Words.getAcquire(hint);
            if (seemsEnd(ahead)) {
                return ahead;
            }
            long behind = ahead;
            for (long distance = 0; distance < radius; distance++) {
                ahead = outward(ahead);
                if (seemsEnd(ahead)) {
                    return setHint(ahead);
                }
                behind = inward(behind);
                if (seemsEnd(behind)) {
                    return setHint(behind);
                }
            }
        }
    }

    private boolean seemsEnd(long link) {
        return isEnd(Words.getAcquire(inward(link)), Words.getAcquire(link));
    }

    /** Says where the end is. A late hint costs only a search, so a plain store will do. Returns the link. */
    long setHint(long link) {
        Words.setRelease(hint, link - first);
        return link;
    }
}
