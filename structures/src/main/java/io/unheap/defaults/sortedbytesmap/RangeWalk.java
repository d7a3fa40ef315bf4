package io.unheap.defaults.sortedbytesmap;

import static io.unheap.defaults.sortedbytesmap.TreePath.STALE;
import static io.unheap.memory.Pointers.NULL;

import io.unheap.bytes.Ranges;
import io.unheap.bytes.Records;
import io.unheap.parts.Hashing;
import io.unheap.parts.SlotGroup;
import io.unheap.reclaim.Guard;
import org.jspecify.annotations.Nullable;

/**
 * A walk over a range of a {@link RecordTree}, within one operation. A guard has one instance.
 *
 * <p>It takes a leaf's entries from one state of that leaf, and pins them one at a time. If the leaf changes, or the boundary
 * with the next one moves, it searches again from the last key that it returned, whose record is still pinned.
 */
final class RangeWalk implements AutoCloseable {
    /** How many entries pass before the walk lets go of everything, so that a long one does not hold back reclamation. */
    private static final int ENTRIES_BETWEEN_RESTS = 512;

    private final SearchKey near = new SearchKey();
    private final SearchKey far = new SearchKey();
    private final ReadAhead ahead = new ReadAhead();
    private long root;
    private boolean downwards;
    private boolean bounded;

    /** The leaf at the end of the path, or null if the walk must search. */
    private long leaf;

    private long state;
    /** The leaf's slots that are in range and still to come. */
    private int pending;
    /** Whether the range ends in this leaf. */
    private boolean ending;
    /** The sum of a hash of each leaf and its state, over the leaves left behind since the last search. */
    private long passed;

    /** The record returned last, or null if {@link #near} says where the walk is. */
    private long current;

    private int currentSlot;
    /** Which of its two guard slots the next record is pinned in. */
    private int turn;

    private int untilRest;

    /** Returns a guard's walk, set to cover all of a tree. */
    static RangeWalk over(Guard guard, RecordTree tree, boolean downwards, long limit) {
        RangeWalk walk = guard.attachment(RangeWalk.class, RangeWalk::new);
        walk.root = tree.root;
        walk.downwards = downwards;
        walk.ahead.start(downwards, limit);
        walk.near.ofEnd(downwards);
        walk.bounded = false;
        walk.leaf = NULL;
        walk.current = NULL;
        walk.untilRest = ENTRIES_BETWEEN_RESTS;
        return walk;
    }

    /** Sets where the walk starts, unless that is null. A bound may be longer than any key. */
    RangeWalk from(byte @Nullable [] key, boolean inclusive) {
        if (key != null) {
            near.of(key, Ranges.boundRange(key)).after(inclusive == downwards);
        }
        return this;
    }

    /** Sets where the walk ends, unless that is null. */
    RangeWalk to(byte @Nullable [] key, boolean inclusive) {
        if (key != null) {
            far.of(key, Ranges.boundRange(key)).after(inclusive != downwards);
            bounded = true;
        }
        return this;
    }

    /** Ends an upward walk after the keys that start with a prefix. */
    RangeWalk toEndOf(byte[] prefix) {
        to(prefix, true).far.afterExtensions();
        return this;
    }

    /** Returns the next record, which stays pinned until the next call; or null at the end. */
    long next(Guard guard) {
        if (--untilRest < 0) {
            rest(guard);
        }
        while (true) {
            if (leaf != NULL && pending != 0) {
                int slot = Leaves.next(pending, downwards);
                long record = LeafSearch.pin(guard, RecordTree.FOUND_SLOT + turn, leaf, state, slot);
                if (record != NULL) {
                    pending ^= 1 << slot;
                    turn ^= 1;
                    ahead.countEntry();
                    currentSlot = slot;
                    current = record;
                    return record;
                }
                leaf = NULL;
            }
            if (!tryMoveOn(guard)) {
                return NULL;
            }
        }
    }

