package io.unheap.defaults.sortedmap;

import static io.unheap.memory.Pointers.MARK;
import static io.unheap.memory.Pointers.NULL;
import static io.unheap.parts.WideNodes.FEWEST;
import static io.unheap.parts.WideNodes.INNER_KEYS;
import static io.unheap.parts.WideNodes.INNER_STATE;
import static io.unheap.parts.WideNodes.WIDTH;

import io.unheap.defaults.sortedmap.WideLeaves.Gaps;
import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.parts.Entries;
import io.unheap.parts.SlotGroup;
import io.unheap.parts.WideNodes;
import io.unheap.reclaim.Guard;
import io.unheap.reclaim.Shape;
import java.util.List;

/**
 * Splits and merges in a {@link WideTree}. Each replaces a parent, together with one or two of its children, by one CAS
 * on the link to the parent.
 *
 * <p>A thread first records in the parent which child it means, its <em>intent</em>. It then freezes the parent and that
 * child, and what becomes of the child follows from its frozen length. So every thread that meets the frozen parent
 * builds the same repair, and whichever wins has done the work that was asked for: that keeps the tree lock-free.
 */
final class WideRebuild {
    private static final int CHILD_SLOT = WidePath.SLOTS;
    private static final int SIBLING_SLOT = CHILD_SLOT + 1;
    static final int NEW_SLOT = CHILD_SLOT + 2;
    static final int SLOTS = NEW_SLOT + 3;

    /** The intent of a full root: split it, and grow a level. Other intents are a child's index plus one. */
    private static final int SPLIT_ROOT = WIDTH + 1;
    /** An intent's bits from here up say where a leaf that splits should have its gaps. */
    private static final int GAPS_SHIFT = 8;

    private static final List<Gaps> GAPS = List.of(Gaps.values());
    /**
     * When keys arrive at one end of a full leaf, the leaf at that end gets only this many of the entries. It is not 0, so
     * that removing the newest keys does not at once undo the split.
     */
    private static final int KEPT_AT_END = 4;
    /** Two siblings with more entries than this share them out, so that a merge is not soon undone. */
    private static final int MOST_MERGED = 22;

    // The new nodes, among the guard's scratch words. Each is nulled once the tree has it.
    private static final int PARENT = WidePath.SCRATCH_WORDS;
    private static final int LEFT = PARENT + 1;
    private static final int RIGHT = PARENT + 2;
    static final int SCRATCH_WORDS = RIGHT + 1;

    /** Why a thread wants a repair. */
    enum Purpose {
        /** To make room in a full node. */
        SPLIT,
        /** To merge an underfull node. It may draw on the reserve. */
        MERGE,
        /** To get past a frozen node, for an insertion. */
        HELP,
        /** To get past a frozen node, for a write to a present key. It may draw on the reserve. */
        HELP_PRESENT
    }

    private WideRebuild() {}

    /**
     * Makes one attempt to repair the child, on the way to {@code key}, of the node at {@code fromLevel}; or, if that
     * node is in the way, a higher one. Returns false if there was no memory for it.
     */
    static boolean repair(Guard guard, long root, long key, int fromLevel, Purpose purpose, Gaps gaps) {
        for (int level = fromLevel; ; ) {
            long parent = WidePath.descend(guard, root, key, level);
            if (parent == NULL) {
                return true;
            }
            if (WidePath.anchorLevel(guard) > level) {
                level = WidePath.anchorLevel(guard);
                continue;
            }
            boolean isRoot = WidePath.anchorLink(guard) == root;
            long state = Words.getAcquire(parent + INNER_STATE);
            int length = WideNodes.length(parent);
            int intent = (GAPS.indexOf(gaps) << GAPS_SHIFT) | (WideNodes.rank(parent + INNER_KEYS, key) + 1);
            if (!WidePath.confirm(guard)) {
                continue;
            }
            if ((int) state != 0) {
                intent = (int) state;
            } else if (purpose == Purpose.SPLIT ? length == WIDTH : purpose == Purpose.MERGE && length == 1) {
                if (!isRoot) {
                    level++;
                    continue;
                }
                if (purpose == Purpose.MERGE) {
                    return true;
                }
                intent = SPLIT_ROOT;
            }
            // Allocated before freezing: a node left frozen would make removals need memory.
            boolean allocated = allocate(guard, intent == SPLIT_ROOT || level > 1, purpose);
            if (allocated && ((int) state != 0 || Words.compareAndSet(parent + INNER_STATE, state, state | intent))) {
                if (intent == SPLIT_ROOT) {
                    splitRoot(guard, parent, level);
                } else {
                    replaceChild(
                            guard, root, parent, level, (byte) intent - 1, GAPS.get(intent >>> GAPS_SHIFT), isRoot);
                }
            }
            discardUnused(guard);
            return allocated;
        }
    }

