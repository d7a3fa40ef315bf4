package io.unheap.hash;

import io.unheap.core.Hashing;
import io.unheap.core.Instance;
import io.unheap.core.MapCore;
import io.unheap.core.MapFacade;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;
import java.lang.invoke.VarHandle;

/**
 * A {@link BucketMap} with short cuts for an open bucket. They read with no guard, and then validate that the bucket, the
 * table and the map are what they were; only a write takes a guard. Anything else goes the common way.
 *
 * <p>In a large map an operation is one wait for memory, and the processor can overlap the waits of successive operations
 * only if few instructions lie between them. Entering, protecting and leaving would more than double those.
 */
public final class BucketMapFacade extends MapFacade<MapCore> {
    private final Window window;
    private final Tables tables;
    private final long seed;

    private BucketMapFacade(Instance<MapCore> instance, BucketMap map) {
        super(instance);
        this.window = map.tables.window;
        this.tables = map.tables;
        this.seed = map.seed;
    }

    /** Returns the facade for any map: this one where it applies, and otherwise the common one. */
    public static MapFacade<MapCore> of(Instance<MapCore> instance) {
        return instance.core() instanceof BucketMap map && map.allowsUnguardedReads
                ? new BucketMapFacade(instance, map)
                : new MapFacade<>(instance);
    }

    @Override
    public long getOrDefault(long key, long fallback) {
        Window view = window;
        long seen = view.word();
        long bucket = view.bucketOf(seen, Hashing.hash(key, seed));
        long control = controlOf(bucket);
        if (Bucket.isOpen(bucket, control)) {
            int match = Bucket.find(bucket, control, key);
            long value = match == 0 ? fallback : Bucket.value(bucket, match);
            if (isUnchanged(view, seen, bucket, control)) {
                return value;
            }
        }
        return super.getOrDefault(key, fallback);
    }

    @Override
    public boolean containsKey(long key) {
        Window view = window;
        long seen = view.word();
        long bucket = view.bucketOf(seen, Hashing.hash(key, seed));
        long control = controlOf(bucket);
        boolean found = Bucket.find(bucket, control, key) != 0;
        return (Bucket.state(control) == Bucket.OPEN && isUnchanged(view, seen, bucket, control))
                ? found
                : super.containsKey(key);
    }

    @Override
    public boolean put(long key, long value) {
        Window view = window;
        long seen = view.word();
        long bucket = view.bucketOf(seen, Hashing.hash(key, seed));
        long control = controlOf(bucket);
        if (Bucket.isOpen(bucket, control) && Bucket.free(control) != 0) {
            int match = Bucket.find(bucket, control, key);
            try (Guard guard = gate.enter()) {
                if (view.tryPin(guard, seen) && Bucket.tryPut(bucket, control, match, key, value)) {
                    if (match == 0) {
                        tables.count(guard, 1);
                    }
                    return match == 0;
                }
            }
        }
        return super.put(key, value);
    }

    @Override
    public boolean remove(long key) {
        Window view = window;
        long seen = view.word();
        long bucket = view.bucketOf(seen, Hashing.hash(key, seed));
        long control = controlOf(bucket);
        if (Bucket.state(control) == Bucket.OPEN) {
            int match = Bucket.find(bucket, control, key);
            if (match != 0) {
                try (Guard guard = gate.enter()) {
                    if (view.tryPin(guard, seen) && Bucket.tryRemove(bucket, control, match)) {
                        tables.count(guard, -1);
                        return true;
                    }
                }
            } else if (isUnchanged(view, seen, bucket, control)) {
                return false;
            }
        }
        return super.remove(key);
    }

    private static long controlOf(long bucket) {
        long control = Words.touch(bucket);
        VarHandle.acquireFence();
        return control;
    }

    private boolean isUnchanged(Window view, long seen, long bucket, long control) {
        VarHandle.acquireFence();
        return controlOf(bucket) == control && view.word() == seen && !gate.isClosed();
    }
}
