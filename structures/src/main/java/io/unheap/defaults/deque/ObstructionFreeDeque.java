package io.unheap.defaults.deque;

import static io.unheap.defaults.deque.Side.DN;
import static io.unheap.defaults.deque.Side.is;
import static io.unheap.memory.Pointers.NULL;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.CapacityException;
import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.DequeCore;
import io.unheap.algorithm.Results;
import io.unheap.collections.Option;
import io.unheap.collections.Options;
import io.unheap.collections.Progress;
import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.parts.Backoff;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;

/**
 * The obstruction-free deque of Herlihy, Luchangco and Moir (2003). Comments give the line numbers of the paper's
 * Figure 2, for the right end; a {@link Side} mirrors them.
 *
 * <pre>
 * block:  0 left hint   128 right hint   256 capacity + 2 entries (links)
 * node:   0 header   8 value
 * </pre>
 *
 * Around the circle lie the values, then any RNs, at most one DN, and any LNs, with at least two kinds of null. Every CAS
 * raises its entry's counter, and an entry changes only just after its neighbour's counter was raised. So of two
 * operations that conflict at least one fails, and randomised backoff keeps them from doing so for ever.
 *
 * <p>The linear array of Figure 1 is the same without DN: it starts in the middle, and a push reports "full" at the
 * array's edge, however few values there are.
 *
 * <p>Departure: a value has no room beside a counter, so it lives in a node, which the pop retires.
 */
public final class ObstructionFreeDeque implements DequeCore {
    public static final Declaration<DequeCore> DECLARATION = Declaration.<DequeCore>of(
                    Progress.OBSTRUCTION_FREE, 1, ObstructionFreeDeque::new)
            .withFixedSize()
            .accepts(Option.LINEAR);

    private static final long DEFAULT_CAPACITY = 1 << 20;
    /** More entries than any budget holds, and few enough that their size cannot overflow. */
    private static final long MAX_CAPACITY = 1L << 40;

    private static final Shape NODE = Shape.of(0, 16);
    private static final long VALUE = Shape.link(0);
    private static final long RIGHT_HINT = 128;
    private static final long ENTRIES = 256;
    private static final int NODE_SLOT = 0;
    private static final int SNAPSHOT_TRIES = 16;
    /** The scratch words in which {@link #checkedOracle} leaves A[k-1] and A[k]. */
    private static final int INNER = 0;

    private static final int OUTER = 1;

    private final long capacity;
    private final boolean linear;
    private final long block;
    private final Side left;
    private final Side right;

    private ObstructionFreeDeque(Guard guard, Options options) {
        capacity = Math.clamp(options.getOrDefault(Option.SIZE_HINT, DEFAULT_CAPACITY), 1, MAX_CAPACITY);
        linear = options.getOrDefault(Option.LINEAR, false);
        block = guard.allocateBlock(ENTRIES + (capacity + 2) * Long.BYTES);
        left = new Side(block + ENTRIES, capacity + 2, false, block);
        right = new Side(block + ENTRIES, capacity + 2, true, block + RIGHT_HINT);
        long leftEnd = block + ENTRIES + (linear ? capacity / 2 * Long.BYTES : 0);
        for (long link = block + ENTRIES; link <= leftEnd; link += Long.BYTES) {
            guard.store(link, NULL, Side.LN);
        }
        left.setHint(leftEnd);
        right.setHint(right.outward(leftEnd));
    }

    /** Returns the capacity for a deque with no size hint: its array takes at most an eighth of the budget. */
    public static long defaultCapacity(long maxBytes) {
        return Math.min(DEFAULT_CAPACITY, maxBytes / (8 * Long.BYTES));
    }

    /** Returns k, and leaves in scratch a non-RN read from A[k-1] and an RN read after that from A[k]. */
    private static long checkedOracle(Guard guard, Side side) {
        for (int failures = 0; ; failures++) {
            long link = side.oracle(); // RO1
            long inner = guard.peek(side.inward(link)); // RO2
            long outer = guard.peek(link); // RO3
            if (side.isEnd(inner, outer)) { // RO4, RO6
                if (is(outer, side.ownNull)) {
                    guard.scratch()[INNER] = inner;
                    guard.scratch()[OUTER] = outer;
                    return link; // RO5
                }
                if (bump(guard, side.inward(link), inner) && setNull(guard, link, outer, side.ownNull)) { // RO7, RO8
                    continue;
                }
            }
            Backoff.pause(guard, failures);
        }
    }

    @Override
    public boolean push(Guard guard, End end, long value) {
        Side side = end == End.LAST ? right : left;
        long node = NULL;
        for (int failures = 0; ; ) {
            long link = checkedOracle(guard, side); // RH1
            long prev = guard.scratch()[INNER];
            long cur = guard.scratch()[OUTER];
            Room room = linear ? roomInLine(side, link) : roomInCircle(guard, side, link, prev, cur);
            if (room == Room.FULL) {
                if (node != NULL) {
                    guard.discard(node);
                }
                return false;
            }
            if (room == Room.READY) {
                if (node == NULL) {
                    node = guard.allocate(NODE_SLOT, NODE);
                    Words.set(node + VALUE, value);
                }
                // RH4, and RH5: linearization point
                if (bump(guard, side.inward(link), prev) && guard.swingTagged(link, cur, node, 0)) {
                    side.setHint(side.outward(link));
                    return true;
                }
            }
            if (room != Room.WIDENED) {
                Backoff.pause(guard, failures++);
            }
        }
    }

    /** What a push finds beyond the entry that it wants. */
    private enum Room {
        READY,
        FULL,
        /** It has turned a null a step towards its own kind, and should look again. */
        WIDENED,
        CONTENDED
    }