    private static boolean allocate(Guard guard, boolean innerChildren, Purpose purpose) {
        boolean fromReserve = purpose == Purpose.MERGE || purpose == Purpose.HELP_PRESENT;
        long[] fresh = guard.scratch();
        for (int i = PARENT; i <= RIGHT; i++) {
            Shape shape = i == PARENT || innerChildren ? WideNodes.INNER : WideLeaves.LEAF;
            fresh[i] = tryAllocate(guard, NEW_SLOT + i - PARENT, shape, fromReserve);
        }
        return fresh[PARENT] != NULL && fresh[LEFT] != NULL && fresh[RIGHT] != NULL;
    }

    static long tryAllocate(Guard guard, int slot, Shape shape, boolean fromReserve) {
        return fromReserve
                ? guard.tryAllocateForRemoval(slot, shape, WideNodes.BYTES)
                : guard.tryAllocate(slot, shape, WideNodes.BYTES);
    }

    private static void discardUnused(Guard guard) {
        for (int i = PARENT; i <= RIGHT; i++) {
            if (guard.scratch()[i] != NULL) {
                guard.discard(guard.scratch()[i]);
            }
        }
    }

    private static void splitRoot(Guard guard, long root, int level) {
        Entries entries = Entries.cleared(guard);
        if (!freezeAndCopy(guard, root, entries)) {
            return;
        }
        long[] fresh = guard.scratch();
        WideNodes.fill(guard, fresh[LEFT], level, entries, 0, WIDTH / 2);
        WideNodes.fill(guard, fresh[RIGHT], level, entries, WIDTH / 2, WIDTH);
        WideNodes.setChild(guard, fresh[PARENT], 0, entries.key(WIDTH / 2 - 1), fresh[LEFT]);
        WideNodes.setChild(guard, fresh[PARENT], 1, Long.MAX_VALUE, fresh[RIGHT]);
        WideNodes.finishInner(fresh[PARENT], level + 1, 2);
        if (WidePath.replace(guard, fresh[PARENT])) {
            fresh[PARENT] = NULL;
            fresh[LEFT] = NULL;
            fresh[RIGHT] = NULL;
            guard.retire(root);
        }
    }

    /** Replaces a child by one node or two, taking in a sibling if it is underfull. */
    private static void replaceChild(
            Guard guard, long root, long parent, int level, int index, Gaps gaps, boolean isRoot) {
        // The buffer takes the parent's children first, and then the entries of the children being replaced.
        Entries entries = Entries.cleared(guard);
        if (!freezeAndCopy(guard, parent, entries)) {
            return;
        }
        int length = entries.size();
        long child = takeIn(guard, root, CHILD_SLOT, parent, level, index, entries);
        if (child == NULL) {
            return;
        }
        if (entries.size() == length && length > 1) {
            dropEmptyLeaf(guard, parent, index, child, entries);
            return;
        }
        int first = index;
        int last = index;
        int start = length;
        long sibling = NULL;
        if (entries.size() - length < FEWEST && length > 1) {
            int childEnd = entries.size();
            first = Math.min(index, length - 2);
            last = first + 1;
            sibling = takeIn(guard, root, SIBLING_SLOT, parent, level, first == index ? last : first, entries);
            if (sibling == NULL) {
                return;
            }
            if (first != index) { // the sibling comes first, so the child's entries go after it
                for (int i = length; i < childEnd; i++) {
                    entries.add(entries.key(i), entries.value(i));
                }
                start = childEnd;
            }
        }
        int total = entries.size() - start;
        boolean two = sibling == NULL
                ? total == (level == 1 ? SlotGroup.SLOTS : WIDTH) && length < WIDTH
                : total > MOST_MERGED;
        Gaps split = two && level == 1 && sibling == NULL ? gaps : Gaps.BETWEEN;
        int middle = start + (two ? sizeOfLeft(total, split) : total);
        long[] fresh = guard.scratch();
        if (level == 1) {
            int ends = WideLeaves.ends(child) | (sibling == NULL ? 0 : WideLeaves.ends(sibling));
            fillLeaves(guard, entries, start, middle, ends, split);
        } else {
            WideNodes.fill(guard, fresh[LEFT], level - 1, entries, start, middle);
            if (two) {
                WideNodes.fill(guard, fresh[RIGHT], level - 1, entries, middle, entries.size());
            }
        }

        // The parent's children from first to last give way to the one or two new nodes.
        int children = copyChildren(guard, entries, 0, first, 0);
        if (two) {
            WideNodes.setChild(guard, fresh[PARENT], children++, entries.key(middle - 1), fresh[LEFT]);
        }
        WideNodes.setChild(guard, fresh[PARENT], children++, entries.key(last), fresh[two ? RIGHT : LEFT]);
        children = copyChildren(guard, entries, last + 1, length, children);
        WideNodes.finishInner(fresh[PARENT], level, children);

        int top = isRoot && children == 1 && level > 1 ? LEFT : PARENT; // the tree loses a level
        if (WidePath.replace(guard, fresh[top])) {
            fresh[top] = NULL;
            fresh[LEFT] = NULL;
            fresh[RIGHT] = two ? NULL : fresh[RIGHT];
            guard.retire(parent);
            guard.retire(child);
            if (sibling != NULL) {
                guard.retire(sibling);
            }
        }
    }

