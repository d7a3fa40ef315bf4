package io.unheap.papers.queue;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.algorithm.Batch;
import io.unheap.memory.Words;
import io.unheap.parts.QueueEnds;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;

/**
 * Size and scan for a queue that starts with a dummy and numbers its nodes consecutively.
 *
 * <pre>
 * node:  0 header   8 next (link)   16 value   24 sequence
 * </pre>
 *
 * A node is still queued while its number is not below the dummy's, which is how a scan validates what it has read. It
 * uses slots 0 to 2, and allows for nodes that are reused without being retired.
 */
final class Sequences {
    static final long NEXT = Shape.link(0);
    static final long VALUE = 16;
    static final long SEQUENCE = 24;
    static final int SLOTS = 3;

    private static final int END_SLOT = 0;

    private Sequences() {}

    /** Returns the number of the node at the head or the tail. */
    static long at(Guard guard, long end) {
        while (true) {
            long pointer = guard.protect(END_SLOT, end);
            long sequence = Words.get(guard.node(pointer) + SEQUENCE);
            if (guard.isUnchanged(end, pointer)) {
                return sequence;
            }
        }
    }

    /** Returns the size of a queue linked from head to tail, whose tail may lag by one node. */
    static long size(Guard guard, QueueEnds ends) {
        long dequeued = at(guard, ends.head);
        return lastSequence(guard, ends) - dequeued;
    }

    private static long lastSequence(Guard guard, QueueEnds ends) {
        while (true) {
            long pointer = guard.protect(END_SLOT, ends.tail);
            long node = guard.node(pointer);
            long sequence = Words.get(node + SEQUENCE) + (guard.node(guard.peek(node + NEXT)) == NULL ? 0 : 1);
            if (guard.isUnchanged(ends.tail, pointer)) {
                return sequence;
            }
        }
    }

    /** Copies what was in such a queue when it began, going back to the head whenever consumers overtake it. */
    static void scan(Guard guard, QueueEnds ends, Batch batch) {
        long last = lastSequence(guard, ends);
        while (!copyFromHead(guard, ends.head, last, batch)) {
            Thread.onSpinWait();
        }
        batch.finish();
    }

    private static boolean copyFromHead(Guard guard, long head, long last, Batch batch) {
        int slot = 1;
        long pointer = guard.protect(slot, head);
        long node = guard.node(pointer);
        long sequence = Words.get(node + SEQUENCE);
        if (!guard.isUnchanged(head, pointer)) {
            return false;
        }
        for (; sequence < last; sequence++) {
            slot = SLOTS - slot;
            node = guard.node(guard.protect(slot, node + NEXT));
            if (at(guard, head) > sequence) {
                return false;
            }
            long value = Words.getAcquire(node + VALUE);
            if (at(guard, head) > sequence) {
                return false;
            }
            batch.add(value, 0);
        }
        return true;
    }
}
