package io.unheap.reclaim.support;

/**
 * An object whose fields stay off the cache line of whatever lies before it in the heap. It is a superclass because
 * HotSpot lays out a superclass's fields first, and may reorder those of one class. The {@code int} fills the gap after
 * the object's header, where a subclass's field would otherwise go.
 */
@SuppressWarnings("unused")
public abstract class Padded {
    private int pad0;
    private long pad1;
    private long pad2;
    private long pad3;
    private long pad4;
    private long pad5;
    private long pad6;
    private long pad7;

    protected Padded() {}
}
