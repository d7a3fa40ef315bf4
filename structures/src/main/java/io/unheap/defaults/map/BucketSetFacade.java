package io.unheap.defaults.map;

import io.unheap.algorithm.KeySet;
import io.unheap.algorithm.MapCore;
import io.unheap.algorithm.SetCore;
import io.unheap.facade.Instance;
import io.unheap.facade.MapFacade;
import io.unheap.facade.SetFacade;

/** The default set, which takes the short cuts of {@link BucketMapFacade}. */
public final class BucketSetFacade extends SetFacade {
    private final MapFacade<MapCore> map;

    private BucketSetFacade(Instance<SetCore> instance, BucketMap keys) {
        super(instance);
        this.map = BucketMapFacade.of(new Instance<>(instance.gate(), keys));
    }

    /** Returns the facade for any set: this one where it applies, and otherwise the common one. */
    public static SetFacade of(Instance<SetCore> instance) {
        return instance.core() instanceof KeySet set && set.map() instanceof BucketMap keys
                ? new BucketSetFacade(instance, keys)
                : new SetFacade(instance);
    }

    @Override
    public boolean add(long key) {
        return map.putIfAbsent(key, 0);
    }

    @Override
    public boolean remove(long key) {
        return map.remove(key);
    }

    @Override
    public boolean contains(long key) {
        return map.containsKey(key);
    }
}
