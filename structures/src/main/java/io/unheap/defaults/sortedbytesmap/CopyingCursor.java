package io.unheap.defaults.sortedbytesmap;

import static io.unheap.memory.Pointers.NULL;

import io.unheap.bytes.Records;
import io.unheap.collections.BytesCursor;
import io.unheap.reclaim.Gate;
import io.unheap.reclaim.Guard;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** Copies a range of a {@link RecordTree} to the heap, a batch for each operation. Batches grow as the caller goes on. */
final class CopyingCursor implements BytesCursor {
    private static final int FIRST_BATCH = 16;
    private static final int LARGEST_BATCH = 128;
    /** A batch ends early once it has this many bytes. */
    private static final int BATCH_BYTES = 64 << 10;

    /** How a range ends. */
    enum End {
        BEFORE_KEY,
        AT_KEY,
        AFTER_EXTENSIONS;

        static End of(boolean inclusive) {
            return inclusive ? AT_KEY : BEFORE_KEY;
        }
    }

    private final Gate gate;
    private final RecordTree tree;
    private final boolean downwards;
    private final byte @Nullable [] to;
    private final End end;

    /** Where the next batch starts, in an array that the caller never sees. */
    private byte @Nullable [] from;

    private boolean fromInclusive;
    private boolean exhausted;
    /** Keys and values in turn. */
    private byte[][] batch = new byte[2 * FIRST_BATCH][];

    private int filled;
    private int position;
    private boolean onEntry;

    CopyingCursor(
            Gate gate,
            RecordTree tree,
            boolean downwards,
            byte @Nullable [] from,
            boolean fromInclusive,
            byte @Nullable [] to,
            End end) {
        this.gate = gate;
        this.tree = tree;
        this.downwards = downwards;
        this.to = to == null ? null : to.clone();
        this.end = end;
        this.from = from == null ? null : from.clone();
        this.fromInclusive = fromInclusive;
        requireOpen();
    }

    private void requireOpen() {
        if (gate.isClosed()) {
            gate.enter().close(); // throws, and says what is closed
        }
    }

    private void fill() {
        int count = 0;
        try (Guard guard = gate.enter();
                RangeWalk walk = RangeWalk.over(guard, tree, downwards, batch.length / 2)) {
            walk.from(from, fromInclusive);
            if (to != null && end == End.AFTER_EXTENSIONS) {
                walk.toEndOf(to);
            } else {
                walk.to(to, end == End.AT_KEY);
            }
            long record = NULL;
            long bytes = 0;
            while (count < batch.length && bytes < BATCH_BYTES && (record = walk.next(guard)) != NULL) {
                batch[count++] = Records.copyOfKey(record);
                batch[count++] = Records.copyOfValue(record);
                bytes += Records.bytes(record);
            }
            from = record == NULL ? null : Records.copyOfKey(record);
            fromInclusive = false;
            exhausted = record == NULL;
            filled = count;
            position = 0;
        }
    }

    @Override
    public boolean next() {
        onEntry = false;
        requireOpen();
        if (position == filled && !exhausted) {
            if (filled == batch.length && filled < 2 * LARGEST_BATCH) {
                batch = Arrays.copyOf(batch, 4 * filled);
            }
            fill();
        }
        if (position < filled) {
            position += 2;
            onEntry = true;
        }
        return onEntry;
    }

    @Override
    public byte[] key() {
        return current(0);
    }

    @Override
    public byte[] value() {
        return current(1);
    }

    private byte[] current(int part) {
        if (!onEntry) {
            throw new IllegalStateException("The cursor is not on an entry: next() must have returned true");
        }
        return batch[position - 2 + part];
    }

    /** Returns the entries still to come. */
    Iterator<Map.Entry<byte[], byte[]>> asIterator() {
        return new Iterator<>() {
            private boolean ready;

            @Override
            public boolean hasNext() {
                ready = ready || CopyingCursor.this.next();
                return ready;
            }

            @Override
            public Map.Entry<byte[], byte[]> next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                ready = false;
                return Map.entry(key(), value());
            }
        };
    }
}