    private static Room roomInLine(Side side, long link) {
        return side.isAtEdge(link) ? Room.FULL : Room.READY; // Figure 1, RH5
    }

    private static Room roomInCircle(Guard guard, Side side, long link, long prev, long cur) {
        long nextLink = side.outward(link);
        long next = guard.peek(nextLink); // RH2
        if (is(next, side.ownNull)) { // RH3
            return Room.READY;
        }
        boolean widened = false;
        if (is(next, side.otherNull)) { // RH7
            widened = bump(guard, link, cur) && setNull(guard, nextLink, next, DN); // RH8, RH9
        } else if (is(next, DN)) { // RH10
            long beyondLink = side.outward(nextLink);
            long beyond = guard.peek(beyondLink); // RH11: linearization point if full
            if (!Pointers.isNull(beyond) && guard.peek(side.inward(link)) == prev && guard.peek(link) == cur) {
                return Room.FULL; // RH12 to RH14
            }
            widened = is(beyond, side.otherNull) // RH15
                    && bump(guard, beyondLink, beyond) // RH16
                    && setNull(guard, nextLink, next, side.ownNull); // RH17
        }
        return widened ? Room.WIDENED : Room.CONTENDED;
    }

    @Override
    public boolean pop(Guard guard, End end) {
        long node = unlink(guard, end == End.LAST ? right : left);
        if (node == NULL) {
            return false;
        }
        Results.found(guard, Words.get(node + VALUE));
        guard.retire(node);
        return true;
    }

    private static long unlink(Guard guard, Side side) {
        for (int failures = 0; ; failures++) {
            long link = checkedOracle(guard, side); // RP1
            long cur = guard.scratch()[INNER];
            long curLink = side.inward(link);
            if (guard.protect(NODE_SLOT, curLink) == cur) { // RP2
                if (Pointers.isNull(cur)) {
                    return NULL; // RP3, linearized at RO3
                }
                // RP4, and RP5: linearization point
                if (bump(guard, link, guard.scratch()[OUTER]) && setNull(guard, curLink, cur, side.ownNull)) {
                    side.setHint(curLink);
                    return guard.node(cur);
                }
            }
            Backoff.pause(guard, failures);
        }
    }

    @Override
    public boolean peek(Guard guard, End end) {
        Side side = end == End.LAST ? right : left;
        for (int failures = 0; ; failures++) {
            long curLink = side.inward(checkedOracle(guard, side)); // linearized at RO3
            long cur = guard.scratch()[INNER];
            if (guard.protect(NODE_SLOT, curLink) == cur) {
                boolean found = !Pointers.isNull(cur) && Results.found(guard, Words.get(guard.node(cur) + VALUE));
                if (guard.confirm(curLink, cur)) {
                    return found;
                }
            }
            Backoff.pause(guard, failures);
        }
    }

    private static boolean bump(Guard guard, long link, long entry) {
        return guard.swingTagged(link, entry, guard.node(entry), Pointers.marks(entry));
    }

    private static boolean setNull(Guard guard, long link, long entry, int kindOfNull) {
        return guard.swingTagged(link, entry, NULL, kindOfNull);
    }

    /** Returns how many values there were at one instant with the left end at {@code leftEnd}, or -1 if it changed. */
    private long countFrom(Guard guard, long leftEnd) {
        long rightEnd = right.oracle();
        long leftInner = guard.peek(left.inward(leftEnd));
        long leftOuter = guard.peek(leftEnd);
        long rightInner = guard.peek(right.inward(rightEnd));
        long rightOuter = guard.peek(rightEnd);
        boolean steady = left.isEnd(leftInner, leftOuter)
                && right.isEnd(rightInner, rightOuter)
                && guard.peek(right.inward(rightEnd)) == rightInner
                && guard.peek(leftEnd) == leftOuter
                && guard.peek(left.inward(leftEnd)) == leftInner;
        return steady ? Math.floorMod((rightEnd - leftEnd) / Long.BYTES - 1, capacity + 2) : -1;
    }

    @Override
    public long size(Guard guard) {
        for (int tries = 0; tries < SNAPSHOT_TRIES; tries++) {
            long count = countFrom(guard, left.oracle());
            if (count >= 0) {
                return count;
            }
        }
        return DequeCore.super.size(guard);
    }

    /** Values never move, so it reads the entries between the ends: or all, if the ends will not keep still. */
    @Override
    public void scan(Guard guard, Batch batch) {
        long link = NULL;
        long count = -1;
        for (int tries = 0; count < 0 && tries < SNAPSHOT_TRIES; tries++) {
            link = left.oracle();
            count = countFrom(guard, link);
        }
        for (long unread = count < 0 ? capacity + 1 : count; unread > 0; unread--) {
            link = right.outward(link);
            copyValue(guard, link, batch);
        }
        batch.finish();
    }

    private static void copyValue(Guard guard, long link, Batch batch) {
        while (true) {
            long entry = guard.protect(NODE_SLOT, link);
            if (Pointers.isNull(entry)) {
                return;
            }
            long value = Words.get(guard.node(entry) + VALUE);
            if (guard.confirm(link, entry)) {
                batch.add(value, 0);
                return;
            }
        }
    }

    @Override
    public CapacityException full() {
        return new CapacityException(linear ? "This end of the linear deque" : "The deque", capacity);
    }

    @Override
    public void destroy(Guard guard) {
        for (long node; (node = unlink(guard, right)) != NULL; ) {
            guard.discard(node);
        }
        guard.freeBlock(block);
    }
}
