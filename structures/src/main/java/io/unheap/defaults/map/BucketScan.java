package io.unheap.defaults.map;

import static io.unheap.defaults.map.Bodies.TABLE_SLOT;

import io.unheap.algorithm.Batch;
import io.unheap.memory.Words;
import io.unheap.parts.Entries;
import io.unheap.parts.Hashing;
import io.unheap.parts.ScanOrder;
import io.unheap.reclaim.Guard;

/** Lists a {@link BucketMap} in the {@link ScanOrder}, a bucket at a time. */
final class BucketScan {
    /** Longer cells would make a scan faster, and leave larger heaps of keys in a table that then shrinks. */
    private static final int BUCKETS_PER_CELL = 2;

    private static final int FETCHED_CELLS = 8;

    private BucketScan() {}

    static void scan(Guard guard, BucketMap map, Batch batch) {
        long buckets = BucketTables.buckets(pinTable(guard, map));
        // A table that can hardly shrink cannot pile keys up, so it is one cell, which is read in the order of memory.
        boolean scattered = buckets > 2 * map.tables.fewestBuckets;
        ScanOrder.begin(batch, scattered ? buckets / BUCKETS_PER_CELL : 1);
        for (int cells = 0; batch.room() > 0; cells++) {
            if (scattered && cells % FETCHED_CELLS == 0) {
                guard.scratch()[BucketMap.SINK] = fetchAhead(pinTable(guard, map), batch);
            }
            ScanOrder.advance(batch, addCell(guard, map, batch));
        }
    }

    private static long pinTable(Guard guard, BucketMap map) {
        return guard.node(guard.pin(TABLE_SLOT, map.tables.root));
    }

    /** The cells lie far apart, so this starts the cache misses of several together. The result must be used. */
    private static long fetchAhead(long table, Batch batch) {
        long buckets = BucketTables.buckets(table);
        long touched = 0;
        for (int ahead = 0; ahead < FETCHED_CELLS; ahead++) {
            long first = BucketTables.indexOf(ScanOrder.startOfCell(batch, ahead), buckets);
            long end = BucketTables.bucketAt(table, Math.min(buckets, first + 2 * BUCKETS_PER_CELL));
            for (long line = BucketTables.bucketAt(table, first); line < end; line += Bucket.LINK) {
                touched ^= Words.touch(line);
            }
        }
        return touched;
    }

    /** Adds the rest of the scan's cell, or as many of its buckets as fill the batch, and returns the last hash covered. */
    private static long addCell(Guard guard, BucketMap map, Batch batch) {
        long end = ScanOrder.lastHash(batch);
        for (long first = ScanOrder.firstHash(batch); ; ) {
            Entries entries = Entries.cleared(guard);
            long last = map.copyBucket(guard, first, entries);
            if (Long.compareUnsigned(last, end) > 0) {
                last = end;
            }
            for (int i = 0; i < entries.size(); i++) {
                if (Long.compareUnsigned(Hashing.hash(entries.key(i), map.seed) - first, last - first) <= 0) {
                    batch.add(entries.key(i), entries.value(i));
                }
            }
            if (last == end || batch.room() == 0) {
                return last;
            }
            first = last + 1;
        }
    }
}
