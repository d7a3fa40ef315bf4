package io.unheap.kafka;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The entries of a window or session store, and their expiry.
 *
 * <p>Stream time is the latest time that has been written. An entry is live while it is less than the retention behind
 * that, and no read returns it afterwards. The entries are kept in {@link TimeSlice}s, oldest first, each of which
 * takes the times from its start to the next one's. The write that makes a slice's newest entry expire frees the whole
 * slice, so expiry never searches and never touches live entries. It leaves a large slice to another thread.
 *
 * <p>A slice spans at least a quarter of the retention. So there are at most six, a fetch of one key is at most six
 * short scans, and an expired entry keeps its memory for about that quarter. A slice is also neither ended nor freed
 * while little has been written to it, or a sparse stream would make and free a map for each record.
 *
 * <p>One thread writes, and any may read.
 */
final class Timeline {
    private static final int SLICES_IN_RETENTION = 4;
    private static final long LEAST_SLICE_BYTES = 32 << 10;
    /** Freeing takes about 0.1 µs an entry, so this takes a few milliseconds. */
    private static final long MOST_BYTES_FREED_IN_PLACE = 2 << 20;

    private static final Comparator<TimedRow> BY_KEY =
            Comparator.comparing(row -> row.id().key(), Arrays::compareUnsigned);

    private final InstanceMemory memory;
    private final KeyLayout layout;
    private final long retention;

    /** Replaced, and never changed. */
    private volatile List<TimeSlice> slices = List.of();

    private volatile long oldestLive;
    private boolean indexedByTime;
    private long duplicates;

    Timeline(InstanceMemory memory, KeyLayout layout, long retention) {
        this.memory = memory;
        this.layout = layout;
        this.retention = retention;
    }

    /** Moves stream time up to a write's time, frees what that expires, and returns whether the time is live. */
    boolean admit(long time) {
        // With no retention nothing is live, and the sum below could overflow.
        if (time < oldestLive || retention == 0) {
            return false;
        }
        if (time - retention + 1 > oldestLive) {
            oldestLive = time - retention + 1;
            freeExpired();
        }
        return true;
    }

    private void freeExpired() {
        List<TimeSlice> before = slices;
        int expired = 0;
        while (expired < before.size() && before.get(expired).newest() < oldestLive && isBig(before.get(expired))) {
            expired++;
        }
        if (expired > 0) {
            slices = List.copyOf(before.subList(expired, before.size()));
            for (TimeSlice slice : before.subList(0, expired)) {
                if (slice.bytesWritten() <= MOST_BYTES_FREED_IN_PLACE) {
                    slice.free();
                } else {
                    memory.freeInBackground(slice::free);
                }
            }
        }
    }

    private static boolean isBig(TimeSlice slice) {
        return slice.bytesWritten() >= LEAST_SLICE_BYTES;
    }

    /** Stores an entry whose time has been admitted. */
    void put(TimedKey id, byte[] value) {
        TimeSlice slice = sliceOf(id.time());
        if (slice == null || startsNextSlice(slice, id.time())) {
            slice = addSlice(id.time());
        }
        slice.put(id, value);
    }

    /** Returns a tail that is greater than any before it. */
    long nextDuplicate() {
        return ++duplicates;
    }

    private boolean startsNextSlice(TimeSlice slice, long time) {
        return time > slice.newest()
                && time - slice.start >= retention / SLICES_IN_RETENTION
                && isBig(slice)
                && slice.equals(slices.getLast());
    }

    private TimeSlice addSlice(long start) {
        TimeSlice slice = new TimeSlice(start, layout, memory);
        try {
            if (indexedByTime) {
                slice.indexByTime(memory);
            }
        } catch (RuntimeException refused) {
            slice.free();
            throw refused;
        }
        List<TimeSlice> more = new ArrayList<>(slices);
        more.add(slice);
        slices = List.copyOf(more);
        return slice;
    }

    void remove(TimedKey id) {
        TimeSlice slice = id.time() < oldestLive ? null : sliceOf(id.time());
        if (slice != null) {
            slice.remove(id);
        }
    }

    /** Makes {@link #inTimeOrder} possible from now on. It counts as a write. */
    void indexByTime() {
        slices.forEach(slice -> slice.indexByTime(memory));
        indexedByTime = true;
    }

    byte @Nullable [] get(TimedKey id) {
        TimeSlice slice = id.time() < oldestLive ? null : sliceOf(id.time());
        return slice == null ? null : slice.get(id);
    }

    private @Nullable TimeSlice sliceOf(long time) {
        List<TimeSlice> now = slices;
        for (int i = now.size() - 1; i >= 0; i--) {
            if (i == 0 || now.get(i).start <= time) {
                return now.get(i);
            }
        }
        return null;
    }

    /** Returns one key's entries between two times, inclusive, in the order of their times and then their tails. */
    RowSource<TimedRow> ofKey(byte[] key, long from, long to, boolean forward) {
        long liveFrom = Math.max(from, oldestLive);
        byte[] low = layout.byKey(key, liveFrom, 0);
        byte[] high = layout.byKey(key, to, KeyLayout.LAST_TAIL);
        return RowSource.concat(eachSlice(liveFrom, to, forward, slice -> slice.ofKey(key, low, high, forward)));
    }

    /** Returns a range's entries by key, then time, then tail. */
    RowSource<TimedRow> inKeyOrder(TimedRange range) {
        TimedRange live = range.notBefore(oldestLive);
        return RowSource.merge(
                eachSlice(live.from(), live.to(), live.forward(), slice -> slice.inKeyOrder(live)),
                live.forward() ? BY_KEY : BY_KEY.reversed());
    }

    /** Returns a range's entries by time, then key, then tail. */
    RowSource<TimedRow> inTimeOrder(TimedRange range) {
        TimedRange live = range.notBefore(oldestLive);
        return RowSource.concat(eachSlice(live.from(), live.to(), live.forward(), slice -> slice.inTimeOrder(live)));
    }

    private List<RowSource<TimedRow>> eachSlice(
            long from, long to, boolean forward, Function<TimeSlice, RowSource<TimedRow>> rows) {
        List<RowSource<TimedRow>> sources = new ArrayList<>();
        for (TimeSlice slice : slices) {
            if (from <= to && slice.overlaps(from, to)) {
                sources.add(rows.apply(slice));
            }
        }
        return forward ? sources : sources.reversed();
    }

    void free() {
        slices.forEach(TimeSlice::free);
        slices = List.of();
    }
}
