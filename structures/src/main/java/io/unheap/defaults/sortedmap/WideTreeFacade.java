package io.unheap.defaults.sortedmap;

import io.unheap.algorithm.SortedMapCore;
import io.unheap.facade.Instance;
import io.unheap.facade.Remapping;
import io.unheap.facade.SortedMapFacade;
import io.unheap.memory.Pointers;
import io.unheap.reclaim.Guard;

/**
 * A {@link WideTree} whose {@code compute} descends once: the user's function runs while the key's leaf is pinned. The
 * method is long and flat on purpose: see "Compilation units" in docs/architecture.md.
 */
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
        while (true) {
            boolean present;
            long current;
            long next;
            try (Guard guard = gate.enter()) {
                long leaf = WideEnds.find(guard, tree.root, key);
                if (leaf == Pointers.NULL) {
                    leaf = tree.descendTo(guard, key);
                }
                long state = WideLeaves.state(leaf);
                int slot = WideLeaves.find(leaf, state, key);
                present = slot >= 0;
                current = present ? WideLeaves.value(leaf, state, slot) : absent;
                if (!WideLeaves.isUnchanged(leaf, state)) {
                    continue;
                }
                next = call.apply(function, current, operand);
                if (present) {
                    if (next == absent && tree.tryRemove(guard, leaf, state, slot, key)) {
                        return absent;
                    }
                    if (next != absent && WideLeaves.trySet(leaf, state, slot, next)) {
                        return next;
                    }
                } else if (next == absent || tree.tryInsert(guard, leaf, state, ~slot, key, next)) {
                    return next;
                }
            }
            // The leaf has changed or must be replaced, but perhaps the entry is as it was.
            return trySettle(key, present, current, next, absent)
                    ? next
                    : super.remap(key, operand, absent, function, call);
        }
    }
}
