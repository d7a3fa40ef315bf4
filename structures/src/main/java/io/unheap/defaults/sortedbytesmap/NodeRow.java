package io.unheap.defaults.sortedbytesmap;

/**
 * The contents of one or two nodes that are being rebuilt. An item is a reference and its partner: for a leaf, an entry and
 * its fingerprint; for a branch, the separator before a child, and that child. A first child's separator means nothing.
 */
final class NodeRow {
    private final long[] references = new long[2 * Branches.WIDTH];
    private final long[] partners = new long[2 * Branches.WIDTH];
    private int size;

    NodeRow clear() {
        size = 0;
        return this;
    }

    int size() {
        return size;
    }

    long reference(int index) {
        return references[index];
    }

    long partner(int index) {
        return partners[index];
    }

    void setReference(int index, long reference) {
        references[index] = reference;
    }

    void setPartner(int index, long partner) {
        partners[index] = partner;
    }

    void add(long reference, long partner) {
        references[size] = reference;
        partners[size++] = partner;
    }

    void insert(int index, long reference, long partner) {
        System.arraycopy(references, index, references, index + 1, size - index);
        System.arraycopy(partners, index, partners, index + 1, size - index);
        references[index] = reference;
        partners[index] = partner;
        size++;
    }

    void remove(int index) {
        size--;
        System.arraycopy(references, index + 1, references, index, size - index);
        System.arraycopy(partners, index + 1, partners, index, size - index);
    }
}
