package io.unheap.papers.queue;

import static io.unheap.memory.Pointers.NULL;
import static io.unheap.papers.queue.Sequences.NEXT;
import static io.unheap.papers.queue.Sequences.SEQUENCE;
import static io.unheap.papers.queue.Sequences.VALUE;

import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.QueueCore;
import io.unheap.algorithm.Results;
import io.unheap.collections.Progress;
import io.unheap.memory.Words;
import io.unheap.parts.Backoff;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;

/**
 * The lock-free queue of Michael and Scott (1996). Comments give the paper's line numbers.
 *
 * <pre>
 * node:  0 header   8 next (link)   16 value   24 sequence
 * </pre>
 *
 * {@code head} points to a dummy, and {@code tail} to the last node or the one before it, never behind {@code head}. The
 * thread that moves {@code head} retires the old dummy. The sequence number is our addition: it gives the size, and tells
 * a scan whether its node is still queued.
 *
 * <p>Departure: a poll reads the tail only if the queue is not empty. A thread that loses a CAS backs off for a random
 * time.
 */
public final class MichaelScottQueue extends NumberedQueue {
    public static final Declaration<QueueCore> DECLARATION =
            Declaration.of(Progress.LOCK_FREE, Sequences.SLOTS, (guard, options) -> new MichaelScottQueue(guard));

    private static final Shape NODE = Shape.of(1, 32);
    private static final int END_SLOT = 0;
    private static final int NEXT_SLOT = 1;

    private final long head;
    private final long tail;

    MichaelScottQueue(Guard guard) {
        super(guard, guard.allocate(NEXT_SLOT, NODE));
        head = ends.head;
        tail = ends.tail;
    }

    @Override
    public boolean offer(Guard guard, long value) {
        long node = guard.allocate(NEXT_SLOT, NODE);
        Words.set(node + VALUE, value);
        for (int failures = 0; ; ) {
            long tailPointer = guard.protect(END_SLOT, tail); // E5
            long last = guard.node(tailPointer);
            long nextPointer = guard.peek(last + NEXT); // E6
            Words.set(node + SEQUENCE, Words.get(last + SEQUENCE) + 1);
            if (!guard.confirm(tail, tailPointer)) { // E7
                continue;
            }
            if (guard.node(nextPointer) != NULL) {
                guard.swing(tail, tailPointer, guard.node(nextPointer)); // E13
            } else if (guard.swing(last + NEXT, nextPointer, node)) { // E9: linearization point
                guard.swing(tail, tailPointer, node); // E17
                return true;
            } else {
                Backoff.pause(guard, failures++);
            }
        }
    }

    @Override
    public boolean poll(Guard guard) {
        return front(guard, true);
    }

    @Override
    public boolean peek(Guard guard) {
        return front(guard, false);
    }

    private boolean front(Guard guard, boolean remove) {
        for (int failures = 0; ; ) {
            long headPointer = guard.protect(END_SLOT, head); // D2
            long dummy = guard.node(headPointer);
            long first = guard.node(guard.protect(NEXT_SLOT, dummy + NEXT)); // D4
            if (!guard.isUnchanged(head, headPointer)) { // D5
                continue;
            }
            if (first == NULL) {
                return false;
            }
            long value = Words.get(first + VALUE); // D12
            if (!remove) {
                if (guard.confirm(head, headPointer)) {
                    return Results.found(guard, value);
                }
                continue;
            }
            // D3, read late so that polling an empty queue leaves the producers' cache line alone.
            long tailPointer = guard.peek(tail);
            if (guard.node(tailPointer) == dummy) {
                if (guard.isUnchanged(head, headPointer)) {
                    guard.swing(tail, tailPointer, first); // D10
                }
            } else if (guard.swing(head, headPointer, first)) { // D13: linearization point
                guard.retire(dummy);
                return Results.found(guard, value);
            } else {
                Backoff.pause(guard, failures++);
            }
        }
    }
}
