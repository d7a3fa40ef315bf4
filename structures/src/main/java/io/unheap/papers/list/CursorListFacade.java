package io.unheap.papers.list;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.collections.LongCursorList;
import io.unheap.facade.Facade;
import io.unheap.facade.Instance;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.memory.Words;
import io.unheap.parts.Fields;
import io.unheap.reclaim.Guard;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.LongConsumer;

/** A {@link ValoisSequence} as a {@link LongCursorList}. */
public final class CursorListFacade extends Facade<ValoisSequence> implements LongCursorList {
    private static final Move REWIND =
            (guard, cursor, unused) -> cursor.rewind(guard).target();

    /** Wraps a built core. */
    public CursorListFacade(Instance<ValoisSequence> instance) {
        super(instance);
    }

    @Override
    public Cursor cursor() {
        for (int attempt = 0; ; attempt++) {
            try (Guard guard = gate.enter()) {
                return new OpenCursor(core.open(guard));
            } catch (MemoryBudgetException full) {
                recoverOrThrow(gate, full, attempt);
            }
        }
    }

    @Override
    public boolean isEmpty() {
        try (Guard guard = gate.enter()) {
            return core.first(guard).target() == NULL;
        }
    }

    @Override
    public void clear() {
        for (long left = size(); left > 0; left--) {
            try (Guard guard = gate.enter()) {
                if (!core.deleteFirst(guard)) {
                    return;
                }
            }
        }
    }

    @Override
    public void forEach(LongConsumer action) {
        Objects.requireNonNull(action, "action");
        visitAll(core, (value, unused) -> action.accept(value));
    }

    /** What a call does with the cursor. A truth is returned as 1 or 0. */
    private interface Move {
        long apply(Guard guard, ValoisCursor cursor, long argument);
    }

    private static long insert(Guard guard, ValoisCursor cursor, long value) {
        if (!cursor.isValid(guard)) {
            return 0;
        }
        long cell = ValoisCursor.newCell(guard, value);
        if (!cursor.tryInsert(guard, cell)) {
            ValoisCursor.discardCell(guard, cell);
            return 0;
        }
        cursor.visitInserted(guard, cell);
        return 1;
    }

    private static long delete(Guard guard, ValoisCursor cursor) {
        requireItem(cursor);
        if (!cursor.tryDelete(guard)) {
            return 0;
        }
        cursor.update(guard);
        return 1;
    }

    private static long requireItem(ValoisCursor cursor) {
        if (cursor.target() == NULL) {
            throw new NoSuchElementException("The cursor is at the end of the list");
        }
        return cursor.target();
    }

    /**
     * One call at a time owns the bookmark: two at once could leave it with links from different places, and a deletion
     * through those would cut cells out of the list. A close during a call leaves the release to that call.
     */
    private final class OpenCursor implements Cursor {
        private static final long IDLE = 0;
        private static final long BUSY = 1;
        private static final long CLOSED = 2;
        private static final VarHandle STATE = Fields.ofLong(MethodHandles.lookup(), "state");

        private final long bookmark;
        private volatile long state = IDLE;

        /** Whether an {@code Error} has come between the writes of the bookmark's links. */
        private boolean torn;

        OpenCursor(long bookmark) {
            this.bookmark = bookmark;
        }

        @Override
        public void first() {
            run(0, REWIND);
        }

        @Override
        public boolean next() {
            return run(0, (guard, cursor, unused) -> cursor.next(guard) ? 1 : 0) != 0;
        }

        @Override
        public void update() {
            run(0, (guard, cursor, unused) -> {
                cursor.update(guard);
                return 0;
            });
        }

        @Override
        public boolean isAtEnd() {
            return run(0, (guard, cursor, unused) -> cursor.target()) == NULL;
        }

        @Override
        public long value() {
            return run(0, (guard, cursor, unused) -> Words.get(requireItem(cursor) + ValoisCursor.ITEM));
        }

        @Override
        public boolean tryInsert(long value) {
            for (int attempt = 0; ; attempt++) {
                try {
                    return run(value, CursorListFacade::insert) != 0;
                } catch (MemoryBudgetException full) {
                    recoverOrThrow(gate, full, attempt);
                }
            }
        }

        @Override
        public boolean tryDelete() {
            return run(0, (guard, cursor, unused) -> delete(guard, cursor)) != 0;
        }

        private long run(long argument, Move move) {
            long found = (long) STATE.compareAndExchange(this, IDLE, BUSY);
            if (found != IDLE) {
                throw new IllegalStateException(
                        found == CLOSED ? "This cursor is closed" : "This cursor is in use by another thread");
            }
            boolean ended = false;
            try {
                try (Guard guard = gate.enter()) {
                    if (torn && !move.equals(REWIND)) {
                        throw new IllegalStateException("This cursor has lost its place to an Error: call first()");
                    }
                    ValoisCursor cursor = core.at(guard, bookmark);
                    long result = move.apply(guard, cursor, argument);
                    torn = true;
                    cursor.save(guard, bookmark);
                    torn = false;
                    return result;
                } finally {
                    boolean open = STATE.compareAndSet(this, BUSY, IDLE);
                    ended = true;
                    if (!open) {
                        release();
                    }
                }
            } finally {
                if (!ended && state == BUSY) { // after a stack overflow, even the CAS may have failed
                    state = IDLE;
                }
            }
        }

        @Override
        public void close() {
            if ((long) STATE.getAndSet(this, CLOSED) == IDLE) {
                release();
            }
        }

        private void release() {
            try (Guard guard = gate.enter()) {
                core.release(guard, bookmark);
            } catch (IllegalStateException refused) {
                if (!gate.isClosed()) { // otherwise the list's teardown frees the bookmark
                    throw refused;
                }
            }
        }
    }
}
