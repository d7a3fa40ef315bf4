package io.unheap.defaults.map;

import io.unheap.memory.Words;
import io.unheap.parts.Hashing;
import io.unheap.parts.Offsets;
import io.unheap.reclaim.Guard;

/** Looks up a run of keys in a {@link BucketMap} in two passes, so that their cache misses overlap. */
final class BucketBatch {
    static final int MOST_KEYS = Long.SIZE;

    // Among the guard's scratch words, above those of the map.
    private static final int SINK = 14;
    private static final int UNREAD = 15;
    private static final int FETCHED = 16;

    private BucketBatch() {}

    /** Fetches the buckets of some keys from a pinned table. */
    static void fetch(Guard guard, long table, long seed, long[] keys, int start, int count) {
        long[] scratch = guard.scratch();
        long buckets = BucketTables.buckets(table);
        for (int i = 0; i < count; i++) {
            scratch[FETCHED + i] =
                    BucketTables.bucketAt(table, BucketTables.indexOf(Hashing.hash(keys[start + i], seed), buckets));
        }
        long sink = 0;
        for (int i = 0; i < count; i++) { // the shortest loop of independent loads: Java's only prefetch
            long bucket = Offsets.bounded(scratch[FETCHED + i]);
            sink ^= Words.touch(bucket) ^ Words.touch(bucket + Bucket.LINK);
        }
        scratch[SINK] = sink;
    }

    /** Looks in the fetched buckets that are open, and returns how many keys it found. */
    static int read(Guard guard, long[] keys, long[] values, long fallback, int start, int count) {
        long[] scratch = guard.scratch();
        int present = 0;
        long unread = 0;
        for (int i = 0; i < count; i++) {
            long bucket = Offsets.bounded(scratch[FETCHED + i]);
            long control = Bucket.control(bucket);
            int match = Bucket.match(bucket, control, keys[start + i]);
            long value = Bucket.value(bucket, match);
            if (Bucket.state(control) == Bucket.OPEN && guard.isUnchanged(bucket, control)) {
                int absent = (match - 1) >> 31;
                values[start + i] = value ^ ((value ^ fallback) & absent);
                present += 1 + absent;
            } else {
                unread |= 1L << i;
            }
        }
        scratch[UNREAD] = unread;
        return present;
    }

    /** Returns a bit for each key whose bucket {@link #read} did not find open. */
    static long unread(Guard guard) {
        return guard.scratch()[UNREAD];
    }
}
