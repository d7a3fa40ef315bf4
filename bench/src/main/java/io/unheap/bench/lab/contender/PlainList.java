package io.unheap.bench.lab.contender;

import org.jspecify.annotations.Nullable;

/** A sorted list of plain Java objects that nobody writes: the least that a walk along a list can cost. */
public record PlainList(long key, @Nullable PlainList next) {
    static PlainList ofKeysBelow(int size) {
        PlainList head = new PlainList(size - 1L, null);
        for (long key = size - 2L; key >= 0; key--) {
            head = new PlainList(key, head);
        }
        return head;
    }

    public boolean contains(long wanted) {
        PlainList node = this;
        while (node != null && node.key < wanted) {
            node = node.next;
        }
        return node != null && node.key == wanted;
    }
}
