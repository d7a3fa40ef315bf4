package io.unheap.algorithm;

import io.unheap.reclaim.Guard;
import java.util.Arrays;

/**
 * A scan's place and its latest entries, copied to the heap. The position is a key for an ordered core; for another it
 * is any number, such as a hash, that starts at {@link Long#MIN_VALUE} and survives changes to the structure.
 */
public final class Batch {
    private static final int PREFERRED = 128;

    private long[] keys = new long[PREFERRED];
    private long[] values = new long[PREFERRED];
    private int count;
    private int wanted;
    private long remaining;
    private long position;
    private long bound;
    private boolean descending;
    private boolean finished;

    /** Returns the guard's reusable batch. */
    public static Batch of(Guard guard) {
        return guard.attachment(Batch.class, Batch::new);
    }

    /** Starts a scan of everything. */
    public Batch startAll() {
        return start(Long.MIN_VALUE, Long.MAX_VALUE, false, Long.MAX_VALUE);
    }

    /** Starts a scan from one key to another, both included, that needs no more than {@code limit} entries. */
    public Batch start(long from, long to, boolean downwards, long limit) {
        position = from;
        bound = to;
        descending = downwards;
        remaining = limit;
        finished = downwards ? from < to : from > to;
        count = 0;
        return this;
    }

    /** Replaces the entries with the next ones, and returns false if there are none. */
    public boolean refill(Guard guard, Scannable core) {
        count = 0;
        if (keys.length > 64 * PREFERRED) { // let go of some earlier scan's snapshot
            keys = new long[PREFERRED];
            values = new long[PREFERRED];
        }
        wanted = (int) Math.min(PREFERRED, remaining);
        while (count == 0 && !finished && wanted > 0) {
            core.scan(guard, this);
        }
        remaining -= Math.min(count, remaining);
        return count > 0;
    }

    /** Returns where the scan goes on. */
    public long position() {
        return position;
    }

    /** Returns the last key that the scan wants. */
    public long bound() {
        return bound;
    }

    /** Returns whether keys are wanted in falling order, which only sorted maps are asked for. */
    public boolean isDescending() {
        return descending;
    }

    /** Returns how many more entries the batch would like. It takes more if given them. */
    public int room() {
        return finished ? 0 : Math.max(0, wanted - count);
    }

    /** For ordered cores: takes the next entry and moves past it. Returns false when the core should return. */
    public boolean offer(long key, long value) {
        if (descending ? key < bound : key > bound) {
            finished = true;
            return false;
        }
        add(key, value);
        resumeAfter(key);
        return room() > 0;
    }

    /** Takes an entry, and leaves the position alone. */
    public void add(long key, long value) {
        if (count == keys.length) {
            values = Arrays.copyOf(values, 2 * count);
            keys = Arrays.copyOf(keys, 2 * count); // last, since its length speaks for both
        }
        keys[count] = key;
        values[count++] = value;
    }

    /** Drops the entries from {@code index} on, because they failed validation. */
    public void truncate(int index) {
        count = index;
    }

    /** Moves the position just past {@code last}, or finishes if that is the bound or beyond. */
    public void resumeAfter(long last) {
        if (descending ? last <= bound : last >= bound) {
            finished = true;
        } else {
            position = descending ? last - 1 : last + 1;
        }
    }

    /** Moves the position of a core that has no order. */
    public void resumeAt(long next) {
        position = next;
    }

    /** Says that nothing follows the entries now in the batch. */
    public void finish() {
        finished = true;
    }

    /** Returns how many entries the batch has. */
    public int count() {
        return count;
    }

    /** Returns an entry's key, or a set's or queue's element. */
    public long key(int index) {
        return keys[index];
    }

    /** Returns an entry's value. */
    public long value(int index) {
        return values[index];
    }
}
