package io.unheap.ordered;

import static io.unheap.memory.Pointers.NULL;
import static io.unheap.ordered.WideNodes.FEWEST;
import static io.unheap.ordered.WideNodes.FROZEN;
import static io.unheap.ordered.WideNodes.LEAF_KEYS;
import static io.unheap.ordered.WideNodes.LEAF_STATE;
import static io.unheap.ordered.WideNodes.WIDTH;
import static io.unheap.ordered.WideRebuild.NEW_SLOT;

import io.unheap.collections.Progress;
import io.unheap.core.Batch;
import io.unheap.core.Change;
import io.unheap.core.Declaration;
import io.unheap.core.Results;
import io.unheap.core.SortedMapCore;
import io.unheap.core.StripedCount;
import io.unheap.memory.MemoryBudgetException;
import io.unheap.memory.Words;
import io.unheap.ordered.WideRebuild.Purpose;
import io.unheap.reclaim.Guard;

/**
 * The default sorted map: a lock-free B+ tree of {@link WideNodes}.
 *
 * <p>A leaf's entries and key range never change. A removal clears the entry's bit in the leaf's state, so it needs no
 * memory. Any other write freezes the leaf and swings the parent's link to an edited copy. A frozen leaf stays current
 * until it is replaced, so readers never wait, help or write. {@link WideRebuild} splits and merges.
 */
public final class WideTree implements SortedMapCore {
    public static final Declaration<SortedMapCore> DECLARATION =
            Declaration.of(Progress.LOCK_FREE, WideRebuild.SLOTS, (guard, options) -> new WideTree(guard));

    private static final long COUNT = 64;
    private static final int TYPICAL_LEAF = 20;
    /** The scratch word in which a walk sums the ids of the leaves that it has passed over. */
    private static final int PASSED = WideRebuild.SCRATCH_WORDS;

    private final long root;

    WideTree(Guard guard) {
        root = guard.allocateBlock(COUNT + StripedCount.BYTES);
        long leaf = NULL;
        try {
            leaf = guard.allocate(0, WideNodes.LEAF);
            WideNodes.finishLeaf(guard, leaf, 0);
            long inner = guard.allocate(1, WideNodes.INNER);
            WideNodes.setChild(guard, inner, 0, Long.MAX_VALUE, leaf);
            WideNodes.finishInner(inner, 1, 1);
            guard.store(root, inner);
        } catch (MemoryBudgetException full) {
            if (leaf != NULL) {
                guard.discard(leaf);
            }
            guard.freeBlock(root);
            throw full;
        }
    }

    @Override
    public boolean get(Guard guard, long key) {
        while (true) {
            long leaf = WidePath.descend(guard, root, key, 0);
            long state = WideNodes.leafState(leaf);
            int index = WideNodes.rank(leaf + LEAF_KEYS, key);
            boolean found = holds(leaf, state, index, key) && Results.found(guard, WideNodes.leafValue(leaf, index));
            if (WidePath.confirm(guard)) {
                return found;
            }
        }
    }

    private static boolean holds(long leaf, long state, int index, long key) {
        return (WideNodes.live(state) & (1 << index)) != 0 && WideNodes.leafKey(leaf, index) == key;
    }

    @Override
    public boolean update(Guard guard, Change change, long key, long operand, long expected) {
        while (true) {
            long leaf = WidePath.descend(guard, root, key, 0);
            long state = WideNodes.leafState(leaf);
            int index = WideNodes.rank(leaf + LEAF_KEYS, key);
            boolean present = holds(leaf, state, index, key);
            long current = present ? WideNodes.leafValue(leaf, index) : 0;
            if (!WidePath.confirm(guard)) {
                continue;
            }
            if (present ? !change.appliesTo(current, expected) : !change.inserts()) {
                return present && Results.found(guard, current);
            }
            int length = Integer.bitCount(WideNodes.live(state));
            boolean done = false;
            if (change.removes() && (state & FROZEN) == 0) {
                done = Words.compareAndSet(leaf + LEAF_STATE, state, state ^ (1L << index)); // linearization point
            } else if (WidePath.anchorLevel(guard) > 0) {
                repair(guard, key, WidePath.anchorLevel(guard), change.removes() ? Purpose.HELP_REMOVAL : Purpose.HELP);
            } else if (!present && length == WIDTH) {
                repair(guard, key, 1, Purpose.SPLIT);
            } else {
                long value = present ? change.newValue(current, operand) : operand;
                done = tryCopy(guard, leaf, state, index, present, change.removes(), key, value);
            }
            if (done) {
                if (change.removes() || !present) {
                    StripedCount.add(root + COUNT, present ? -1 : 1);
                }
                if (change.removes() && length <= FEWEST) {
                    merge(guard, key);
                }
                return present && Results.found(guard, current);
            }
        }
    }

    private void repair(Guard guard, long key, int level, Purpose purpose) {
        if (!WideRebuild.repair(guard, root, key, level, purpose)) {
            guard.orRefuse(NULL);
        }
    }

