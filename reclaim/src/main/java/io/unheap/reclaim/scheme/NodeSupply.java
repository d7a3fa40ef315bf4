package io.unheap.reclaim.scheme;

/** Where a new node may come from, and how it starts. */
public enum NodeSupply {
    /** With arbitrary fields. */
    ORDINARY,
    /** With every field zero. */
    ZEROED,
    /** With arbitrary fields, and from the allocator's reserve if there is no other room. */
    RESERVE
}
