package io.unheap.algorithm;

import io.unheap.reclaim.Guard;

/** The keys of a map algorithm as a set algorithm. */
public record KeySet(MapCore map) implements SetCore {
    @Override
    public boolean add(Guard guard, long key) {
        return !map.update(guard, Change.PUT_IF_ABSENT, key, 0, 0);
    }

    @Override
    public boolean remove(Guard guard, long key) {
        return map.update(guard, Change.REMOVE, key, 0, 0);
    }

    @Override
    public boolean contains(Guard guard, long key) {
        return map.get(guard, key);
    }

    @Override
    public void scan(Guard guard, Batch batch) {
        map.scan(guard, batch);
    }

    @Override
    public boolean isEmpty(Guard guard) {
        return map.isEmpty(guard);
    }

    @Override
    public long size(Guard guard) {
        return map.size(guard);
    }

    @Override
    public void destroy(Guard guard) {
        map.destroy(guard);
    }
}