    /**
     * As a first {@link #next}, and linearizable. An answer from a later leaf holds if the leaves passed over on the way were
     * in the tree, and the same, both before and after it was read. A second walk checks that.
     */
    long nearest(Guard guard) {
        long record = next(guard);
        while (passed != 0) {
            long passedFirst = passed;
            leaf = NULL;
            current = NULL;
            long again = next(guard);
            if (passed == passedFirst) {
                break;
            }
            record = again;
        }
        return record;
    }

    /** Searches, or goes on to the next leaf. Returns false at the end of the range. */
    private boolean tryMoveOn(Guard guard) {
        boolean searching = leaf == NULL;
        long reached;
        if (searching) {
            if (current != NULL) {
                near.of(current).after(!downwards);
            }
            passed = 0;
            reached = TreePath.descend(guard, root, near);
        } else {
            if (ending) {
                return false;
            }
            long hash = Hashing.hash(SlotGroup.stamp(state), Leaves.id(leaf));
            reached = TreePath.advance(guard, downwards);
            if (reached == NULL) {
                return false;
            }
            passed += hash;
        }
        leaf = reached != STALE && tryRead(guard, reached, searching) ? reached : NULL;
        return true;
    }

    private boolean tryRead(Guard guard, long reached, boolean searching) {
        boolean fetching = ahead.isDue();
        if (fetching) {
            ahead.fetchLeaves(guard, bounded ? far : null);
        } else if (searching) {
            TreePath.sink(guard, Leaves.touch(reached, true));
        }
        state = Leaves.state(reached);
        int live = SlotGroup.live(state);
        long nearPlace = searching ? LeafSearch.placeByHeads(reached, state, near) : 0;
        long farPlace = bounded ? LeafSearch.placeByHeads(reached, state, far) : 0;
        if (fetching) { // before the ties are broken, so that their misses overlap with the rest
            int fromNear = searching ? beyond(nearPlace, true) : live;
            ahead.fetchRecords(guard, reached, state, bounded ? fromNear & ~beyond(farPlace, false) : fromNear);
        }
        int fromNear = searching ? slotsBeyond(guard, reached, near, nearPlace) : live;
        int beyondFar = bounded ? slotsBeyond(guard, reached, far, farPlace) : 0;
        if (fromNear == STALE || beyondFar == STALE || !SlotGroup.isUnchanged(Leaves.group(reached), state)) {
            return false;
        }
        pending = fromNear & ~beyondFar;
        ending = beyondFar != 0;
        return searching || TreePath.hasKeptBoundary(guard);
    }

    /** Returns the live slots that the walk meets after a cut, or {@link TreePath#STALE}. */
    private int slotsBeyond(Guard guard, long reached, SearchKey cut, long place) {
        int before = LeafSearch.slotsBefore(guard, reached, state, cut, place);
        return downwards || before == STALE ? before : SlotGroup.live(state) & ~before;
    }

    /** As {@link #slotsBeyond}, by the heads alone, with or without the slots that tie. */
    private int beyond(long place, boolean withTies) {
        int before = LeafSearch.lesser(place) | (withTies == downwards ? LeafSearch.tied(place) : 0);
        return downwards ? before : SlotGroup.live(state) & ~before;
    }

    /** The walk's place must survive with nothing pinned, so a rest waits for a key that is short enough to copy. */
    private void rest(Guard guard) {
        untilRest = 0;
        if (current != NULL && SearchKey.fits(Records.keyLength(current))) {
            near.of(current).after(!downwards);
            current = NULL;
            leaf = NULL;
            untilRest = ENTRIES_BETWEEN_RESTS;
            guard.pause();
            guard.resume();
        }
    }

    /** Tries to empty the slot of the record that {@link #next} has just returned. */
    boolean tryRemoveCurrent() {
        if (!SlotGroup.tryRemove(Leaves.group(leaf), state, currentSlot)) { // linearization point
            return false;
        }
        state = SlotGroup.without(state, currentSlot);
        return true;
    }

    boolean isDoneWithLeaf() {
        return pending == 0;
    }

    int sizeOfLeaf() {
        return Leaves.size(state);
    }

    /** Says that the path is about to be used for something else. */
    void losePlace() {
        leaf = NULL;
    }

    @Override
    public void close() {
        near.forget();
        far.forget();
    }
}
