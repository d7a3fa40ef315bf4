package io.unheap.defaults.map;

import io.unheap.algorithm.Change;
import io.unheap.algorithm.MapCore;
import io.unheap.facade.Instance;
import io.unheap.facade.MapFacade;
import io.unheap.facade.Remapping;
import io.unheap.memory.Words;
import io.unheap.parts.Hashing;
import io.unheap.reclaim.Guard;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.function.LongConsumer;

/**
 * A {@link BucketMap} with short cuts for an open bucket. They read with no guard, and then validate that the bucket, the
 * table and the map are what they were; only a write takes a guard. Anything else goes the common way.
 *
 * <p>In a large map an operation is one wait for memory, and the processor can overlap the waits of successive operations
 * only if few instructions lie between them. Entering, protecting and leaving would more than double those.
 */
public final class BucketMapFacade extends MapFacade<MapCore> {
    private final BucketMap map;
    private final TableWindow window;
    private final BucketTables tables;
    private final long seed;

    private BucketMapFacade(Instance<MapCore> instance, BucketMap map) {
        super(instance);
        this.map = map;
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
        TableWindow view = window;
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
    public boolean get(long key, LongConsumer action) {
        Objects.requireNonNull(action, "action");
        long value = getOrDefault(key, seed);
        if (value != seed) { // the seed is secret, so hardly ever a value
            action.accept(value);
            return true;
        }
        return containsKey(key) && super.get(key, action);
    }

    @Override
    public boolean containsKey(long key) {
        TableWindow view = window;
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
        watch.checkWrite(key);
        TableWindow view = window;
        long seen = view.word();
        long bucket = view.bucketOf(seen, Hashing.hash(key, seed));
        long control = controlOf(bucket);
        if (Bucket.isOpen(bucket, control) && Bucket.free(control) != 0) {
            int match = Bucket.find(bucket, control, key);
            try (Guard guard = gate.enter()) {
                if (view.tryPin(guard, seen)) {
                    int ticket = match == 0 ? tables.announce(guard) : 0;
                    boolean done = Bucket.tryPut(bucket, control, match, key, value);
                    if (match == 0 ? tables.settle(guard, ticket, done) : done) {
                        return match == 0;
                    }
                }
            } catch (Error cutShort) {
                tables.miscounted = true;
                throw cutShort;
            }
        }
        return !super.wasPresent(Change.PUT, key, value);
    }

    @Override
    public boolean remove(long key) {
        TableWindow view = window;
        long seen = view.word();
        long bucket = view.bucketOf(seen, Hashing.hash(key, seed));
        long control = controlOf(bucket);
        if (Bucket.state(control) == Bucket.OPEN) {
            int match = Bucket.find(bucket, control, key);
            if (match != 0) {
                try (Guard guard = gate.enter()) {
                    if (view.tryPin(guard, seen) && Bucket.tryRemove(bucket, control, match)) {
                        tables.countRemoval(guard);
                        return true;
                    }
                } catch (Error cutShort) {
                    tables.miscounted = true;
                    throw cutShort;
                }
            } else if (isUnchanged(view, seen, bucket, control)) {
                return false;
            }
        }
        return super.wasPresent(Change.REMOVE, key, 0);
    }

    @Override
    protected boolean wasPresent(Change change, long key, long operand) {
        return apply(change, key, operand, 0, 0, true) != 0;
    }

    @Override
    protected long previous(Change change, long key, long operand, long expected, long fallback) {
        return apply(change, key, operand, expected, fallback, false);
    }

    /** Applies any change. If the key was absent it returns {@code fallback}; otherwise the old value, or 1 if told to. */
    private long apply(Change change, long key, long operand, long expected, long fallback, boolean presenceOnly) {
        TableWindow view = window;
        long seen = view.word();
        long bucket = view.bucketOf(seen, Hashing.hash(key, seed));
        long control = controlOf(bucket);
        if (Bucket.isOpen(bucket, control)) {
            int match = Bucket.find(bucket, control, key);
            long current = Bucket.value(bucket, match);
            long value = match == 0 ? operand : change.newValue(current, operand);
            if (change.altersNothing(match != 0, current, expected)
                    ? isUnchanged(view, seen, bucket, control)
                    : tryWrite(seen, bucket, control, match, change.removes(), key, value)) {
                return match == 0 ? fallback : presenceOnly ? 1 : current;
            }
        }
        if (presenceOnly) {
            return super.wasPresent(change, key, operand) ? 1 : 0;
        }
        return super.previous(change, key, operand, expected, fallback);
    }

    @Override
    protected <F> long remap(long key, long operand, long absent, F function, Remapping<F> call) {
        TableWindow view = window;
        long seen = view.word();
        long bucket = view.bucketOf(seen, Hashing.hash(key, seed));
        long control = controlOf(bucket);
        int match = Bucket.find(bucket, control, key);
        long current = match == 0 ? absent : Bucket.value(bucket, match);
        if (Bucket.state(control) == Bucket.OPEN && isUnchanged(view, seen, bucket, control)) {
            long next = call.apply(function, current, operand);
            if ((match == 0 && next == absent)
                    || tryWrite(seen, bucket, control, match, next == absent, key, next)
                    || trySettle(key, match != 0, current, next, absent)) {
                return next;
            }
        }
        return super.remap(key, operand, absent, function, call);
    }

    /** Tries to remove, change or add an entry in an open bucket that was read with no guard. */
    private boolean tryWrite(long seen, long bucket, long control, int match, boolean remove, long key, long value) {
        try (Guard guard = gate.enter()) {
            return window.tryPin(guard, seen) && map.tryWrite(guard, bucket, control, match, remove, key, value);
        }
    }

    private static long controlOf(long bucket) {
        long control = Words.touch(bucket);
        VarHandle.acquireFence();
        return control;
    }

    private boolean isUnchanged(TableWindow view, long seen, long bucket, long control) {
        VarHandle.acquireFence();
        return controlOf(bucket) == control && view.word() == seen && !gate.isClosed();
    }
}
