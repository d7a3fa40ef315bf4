package io.unheap.defaults.sortedbytesmap;

import static io.unheap.defaults.sortedbytesmap.TreePath.COMPARED_SLOT;
import static io.unheap.memory.Pointers.NULL;

import io.unheap.bytes.Records;
import io.unheap.memory.Words;
import io.unheap.reclaim.Guard;

/**
 * The part of a {@link Repairs repair} that reads keys: it makes templates, heads and separators. The records lie below a
 * frozen branch on the path, so each method gives up once that branch has been replaced.
 */
final class NodeMaker {
    private final Templates.Maker templates = new Templates.Maker();
    private final SearchKey key = new SearchKey();

    /** Writes a template for a row's references, and gives them its heads. Returns false if the branch has gone. */
    boolean fitTemplate(Guard guard, int depth, long template, NodeRow row, int from, int to) {
        long touched = 0;
        for (int index = from; index < to; index++) {
            touched ^= RecordNodes.touch(guard.node(row.reference(index)));
        }
        TreePath.sink(guard, touched);
        templates.clear();
        for (int index = from; index < to; index++) {
            long record = TreePath.pinBelow(guard, depth, COMPARED_SLOT, row.reference(index));
            if (record == NULL) {
                return false;
            }
            templates.add(record);
        }
        templates.write(template);
        return giveHeads(guard, depth, template, row, from, to);
    }

    /** Gives a row's references the heads of a template. Returns false if the branch has gone. */
    boolean giveHeads(Guard guard, int depth, long template, NodeRow row, int from, int to) {
        for (int index = from; index < to; index++) {
            long record = TreePath.pinBelow(guard, depth, COMPARED_SLOT, row.reference(index));
            if (record == NULL) {
                return false;
            }
            row.setReference(index, RecordNodes.reference(guard, Templates.head(template, key.of(record)), record));
        }
        return true;
    }

    /**
     * Returns a new record, pinned in {@code slot}, with the shortest key that is above one entry's and not above the next
     * one's. Returns null if there is no room, and {@link TreePath#STALE} if the branch has gone.
     */
    long separate(Guard guard, int depth, int slot, long lesserReference, long greaterReference) {
        long lesser = TreePath.pinBelow(guard, depth, slot, lesserReference);
        long greater = TreePath.pinBelow(guard, depth, COMPARED_SLOT, greaterReference);
        if (lesser == NULL || greater == NULL) {
            return TreePath.STALE;
        }
        int length = key.of(lesser).sharedBytes(greater) + 1;
        long separator = RecordNodes.tryAllocate(guard, slot, length, 0);
        if (separator != NULL) {
            Records.writeLengths(separator, length, 0);
            Words.copy(Records.key(greater), Records.key(separator), length);
        }
        return separator;
    }
}
