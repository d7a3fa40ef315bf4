package io.unheap.facade;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.Scannable;
import io.unheap.collections.EntryCursor;
import io.unheap.reclaim.Gate;
import io.unheap.reclaim.Guard;
import java.util.NoSuchElementException;
import java.util.PrimitiveIterator;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A cursor that enters the structure once for each batch, and so holds nothing in between. */
public final class BatchCursor implements EntryCursor {
    private final Gate gate;
    private final Scannable source;
    private final Batch batch;
    private int index = -1;

    /** Starts a walk from one key to another, both included. */
    public BatchCursor(Gate gate, Scannable source, long from, long to, boolean descending) {
        this.gate = gate;
        this.source = source;
        this.batch = new Batch().start(from, to, descending, Long.MAX_VALUE);
        refill();
    }

    /** Starts a walk over everything. */
    public BatchCursor(Gate gate, Scannable source) {
        this(gate, source, Long.MIN_VALUE, Long.MAX_VALUE, false);
    }

    private void refill() {
        try (Guard guard = gate.enter()) {
            batch.refill(guard, source);
        }
    }

    @Override
    public boolean next() {
        if (++index >= batch.count() || gate.isClosed()) {
            refill(); // throws if closed
            index = 0;
        }
        return index < batch.count();
    }

    @Override
    public long key() {
        return batch.key(current());
    }

    @Override
    public long value() {
        return batch.value(current());
    }

    private int current() {
        if (index < 0 || index >= batch.count()) {
            throw new IllegalStateException("The cursor is not on an entry: next() must have returned true");
        }
        return index;
    }

    /** Returns the keys as an iterator, which can remove only if it has a {@code remover} to call. */
    public PrimitiveIterator.OfLong keys(@Nullable LongConsumer remover) {
        return new PrimitiveIterator.OfLong() {
            private boolean ahead;
            private boolean removable;
            private long last;

            @Override
            public boolean hasNext() {
                ahead = ahead || BatchCursor.this.next();
                return ahead;
            }

            @Override
            public long nextLong() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                ahead = false;
                removable = true;
                last = key();
                return last;
            }

            @Override
            public void remove() {
                if (remover == null) {
                    throw new UnsupportedOperationException("Elements can be removed only at the ends");
                }
                if (!removable) {
                    throw new IllegalStateException("remove() must follow next()");
                }
                removable = false;
                remover.accept(last);
            }
        };
    }
}