    /** Tries to replace a leaf by a copy with one entry, at {@code index}, added, changed or left out. */
    private static boolean tryCopy(
            Guard guard, long leaf, long state, int index, boolean present, boolean remove, long key, long value) {
        long copy = guard.orRefuse(WideRebuild.tryAllocate(guard, NEW_SLOT, WideNodes.LEAF, remove));
        if (Words.compareAndSet(leaf + LEAF_STATE, state, state | FROZEN)) {
            int live = WideNodes.live(state);
            int length = copyEntries(leaf, live & ((1 << index) - 1), copy, 0);
            if (!remove) {
                WideNodes.setEntry(copy, length++, key, value);
            }
            length = copyEntries(leaf, live & (-1 << (present ? index + 1 : index)), copy, length);
            WideNodes.finishLeaf(guard, copy, length);
            if (WidePath.replace(guard, copy)) { // linearization point
                guard.retire(leaf);
                return true;
            }
        }
        guard.discard(copy);
        return false;
    }

    private static int copyEntries(long leaf, int chosen, long copy, int start) {
        int length = start;
        for (int bits = chosen; bits != 0; bits &= bits - 1) {
            int index = Integer.numberOfTrailingZeros(bits);
            WideNodes.setEntry(copy, length++, WideNodes.leafKey(leaf, index), WideNodes.leafValue(leaf, index));
        }
        return length;
    }

    /** Merges the underfull nodes on the way to a key, from its leaf up, as far as memory allows. */
    private void merge(Guard guard, long key) {
        for (int level = 0; ; ) {
            long node = WidePath.descend(guard, root, key, level);
            if (node == NULL || (WidePath.low(guard) == Long.MIN_VALUE && WidePath.high(guard) == Long.MAX_VALUE)) {
                return; // it has no sibling
            }
            int length =
                    level == 0 ? Integer.bitCount(WideNodes.live(WideNodes.leafState(node))) : WideNodes.length(node);
            if (length < FEWEST) {
                if (!WideRebuild.repair(guard, root, key, level + 1, Purpose.MERGE)) {
                    return;
                }
            } else {
                level++;
            }
        }
    }

    @Override
    public boolean ceiling(Guard guard, long key) {
        return nearest(guard, key, false);
    }

    @Override
    public boolean floor(Guard guard, long key) {
        return nearest(guard, key, true);
    }

    /**
     * A leaf never gains an entry. So an answer from a later leaf holds if the leaves passed over on the way were in the
     * tree both before and after it was read, which a second walk checks by their random 64-bit ids.
     */
    private boolean nearest(Guard guard, long key, boolean downwards) {
        boolean found = walk(guard, key, downwards);
        while (guard.scratch()[PASSED] != 0) {
            long passed = guard.scratch()[PASSED];
            long foundKey = Results.key(guard);
            long foundValue = Results.value(guard);
            boolean foundAgain = walk(guard, key, downwards);
            if (guard.scratch()[PASSED] == passed) {
                return found && Results.found(guard, foundKey, foundValue);
            }
            found = foundAgain;
        }
        return found;
    }

    private boolean walk(Guard guard, long from, boolean downwards) {
        guard.scratch()[PASSED] = 0;
        for (long key = from; ; ) {
            long leaf = WidePath.descend(guard, root, key, 0);
            int live = liveFrom(leaf, key, downwards);
            long id = Words.get(leaf + WideNodes.LEAF_ID);
            if (live != 0) {
                int index = next(live, downwards);
                Results.found(guard, WideNodes.leafKey(leaf, index), WideNodes.leafValue(leaf, index));
            }
            if (!WidePath.confirm(guard)) {
                continue;
            }
            long edge = downwards ? WidePath.low(guard) : WidePath.high(guard);
            if (live != 0 || edge == (downwards ? Long.MIN_VALUE : Long.MAX_VALUE)) {
                return live != 0;
            }
            guard.scratch()[PASSED] += id;
            key = downwards ? edge - 1 : edge + 1;
        }
    }

    /** Returns the bits of a leaf's live entries at or beyond {@code key}. */
    private static int liveFrom(long leaf, long key, boolean downwards) {
        int live = WideNodes.live(WideNodes.leafState(leaf));
        if (!downwards) {
            return live & (-1 << WideNodes.rank(leaf + LEAF_KEYS, key));
        }
        return key == Long.MAX_VALUE ? live : live & ((1 << WideNodes.rank(leaf + LEAF_KEYS, key + 1)) - 1);
    }

    private static int next(int live, boolean downwards) {
        return downwards ? 31 - Integer.numberOfLeadingZeros(live) : Integer.numberOfTrailingZeros(live);
    }

    @Override
    public void scan(Guard guard, Batch batch) {
        boolean downwards = batch.isDescending();
        long bound = batch.bound();
        int fetched = 0;
        do {
            long leaf = WidePath.descend(guard, root, batch.position(), 0);
            if (--fetched <= 0) {
                fetched = WidePath.fetchLeaves(guard, 1 + batch.room() / TYPICAL_LEAF, downwards);
            }
            int start = batch.count();
            for (int live = liveFrom(leaf, batch.position(), downwards); live != 0; ) {
                int index = next(live, downwards);
                long key = WideNodes.leafKey(leaf, index);
                if (downwards ? key < bound : key > bound) {
                    break;
                }
                batch.add(key, WideNodes.leafValue(leaf, index));
                live ^= 1 << index;
            }
            if (WidePath.confirm(guard)) {
                batch.resumeAfter(downwards ? WidePath.low(guard) : WidePath.high(guard));
            } else {
                batch.truncate(start);
            }
        } while (batch.room() > 0);
    }

    @Override
    public long size(Guard guard) {
        return StripedCount.sum(root + COUNT);
    }

    @Override
    public void destroy(Guard guard) {
        WideNodes.destroy(guard, root);
    }
}
