package io.unheap.papers.hash;

import static io.unheap.memory.Pointers.NULL;
import static io.unheap.papers.list.ValoisCursor.ITEM;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.Need;
import io.unheap.algorithm.SetCore;
import io.unheap.collections.Option;
import io.unheap.collections.Options;
import io.unheap.collections.Progress;
import io.unheap.memory.Words;
import io.unheap.papers.list.ValoisCursor;
import io.unheap.papers.list.ValoisList;
import io.unheap.parts.Hashing;
import io.unheap.reclaim.Guard;

/**
 * Valois's hash table (1995, section 4.1): a fixed array of his sorted lists. The size hint sets the number of buckets.
 * The table never grows and is never full; its chains get longer.
 *
 * <p>The paper gives it two sentences. Our completion: a bucket is one link, and gets its first auxiliary node from the
 * first insertion, so that an unused bucket costs a word.
 */
public final class ValoisHash implements SetCore {
    public static final Declaration<SetCore> DECLARATION = Declaration.<SetCore>of(
                    Progress.LOCK_FREE, ValoisCursor.SLOTS, ValoisHash::new)
            .needs(Need.COUNTED_LINKS, ValoisCursor.WHY_COUNTED)
            .withFixedSize();

    private static final long DEFAULT_BUCKETS = 1024;
    /** More than any budget holds, and few enough that their bytes do not overflow. */
    private static final long MAX_BUCKETS = 1L << 40;

    private final long table;
    private final long buckets;
    private final long seed;

    private ValoisHash(Guard guard, Options options) {
        buckets = Math.clamp(options.getOrDefault(Option.SIZE_HINT, DEFAULT_BUCKETS), 1, MAX_BUCKETS);
        seed = guard.nextRandom();
        table = TableSizes.allocate(guard, buckets * Long.BYTES);
    }

    private long head(long bucket) {
        return table + bucket * Long.BYTES;
    }

    private long headFor(long key) {
        return head(Math.unsignedMultiplyHigh(Hashing.hash(key, seed), buckets));
    }

    private static ValoisCursor first(Guard guard, long head) {
        return ValoisCursor.of(guard).first(guard, head);
    }

    @Override
    public boolean add(Guard guard, long key) {
        return ValoisList.startAndInsert(guard, headFor(key), key) != NULL;
    }

    @Override
    public boolean remove(Guard guard, long key) {
        long head = headFor(key);
        return ValoisCursor.isStarted(guard, head) && ValoisList.delete(guard, first(guard, head), key);
    }

    @Override
    public boolean contains(Guard guard, long key) {
        long head = headFor(key);
        return ValoisCursor.isStarted(guard, head) && first(guard, head).findFrom(guard, ITEM, key);
    }

    /** Takes whole buckets; the position counts them. */
    @Override
    public void scan(Guard guard, Batch batch) {
        for (long bucket = batch.position() - Long.MIN_VALUE; bucket < buckets; bucket++) {
            if (ValoisCursor.isStarted(guard, head(bucket))) {
                copyBucket(guard, head(bucket), batch);
                if (batch.room() == 0) {
                    batch.resumeAfter(Long.MIN_VALUE + bucket);
                    return;
                }
            }
        }
        batch.finish();
    }

    private static void copyBucket(Guard guard, long head, Batch batch) {
        int start = batch.count();
        for (ValoisCursor cursor = first(guard, head); cursor.target() != NULL; cursor.next(guard)) {
            long key = Words.get(cursor.target() + ITEM);
            // A step from a deleted cell can land on a key that has been passed and inserted again.
            if (batch.count() == start || key > batch.key(batch.count() - 1)) {
                batch.add(key, 0);
            }
        }
    }

    @Override
    public void destroy(Guard guard) {
        for (long bucket = 0; bucket < buckets; bucket++) {
            ValoisCursor.discardAll(guard, head(bucket));
        }
        guard.freeBlock(table);
    }
}
