package io.unheap.hash;

import io.unheap.core.Hashing;
import io.unheap.core.Instance;
import io.unheap.core.MapCore;
import io.unheap.core.MapFacade;
import io.unheap.memory.Words;
import java.lang.invoke.VarHandle;

/**
 * A {@link BucketMap} whose {@code getOrDefault} takes no guard when it finds an open bucket. It reads, and then validates
 * that the bucket, the table and the map are what they were; anything else goes the guarded way.
 *
 * <p>In a large map a lookup is one wait for memory, and the processor can overlap the waits of successive lookups only if
 * few instructions lie between them. Entering, protecting and leaving would more than double those.
 */
public final class BucketMapFacade extends MapFacade<MapCore> {
    private final Window window;
    private final long seed;

    private BucketMapFacade(Instance<MapCore> instance, BucketMap map) {
        super(instance);
        this.window = map.window();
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
        long seen = window.word();
        long bucket = window.bucketOf(seen, Hashing.hash(key, seed));
        long control = Words.touch(bucket);
        long pointer = Words.touch(bucket + Bucket.LINK); // never 0 if open; read now, so that both lines miss together
        if (Bucket.state(control) == Bucket.OPEN && pointer != 0) {
            VarHandle.acquireFence();
            long value = Bucket.valueOrDefault(bucket, control, key, fallback);
            VarHandle.acquireFence();
            boolean unchanged = Words.touch(bucket) == control;
            VarHandle.acquireFence();
            if (unchanged && window.word() == seen && !gate.isClosed()) {
                return value;
            }
        }
        return super.getOrDefault(key, fallback);
    }
}
