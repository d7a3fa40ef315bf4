package io.unheap.papers.llsc;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.facade.Budgeted;
import io.unheap.facade.Facade;
import io.unheap.memory.LlscVariable;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.memory.Words;
import io.unheap.reclaim.Gate;
import io.unheap.reclaim.Guard;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A {@link Location} whose nodes carry a value of any length: section 3 of Doherty, Herlihy, Luchangco and Moir (2004).
 * A link holds the paper's {@code mynode} and {@code myver}, so a thread can have many loads outstanding.
 */
public final class GatedVariable implements LlscVariable {
    /** One location will leave the node, no node precedes it in a queue, and no user keeps it. */
    private static final long INITIAL_EXIT = LlscNodes.TRANSFER | LlscNodes.NO_LONGER_NEXT | LlscNodes.TO_BE_FREED;

    private final Gate gate;
    private final int words;
    private final long block;
    private final Location location;
    private final Set<Handle> links = ConcurrentHashMap.newKeySet();

    /** Allocates a variable behind a new gate. */
    public GatedVariable(Gate gate, int words) {
        this.gate = gate;
        this.words = Handle.checkWords(words);
        NodeOrigin origin =
                Budgeted.call(gate, guard -> NodeOrigin.allocate(guard, 64, words, 1, LlscNodes.TO_BE_FREED));
        block = origin.block();
        location = Budgeted.call(gate, guard -> new Location(guard, block, origin.first()));
    }

    @Override
    public int words() {
        return words;
    }

    @Override
    public void read(long[] into) {
        checkLength(into);
        try (Guard guard = gate.enter()) {
            location.unlink(guard, load(guard, into), Location.linkedVersion(guard));
        }
    }

    private long load(Guard guard, long[] into) {
        long node = location.loadLinked(guard);
        for (int i = 0; i < words; i++) {
            into[i] = Words.get(node + LlscNodes.DATA + (long) i * Long.BYTES); // L6
        }
        return node;
    }

    private void checkLength(long[] value) {
        if (value.length != words) {
            throw new IllegalArgumentException("The array's length must be " + words + ", but is " + value.length);
        }
    }

    @Override
    public Link newLink() {
        Reservation link = new Reservation();
        link.register();
        return link;
    }

    @Override
    public void close() {
        gate.close(guard -> {
            links.forEach(link -> link.letGoIfHolding(guard));
            links.clear();
            NodeOrigin.free(guard, block, location);
        });
    }

    @SuppressWarnings("try") // some guards only keep the node from being freed
    private final class Reservation extends Handle implements Link {
        private long version;

        Reservation() {
            super(gate, links);
        }

        @Override
        public void loadLinked(long[] into) {
            checkLength(into);
            try (Guard guard = gate.enter()) {
                claim();
                try {
                    letGoIfHolding(guard);
                    long loaded = load(guard, into);
                    version = Location.linkedVersion(guard);
                    node = loaded;
                    leave();
                } catch (RuntimeException | Error failure) {
                    state = State.IDLE;
                    throw failure;
                }
            }
        }

        @Override
        public boolean storeConditional(long[] value) {
            checkLength(value);
            for (int attempt = 0; ; attempt++) {
                try {
                    return tryStore(value);
                } catch (MemoryBudgetException full) {
                    Facade.recoverOrThrow(gate, full, attempt);
                }
            }
        }

        private boolean tryStore(long[] value) {
            try (Guard guard = gate.enter()) {
                claim();
                try {
                    if (node == NULL) {
                        throw new IllegalStateException("storeConditional must follow loadLinked");
                    }
                    if (location.version() != version) { // bound to fail, so it needs no room
                        letGoIfHolding(guard);
                        leave();
                        return false;
                    }
                    long fresh = LlscNodes.allocate(guard, words, INITIAL_EXIT); // S1
                    for (int i = 0; i < words; i++) {
                        Words.set(fresh + LlscNodes.DATA + (long) i * Long.BYTES, value[i]); // S2
                    }
                    LlscNodes.setPred(guard, fresh, node);
                    long linked = node;
                    node = NULL;
                    boolean stored = location.storeConditional(guard, linked, version, fresh);
                    if (!stored) {
                        guard.freeBlock(fresh); // S5
                    }
                    leave();
                    return stored;
                } catch (RuntimeException | Error failure) {
                    state = State.IDLE;
                    throw failure;
                }
            }
        }

        /** The paper looks at the other pointer, and so reports a store that a later load would not yet see. */
        @Override
        public boolean validate() {
            try (Guard guard = gate.enter()) {
                claim();
                try {
                    boolean valid = node != NULL && location.version() == version;
                    leave();
                    return valid;
                } catch (RuntimeException | Error failure) {
                    state = State.IDLE;
                    throw failure;
                }
            }
        }

        @Override
        public void unlink() {
            try (Guard guard = gate.enter()) {
                claim();
                try {
                    letGoIfHolding(guard);
                    leave();
                } catch (RuntimeException | Error failure) {
                    state = State.IDLE;
                    throw failure;
                }
            }
        }

        @Override
        void letGo(Guard guard, long held) {
            location.unlink(guard, held, version);
        }
    }
}
