package io.unheap.papers.skiplist;

import static io.unheap.memory.Pointers.MARK;
import static io.unheap.memory.Pointers.NULL;
import static io.unheap.papers.skiplist.Towers.link;

import io.unheap.algorithm.Batch;
import io.unheap.algorithm.Change;
import io.unheap.algorithm.Declaration;
import io.unheap.algorithm.Results;
import io.unheap.algorithm.SortedMapCore;
import io.unheap.collections.Progress;
import io.unheap.memory.Pointers;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;

/**
 * A lock-free skip list of marked {@link Towers}, each level of which is Michael's list (2002). {@link TowerSearch} has
 * the search and the rule for retiring.
 *
 * <p>An entry is in the map while its tower is linked and unmarked at level 0. A removal marks the tower from the top
 * down, so a link that is unmarked at any level shows that the entry is present.
 *
 * <p>No value is reserved to mean "removed", so a value never changes in place. An update replaces the tower: the CAS
 * that marks the old one at level 0 also makes the new one its successor.
 *
 * <p>A lookup unlinks the marked towers that it meets, so it is lock-free and not wait-free.
 */
public final class LockFreeSkipList implements SortedMapCore {
    public static final Declaration<SortedMapCore> DECLARATION =
            Declaration.of(Progress.LOCK_FREE, TowerSearch.SLOTS, (guard, options) -> new LockFreeSkipList(guard));

    private final long head;

    LockFreeSkipList(Guard guard) {
        head = Towers.newHead(guard);
    }

    @Override
    public boolean get(Guard guard, long key) {
        return ceiling(guard, key) && Results.key(guard) == key;
    }

    @Override
    public boolean ceiling(Guard guard, long key) {
        while (true) {
            long node = TowerSearch.lookUp(guard, head, key);
            boolean found = node != NULL && Results.found(guard, Towers.key(node), Towers.value(node));
            if (TowerSearch.confirm(guard)) {
                return found;
            }
        }
    }

    @Override
    public boolean floor(Guard guard, long key) {
        while (true) {
            long node = TowerSearch.lookUp(guard, head, key);
            if (node == NULL || Towers.key(node) != key) {
                node = TowerSearch.pred(guard);
            }
            boolean found = node != head && Results.found(guard, Towers.key(node), Towers.value(node));
            if (TowerSearch.confirm(guard)) {
                return found;
            }
        }
    }

    @Override
    public boolean update(Guard guard, Change change, long key, long operand, long expected) {
        long fresh = NULL;
        while (true) {
            long node = TowerSearch.find(guard, head, key, NULL, 0);
            boolean present = node != NULL && Towers.key(node) == key;
            long current = present ? Towers.value(node) : 0;
            if (!TowerSearch.confirm(guard)) {
                continue;
            }
            if (present ? !change.appliesTo(current, expected) : !change.inserts()) {
                if (fresh != NULL) {
                    guard.discard(fresh);
                }
                return present && Results.found(guard, current);
            }
            int height = 0;
            if (!change.removes()) {
                if (fresh == NULL) {
                    fresh = Towers.allocate(guard, TowerSearch.OWN_SLOT, head, 0, key, operand);
                }
                height = Towers.height(fresh);
                TowerSearch.setCount(fresh, height);
                Words.set(fresh + Towers.VALUE, present ? change.newValue(current, operand) : operand);
            }
            if (present ? tryDelete(guard, node, fresh) : TowerSearch.tryInsert(guard, fresh)) { // linearization point
                if (present) {
                    TowerSearch.find(guard, head, key, NULL, 0); // unlinks the old tower at every level
                }
                TowerSearch.linkUpperLevels(guard, head, fresh, height, key, NULL);
                return present && Results.found(guard, current);
            }
        }
    }

    /** Tries to delete the tower that the last search found, and to put {@code replacement}, if any, in its place. */
    private static boolean tryDelete(Guard guard, long node, long replacement) {
        long nextPointer = TowerSearch.nextPointer(guard);
        for (int level = Towers.height(node) - 1; level > 0; ) {
            long pointer = guard.peek(link(node, level));
            if (!guard.confirm(link(node, 0), nextPointer)) {
                return false;
            }
            if (Pointers.isMarked(pointer) || guard.mark(link(node, level), pointer, MARK)) {
                level--;
            }
        }
        if (replacement == NULL) {
            return guard.mark(link(node, 0), nextPointer, MARK);
        }
        guard.store(link(replacement, 0), guard.node(nextPointer));
        return guard.swing(link(node, 0), nextPointer, replacement, MARK);
    }

    @Override
    public void scan(Guard guard, Batch batch) {
        if (batch.isDescending()) {
            SortedMapCore.super.scan(guard, batch);
            return;
        }
        for (long node = TowerSearch.find(guard, head, batch.position(), NULL, 0); node != NULL; ) {
            long key = Towers.key(node);
            long value = Towers.value(node);
            if (!TowerSearch.confirm(guard)) {
                node = TowerSearch.find(guard, head, batch.position(), NULL, 0);
            } else if (batch.offer(key, value)) {
                node = TowerSearch.advance(guard, head, batch.position(), NULL);
            } else {
                return;
            }
        }
        batch.finish();
    }

    @Override
    public void destroy(Guard guard) {
        Towers.destroy(guard, head);
    }
}
