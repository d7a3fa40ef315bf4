package io.unheap.papers.llsc;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.parts.Fields;
import io.unheap.reclaim.Gate;
import io.unheap.reclaim.Guard;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Set;

/**
 * A user's hold on one node between operations. Letting go twice would corrupt memory, so calls exclude each other, by
 * throwing and not by waiting. A handle is listed with its structure, whose teardown cannot reach the node otherwise.
 */
abstract class Handle implements AutoCloseable {
    /** The most words in a value or block. */
    private static final int MAX_WORDS = 1 << 24;

    private static final VarHandle STATE = Fields.of(MethodHandles.lookup(), "state", State.class);

    enum State {
        IDLE,
        IN_USE,
        CLOSED
    }

    /** A call that throws sets this back itself, because after a stack overflow it could not call {@link #leave}. */
    volatile State state = State.IDLE;

    /** The node held, or null. */
    long node = NULL;

    private final Gate gate;
    private final Set<Handle> open;

    Handle(Gate gate, Set<Handle> open) {
        this.gate = gate;
        this.open = open;
    }

    static int checkWords(int words) {
        if (words < 1 || words > MAX_WORDS) {
            throw new IllegalArgumentException("words must be from 1 to " + MAX_WORDS + ", but is " + words);
        }
        return words;
    }

    /** Lists a new handle, unless its structure is closed. */
    @SuppressWarnings("try") // the guard keeps the teardown from running meanwhile
    final void register() {
        try (Guard guard = gate.enter()) {
            open.add(this);
        }
    }

    /** Lets go of a node that was held. */
    abstract void letGo(Guard guard, long held);

    /** Begins a call inside the gate. It must end with {@link #leave}, or by setting the {@link #state}. */
    final void claim() {
        State found = (State) STATE.compareAndExchange(this, State.IDLE, State.IN_USE);
        if (found != State.IDLE) {
            throw new IllegalStateException(
                    found == State.CLOSED ? "This handle is closed" : "Another thread is using this handle");
        }
    }

    final void leave() {
        STATE.setRelease(this, State.IDLE);
    }

    final void letGoIfHolding(Guard guard) {
        long held = node;
        if (held != NULL) {
            node = NULL; // first, so that an Error leaks the node and cannot have it let go twice
            letGo(guard, held);
        }
    }

    @Override
    public final void close() {
        try (Guard guard = gate.enter()) {
            claim();
            try {
                letGoIfHolding(guard);
                open.remove(this);
            } finally {
                state = State.CLOSED;
            }
        } catch (IllegalStateException refused) {
            if (!gate.isClosed() && state != State.CLOSED) {
                throw refused;
            }
        }
    }
}
