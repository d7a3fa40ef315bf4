package io.unheap.papers.hash;

import static io.unheap.memory.Pointers.MARK;
import static io.unheap.memory.Pointers.NULL;
import static io.unheap.papers.list.MichaelSearch.KEY;
import static io.unheap.papers.list.MichaelSearch.NEXT;
import static io.unheap.papers.list.MichaelSearch.PAYLOAD;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.Change;
import io.unheap.algorithm.Results;
import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.papers.list.MichaelSearch;
import io.unheap.reclaim.Guard;

/**
 * Michael's list (2002) as a map, on any head link. A node's payload is its value, and never changes: an update marks
 * the old node and links its replacement behind it in one CAS, so that it cannot be lost to a racing removal.
 *
 * <pre>
 * pred --&gt; old --&gt; next      becomes      pred --&gt; old --marked--&gt; new --&gt; next
 * </pre>
 */
final class MapChain {
    private MapChain() {}

    /** Returns whether a key is present, leaving its value in {@link Results} and the search's place in the guard. */
    static boolean get(Guard guard, long head, long key) {
        while (MichaelSearch.find(guard, head, key)) {
            long value = Words.get(found(guard) + PAYLOAD);
            if (isPlaceValid(guard)) {
                return Results.found(guard, value);
            }
        }
        return false;
    }

    /**
     * As {@link #get}, for a lookup that needs no place. {@code limit} is a node that is known to sort after the key, or
     * null; the search ends there without the cache miss of reading it. A deleted node is left to {@link #get}.
     */
    static boolean lookUp(Guard guard, long head, long key, long limit) {
        int slot = 0;
        long link = head;
        long pointer = guard.protect(slot, link);
        for (long node; (node = guard.node(pointer)) != limit && node != NULL; ) {
            slot = slot == 2 ? 0 : slot + 1;
            long nextPointer = guard.protect(slot, node + NEXT);
            long nodeKey = Words.get(node + KEY);
            long value = Words.get(node + PAYLOAD);
            if (Pointers.isMarked(nextPointer) || !guard.confirm(link, pointer)) {
                return get(guard, head, key);
            }
            if (nodeKey >= key) {
                return nodeKey == key && Results.found(guard, value);
            }
            link = node + NEXT;
            pointer = nextPointer;
        }
        return false;
    }

    /** As {@link io.unheap.algorithm.MapCore#update}. */
    static boolean update(Guard guard, long head, Change change, long key, long operand, long expected) {
        long node = NULL;
        while (true) {
            boolean present = get(guard, head, key);
            long current = Results.value(guard);
            if (present ? !change.appliesTo(current, expected) : !change.inserts()) {
                if (node != NULL) {
                    guard.discard(node);
                }
                return present;
            }
            if (change.removes()) {
                if (MichaelSearch.tryDelete(guard, head, key)) {
                    return true;
                }
                continue;
            }
            if (node == NULL) {
                node = guard.allocate(MichaelSearch.NEW_SLOT, MichaelSearch.NODE);
                Words.set(node + KEY, key);
            }
            Words.set(node + PAYLOAD, present ? change.newValue(current, operand) : operand);
            if (present ? tryReplace(guard, head, key, node) : MichaelSearch.tryInsert(guard, node)) {
                return present;
            }
        }
    }

    private static boolean tryReplace(Guard guard, long head, long key, long node) {
        long old = found(guard);
        long nextPointer = MichaelSearch.nextPointer(guard);
        guard.store(node + NEXT, guard.node(nextPointer));
        if (!guard.swing(old + NEXT, nextPointer, node, MARK)) { // linearization point
            return false;
        }
        if (guard.swing(MichaelSearch.predLink(guard), MichaelSearch.currPointer(guard), node)) {
            guard.retire(old);
        } else {
            MichaelSearch.find(guard, head, key);
        }
        return true;
    }

    /** Adds a whole chain to the batch, at the cost of a lookup for each entry, and leaves its position alone. */
    static void addAll(Guard guard, long head, Batch batch) {
        long from = Long.MIN_VALUE;
        while (true) {
            MichaelSearch.find(guard, head, from);
            long node = found(guard);
            if (node == NULL) {
                return;
            }
            long key = Words.get(node + KEY);
            long value = Words.get(node + PAYLOAD);
            if (isPlaceValid(guard)) {
                batch.add(key, value);
                if (key == Long.MAX_VALUE) {
                    return;
                }
                from = key + 1;
            }
        }
    }

    private static long found(Guard guard) {
        return guard.node(MichaelSearch.currPointer(guard));
    }

    private static boolean isPlaceValid(Guard guard) {
        return guard.confirm(MichaelSearch.predLink(guard), MichaelSearch.currPointer(guard));
    }
}
