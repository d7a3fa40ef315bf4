package io.unheap.papers.llsc;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.memory.Words;
import io.unheap.parts.Backoff;
import io.unheap.parts.Offsets;
import io.unheap.reclaim.Guard;

/**
 * The queue of {@link LlscNodes} under both the space-adaptive queue and the freelist: Figure 7 of Doherty, Herlihy,
 * Luchangco and Moir (2004). Comments give the paper's line numbers.
 *
 * <p>The head is a dummy. Head and tail each visit every node, and the head may pass the tail by one. The paper gives no
 * initial state; ours is a dummy that waits for both transfers, behind which lies a node that is already clean.
 */
public final class NodeQueue {
    private static final long GAP = 128;
    private static final long QUEUED = 2 * LlscNodes.TRANSFER;

    /** The location whose version counts the dequeues. */
    public final Location head;
    /** The location whose version counts the enqueues. */
    private final Location tail;

    private final long block;
    private final int words;

    /** Builds an empty queue of nodes with {@code words} words of data. */
    public NodeQueue(Guard guard, int words) {
        this(guard, words, LlscNodes.TO_BE_FREED);
    }

    NodeQueue(Guard guard, int words, long fateOfFirstNodes) {
        NodeOrigin origin = NodeOrigin.allocate(guard, 2 * GAP, words, 2, fateOfFirstNodes);
        this.words = words;
        block = origin.block();
        head = new Location(guard, block, origin.first());
        tail = new Location(guard, block + GAP, origin.first());
    }

    /** Returns a node to enqueue. */
    public long newNode(Guard guard) {
        return LlscNodes.allocate(guard, words, QUEUED); // E1, E2
    }

    /** Appends a new node. */
    public void enqueue(Guard guard, long node) {
        for (int failures = 0; ; failures++) {
            long last = tail.loadLinked(guard); // E4
            long version = Location.linkedVersion(guard);
            LlscNodes.setPred(guard, node, last); // E5
            // E6: linearization point
            long rival = guard.node(Words.compareAndExchange(last + LlscNodes.NEXT, 0, Offsets.of(guard, node)));
            tail.storeConditional(guard, last, version, rival == NULL ? node : rival); // E7, E10
            if (rival == NULL) {
                return;
            }
            Backoff.pause(guard, failures);
        }
    }

    /** Returns how many nodes have been enqueued, after moving the tail up if an enqueue has stopped short of that. */
    public long enqueues(Guard guard) {
        long last = tail.loadLinked(guard);
        long version = Location.linkedVersion(guard);
        long next = LlscNodes.next(guard, last);
        if (next == NULL) {
            tail.unlink(guard, last, version);
        } else {
            tail.storeConditional(guard, last, version, next);
        }
        return tail.version();
    }

    /** Appends the nodes that have become freeable in this operation, and those that doing so makes freeable. */
    void enqueueReturning(Guard guard) {
        for (long node; (node = LlscNodes.takeReturning(guard)) != NULL; ) {
            LlscNodes.reset(node, QUEUED);
            enqueue(guard, node);
        }
    }

    /** Removes and returns the oldest node, whose data is the caller's until it gives the node up; or returns null. */
    public long dequeue(Guard guard) {
        for (int failures = 0; ; failures++) {
            long dummy = head.loadLinked(guard); // D2
            long version = Location.linkedVersion(guard);
            long next = LlscNodes.next(guard, dummy); // D3: linearization point if empty
            if (next == NULL) {
                head.unlink(guard, dummy, version); // D5
                return NULL;
            }
            if (head.storeConditional(guard, dummy, version, next)) { // D7
                return next;
            }
            Backoff.pause(guard, failures);
        }
    }

    /** Gives up a dequeued node, to be freed as soon as the queue is done with it. */
    public static void setToBeFreed(Guard guard, long node) {
        LlscNodes.setFlag(guard, node, LlscNodes.TO_BE_FREED);
    }

    /** Returns the address of a zeroed word for the queue's user. */
    long spareWord() {
        return block + Location.BYTES;
    }

    /** Frees the queue. Every dequeued node must have been given up. */
    public void destroy(Guard guard) {
        NodeOrigin.free(guard, block, head);
    }
}
