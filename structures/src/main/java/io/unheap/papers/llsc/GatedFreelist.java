package io.unheap.papers.llsc;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.facade.Budgeted;
import io.unheap.memory.Freelist;
import io.unheap.memory.Words;
import io.unheap.reclaim.Gate;
import io.unheap.reclaim.Guard;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * The freelist of Doherty, Herlihy, Luchangco and Moir (2004), Figure 9: a {@link NodeQueue} whose nodes are the blocks.
 * A block that is out is still the queue's dummy or its predecessor at first, so a put only flags it, and whoever makes
 * it freeable enqueues it.
 *
 * <p>As printed, the last two blocks taken never come back unless more are taken, so a list of one block dries up for
 * good. Here the two nodes that the queue starts with are blocks too and go round, and contraction leaves two.
 */
public final class GatedFreelist implements Freelist {
    private final Gate gate;
    private final int words;
    private final NodeQueue queue;
    private final long capacity;
    private final Set<Handle> leases = ConcurrentHashMap.newKeySet();
    private final Function<Guard, Boolean> addBlock = this::addBlock;

    /** Allocates a list behind a new gate. */
    public GatedFreelist(Gate gate, int words) {
        this.gate = gate;
        this.words = Handle.checkWords(words);
        queue = Budgeted.call(gate, guard -> new NodeQueue(guard, words, LlscNodes.TO_BE_ENQUEUED));
        capacity = queue.spareWord();
    }

    @Override
    public int words() {
        return words;
    }

    @Override
    @SuppressWarnings("try") // the guard only keeps the word from being freed
    public long capacity() {
        try (Guard guard = gate.enter()) {
            return Words.getAcquire(capacity);
        }
    }

    @Override
    public void expand() {
        Budgeted.call(gate, addBlock);
    }

    private boolean addBlock(Guard guard) {
        LlscNodes.expectReturning(guard);
        queue.enqueue(guard, queue.newNode(guard));
        Words.getAndAdd(capacity, 1);
        queue.enqueueReturning(guard);
        return true;
    }

    @Override
    public boolean contract() {
        try (Guard guard = gate.enter()) {
            long blocks;
            do {
                blocks = Words.getAcquire(capacity);
                if (blocks == 0) {
                    return false;
                }
            } while (!Words.compareAndSet(capacity, blocks, blocks - 1));
            long node = take(guard);
            if (node == NULL) {
                Words.getAndAdd(capacity, 1);
                return false;
            }
            NodeQueue.setToBeFreed(guard, node);
            return true;
        }
    }

    private long take(Guard guard) {
        LlscNodes.expectReturning(guard);
        long node = queue.dequeue(guard);
        queue.enqueueReturning(guard);
        return node;
    }

    @Override
    public Lease newLease() {
        Holder lease = new Holder();
        lease.register();
        return lease;
    }

    @Override
    public void close() {
        gate.close(guard -> {
            leases.forEach(lease -> lease.letGoIfHolding(guard));
            leases.clear();
            queue.destroy(guard);
        });
    }

    @SuppressWarnings("try") // some guards only keep the block from being freed
    private final class Holder extends Handle implements Lease {
        Holder() {
            super(gate, leases);
        }

        @Override
        public boolean get() {
            try (Guard guard = gate.enter()) {
                claim();
                try {
                    if (node != NULL) {
                        throw new IllegalStateException("This lease has a block already: put it first");
                    }
                    node = take(guard);
                    boolean got = node != NULL;
                    leave();
                    return got;
                } catch (RuntimeException | Error failure) {
                    state = State.IDLE;
                    throw failure;
                }
            }
        }

        @Override
        public long read(int index) {
            try (Guard guard = gate.enter()) {
                claim();
                try {
                    long value = Words.get(word(index));
                    leave();
                    return value;
                } catch (RuntimeException | Error failure) {
                    state = State.IDLE;
                    throw failure;
                }
            }
        }

        @Override
        public void write(int index, long value) {
            try (Guard guard = gate.enter()) {
                claim();
                try {
                    Words.set(word(index), value);
                    leave();
                } catch (RuntimeException | Error failure) {
                    state = State.IDLE;
                    throw failure;
                }
            }
        }

        @Override
        public void put() {
            try (Guard guard = gate.enter()) {
                claim();
                try {
                    requireBlock();
                    letGoIfHolding(guard);
                    leave();
                } catch (RuntimeException | Error failure) {
                    state = State.IDLE;
                    throw failure;
                }
            }
        }

        private long word(int index) {
            requireBlock();
            return node + LlscNodes.DATA + (long) Objects.checkIndex(index, words) * Long.BYTES;
        }

        private void requireBlock() {
            if (node == NULL) {
                throw new IllegalStateException("This lease has no block: get() must have returned true");
            }
        }

        @Override
        void letGo(Guard guard, long held) {
            LlscNodes.expectReturning(guard);
            LlscNodes.setFlag(guard, held, LlscNodes.TO_BE_ENQUEUED);
            queue.enqueueReturning(guard);
        }
    }
}
