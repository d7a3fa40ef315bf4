package io.unheap.reclaim;

/** Keeps the fields of a subclass off the cache line of whatever object lies before it. */
@SuppressWarnings("unused")
abstract class Padding {
    private int pad0;
    private long pad1;
    private long pad2;
    private long pad3;
    private long pad4;
    private long pad5;
    private long pad6;
    private long pad7;
}
