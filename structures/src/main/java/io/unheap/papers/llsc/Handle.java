package io.unheap.papers.llsc;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.reclaim.Gate;
import io.unheap.reclaim.Guard;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;

/**
 * A user's hold on one node between operations. Letting go twice would corrupt memory, so calls exclude each other, by
 * throwing and not by waiting. A handle is listed with its structure, whose teardown cannot reach the node otherwise.
 */
abstract class Handle implements AutoCloseable {
    /** The most words in a value or block. */
    private static final int MAX_WORDS = 1 << 24;

    private enum State {
        IDLE,
        IN_USE,
        CLOSED
    }

    /** The node held, or null. */
    long node = NULL;

    private final Gate gate;
    private final Set<Handle> open;
    private final AtomicReference<State> state = new AtomicReference<>(State.IDLE);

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

    /** Lets go of the node, which is not null. */
    abstract void letGo(Guard guard);

    /** Begins a call, which must end with {@link #leave}. */
    final Guard enter() {
        Guard guard = gate.enter();
        State found = state.compareAndExchange(State.IDLE, State.IN_USE);
        if (found != State.IDLE) {
            guard.close();
            throw new IllegalStateException(
                    found == State.CLOSED ? "This handle is closed" : "Another thread is using this handle");
        }
        return guard;
    }

    final void leave(Guard guard) {
        state.setRelease(State.IDLE);
        guard.close();
    }

    final void letGoIfHolding(Guard guard) {
        if (node != NULL) {
            letGo(guard);
            node = NULL;
        }
    }

    @Override
    public final void close() {
        try (Guard guard = enter()) {
            letGoIfHolding(guard);
            open.remove(this);
            state.set(State.CLOSED);
        } catch (IllegalStateException refused) {
            if (!gate.isClosed() && state.get() != State.CLOSED) {
                throw refused;
            }
        }
    }
}
