package io.unheap.ordered;

import io.unheap.core.Instance;
import io.unheap.core.Remapping;
import io.unheap.core.SortedMapCore;
import io.unheap.core.SortedMapFacade;
import io.unheap.reclaim.Guard;

/** A {@link WideTree} whose {@code compute} descends once: the user's function runs while the key's leaf is pinned. */
public final class WideTreeFacade extends SortedMapFacade {
    private final WideTree tree;

    private WideTreeFacade(Instance<SortedMapCore> instance, WideTree tree) {
        super(instance);
        this.tree = tree;
    }

    /** Returns the facade for any sorted map: this one where it applies, and otherwise the common one. */
    public static SortedMapFacade of(Instance<SortedMapCore> instance) {
        return instance.core() instanceof WideTree tree
                ? new WideTreeFacade(instance, tree)
                : new SortedMapFacade(instance);
    }

    @Override
    protected <F> long remap(long key, long operand, long absent, F function, Remapping<F> call) {
        boolean present;
        long current;
        long next;
        try (Guard guard = gate.enter()) {
            long leaf = tree.findLeaf(guard, key);
            long state;
            int slot;
            do {
                state = WideLeaves.state(leaf);
                slot = WideLeaves.find(leaf, state, key);
                present = slot >= 0;
                current = present ? WideLeaves.value(leaf, state, slot) : absent;
            } while (!WideLeaves.isUnchanged(leaf, state));
            next = call.apply(function, current, operand);
            if ((!present && next == absent) || tree.tryInPlace(guard, leaf, state, slot, next == absent, key, next)) {
                return next;
            }
        }
        return trySettle(key, present, current, next, absent)
                ? next
                : super.remap(key, operand, absent, function, call);
    }
}
