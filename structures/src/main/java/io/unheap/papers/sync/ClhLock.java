package io.unheap.papers.sync;

import static io.unheap.papers.sync.Places.NONE;

import io.unheap.memory.Words;
import java.util.function.BooleanSupplier;

/**
 * The queue lock of Craig, Landin and Hagersten. A waiter spins on its predecessor's node, and then recycles that node,
 * since its own stays in the queue for its successor.
 *
 * <pre>
 * lock:  0 tail (a turn, or 0 before the first)
 * node:  0 claimed   8 the last turn that ended here
 * turn:  [ uses of the node ] [ node, 16 bits ]
 * </pre>
 *
 * Turns take the place of the usual flag. They never recur, so {@link #tryAcquire} cannot meet ABA on the tail.
 */
final class ClhLock extends SpinLock {
    private static final long TAIL = 0;
    private static final long ENDED = 8;
    private static final long NODE_MASK = 0xFFFF;

    private final Places places;

    ClhLock(long address, BooleanSupplier closed) {
        super(address, closed, true);
        places = new Places(address, HEADER_BYTES);
    }

    @Override
    void acquire() {
        long turn = nextTurn(places.claim(this));
        long pred = Words.getAndSet(address + TAIL, turn);
        for (int waited = 0; !hasEnded(pred); ) {
            waited = pause(waited, 1);
        }
        takeOver(pred, turn);
    }

    @Override
    boolean tryAcquire() {
        long pred = Words.getAcquire(address + TAIL);
        long node = hasEnded(pred) ? places.tryClaim() : NONE;
        if (node == NONE) {
            return false;
        }
        long turn = nextTurn(node);
        if (!Words.compareAndSet(address + TAIL, pred, turn)) {
            places.release(node);
            return false;
        }
        takeOver(pred, turn);
        return true;
    }

    @Override
    public void unlock() {
        long turn = Words.get(note);
        Words.setRelease(address + nodeOf(turn) + ENDED, turn);
    }

    private long nextTurn(long node) {
        return (Words.get(address + node + ENDED) | NODE_MASK) + 1 + node;
    }

    private boolean hasEnded(long turn) {
        return turn == 0 || Words.getAcquire(address + nodeOf(turn) + ENDED) == turn;
    }

    private void takeOver(long pred, long turn) {
        if (pred != 0) {
            places.release(nodeOf(pred));
        }
        Words.set(note, turn);
    }

    private static long nodeOf(long turn) {
        return turn & NODE_MASK;
    }
}