    /** Replaces a parent by one without its empty leaf, whose range goes to a neighbour. No entry is copied. */
    private static void dropEmptyLeaf(Guard guard, long parent, int index, long leaf, Entries children) {
        int heir = index == 0 ? 1 : index - 1;
        long neighbour = guard.node(guard.protect(SIBLING_SLOT, WideNodes.child(parent, heir)));
        if (!WidePath.confirm(guard) || !WidePath.tryPinBelow(guard, SIBLING_SLOT, neighbour)) {
            return;
        }
        WideLeaves.inheritEnds(neighbour, leaf);
        children.set(heir, children.key(Math.max(index, heir)), neighbour);
        int length =
                copyChildren(guard, children, index + 1, children.size(), copyChildren(guard, children, 0, index, 0));
        long[] fresh = guard.scratch();
        WideNodes.finishInner(fresh[PARENT], 1, length);
        if (WidePath.replace(guard, fresh[PARENT])) {
            fresh[PARENT] = NULL;
            guard.retire(parent);
            guard.retire(leaf);
        }
    }

    /** Gives the new parent some of the old one's children, from {@code index} on, and returns the index after them. */
    private static int copyChildren(Guard guard, Entries entries, int from, int to, int index) {
        long parent = guard.scratch()[PARENT];
        for (int i = from; i < to; i++) {
            WideNodes.setChild(guard, parent, index + i - from, entries.key(i), entries.value(i));
        }
        return index + to - from;
    }

    private static int sizeOfLeft(int total, Gaps split) {
        return switch (split) {
            case BEFORE -> KEPT_AT_END;
            case BETWEEN -> total / 2;
            case AFTER -> total - KEPT_AT_END;
        };
    }

    /** Fills the left leaf and, if any entries lie from {@code middle} on, the right one. */
    private static void fillLeaves(Guard guard, Entries entries, int start, int middle, int ends, Gaps split) {
        long[] fresh = guard.scratch();
        boolean two = middle < entries.size();
        Gaps left = split == Gaps.BEFORE ? split : Gaps.BETWEEN;
        WideLeaves.fill(guard, fresh[LEFT], two ? ends & WideLeaves.FIRST : ends, left, entries, start, middle);
        if (two) {
            Gaps right = split == Gaps.AFTER ? split : Gaps.BETWEEN;
            WideLeaves.fill(guard, fresh[RIGHT], ends & WideLeaves.LAST, right, entries, middle, entries.size());
        }
    }

    /** Holds, freezes and copies a frozen parent's child. Returns it, or null if the parent has been replaced. */
    private static long takeIn(Guard guard, long root, int slot, long parent, int level, int index, Entries entries) {
        long child = guard.node(guard.protect(slot, WideNodes.child(parent, index)));
        if (!WidePath.confirm(guard)) {
            return NULL;
        }
        if (level > 1) {
            return freezeAndCopy(guard, child, entries) ? child : NULL;
        }
        if (!WidePath.tryPinBelow(guard, slot, child)) {
            return NULL;
        }
        WideLeaves.copy(child, SlotGroup.freeze(WideLeaves.group(child)), -1, entries);
        WideEnds.withdraw(guard, root, child);
        return child;
    }

    /** Freezes and copies an inner node. Returns false if the path no longer leads to it. */
    private static boolean freezeAndCopy(Guard guard, long node, Entries into) {
        for (int index = 0, length = WideNodes.length(node); index < length; index++) {
            long link = WideNodes.child(node, index);
            long pointer;
            do {
                pointer = guard.peek(link);
                if (guard.reusesHeldNodes() && !WidePath.confirm(guard)) {
                    return false;
                }
            } while (!Pointers.isMarked(pointer) && !guard.mark(link, pointer, MARK));
            into.add(WideNodes.key(node + INNER_KEYS, index), guard.node(pointer));
        }
        return WidePath.confirm(guard);
    }
}
