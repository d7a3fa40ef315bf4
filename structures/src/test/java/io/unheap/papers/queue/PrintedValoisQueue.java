package io.unheap.papers.queue;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.memory.Words;

/**
 * Valois's queue and memory management as Michael and Scott (1995) print them, with either race left in. Comments give
 * their figures and lines. It lives in one block, with a freelist of its own, so its corruption harms nothing else.
 *
 * <pre>
 * node:  0 twice the count, plus the claim bit   8 next   16 value   24 next free node
 * </pre>
 */
final class PrintedValoisQueue implements ValoisRacesTest.Specimen {
    static final long BYTES = 512;

    private static final long NODE_BYTES = 32;
    private static final long NEXT = 8;
    private static final long VALUE = 16;
    private static final long NEXT_FREE = 24;
    private static final long REFERENCE = 2;
    private static final long CLAIM = 1;

    /** What is left uncorrected. */
    enum Race {
        IN_RELEASE,
        IN_DEQUEUE,
        NEITHER
    }

    private final Race race;
    private final long head;
    private final long tail;
    private final long freelist;

    PrintedValoisQueue(long block, Race race) {
        this.race = race;
        head = block;
        tail = block + 8;
        freelist = block + 16;
        for (long node = block + NODE_BYTES; node < block + BYTES; node += NODE_BYTES) {
            Words.set(node, CLAIM);
            reclaim(node);
        }
        long dummy = newNode();
        increment(dummy);
        Words.set(head, dummy);
        Words.set(tail, dummy);
    }

    /** Returns a node with one reference. The schedules never race two of these. */
    private long newNode() {
        long node = Words.getVolatile(freelist);
        Words.setVolatile(freelist, Words.getVolatile(node + NEXT_FREE));
        Words.getAndAdd(node, REFERENCE - CLAIM);
        Words.setVolatile(node + NEXT, NULL);
        return node;
    }

    private void reclaim(long node) {
        long first;
        do {
            first = Words.getVolatile(freelist);
            Words.setVolatile(node + NEXT_FREE, first);
        } while (!Words.compareAndSet(freelist, first, node));
    }

    private static void increment(long node) {
        Words.getAndAdd(node, REFERENCE);
    }

    private long safeRead(long link) {
        while (true) {
            long node = Words.getVolatile(link);
            increment(node);
            if (node == Words.getVolatile(link)) {
                return node;
            }
            release(node);
        }
    }

    private void release(long node) {
        if (node != NULL && (race == Race.IN_RELEASE ? decrementThenClaim(node) : decrementAndClaim(node))) {
            release(Words.getVolatile(node + NEXT));
            reclaim(node);
        }
    }

    /** Figure 1, lines 3 to 6 of RELEASE: two steps. */
    private static boolean decrementThenClaim(long node) {
        return Words.getAndAdd(node, -REFERENCE) / REFERENCE == 1 && (Words.getAndBitwiseOr(node, CLAIM) & CLAIM) == 0;
    }

    /** Figure 6: one step. */
    private static boolean decrementAndClaim(long node) {
        long old;
        do {
            old = Words.getVolatile(node);
        } while (!Words.compareAndSet(node, old, old == REFERENCE ? CLAIM : old - REFERENCE));
        return old == REFERENCE;
    }

    /** The schedules never race two of these either. */
    @Override
    public void offer(long value) {
        long node = newNode(); // its reference goes to the link
        Words.setVolatile(node + VALUE, value);
        long last = Words.getVolatile(tail);
        Words.setVolatile(last + NEXT, node);
        increment(node);
        Words.setVolatile(tail, node);
        release(last);
    }

    /** Figure 2 if the race is in the dequeue, and otherwise Figure 5. */
    @Override
    public long poll() {
        boolean countsLate = race == Race.IN_DEQUEUE;
        while (true) {
            long dummy = safeRead(head);
            long next = Words.getVolatile(dummy + NEXT);
            if (next == NULL) {
                release(dummy);
                return EMPTY;
            }
            if (!countsLate) {
                increment(next); // Figure 5, line 7
            }
            if (Words.compareAndSet(head, dummy, next)) {
                if (countsLate) {
                    increment(next); // Figure 2, line 10
                }
                long value = Words.getVolatile(next + VALUE);
                release(dummy);
                release(dummy);
                return value;
            }
            if (!countsLate) {
                release(next);
            }
            release(dummy);
        }
    }

    @Override
    public long head() {
        return Words.getVolatile(head);
    }

    @Override
    public long tail() {
        return Words.getVolatile(tail);
    }

    @Override
    public long countAndClaim(long node) {
        return Words.getVolatile(node);
    }
}
